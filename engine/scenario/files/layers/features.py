"""What the reader of each format gives."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.scenario.problems import Problem

WGS_84 = "EPSG:4326"
FEATURE_ID = "feature id"  # the column of a format's own numbers for its features


class Features(NamedTuple):
    """`system` is as the file names it, or blank. A feature without a geometry has None, as has a blank value."""

    driver: str
    geometries: np.ndarray
    attributes: dict[str, list[Any]]
    system: str
    warnings: Sequence[Problem] = ()
    code_page: str = ""  # where it is a guess


class Request(NamedTuple):
    """`columns` are those to read, or None for all. A reader may stop once it is past `most` features."""

    columns: Collection[str] | None
    most: int
    code_page: str


class Listed(NamedTuple):
    """One of a file's layers. `holds` is its geometry's type in lower case, "unknown", or blank for a plain table."""

    name: str
    holds: str
    read: Callable[[Request], Features]


def by_column(rows: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    return {name: [row.get(name) for row in rows] for name in dict.fromkeys(name for row in rows for name in row)}


def array(geometries: Iterable[Any]) -> np.ndarray:
    return np.fromiter(geometries, dtype=object)
