"""The roads in a company's line layer or in an OpenStreetMap extract."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from engine.distances.plane import Flags
from engine.scenario import Problem, limits
from engine.scenario.files.layers.formats import LayerError
from engine.scenario.files.layers.reading import read_layer
from engine.scenario.problems import refusal

_MAIN = ("motorway", "trunk", "primary", "secondary", "tertiary")
_FOR_TRUCKS = {
    *_MAIN,
    *(f"{kind}_link" for kind in _MAIN),
    *("unclassified", "residential", "living_street", "service", "track", "road"),
}
_NOT_FOR_TRUCKS = {"footway", "path", "cycleway", "bridleway", "steps", "pedestrian", "proposed", "construction"}
_YES = {"yes", "y", "t", "true", "1", "1.0", "viaduct", "trestle", "cantilever", "movable", "covered"}
_OFF_GROUND = re.compile(r'"(?:bridge|tunnel)"=>"(?!no")')
_LONGEST_STEP = 0.04  # in degrees: a longer segment may bend by over a metre on a flat map


class Roads(NamedTuple):
    lines: np.ndarray  # LineStrings in longitude and latitude
    off_ground: Flags  # for each line, whether it is a bridge or a tunnel
    is_osm: bool = False
    layer: str = ""
    layers: Sequence[str] = ()  # all those of the file
    warnings: Sequence[Problem] = ()


def read_roads(content: bytes, layer: str = "", system: str = "") -> Roads:
    """Raises ScenarioError, or NoSystem where the file names no coordinate system and `system` is blank."""
    if content.startswith((b"BZh", b"\x1f\x8b")):
        raise refusal("This file is compressed. Unpack it, or download the extract as .osm.pbf.")
    columns = ["highway", "fclass", "other_tags", "bridge", "tunnel"]
    found = read_layer(content, layer, system, wanted="lines", columns=columns, most_features=limits.ROAD_SEGMENTS)
    values = {name.lower(): column for name, column in found.attributes.items()}
    is_osm, geometries = found.driver == "OSM", found.geometries

    def where(names: tuple[str, ...], test: Callable[[str], object]) -> Flags:
        """The features that pass in any of these columns."""
        flags = np.zeros(len(geometries), bool)
        for name in values.keys() & names:
            flags |= np.array([bool(test(str(value).strip().lower())) for value in values[name]], bool)
        return flags

    off_ground = where(("bridge", "tunnel"), _YES.__contains__) | where(("other_tags",), _OFF_GROUND.search)
    kind = ("highway", "fclass")  # also in a layer that was made from OpenStreetMap
    is_open = where(kind, _FOR_TRUCKS.__contains__) if is_osm else ~where(kind, _NOT_FOR_TRUCKS.__contains__)
    lines, feature = _lines(geometries[is_open])
    if not len(lines):
        advice = "It needs ways tagged as highways, with their nodes." if is_osm else "Choose a layer of lines."
        named = f' "{found.name}"' * bool(found.name and not is_osm)
        error = LayerError([Problem(f"The {'extract' if is_osm else 'layer'}{named} has no roads. {advice}")])
        error.layer, error.layers = found.name, tuple(found.names)
        raise error
    lengths = shapely.length(lines)
    if (count := int((shapely.get_num_points(lines) - 1 + lengths / _LONGEST_STEP).sum())) > limits.ROAD_SEGMENTS:
        raise refusal(
            f"The roads have about {count:,} segments, past the limit of {limits.ROAD_SEGMENTS:,}. "
            "Cut the file down to your region."
        )
    lines[lengths > _LONGEST_STEP] = shapely.segmentize(lines[lengths > _LONGEST_STEP], _LONGEST_STEP)
    return Roads(lines, off_ground[is_open][feature], is_osm, found.name, found.names, found.warnings)


def _lines(geometries: Any) -> tuple[np.ndarray, np.ndarray]:
    """The single lines that have a length, each with the number of its feature."""
    feature = np.arange(len(geometries))
    while (shapely.get_type_id(geometries) > shapely.GeometryType.POLYGON).any():
        geometries, parent = shapely.get_parts(geometries, return_index=True)
        feature = feature[parent]
    is_line = (shapely.get_type_id(geometries) == shapely.GeometryType.LINESTRING) & (shapely.length(geometries) > 0)
    return geometries[is_line], feature[is_line]
