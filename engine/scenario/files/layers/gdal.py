"""Shapefiles, GeoPackages, File Geodatabases and OpenStreetMap extracts, through GDAL.

GDAL picks its driver by a file's name and first bytes, and some drivers follow links. So it sees only copies under
names of ours, in a folder of their own, whose first bytes are those of the format.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from tempfile import mkdtemp
from typing import Any

import numpy as np
import pyogrio
import shapely
from pyogrio import raw
from pyogrio.errors import DataLayerError, DataSourceError

from engine.scenario import limits
from engine.scenario.files import code_pages
from engine.scenario.files.layers.features import FEATURE_ID, Features, Listed, Request, array
from engine.scenario.files.layers.formats import SIDE_FILES, Members, format_of
from engine.scenario.problems import Problem, ScenarioError, refusal, shown

_BYTES = "ISO-8859-1"  # reads each byte as it is
_ROW_NUMBERS = ("id", "fid", "objectid", "ogc_fid")

pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": True, "OSM_USE_CUSTOM_INDEXING": False})


def geopackage(content: bytes, scratch: Path) -> list[Listed]:
    return _layers(_copied({"layers.gpkg": content}, scratch) / "layers.gpkg", "GeoPackage")


def geodatabase(files: Members, scratch: Path) -> list[Listed]:
    tables = {p.name.lower(): data for p, data in files.items() if re.fullmatch(r"(?i)a[\da-f]{8}\.\w+", p.name)}
    return _layers(_copied(tables, scratch, ".gdb"), "File Geodatabase")


def openstreetmap(content: bytes, scratch: Path) -> list[Listed]:
    if not content.startswith(b"\0"):  # GDAL looks at the first kilobyte
        content = b'<osm version="0.6">' + b" " * 2000 + _nodes_first(content.partition(b"<osm")[2].partition(b">")[2])
    name = "map.osm.pbf" if content.startswith(b"\0") else "map.osm"
    return [layer for layer in _layers(_copied({name: content}, scratch) / name, "extract") if layer.name == "lines"]


def _nodes_first(body: bytes) -> bytes:
    """Overpass writes the nodes after their ways, where GDAL no longer looks for them."""
    first, last = body.find(b"<way"), body.rfind(b"</way>") + len(b"</way>")
    if first < 0 or body.find(b"<node", last) < 0:
        return body
    rest, end, _ = body[last:].rpartition(b"</osm>")
    return body[:first] + rest + body[first:last] + end


def shapefile(path: PurePosixPath, files: Members, scratch: Path) -> Listed:
    """Its side files are those of the same name, in any letter case."""
    beside = {p.suffix.lower(): data for p, data in files.items() if str(p)[:-4].lower() == str(path)[:-4].lower()}
    if format_of(files[path]) != "SHP":
        raise refusal(f"{shown(path.name)} is no shapefile. Export the layer again.")
    parts = {f"layer{suffix}": beside[suffix] for suffix in (".shp", *SIDE_FILES) if beside.get(suffix)}
    copy = _copied(parts, scratch) / "layer.shp"
    is_unnamed = "layer.cpg" not in parts and parts.get("layer.dbf", b"")[29:30] in (b"\0", b"\x57")

    def read(request: Request) -> Features:
        if 2 * int.from_bytes(files[path][24:28]) > len(files[path]):
            raise refusal(f"{shown(path.name)} is incomplete. Download or export it again.")
        features = _read(copy, "shapefile", None, request, _BYTES if is_unnamed else None)
        if "layer.dbf" not in parts:
            advice = f"There is no {shown(path.stem)}.dbf, which holds the columns. Zip it with the other files."
            return features._replace(warnings=[Problem(advice)])
        return _decoded(features, request.code_page) if is_unnamed else features

    kind = int.from_bytes(files[path][32:36], "little") % 10
    return Listed(path.stem, {3: "linestring", 5: "polygon"}.get(kind, "point"), read)


def _copied(files: dict[str, bytes], scratch: Path, suffix: str = "") -> Path:
    folder = Path(mkdtemp(suffix, dir=scratch))
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder


@contextmanager
def _gdal(what: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ScenarioError:
        raise
    except (DataSourceError, DataLayerError, LookupError, ValueError):
        raise refusal(f"This {what} is damaged or incomplete. Download or export it again.") from None


def _layers(path: Path, what: str) -> list[Listed]:
    with _gdal(what):
        found = pyogrio.list_layers(path)
    return [Listed(name, (holds or "").lower(), partial(_read, path, what, name)) for name, holds in found]


def _read(path: Path, what: str, layer: str | None, request: Request, encoding: str | None = None) -> Features:
    with _gdal(what):
        info = pyogrio.read_info(path, layer, encoding)
        wanted = request.columns and {name.lower() for name in request.columns}
        columns = [name for name in info["fields"] if wanted is None or name.lower() in wanted]
        if wanted is None and len(columns) * min(info["features"], request.most) > limits.CELLS:
            raise refusal(f"The layer is past the limit of {limits.CELLS:,} cells. Export fewer columns or features.")
        count = request.most + 1 if info["features"] > request.most else None
        meta, ids, shapes, values = raw.read(
            path, layer, encoding, columns, force_2d=True, max_features=count, return_fids=True, datetime_as_string=True
        )
        geometries = array([None] * len(ids)) if shapes is None else shapely.from_wkb(shapes, on_invalid="fix")
    attributes = {name: _values(column) for name, column in zip(meta["fields"], values, strict=True)}
    if (key := info["fid_column"]) and wanted is None:
        attributes.setdefault(FEATURE_ID if key.lower() in _ROW_NUMBERS else key, ids.tolist())
    return Features(info["driver"], geometries, attributes, meta["crs"] or "")


def _values(column: np.ndarray) -> list[Any]:
    if column.dtype == np.float32:  # 0.1, and not 0.10000000149
        column = column.astype(str).astype(float)
    values = column.tolist()
    return [None if value != value else value for value in values] if column.dtype.kind == "f" else values


def _decoded(features: Features, code_page: str) -> Features:
    """The text of a shapefile that does not name its encoding."""
    texts = (value for name, own in features.attributes.items() for value in (name, *own) if isinstance(value, str))
    foreign = "\n".join(dict.fromkeys(text for text in texts if not text.isascii())).encode(_BYTES, "replace")
    if not foreign:
        return features
    code_page = code_page or code_pages.guess(foreign)

    def text(value: Any) -> Any:
        is_text = isinstance(value, str)
        return value.encode(_BYTES, "replace").decode(code_page or "utf-8", "replace") if is_text else value

    attributes = {text(name): list(map(text, own)) for name, own in features.attributes.items()}
    if not code_page:
        return features._replace(attributes=attributes)
    advice = f"No .cpg file names the encoding, so names are read as {code_pages.CODE_PAGES[code_page].name}."
    return features._replace(attributes=attributes, code_page=code_page, warnings=[Problem(advice, minor=True)])
