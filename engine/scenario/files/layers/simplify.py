"""From geometries in WGS 84 to a scenario's shapes, with as much detail as their limits allow."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import shapely

from engine.scenario import limits
from engine.scenario.shapes import encoded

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
            parts.setdefault(names[owner], []).append(",".join(map(_text, shapely.get_rings(polygon))))
        texts = {name: ";".join(own) for name, own in parts.items()}
        if sum(map(len, texts.values())) <= room:
            return texts
    return {}


def road_shape(lines: Any) -> str:
    """Where even simplified lines are past the limit, the shortest are left out."""
    parts = shapely.get_parts(shapely.get_parts(np.asarray(lines, dtype=object)))
    parts = parts[(shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING) & (shapely.length(parts) > 0)]
    if not len(parts):
        return ""
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(parts)))
    merged = merged[np.argsort(-shapely.length(merged), kind="stable")]
    for simple in _ever_simpler(merged, 5):
        if (_PER_POINT + 1) * shapely.get_num_coordinates(simple).sum() + _PER_LINE * len(simple) <= limits.ROAD_SHAPES:
            break
    texts, size = [], 0
    for text in map(_text, simple):
        if (size := size + len(text) + 1) > limits.ROAD_SHAPES:
            break
        texts.append(text)
    return ",".join(texts)


def _ever_simpler(geometries: Any, steps: int) -> Iterator[Any]:
    for step in range(steps):
        yield (geometries := shapely.simplify(geometries, _FINEST * 2**step))


def _text(line: Any) -> str:
    return encoded(shapely.get_coordinates(line).tolist())
