"""The shortest ways between places over a layer of roads."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from engine.distances.gaps import Pair
from engine.distances.measuring import Measured, Progress, Wanted
from engine.distances.plane import Floats, Indices, Plane, km_between
from engine.distances.road_layer import Roads
from engine.distances.segments import Segments, Spots
from engine.scenario.files.layers.simplify import road_shape
from engine.scenario.problems import refusal

_ELSEWHERE_KM = 50


def measure(roads: Roads, asked: Wanted, progress: Progress) -> Measured:
    """Each place reaches its nearest road in a straight line, and every road is two-way."""
    progress(0.1, "Joining the roads")
    places, positions = asked.places, np.array(list(asked.places.values()))
    plane = Plane.around(positions)
    segments, points = Segments(roads, plane), plane.points(positions)
    entries = segments.nearest(points)
    to_road = km_between(points, segments.point_at(entries))
    if to_road.min() > _ELSEWHERE_KM:
        raise refusal(
            f"These roads lie elsewhere: the nearest is {to_road.min():,.0f} km from any place. "
            "Check the file's coordinate system, and that longitude comes before latitude."
        )
    graph, nodes = _graph(segments, entries)
    number = {name: n for n, name in enumerate(places)}
    km: dict[Pair, float] = {}
    searches = _searches(asked.pairs)
    for done, (hub, own) in enumerate(searches.items()):
        progress(0.4 + 0.5 * done / len(searches), f"Finding the ways to {hub}")
        reach = (dijkstra(graph, indices=nodes[number[hub]])[nodes] + to_road + to_road[number[hub]]).tolist()
        km |= {pair: found for pair, other in own if (found := reach[number[other]]) < np.inf}
    progress(0.9, "Simplifying the roads for the map")
    off_road = dict(zip(places, to_road.tolist(), strict=True))
    return Measured(km, off_road, road_shape(roads.lines), [str(warning) for warning in roads.warnings])


def _searches(pairs: Sequence[Pair]) -> dict[str, list[tuple[Pair, str]]]:
    """The places to search from, each with its pairs and their other ends. A pair goes to its busier end."""
    lanes: dict[str, int] = defaultdict(int)
    for origin, destination in pairs:
        lanes[origin] += 1
        lanes[destination] += 1
    searches = defaultdict(list)
    for pair in pairs:
        hub, other = pair if lanes[pair[0]] > lanes[pair[1]] else pair[::-1]
        searches[hub].append((pair, other))
    return searches


def _graph(segments: Segments, entries: Spots) -> tuple[csr_array, Indices]:
    """The roads cut at their junctions and at `entries`, with the node of each entry."""
    one, other = segments.junctions()
    cuts = Spots(np.r_[entries.segment, one.segment, other.segment], np.r_[entries.along, one.along, other.along])
    points = np.r_[segments.points, segments.point_at(cuts)]
    cut_nodes, whole = np.arange(len(segments.points), len(points)), np.arange(len(segments.start))
    # Along each segment come its start, its cuts and its end, and each is linked to the next.
    segment = np.r_[whole, cuts.segment, whole]
    order = np.lexsort((np.r_[np.full(len(whole), -1), cuts.along, np.full(len(whole), 2)], segment))
    node, goes_on = np.r_[segments.start, cut_nodes, segments.end][order], np.diff(segment[order]) == 0
    entry_nodes, one_nodes, other_nodes = np.split(cut_nodes, np.cumsum([len(entries.along), len(one.along)]))
    a, b = np.r_[node[:-1][goes_on], one_nodes], np.r_[node[1:][goes_on], other_nodes]
    # A matrix would add up the lengths of a road that is drawn twice.
    links = np.sort(np.r_[a * len(points) + b, b * len(points) + a])
    a, b = np.divmod(links[np.diff(links, prepend=-1) > 0], len(points))
    return _shortened(a, b, km_between(points[a], points[b]), entry_nodes, len(points))


def _shortened(a: Indices, b: Indices, km: Floats, kept: Indices, size: int) -> tuple[csr_array, Indices]:
    """Most nodes are mere bends. Each run of those becomes one node, halfway along it. Links come in both ways."""
    is_bend = np.bincount(a, minlength=size) == 2
    is_bend[kept] = False
    inner = is_bend[a] & is_bend[b]
    count, node = connected_components(csr_array((np.ones(inner.sum()), (a[inner], b[inner])), shape=(size, size)))
    half = np.bincount(node[a[inner]], km[inner], count) / 4
    a, b = node[a[~inner]], node[b[~inner]]
    return csr_array((km[~inner] + half[a] + half[b], (a, b)), shape=(count, count)), node[kept]
