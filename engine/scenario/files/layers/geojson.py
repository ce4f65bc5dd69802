"""GeoJSON. GDAL would fetch a system that the file links to, and would not say that a download was cut short."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from engine.scenario.files import code_pages
from engine.scenario.files.layers.features import FEATURE_ID, WGS_84, Features, Listed, Request, array, by_column
from engine.scenario.problems import Problem, ScenarioError, refusal

_FAULTS = (ArithmeticError, AttributeError, LookupError, RecursionError, ShapelyError, TypeError, ValueError)


def layer(name: str, content: bytes) -> Listed:
    return Listed(name, "unknown", lambda request: _read(content, request))


def _read(content: bytes, request: Request) -> Features:
    code_page = request.code_page or code_pages.guess(content[:1_000_000])
    try:
        data = json.loads(content.decode(code_page) if code_page else content)
        if "spatialReference" in data and "type" not in data:
            raise refusal("This is Esri's own JSON. Ask the server for GeoJSON, with f=geojson.")
        features = [data] if data["type"] == "Feature" else list(data["features"])[: request.most + 1]
        attributes = by_column([dict(feature.get("properties") or {}) for feature in features])
        if any(own is not None for own in (feature.get("id") for feature in features)):
            attributes[FEATURE_ID] = [feature.get("id") for feature in features]
        geometries = _geometries([feature.get("geometry") for feature in features])
        doubts = list(_cut_short(data, len(features)))
        return Features("GeoJSON", geometries, attributes, _system(data, geometries), doubts, code_page)
    except json.JSONDecodeError as error:
        advice = f"Line {error.lineno} is not valid JSON: {error.msg}. The file may be incomplete, so get it again."
        raise refusal(advice) from None
    except ScenarioError:
        raise
    except _FAULTS:
        raise refusal("This is not GeoJSON in UTF-8, with a list of features. Export the layer again.") from None


def _geometries(given: list[Any]) -> Any:
    """A layer of roads has too many lines to make them one by one."""
    found = array([None] * len(given))
    with suppress(*_FAULTS):
        lines = {at: own["coordinates"] for at, own in enumerate(given) if own and own["type"] == "LineString"}
        points = np.array([point for line in lines.values() for point in line], float)[:, :2]
        if min(sizes := list(map(len, lines.values()))) > 1 and np.isfinite(points).all():
            found[list(lines)] = shapely.linestrings(points, indices=np.repeat(np.arange(len(sizes)), sizes))
    return array(_geometry(own) if line is None else line for own, line in zip(given, found, strict=True))


def _geometry(geometry: Any) -> Any:
    if not geometry:
        return None
    if geometry["type"] == "GeometryCollection":
        return shapely.GeometryCollection([part for part in map(_geometry, geometry["geometries"]) if part])
    if not (points := geometry.get("coordinates")):
        return None
    with suppress(ShapelyError, ValueError):
        return shape({"type": geometry["type"], "coordinates": _flat(points)})
    return shapely.multipoints(list(_corners(_flat(points))))  # too few for a line or a ring, but still a position


def _flat(points: Any) -> Any:
    """Without heights and measures."""
    if isinstance(points[0], list):
        return [_flat(part) for part in points if part]
    return float(points[0]), float(points[1])


def _corners(points: Any) -> Iterator[tuple[float, float]]:
    yield from [points] if isinstance(points, tuple) else (corner for part in points for corner in _corners(part))


def _system(data: Any, geometries: Any) -> str:
    """Without one it is WGS 84, if the figures can be degrees. A link is never followed, but may hold a code."""
    said = data.get("crs") or ""
    own = said if isinstance(said, str) else said.get("properties") or {}
    if named := own if isinstance(own, str) else own.get("name") or own.get("code") or own.get("href"):
        return str(named)
    return "" if (abs(shapely.get_coordinates(geometries)) > 180).any() else WGS_84


def _cut_short(data: Any, count: int) -> Iterator[Problem]:
    """As ArcGIS, WFS and OGC API servers say it."""
    said = data | (data["properties"] if isinstance(data.get("properties"), dict) else {})
    totals = (str(said.get(key)) for key in ("numberMatched", "totalFeatures"))
    total = max((int(text) for text in totals if text.isdecimal()), default=0)
    links = said["links"] if isinstance(said.get("links"), list) and not total else []
    has_next = any(isinstance(link, dict) and link.get("rel") == "next" for link in links)
    if total > count or has_next or said.get("exceededTransferLimit") in (True, "true"):
        has = f"{count:,} of {total:,}" if total > count else f"only the first {count:,}"
        yield Problem(
            f"This download is incomplete: the server cut it short, and sent {has} features. "
            "Download the rest in pages, or a smaller area.",
            cell=f"after feature {count:,}",
        )
