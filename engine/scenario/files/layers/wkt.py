"""Geometries as well-known text in a table's cells."""

import csv
from collections.abc import Sequence

import numpy as np
import shapely

from engine.scenario.files import code_pages
from engine.scenario.files.encoding import decode
from engine.scenario.files.layers.features import WGS_84, Features, Listed, Request, array, by_column
from engine.scenario.files.layers.formats import WKT, set_aside
from engine.scenario.problems import refusal


def geometries(texts: Sequence[str]) -> tuple[np.ndarray, str]:
    """None for a text that is none. The system is an SRID's, or WGS 84 if the figures can be degrees, or blank."""
    found = [WKT.match(text) for text in texts]
    bare = array(text[start.start("kind") :] if start else None for text, start in zip(texts, found, strict=True))
    shapes = shapely.force_2d(shapely.from_wkt(bare, on_invalid="fix"))
    codes = {start["code"] for start in found if start and start["code"]} - {"0"}
    if len(codes) > 1:
        raise refusal(f"The geometries are in several systems: {', '.join(sorted(codes)[:5])}. Export them in one.")
    is_in_degrees = not (abs(shapely.get_coordinates(shapes)) > 180).any()
    return shapes, f"EPSG:{codes.pop()}" if codes else WGS_84 * is_in_degrees


def layer(content: bytes) -> Listed:
    """A CSV file whose first row has the headings."""

    def read(request: Request) -> Features:
        text, held = set_aside(decode(content, code_pages.guess(content[:1_000_000]), beyond=len(content))[0])
        lines = text.splitlines()[: request.most + 2]
        try:
            rows = list(csv.DictReader(lines, delimiter=max(",;\t|", key=lines[0].count), restkey=""))
        except csv.Error as error:
            raise refusal(f"This cannot be read as CSV: {error}. Look for a quote that is never closed.") from None
        shapes, system = geometries([next((held[v] for v in map(str, r.values()) if v in held), "") for r in rows])
        return Features("CSV", shapes, by_column(rows), system)

    return Listed("", "unknown", read)
