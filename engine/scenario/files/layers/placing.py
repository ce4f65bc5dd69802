"""From a layer's own coordinates to WGS 84."""

from typing import NamedTuple

import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import ProjError

from engine.scenario.files.layers import systems
from engine.scenario.files.layers.formats import NoSystem
from engine.scenario.problems import Problem, refusal, shown

_MARGIN = 5  # degrees by which data may lie outside the area that its system is meant for


class Placed(NamedTuple):
    """`turned` is the latitude and longitude that its middle would have with x and y exchanged, if any."""

    geometries: np.ndarray
    system: str = ""
    turned: tuple[float, float] | None = None
    warnings: tuple[Problem, ...] = ()


def placed(geometries: np.ndarray, own: str, said: str = "", *, swap: bool = False) -> Placed:
    """A system that the user has `said` wins over the file's `own`. Raises NoSystem where there is neither."""
    geometries = geometries.copy()
    geometries[shapely.is_empty(geometries)] = None
    points, owners = shapely.get_coordinates(geometries, return_index=True)
    if not len(points):
        return Placed(geometries)
    system, points = _system(own, said, points[0]), points[:, ::-1] if swap else points
    name, doubts = shown(systems.label(system)), []
    try:
        transform = systems.to_wgs_84(system).transform
    except ProjError:
        raise NoSystem([Problem(f"There is no way from {name} to latitude and longitude.")]) from None

    def moved(xy: np.ndarray) -> np.ndarray:
        return np.column_stack(transform(xy[:, 0].tolist(), xy[:, 1].tolist()))

    degrees, middle = moved(points), np.median(points, axis=0, keepdims=True)
    if not _on_earth(degrees).any() and _on_earth(other := moved(points[:, ::-1])).all():
        degrees, middle = other, middle[:, ::-1]
        advice = (
            "This layer has its axes swapped: no feature could lie where it says. All are read the other way round."
        )
        doubts.append(Problem(advice))
    if not (is_sound := _on_earth(degrees)).all():
        (x, y), number = points[~is_sound][0], owners[~is_sound][0] + 1
        fault = f"Feature {number} has the coordinates {x:.10g}, {y:.10g}, which cannot be in {name}."
        raise refusal(f"{fault} Correct it.") if is_sound.any() else NoSystem([Problem(fault)])
    here, there = moved(middle), moved(middle[:, ::-1])
    if not _is_meant_for(system, *here[0]):
        cause = "Its axes look swapped" if _is_meant_for(system, *there[0]) else "Check its coordinate system"
        doubts.append(Problem(f"This layer lies outside the area that {name} is meant for. {cause}."))
    turned = (there[0, 1], there[0, 0]) if _on_earth(there).all() else None
    is_moved = swap or not np.array_equal(degrees, points)
    return Placed(shapely.set_coordinates(geometries, degrees) if is_moved else geometries, name, turned, tuple(doubts))


def _system(own: str, said: str, first: np.ndarray) -> CRS:
    if system := systems.system_named(said or own):
        return system
    if said:
        raise NoSystem([Problem(f'"{shown(said)}" is no coordinate system that is known here.')])
    names = f'"{shown(own)}", which is no known' if own and "[" not in own else "no"
    advice = f"The layer names {names} coordinate system. Its coordinates start with {first[0]:.10g}, {first[1]:.10g}."
    raise NoSystem([Problem(advice)])


def _on_earth(degrees: np.ndarray) -> np.ndarray:
    return np.asarray((abs(degrees[:, 0]) <= 180) & (abs(degrees[:, 1]) <= 90))


def _is_meant_for(system: CRS, lon: float, lat: float) -> bool:
    if not system.area_of_use:
        return True
    west, south, east, north = system.area_of_use.bounds
    width = (east - west) % 360 or 360
    return bool(south - _MARGIN <= lat <= north + _MARGIN and (lon - west + _MARGIN) % 360 <= width + 2 * _MARGIN)
