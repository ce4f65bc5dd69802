"""The one reader of layers: from a file of any listed format to its features in WGS 84."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal, NamedTuple

import numpy as np

from engine.scenario import limits
from engine.scenario.files.layers import formats, gdal, geojson, kml, wkt
from engine.scenario.files.layers.features import Listed, Request
from engine.scenario.files.layers.formats import LayerError, NoSystem, layer_bytes
from engine.scenario.files.layers.placing import placed
from engine.scenario.files.tabular.notes import listed
from engine.scenario.problems import Problem, ScenarioError, refusal, shown

__all__ = ["Layer", "NoSystem", "layer_bytes", "read_layer"]

Wanted = Literal["polygons", "points", "lines", "table"]
_PREFERRED = {
    "polygons": ("polygon", "unknown", "point"),
    "points": ("point", "unknown", "polygon"),
    "lines": ("line", "unknown"),
    "table": (),
}


class Layer(NamedTuple):
    """Shapely geometries in longitude and latitude, and columns of values. Either may hold None."""

    name: str
    names: Sequence[str]  # of all the file's layers
    driver: str
    geometries: np.ndarray
    attributes: dict[str, list[Any]]
    warnings: Sequence[Problem]
    system: str  # that it was read in
    turned: tuple[float, float] | None  # as in Placed
    code_page: str  # where it is a guess


def read_layer(
    content: bytes,
    layer: str = "",
    system: str = "",
    *,
    wanted: Wanted = "polygons",
    columns: Collection[str] | None = None,
    most_features: int = limits.ROWS,
    swap: bool = False,
    code_page: str = "",
    likely: str = "",
) -> Layer:
    """Without a `layer`, the first of the `wanted` kind, by preference one named like the `likely` table.

    `system` wins over the file's own, and `swap` exchanges x and y.
    Columns other than `columns` may be left out, and so are the geometries of a "table".

    Raises ScenarioError, which is a NoSystem where naming a system may help.
    """
    formats.check_size(len(content))
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        found = _named(list(_layers("", content, Path(scratch))))
        if not found:
            raise refusal(f"This file holds no layer. Use {formats.NAMED}.")
        name = _chosen(found, layer, wanted, likely)
        try:
            features = found[name].read(Request(columns, most_features, code_page))
            if (count := len(features.geometries)) > most_features:
                raise refusal(f"The layer is past the limit of {most_features:,} features. Export only your own area.")
            shapes = np.full(count, None) if wanted == "table" else features.geometries
            geometries, system, turned, doubts = placed(shapes, features.system, system, swap=swap)
        except ScenarioError as error:
            fault = error if isinstance(error, LayerError) else LayerError(error.problems)
            fault.layer, fault.layers = name, tuple(found)
            raise fault from None
    warnings, attributes = (*features.warnings, *doubts), features.attributes
    return Layer(
        name, tuple(found), features.driver, geometries, attributes, warnings, system, turned, features.code_page
    )


def _layers(name: str, content: bytes, scratch: Path) -> Iterator[Listed]:
    """`name` is that of a file in a zip."""
    kind = formats.format_of(content)
    if kind not in ("zip", "GPKG", "OSM"):
        formats.check_size(len(content), is_text=True)
    if kind == "GPKG":
        yield from gdal.geopackage(content, scratch)
    elif kind == "OSM":
        yield from gdal.openstreetmap(content, scratch)
    elif kind == "KML":
        yield from kml.layers(name, content)
    elif kind == "GeoJSON":
        yield geojson.layer(name, content)
    elif name:
        return
    elif kind == "zip":
        yield from _zipped(formats.members(content), scratch)
    elif kind == "SHP":
        raise refusal("A .shp file holds only the outlines. Zip it with the .dbf, .shx and .prj files of its name.")
    elif formats.has_wkt(content):
        yield wkt.layer(content)


def _zipped(files: formats.Members, scratch: Path) -> Iterator[Listed]:
    for path in files:
        if path.suffix.lower() == ".shp":
            yield gdal.shapefile(path, files, scratch)
        elif path.name.lower() == "a00000001.gdbtable":
            yield from gdal.geodatabase({p: data for p, data in files.items() if p.parent == path.parent}, scratch)
    for path, content in files.items():
        if path.suffix.lower() in formats.WHOLE_FILES and (path.suffix != ".json" or b'"Feature' in content):
            yield from _layers(path.stem, content, scratch)


def _named(layers: list[Listed]) -> dict[str, Listed]:
    seen: Counter[str] = Counter()
    found = {}
    for layer in layers:
        seen[name := shown(layer.name)] += 1
        found[name if seen[name] == 1 else f"{name} ({seen[name]})"] = layer
    return found


def _chosen(layers: dict[str, Listed], said: str, wanted: Wanted, likely: str) -> str:
    if not said:
        starts = (likely[:-1], *(("stand", "block", "compart") if likely == "sites" else ()))
        layers = dict(sorted(layers.items(), key=lambda item: not item[0].lower().startswith(starts)))
        fitting = (name for kind in _PREFERRED[wanted] for name, layer in layers.items() if kind in layer.holds)
        return next(fitting, next(iter(layers)))
    if name := next((name for name in (said, *layers) if name in layers and name.lower() == said.lower()), ""):
        return name
    has = f"It has {listed(layers)}." if any(layers) else "Its one layer has no name."
    raise refusal(f'The file has no layer "{shown(said)}". {has}')
