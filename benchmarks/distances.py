"""Distances by road against the bare libraries: `uv run python -m benchmarks.distances`.

The bare run reads the layer, links the vertices that lines share, and runs SciPy's Dijkstra from each destination.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path

import numpy as np
import shapely
from pyogrio import raw
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from engine.distances import measuring, network
from engine.distances.road_layer import read_roads
from engine.scenario import Scenario, from_data
from engine.scenario.files.layers.formats import layer_bytes
from engine.scenario.sheets import Sheets, to_sheets

STANDS, DESTINATIONS, SEGMENTS = 2_000, 20, 200_000
_CORNER, _SIZE = np.array([24.0, 61.0]), np.array([2.0, 1.0])  # degrees: about 105 by 111 km


def roads(per_line: int) -> np.ndarray:
    """A crooked grid, with so many segments from one junction to the next."""
    random, side = np.random.default_rng(1), int((SEGMENTS / per_line / 2) ** 0.5) + 2
    junctions = np.moveaxis(np.indices((side, side)), 0, -1) + random.uniform(-0.25, 0.25, (side, side, 2))
    starts, ends = (
        np.r_[across.reshape(-1, 2), up.reshape(-1, 2)]
        for across, up in ((junctions[:-1], junctions[:, :-1]), (junctions[1:], junctions[:, 1:]))
    )
    points = np.linspace(starts, ends, per_line + 1, axis=1)
    points[:, 1:-1] += random.uniform(-0.2, 0.2, points[:, 1:-1].shape) / per_line
    return np.asarray(shapely.linestrings(_CORNER + points / side * _SIZE))[: SEGMENTS // per_line]


def layouts() -> dict[str, np.ndarray]:
    corners = shapely.get_coordinates(winding := roads(10)).reshape(len(winding), -1, 2)
    pieces = shapely.linestrings(np.stack([corners[:, :-1], corners[:, 1:]], 2).reshape(-1, 2, 2))
    return {"winding roads": winding, "pieces of them": np.asarray(pieces), "straight roads": roads(1)}


def company() -> Scenario:
    spots = (_CORNER + np.random.default_rng(2).random((STANDS + DESTINATIONS, 2)) * _SIZE).round(5).tolist()
    places = [{"lon": lon, "lat": lat} for lon, lat in spots]
    mills = [{"id": f"Mill {n}", "product": "logs", **place} for n, place in enumerate(places[STANDS:])]
    return from_data(
        {
            "format": 1,
            "periods": ["May"],
            "products": [{"id": "logs", "price": 60}],
            "sites": [{"id": f"Stand {n}", "volume": 900, **place} for n, place in enumerate(places[:STANDS])],
            "machines": [{"id": "Crew", "kind": "harvester", "owned": 1, "rate": 15, "regular_hours": 160}],
            "plants": [],
            "customers": mills,
            "demand": [{"customer": mill["id"], "period": "May", "quantity": 500} for mill in mills],
            "trucks": [{"cargo": "logs", "payload": 40, "haulier": True, "cost_per_km": 2}],
        }
    )


def bare(path: Path) -> None:
    points, line = shapely.get_coordinates(shapely.from_wkb(raw.read(path)[2]), return_index=True)
    nodes, node = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    a, b = node[:-1][line[:-1] == line[1:]], node[1:][line[:-1] == line[1:]]
    graph = csr_array((np.abs(nodes[a] - nodes[b]), (a, b)), shape=(len(nodes),) * 2)
    dijkstra(graph, directed=False, indices=np.linspace(0, len(nodes) - 1, DESTINATIONS).astype(int))


def whole(path: Path, scenario: Scenario, sheets: Sheets) -> None:
    """From the file to the lanes' rows and the map's lines."""
    asked = measuring.wanted(scenario)
    found = network.measure(read_roads(layer_bytes(path)), asked, lambda *_: None)
    done = measuring.filled(sheets, asked, found)
    assert done.measured == STANDS * DESTINATIONS


def _seconds(work: Callable[..., None], *arguments: object) -> tuple[float, float]:
    """By the wall clock, and of CPU time, which other work on the machine disturbs less."""
    wall, cpu = time.perf_counter(), time.process_time()
    work(*arguments)
    return time.perf_counter() - wall, time.process_time() - cpu


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.distances", description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="of each side, whose median is shown")
    runs, scenario = parser.parse_args().runs, company()
    sheets = to_sheets(scenario.to_data())
    print("| Layer | Lines | Bare, CPU | forestplan, CPU | Ratio, CPU | Ratio, wall |\n|---|---|---|---|---|---|")
    for suffix, (layout, lines) in product((".gpkg", ".geojson"), layouts().items()):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / f"roads{suffix}"
            raw.write(path, shapely.to_wkb(lines), [], [], geometry_type="LineString", crs="EPSG:4326")
            times = [(*_seconds(bare, path), *_seconds(whole, path, scenario, sheets)) for _ in range(runs)]
        base_wall, base, own_wall, own = map(statistics.median, zip(*times, strict=True))
        ratios = f"{own / base:.1f}× | {own_wall / base_wall:.1f}×"
        print(f"| {suffix} | {len(lines):,} {layout} | {base:.2f} s | {own:.2f} s | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
