"""Road lines as straight segments: where they join, and which is nearest to a place."""

from typing import NamedTuple

import numpy as np
import shapely

from engine.distances.plane import Flags, Floats, Indices, Plane, Points
from engine.distances.road_layer import Roads

JOIN_KM = 0.005  # lines that come this close are joined


class Spots(NamedTuple):
    """Points on the roads: each one's segment, and how far along it from 0 to 1."""

    segment: Indices
    along: Floats


class Segments:
    """Segment `n` runs from node `start[n]` to node `end[n]`. Lines that share a vertex share its node."""

    def __init__(self, roads: Roads, plane: Plane) -> None:
        positions, line = shapely.get_coordinates(roads.lines, return_index=True)
        goes_on, off_ground = line[:-1] == line[1:], roads.off_ground[line]
        is_end = ~(np.r_[goes_on, False] & np.r_[False, goes_on])
        node, self.points = _nodes(plane.points(positions), is_end, off_ground)
        first = np.flatnonzero(goes_on & (node[:-1] != node[1:]))
        self.start, self.end, self.line = node[first], node[first + 1], line[first]
        self._off_ground, self._is_osm = off_ground[first], roads.is_osm
        self._is_dead_end = np.bincount(np.r_[self.start, self.end], minlength=len(self.points)) == 1
        self._is_on_bridge = np.bincount(node[off_ground], minlength=len(self.points)) > 0
        self._tree = shapely.STRtree(_lines(self.points[self.start], self.points[self.end]))

    def point_at(self, spots: Spots) -> Points:
        start, end = self.points[self.start[spots.segment]], self.points[self.end[spots.segment]]
        return start + (end - start) * spots.along

    def nearest(self, points: Points) -> Spots:
        segment = self._tree.nearest(shapely.points(points.real, points.imag))
        return Spots(segment, self._along(segment, points))

    def junctions(self) -> tuple[Spots, Spots]:
        """The two sides of each junction that is no shared node: lines that cross, or that come within JOIN_KM."""
        a, b = self._neighbours()
        touching = (self._touching(own, other, side) for own, other in ((a, b), (b, a)) for side in (0, 1))
        sides = zip(self._crossing(a, b), *touching, strict=True)
        one, other = (Spots(*map(np.concatenate, zip(*side, strict=True))) for side in sides)
        return one, other

    def _neighbours(self) -> tuple[Indices, Indices]:
        """Each pair of segments whose boxes nearly overlap, and that share no node."""
        start, end, margin = self.points[self.start], self.points[self.end], JOIN_KM * (1 + 1j)
        low = np.minimum(start.real, end.real) + 1j * np.minimum(start.imag, end.imag)
        a, b = self._tree.query(_lines(low - margin, start + end - low + margin))
        a, b = a[a < b], b[a < b]
        apart = np.logical_and.reduce([x[a] != y[b] for x in (self.start, self.end) for y in (self.start, self.end)])
        return a[apart], b[apart]

    def _crossing(self, a: Indices, b: Indices) -> tuple[Spots, Spots]:
        """OpenStreetMap gives every real junction a node, so a crossing without one is none."""
        level = ~(self._off_ground[a] | self._off_ground[b] | self._is_osm)
        a, b = a[level], b[level]
        start_a, start_b = self.points[self.start[a]], self.points[self.start[b]]
        step_a, step_b = self.points[self.end[a]] - start_a, self.points[self.end[b]] - start_b
        with np.errstate(divide="ignore", invalid="ignore"):  # parallel segments
            along_a, along_b = (_cross(start_b - start_a, step) / _cross(step_a, step_b) for step in (step_b, step_a))
        hit = (along_a >= 0) & (along_a <= 1) & (along_b >= 0) & (along_b <= 1)
        return Spots(a[hit], along_a[hit]), Spots(b[hit], along_b[hit])

    def _touching(self, own: Indices, other: Indices, side: int) -> tuple[Spots, Spots]:
        """Where the start (0) or the end (1) of a segment lies close to another. A bridge is met only at its ends."""
        node = (self.start, self.end)[side][own]
        may_join = self._is_dead_end[node] | ~(self._is_on_bridge[node] | self._is_osm)
        own, other, point = own[may_join], other[may_join], self.points[node[may_join]]
        along = self._along(other, point)
        is_open_end = self._is_dead_end[np.where(along < 0.5, self.start[other], self.end[other])]
        along = np.where(self._off_ground[other], along >= 0.5, along)
        hit = np.abs(self.point_at(Spots(other, along)) - point) <= JOIN_KM
        hit &= is_open_end | ~self._off_ground[other]
        return Spots(own[hit], np.full(hit.sum(), float(side))), Spots(other[hit], along[hit])

    def _along(self, segment: Indices, points: Points) -> Floats:
        start, end = self.points[self.start[segment]], self.points[self.end[segment]]
        return np.clip(((points - start) / (end - start)).real, 0, 1)


def _nodes(vertices: Points, is_end: Flags, off_ground: Flags) -> tuple[Indices, Points]:
    """Each vertex's node, and each node's point. A bridge shares none with a road that passes right beneath it."""
    points, place = np.unique(vertices, return_inverse=True)
    passes_over = off_ground & (np.bincount(place[is_end], minlength=len(points))[place] == 0)
    above, number = np.unique(place[passes_over], return_inverse=True)
    place[passes_over] = len(points) + number
    return place, np.r_[points, points[above]]


def _lines(start: Points, end: Points) -> np.ndarray:
    return np.asarray(shapely.linestrings(np.stack([start.real, start.imag, end.real, end.imag], 1).reshape(-1, 2, 2)))


def _cross(a: Points, b: Points) -> Floats:
    return (a.conjugate() * b).imag
