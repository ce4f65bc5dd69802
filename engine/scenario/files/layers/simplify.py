"""From geometries in WGS 84 to a scenario's shapes, with as much detail as their limits allow."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import shapely

from engine.scenario import limits
from engine.scenario.shapes import Shapes, all_encoded

_FINEST = 3e-5  # degrees: about 3 m
_PER_POINT, _PER_LINE = 4, 7  # characters, at least


def site_shapes(stands: Mapping[str, Any], room: int = limits.SITE_SHAPES) -> dict[str, str]:
    """In at most `room` characters. Points and lines get no shape, and nor does any stand if there is no room."""
    polygons, owners = shapely.get_parts(np.array(list(stands.values()), dtype=object), return_index=True)
    polygons, parents = shapely.get_parts(polygons, return_index=True)  # a collection may hold multipolygons
    is_polygon = (shapely.get_type_id(polygons) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(polygons)
    names, owners = list(stands), owners[parents][is_polygon]
    for simple in _ever_simpler(polygons[is_polygon], 12):
        if _PER_POINT * shapely.get_num_coordinates(simple).sum() > room:
            continue
        parts: dict[str, list[str]] = {}
        for owner, polygon in zip(owners, simple, strict=True):
            parts.setdefault(names[owner], []).append(",".join(_texts(shapely.get_rings(polygon))))
        texts = {name: ";".join(own) for name, own in parts.items()}
        if sum(map(len, texts.values())) <= room:
            return texts
    return {}


def stored_polygons(shapes: Shapes, names: Iterable[str]) -> dict[str, Any]:
    return {name: shapely.MultiPolygon([(ring, holes) for ring, *holes in shapes.polygons(name)]) for name in names}


def road_shape(lines: Any) -> str:
    """Where even simplified lines are past the limit, the shortest are left out."""
    parts = np.asarray(lines, dtype=object)
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    parts = parts[(shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING) & (shapely.length(parts) > 0)]
    if not len(parts):
        return ""
    simple = _merged(parts)
    simple = simple[np.argsort(-shapely.length(simple), kind="stable")][: limits.ROAD_SHAPES // _PER_LINE]
    for step in range(5):
        bends = shapely.get_num_points(simple) > 2
        simple[bends] = shapely.simplify(simple[bends], _FINEST * 2**step, preserve_topology=False)
        if (_PER_POINT + 1) * shapely.get_num_points(simple).sum() + _PER_LINE * len(simple) <= limits.ROAD_SHAPES:
            break
    text = ",".join(_texts(simple))
    return text if len(text) <= limits.ROAD_SHAPES else text[: limits.ROAD_SHAPES + 1].rpartition(",")[0]


def _merged(lines: Any) -> Any:
    """As long lines from junction to junction. GEOS is slow, so it gets only those that have something to merge."""
    corners, last = shapely.get_coordinates(lines) @ [1, 1j], np.cumsum(shapely.get_num_points(lines)) - 1
    ends = np.r_[corners[np.r_[0, last[:-1] + 1]], corners[last]]
    _, node, meeting = np.unique(ends, return_inverse=True, return_counts=True)
    goes_on = (meeting[node] == 2).reshape(2, -1).any(axis=0)
    if not goes_on.any():
        return lines
    return np.r_[lines[~goes_on], shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines[goes_on])))]


def _ever_simpler(geometries: Any, steps: int) -> Iterator[Any]:
    for step in range(steps):
        yield (geometries := shapely.simplify(geometries, _FINEST * 2**step))


def _texts(lines: Any) -> list[str]:
    return all_encoded(*shapely.get_coordinates(lines, return_index=True))
