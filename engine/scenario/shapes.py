"""The stands' polygons and the roads' lines. They are only drawn, and change no plan.

A line or a ring is an encoded polyline, to 5 decimals of a degree, as routers and web maps write them. Commas part
lines, and a polygon's outline from its holes. Semicolons part the polygons of one stand.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, BaseModel, ConfigDict

from engine.scenario import limits

Line = list[tuple[float, float]]  # longitude and latitude
PER_DEGREE = 100_000

_NUMBER = r"[_-~]{0,6}+[?-^]"
_LINE = rf"(?:{_NUMBER}{_NUMBER}){{2,}}+"
_RING = rf"(?:{_NUMBER}{_NUMBER}){{4,}}+"


def _check(texts: Iterable[str], pattern: str, limit: int) -> None:
    if sum(map(len, texts)) > limit:
        raise ValueError(f"These shapes are past the limit of {limit:,} characters.")
    if not all(map(re.compile(pattern).fullmatch, texts)):
        raise ValueError("A shape is damaged.")


def _sites(texts: dict[str, str]) -> dict[str, str]:
    _check(texts.values(), rf"{_RING}(?:[,;]{_RING})*+", limits.SITE_SHAPES)
    return texts


def _roads(text: str) -> str:
    _check([text], rf"(?:{_LINE}(?:,{_LINE})*+)?", limits.ROAD_SHAPES)
    return text


class Shapes(BaseModel):
    """`sites` has the polygons by their site's name."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    sites: Annotated[dict[str, str], AfterValidator(_sites)] = {}
    roads: Annotated[str, AfterValidator(_roads)] = ""

    def __hash__(self) -> int:
        return hash((len(self.sites), self.roads))

    def polygons(self, site: str) -> list[list[Line]]:
        """As the coordinates of a GeoJSON MultiPolygon. Empty for a site that has none."""
        return [_lines(polygon) for polygon in self.sites.get(site, "").split(";") if polygon]

    def road_lines(self) -> list[Line]:
        return _lines(self.roads)


def encoded(line: Iterable[Sequence[float]]) -> str:
    corners = np.array(list(line), float).reshape(-1, 2)
    return "".join(all_encoded(corners, np.zeros(len(corners), int)))


def all_encoded(corners: np.ndarray, line: np.ndarray) -> list[str]:
    """Many lines at once, from rows of longitude and latitude with the rising number of each one's line."""
    points, is_first = np.rint(corners[:, ::-1] * PER_DEGREE).astype(np.int64), np.diff(line, prepend=-1) > 0
    steps = np.where(is_first[:, None], points, np.diff(points, axis=0, prepend=0))
    rest = ((steps << 1) ^ (steps >> 63)).reshape(-1, 1) >> np.arange(0, 35, 5)  # five bits to a character
    characters = np.where(rest > 0, 63 + (rest & 31) + 32 * (rest > 31), 0)
    characters[:, 0] = np.maximum(characters[:, 0], 63)
    rows = np.column_stack([ord(",") * is_first, characters.reshape(-1, 14)]).astype(np.uint8)
    return bytes(rows[rows > 0]).decode().split(",")[1:]


def _lines(text: str) -> list[Line]:
    return [_decoded(line) for line in text.split(",") if line]


def _decoded(text: str) -> Line:
    numbers, bits, shift = [0, 0], 0, 0
    for character in text.encode():
        bits |= ((character - 63) & 31) << shift
        shift += 5
        if character < 95:
            numbers.append(numbers[-2] + (~(bits >> 1) if bits & 1 else bits >> 1))
            bits = shift = 0
    return [(lon / PER_DEGREE, lat / PER_DEGREE) for lat, lon in zip(numbers[2::2], numbers[3::2], strict=True)]
