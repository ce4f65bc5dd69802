"""Places from a GIS: each feature is a row, with its properties as columns and its centre as coordinates."""

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from engine.scenario import limits
from engine.scenario.cargoes import PLACES
from engine.scenario.files.books.book import cell_of
from engine.scenario.files.tabular.cells import Cell, Grid
from engine.scenario.files.tabular.headers import column_named
from engine.scenario.problems import ScenarioError, refusal, shown

TABLES = (*PLACES, "machines", "roads")  # a machine lies at its home, and a road keeps no coordinates

_IN_DEGREES = "Export the layer again in WGS 84 (EPSG:4326)."
_NEARLY_WGS_84 = r".*(CRS:?8[34]|\b(4326|4258|4269|4283|4617|4619|4167|4674|7844))"

Weighted = tuple[float, float, float]  # x, y and area


def is_json(content: bytes) -> bool:
    return bool(re.match(rb'(\xef\xbb\xbf|\xff\xfe)?([/#].*\n)?[\s\0]*\{[\s\0]*"', content))


def grid(content: bytes, table: str) -> Grid:
    if table not in TABLES:
        raise refusal(f"A GeoJSON file holds what lies on a map. Import it as one of: {', '.join(TABLES)}.")
    if len(content) > limits.WORKBOOK_BYTES:
        raise refusal(f"The file's size is past the limit of {limits.WORKBOOK_BYTES / 1e6:g} MB. Export the centroids.")
    try:
        features = _features(json.loads(content))
        rows = [_row(number, feature) for number, feature in enumerate(features, 1)]
        _add_ids([feature.get("id") for feature in features], [properties for properties, _ in rows], table)
    except ScenarioError:
        raise
    except json.JSONDecodeError as error:
        raise refusal(f"Line {error.lineno} is not valid JSON: {error.msg}. Export the layer again.") from None
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise refusal("This is not GeoJSON in UTF-8, with a list of features. Export the layer again.") from None
    names = list(dict.fromkeys(name for properties, _ in rows for name in properties))
    if any(centre for _, centre in rows):  # the geometry wins
        names = [name for name in names if not ((m := column_named(table, name, "")) and m.column.field.unit == "°")]
    if len(names) * len(rows) > limits.CELLS:
        raise refusal(f"The file is past the limit of {limits.CELLS:,} cells. Export fewer properties.")
    axes = () if table == "roads" else ("lat", "lon")
    cells = {1: dict(enumerate(map(Cell, (*names, *axes)), 1))}
    for number, (properties, centre) in enumerate(rows, 2):
        values = (*map(properties.get, names), *centre[::-1][: len(axes)])
        cells[number] = {at: cell for at, value in enumerate(values, 1) if (cell := _cell(value))}
    return Grid("", {row: own for row, own in cells.items() if own}, properties=[*map(shown, names), *axes])


def _features(data: Any) -> list[Any]:
    system = str(((data.get("crs") or {}).get("properties") or {}).get("name", "4326"))
    if not re.fullmatch(_NEARLY_WGS_84, system[:200]):
        raise refusal(f"The coordinates are in {shown(system)}. {_IN_DEGREES}")
    features = [data] if data["type"] == "Feature" else list(data["features"])
    if len(features) > limits.ROWS:
        raise refusal(f"The file is past the limit of {limits.ROWS:,} rows. Export fewer features.")
    return features


def _row(number: int, feature: Any) -> tuple[dict[str, Any], tuple[float, ...]]:
    properties = dict(feature.get("properties") or {})
    parts = list(_parts(feature.get("geometry")))
    if any(not (abs(x) <= 180 and abs(y) <= 90) for x, y, _ in parts):
        raise refusal(f"Feature {number} has coordinates that are not degrees. {_IN_DEGREES}")
    weights = [area for *_, area in parts] if sum(area for *_, area in parts) > 0 else [1] * len(parts)
    centre = (sum(p[axis] * w for p, w in zip(parts, weights, strict=True)) / sum(weights) for axis in (0, 1))
    return properties, tuple(round(value, 7) for value in centre) if parts else ()


def _add_ids(ids: list[Any], rows: list[dict[str, Any]], table: str) -> None:
    """The features' own ids are their names, unless they are numbers and a property could be the name instead."""
    fields = {name: column_named(table, name, "") for name in {name for row in rows for name in row}}
    if any(match and match.column.name == "id" for match in fields.values()):
        return
    unknown = (name for name, match in fields.items() if not match)
    has_rival = any(len({str(row.get(name)) for row in rows}) == len(rows) for name in unknown)
    is_numbered = all(re.fullmatch(r"(.*\.)?\d+", str(own)[-80:]) for own in ids)  # as 7 or "stands.7"
    for own, row in zip(ids, rows, strict=True):
        if own is not None:
            row["feature id" if is_numbered and has_rival else "id"] = own


def _parts(geometry: Any) -> Iterator[Weighted]:
    kind, points = (geometry["type"], geometry.get("coordinates")) if geometry else ("", None)
    if kind == "GeometryCollection":
        yield from (part for member in geometry["geometries"] for part in _parts(member))
    elif points and kind.startswith("Multi"):
        yield from (part for member in points for part in _parts({"type": kind[5:], "coordinates": member}))
    elif points and kind == "Polygon":
        for at, (x, y, area) in enumerate(map(_ring, points)):
            yield x, y, -area if at else area  # the rings after the first are holes
    elif points:
        yield from ((float(x), float(y), 0) for x, y, *_ in ([points] if kind == "Point" else points))


def _ring(ring: list[list[float]]) -> Weighted:
    """Its centroid and area, by the shoelace formula about its first corner."""
    x0, y0, *_ = ring[0]
    x = y = area = 0.0
    for (ax, ay), (bx, by) in pairwise((point[0] - x0, point[1] - y0) for point in ring):
        cross = ax * by - bx * ay
        x, y, area = x + (ax + bx) * cross, y + (ay + by) * cross, area + cross
    return (x0 + x / (3 * area), y0 + y / (3 * area), abs(area) / 2) if area else (x0, y0, 0)


def _cell(value: Any) -> Cell | None:
    if isinstance(value, list | dict) or (isinstance(value, int) and abs(value) > limits.NUMBER):
        return Cell(shown(value))
    return (
        None if value is None else cell_of(value.encode(errors="replace").decode() if isinstance(value, str) else value)
    )
