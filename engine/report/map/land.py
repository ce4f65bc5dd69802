"""Coastlines for a map that needs no network.

`land.json.gz` is Natural Earth's 1:50m land (public domain): a list of polygons, each a list of rings, each a flat
list of longitude and latitude steps in hundredths of a degree.
"""

import gzip
import json
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

Ring = NDArray[np.float64]


@cache
def _polygons() -> list[list[Ring]]:
    packed = json.loads(gzip.decompress(files("engine.report.map").joinpath("land.json.gz").read_bytes()))
    return [[np.reshape(ring, (-1, 2)).cumsum(axis=0) / 100 for ring in polygon] for polygon in packed]


def land_within(west: float, south: float, east: float, north: float) -> list[list[list[list[float]]]]:
    """The polygons that reach into a box, each a shore and then its holes. Far stretches of shore are thinned."""
    low, high = np.array([west, south]), np.array([east, north])

    def thinned(ring: Ring) -> list[list[float]]:
        keep = np.all((ring >= low) & (ring <= high), axis=1)
        keep |= np.roll(keep, 1) | np.roll(keep, -1)
        keep[:: 8 if len(ring) > 400 else 1] = True
        points: list[list[float]] = ring[keep].round(2).tolist()
        return points

    return [
        [thinned(ring) for ring in polygon]
        for polygon in _polygons()
        if np.all(polygon[0].max(axis=0) >= low) and np.all(polygon[0].min(axis=0) <= high)
    ]
