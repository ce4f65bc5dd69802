"""KML's placemarks. GDAL would miss the columns that ArcGIS writes as a table in each description."""

import html
import re
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import shapely
from defusedxml.ElementTree import fromstring
from shapely.errors import ShapelyError

from engine.scenario.files.layers.features import FEATURE_ID, WGS_84, Features, Listed, Request, array, by_column
from engine.scenario.problems import Problem, refusal

_CELL = r"<t[dh]\b[^<>]*>\s*(?:<b>)?([^<>]*)(?:</b>\s*)?</t[dh]>\s*"
_PAIR = re.compile(rf"<tr\b[^<>]*>\s*{_CELL}{_CELL}</tr>", re.IGNORECASE)
_LINKS = "This KML links to other files or addresses, which are never followed."


def layers(name: str, content: bytes) -> list[Listed]:
    """All of its placemarks, and then each folder's if there are several."""
    try:
        root = fromstring(content.removeprefix(b"\xef\xbb\xbf").lstrip())
    except (ParseError, LookupError, ValueError) as error:
        raise refusal(f"This KML is damaged or incomplete: {str(error)[:80]}. Export it again.") from None
    has_links, everything = root.find(".//{*}NetworkLink") is not None, root.findall(".//{*}Placemark")
    if has_links and not everything:
        raise refusal(f"{_LINKS} Save the placemarks themselves.")
    folders = [(f.findtext("{*}name") or "Folder", f.findall("{*}Placemark")) for f in root.iterfind(".//{*}Folder")]
    parts = [(title.strip(), own) for title, own in folders if 0 < len(own) < len(everything)]
    doubts = [Problem(f"{_LINKS} Only its own placemarks are read.")] if has_links else []
    whole = (name or "All folders", everything)
    return [Listed(title, "unknown", partial(_read, own, doubts)) for title, own in (whole, *parts)]


def _read(placemarks: list[Element], doubts: list[Problem], request: Request) -> Features:
    placemarks, geometries = placemarks[: request.most + 1], []
    for number, placemark in enumerate(placemarks, 1):
        try:
            parts = list(_parts(placemark))
        except (IndexError, ShapelyError, ValueError):
            raise refusal(f"Placemark {number} has coordinates that cannot be read. Export it again.") from None
        geometries.append(shapely.GeometryCollection(parts) if parts[1:] else next(iter(parts), None))
    return Features("KML", array(geometries), by_column(list(map(_columns, placemarks))), WGS_84, doubts)


def _columns(placemark: Element) -> dict[str, str]:
    """Its own data wins over its name, which a GIS may have made up."""
    pairs = _PAIR.findall(placemark.findtext("{*}description") or "")
    found = {html.unescape(key).strip(): html.unescape(value).replace("<Null>", "") for key, value in pairs}
    found |= {data.get("name", ""): data.findtext("{*}value") or "" for data in placemark.iterfind(".//{*}Data")}
    found |= {data.get("name", ""): data.text or "" for data in placemark.iterfind(".//{*}SimpleData")}
    found |= {FEATURE_ID: own} if (own := placemark.get("id")) else {}
    name = placemark.findtext("{*}name")
    return found if not name or any(key.lower() == "name" for key in found) else {"name": name} | found


def _parts(placemark: Element) -> Iterator[Any]:
    for polygon in placemark.iterfind(".//{*}Polygon"):
        outline, holes = (polygon.findall(f"{{*}}{side}BoundaryIs/{{*}}LinearRing") for side in ("outer", "inner"))
        yield shapely.Polygon(_points(outline[0]), list(map(_points, holes)))
    yield from (shapely.LineString(_points(line)) for line in placemark.iterfind(".//{*}LineString"))
    yield from (shapely.Point(*_points(point)[:1]) for point in placemark.iterfind(".//{*}Point"))


def _points(element: Element) -> list[tuple[float, float]]:
    text = re.sub(" ?, ?", ",", " ".join((element.findtext("{*}coordinates") or "").split()))
    return [(float(x), float(y)) for x, y, *_ in (point.split(",") for point in text.split())]
