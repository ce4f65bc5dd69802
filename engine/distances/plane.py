"""A flat map of one region, in which distances on the globe can still be measured exactly."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from engine.scenario.lanes import EARTH_RADIUS_KM

Floats = NDArray[np.float64]
Points = NDArray[np.complex128]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Plane:
    """The stereographic projection around a centre, in km. A point is a complex number: east + north × i."""

    lon: float  # in radians
    lat: float

    @classmethod
    def around(cls, positions: Floats) -> Self:
        """Centred on the middle one of some (longitude, latitude) rows."""
        return cls(*np.radians(np.quantile(positions, 0.5, axis=0, method="lower")))

    def points(self, positions: Floats) -> Points:
        lon, lat = np.radians(positions[:, 0]) - self.lon, np.radians(positions[:, 1])
        ahead, up = np.cos(lat) * np.cos(lon), np.sin(lat)
        east, north = np.cos(lat) * np.sin(lon), np.cos(self.lat) * up - np.sin(self.lat) * ahead
        nearness = 1 + np.sin(self.lat) * up + np.cos(self.lat) * ahead
        found: Points = 2 * EARTH_RADIUS_KM * (east + 1j * north) / np.maximum(nearness, 1e-9)
        return found


def km_between(a: Points, b: Points) -> Floats:
    """Great-circle km between points of a Plane."""
    diameter = 2 * EARTH_RADIUS_KM
    chord = np.abs(a - b) / np.sqrt((1 + np.abs(a / diameter) ** 2) * (1 + np.abs(b / diameter) ** 2))
    km: Floats = diameter * np.arcsin(np.minimum(chord / diameter, 1))
    return km
