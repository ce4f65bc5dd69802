"""Telling a layer's format from its content, and taking from a zip file only what belongs to one."""

import io
import os
import re
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from engine.scenario import limits
from engine.scenario.problems import ScenarioError, refusal, shown

SUFFIXES = ("zip", "gpkg", "kml", "kmz", "geojson", "json", "shp")
NAMED = "a zipped shapefile or File Geodatabase, a GeoPackage, KML, KMZ or GeoJSON"
SIDE_FILES = (".shx", ".dbf", ".prj", ".cpg")  # of a shapefile
WHOLE_FILES = (".gpkg", ".kml", ".geojson", ".json", ".osm", ".pbf")
WKT = re.compile(
    r"(?i)(?:SRID=(?P<code>\d{1,6});)?(?P<kind>(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)"
    r" ?(?:Z|M|ZM)? ?(?:\(|EMPTY)"
)

_WHOLE_WKT = re.compile(  # at the start of a field
    rf"""(?<![^\n\r,;\t|"']) ?{WKT.pattern.removeprefix("(?i)")}(?<=\()"""
    r"(?:[-+\d .,()eE]++|(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|[ZM])*+",
    re.IGNORECASE,
)
_PROLOG = r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\s*)*+"
_WANTED = (".shp", *SIDE_FILES, *WHOLE_FILES, ".gdbtable", ".gdbtablx")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)

Members = dict[PurePosixPath, bytes]


class LayerError(ScenarioError):
    """One layer cannot be read, though another of the file's `layers` might."""

    layer = ""
    layers: tuple[str, ...] = ()


class NoSystem(LayerError):
    """A layer's coordinate system is missing, unknown or wrong, so the user must name it."""


def format_of(content: bytes) -> str:
    """zip, GPKG, SHP, OSM, KML or GeoJSON. Blank for anything else, workbooks included."""
    if content.startswith(b"PK\x03\x04"):
        return "zip" if _has_layer(content) else ""
    if content.startswith(b"SQLite format 3\0"):
        return "GPKG"
    if content.startswith(b"\0\0\x27\x0a"):
        return "SHP"
    if content.startswith(b"\0\0\0") and content[6:15] == b"OSMHeader":
        return "OSM"
    start = content[:4000].replace(b"\0", b"").decode("utf-8-sig", "ignore")
    if root := re.match(rf"{_PROLOG}<(?:\w+:)?(kml|Document|Folder|osm)\b", start, re.DOTALL):
        return "OSM" if root[1] == "osm" else "KML"
    return "GeoJSON" if re.match(r'([/#].*\n)?\s*\{\s*"', start) else ""


def _has_layer(content: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [name.lower() for name in archive.namelist()]
    except _DAMAGE:  # the first file's name is still there
        return bool(re.search(rb"(?i)\.(shp|shx|dbf|prj|cpg|gpkg|kml|gdb|geojson)", content[:300]))
    return any(name.endswith(_WANTED) for name in names) and {"[content_types].xml", "content.xml"}.isdisjoint(names)


def has_wkt(content: bytes) -> bool:
    """Whether text has a geometry in its first rows."""
    return bool(WKT.search(content[:100_000].replace(b"\0", b"").decode("ascii", "ignore")))


def set_aside(text: str) -> tuple[str, dict[str, str]]:
    """CSV with a short token for each geometry, and what each stands for. One may be too long for a CSV field."""
    held: dict[str, str] = {}

    def token(found: re.Match[str]) -> str:
        end = found[0].rfind(")") + 1 or len(found[0])
        held[key := f"\ue000{len(held)}"] = found[0][:end].strip()
        return key + found[0][end:]

    return _WHOLE_WKT.sub(token, text), held


def put_back(text: str, held: dict[str, str]) -> str:
    return re.sub(r"\ue000\d+", lambda token: held.get(token[0], token[0]), text)


def check_size(size: int, *, is_text: bool = False) -> None:
    if size > (limit := limits.TEXT_LAYER_BYTES if is_text else limits.LAYER_BYTES):
        raise refusal(f"The layer's size is past the limit of {limit / 1e6:g} MB. Export only your own area.")


def members(content: bytes) -> Members:
    """The files in a zip that may be parts of a layer. Their names serve only to group them, and are never opened."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            named = {PurePosixPath(info.filename.replace("\\", "/")): info for info in archive.infolist()}
            wanted = {p: i for p, i in named.items() if p.suffix.lower() in _WANTED and not p.name.startswith("._")}
            check_size(sum(info.file_size for info in wanted.values()))
            if any(info.flag_bits & 1 for info in wanted.values()):
                raise refusal("This zip file has a password. Zip the layer again without one.")
            return {path: archive.read(info) for path, info in wanted.items()}
    except ScenarioError:
        raise
    except _DAMAGE:
        raise refusal("This zip file is damaged or incomplete. Download it or zip the layer again.") from None


def layer_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content, cut off just past the limit. A .shp comes zipped with its side files, as does a .gdb folder."""
    path = Path(path)
    try:
        if path.is_dir():
            return _zipped([file for file in path.iterdir() if file.suffix.lower() in _WANTED], path.resolve().name)
        with path.open("rb") as file:
            content = file.read(limits.LAYER_BYTES + 1)
        if format_of(content) != "SHP":
            return content
        beside = (file for file in path.parent.iterdir() if file.stem.lower() == path.stem.lower())
        return _zipped([path, *(file for file in beside if file.suffix.lower() in SIDE_FILES)], "")
    except OSError as error:
        raise refusal(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from None


def _zipped(files: list[Path], folder: str) -> bytes:
    if not files:
        raise refusal(f"{shown(folder)} is a folder with no layer in it. Name a file.")
    check_size(sum(file.stat().st_size for file in files))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file in files:
            archive.writestr(str(PurePosixPath(folder, file.name)), file.read_bytes())
    return packed.getvalue()
