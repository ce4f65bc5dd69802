"""A plan as a GeoPackage in WGS 84, with a layer for each kind of thing."""

from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
import shapely
from pyogrio import raw
from shapely.geometry import shape

from engine.plan import Plan
from engine.report.map import outlines
from engine.report.map.features import features

_VERSION = "1.2"  # an older GIS warns of later ones
_LAYERS = {  # by a feature's kind: its layer and geometry. Other kinds are places.
    "site": ("sites", "Point"),
    "home": ("homes", "Point"),
    "flow": ("flows", "LineString"),
    "departures": ("departures", "LineString"),
    "route": ("crew_routes", "LineString"),
}
_TYPES = {"first_day": "datetime64[D]", "last_day": "datetime64[D]", "margin_per_m3": "float64", "open": "bool"}


class _Row(NamedTuple):
    geometry: Any
    fields: dict[str, Any]


def written(plan: Plan) -> bytes:
    """A layer with no rows is left out."""
    with TemporaryDirectory() as folder:  # GDAL adds a layer only to a file
        path = Path(folder, "plan.gpkg")
        for (name, geometry), rows in _layers(plan).items():
            _add(path, name, geometry, rows)
        return path.read_bytes()


def _layers(plan: Plan) -> dict[tuple[str, str], list[_Row]]:
    shapes, layers = plan.scenario.shapes, defaultdict(list)
    for feature in features(plan):
        fields, geometry = feature["properties"], feature["geometry"] and shape(feature["geometry"])
        kind = fields.pop("kind") if fields["kind"] in _LAYERS else None
        if kind == "site" and fields["id"] in shapes.sites:
            layers["stands", "MultiPolygon"].append(_Row(outlines.stand(shapes, fields["id"]), fields))
        layers[_LAYERS.get(kind or "", ("places", "Point"))].append(_Row(geometry, fields))
    for line in shapes.road_lines():
        layers["roads", "LineString"].append(_Row(shapely.LineString(line), {}))
    return layers


def _add(path: Path, layer: str, geometry: str, rows: list[_Row]) -> None:
    names = list(dict.fromkeys(name for row in rows for name in row.fields))
    columns = [[row.fields.get(name) for row in rows] for name in names]
    raw.write(
        str(path),
        shapely.to_wkb([row.geometry for row in rows]),
        [_typed(name, values) for name, values in zip(names, columns, strict=True)],
        names,
        field_mask=[np.array([value is None for value in values]) for values in columns],
        layer=layer,
        driver="GPKG",
        geometry_type=geometry,
        crs="EPSG:4326",
        dataset_options={"VERSION": _VERSION},
    )


def _typed(name: str, values: list[Any]) -> np.ndarray:
    """A field keeps its type whatever a plan leaves blank, so that a GIS project's styles fit the next plan."""
    given = next((value for value in values if value is not None), "")
    usual = "object" if isinstance(given, str) else "bool" if isinstance(given, bool) else "float64"
    return np.array(values, dtype=_TYPES.get(name, usual))
