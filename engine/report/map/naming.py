"""The zoom from which each stand's name is shown, so that no two names ever overlap."""

import math

import numpy as np

from engine.report.map import map_symbols
from engine.report.map.map_layout import MapLayout, Point, pixels, span

_APART, _GAP = 18, 10  # pixels: between typical neighbours before any is named, and between two names
_LINE = 24  # pixels from a dot's top to the foot of its name
_AROUND_A_NAME = 45  # pixels from corner to corner of a polygon
_FURTHEST, _CLOSEST = 3, 20


def zooms(layout: MapLayout) -> list[tuple[Point, float]]:
    """For the dots that are to be named. Other places come first, and then the stands that are cut."""
    dots = sorted(layout.dots, key=lambda dot: not dot.filled) if layout.names_dots else []
    if not dots:
        return []
    named = [*layout.points, *dots]
    first, spots = len(named) - len(dots), np.array([pixels(point.position, 0) for point in named])
    widths = np.array([map_symbols.label_width(point.name, bold=True) for point in named])
    scales = np.zeros(len(named))
    scales[first:] = max(_APART / _spacing(spots[first:]), 2.0**_FURTHEST)
    for at in range(max(first, 1), len(named)):
        across, down = np.maximum(abs(spots[:at] - spots[at]), 1e-12).T
        clear = np.minimum(((widths[:at] + widths[at]) / 2 + _GAP) / across, _LINE / down)
        scales[at] = clear.max(initial=scales[at], where=clear > scales[:at])  # a name that is not yet shown is no bar
    return list(zip(dots, np.minimum(np.log2(scales[first:]), _CLOSEST).tolist(), strict=True))


def zooms_within(layout: MapLayout) -> list[tuple[Point, float]]:
    """For names in the middle of their polygons, which wait until they would not hide them."""
    least = {site.name: math.log2(_AROUND_A_NAME / max(span(polygon, 0), 1e-9)) for site, polygon in layout.stands}
    return [(dot, min(max(zoom, least.get(dot.name, zoom)), _CLOSEST)) for dot, zoom in zooms(layout)]


def below(layout: MapLayout) -> float:
    """The pixels from a dot's middle down to its name's. A polygon has its name in the middle."""
    return 0 if layout.shapes.sites else layout.dots[0].size / 2 + 7


def _spacing(spots: np.ndarray) -> float:
    """The median way to a nearest neighbour."""
    from scipy.spatial import KDTree

    distinct = np.unique(spots, axis=0)
    return float(np.median(KDTree(distinct).query(distinct, k=2)[0][:, 1]))
