"""A scenario's polygons and roads as geometries, with no more corners than a browser or a slide draws quickly."""

from functools import lru_cache
from typing import Any

import shapely

from engine.scenario.shapes import Shapes

_STAND_CORNERS, _ROAD_CORNERS = 40_000, 20_000
_TOLERANCES = [5e-5 * 2**step for step in range(7)]  # degrees: from about 5 m to 350 m


def stand(shapes: Shapes, site: str) -> Any:
    """In full detail. It is empty where the site has no polygon."""
    return shapely.MultiPolygon([(outline, holes) for outline, *holes in shapes.polygons(site)])


@lru_cache(maxsize=4)
def stands(shapes: Shapes) -> dict[str, Any]:
    """By site."""
    polygons = _simplified([stand(shapes, site) for site in shapes.sites], _STAND_CORNERS)
    return dict(zip(shapes.sites, polygons, strict=True))


@lru_cache(maxsize=4)
def roads(shapes: Shapes) -> list[Any]:
    return _simplified([shapely.LineString(line) for line in shapes.road_lines()], _ROAD_CORNERS)


def _simplified(geometries: list[Any], corners: int) -> list[Any]:
    for tolerance in _TOLERANCES:
        if not geometries or shapely.get_num_coordinates(geometries).sum() <= corners:
            break
        geometries = list(shapely.simplify(geometries, tolerance))
    return geometries


def corners(geometry: Any) -> list[list[float]]:
    found: list[list[float]] = shapely.get_coordinates(geometry).round(5).tolist()
    return found


def rings(geometry: Any) -> list[list[list[list[float]]]]:
    """For each of its polygons, the corners of the outline and then of each hole."""
    return [[corners(ring) for ring in shapely.get_rings(polygon)] for polygon in shapely.get_parts(geometry)]
