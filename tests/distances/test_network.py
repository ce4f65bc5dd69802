"""Distances over a layer of roads. Small networks are drawn in metres east and north of 10° E on the equator."""

import bz2
import csv

import numpy as np
import pytest
import shapely
from pytest import approx

from engine.distances import measuring, network
from engine.distances.measuring import Wanted
from engine.distances.road_layer import read_roads
from engine.scenario import ScenarioError, limits
from engine.scenario.lanes import great_circle
from tests import layers
from tests.distances.support import BASE, IMPORTS, ROADS

DEGREE = 1000 * great_circle((0, 0), (1, 0))
MAIN = [(0, 0), (1000, 0)]
ACROSS = [(500, -500), (500, 500)]


def measured(content, asked, **choices):
    return network.measure(read_roads(content, **choices), asked, lambda *_: None)


def metres(content, start=(0, 0), end=(500, 500)):
    places = {name: (10 + x / DEGREE, y / DEGREE) for name, (x, y) in {"A": start, "B": end}.items()}
    km = measured(content, Wanted(places, [("A", "B")], [])).km
    return round(1000 * km["A", "B"]) if km else None


def layer(*lines, **columns):
    return layers.geojson([shapely.LineString(np.array(line) / DEGREE + (10, 0)) for line in lines], columns)


def extract(*ways):
    """Each way is its points and its tags. Ways that have a point in common share its node."""
    nodes = {point: n for n, point in enumerate(dict.fromkeys(p for points, _ in ways for p in points), 1)}
    xml = [f'<node id="{n}" lon="{10 + x / DEGREE:.7f}" lat="{y / DEGREE:.7f}"/>' for (x, y), n in nodes.items()]
    for number, (points, tags) in enumerate(ways, 1):
        xml += [f'<way id="{number}">', *(f'<nd ref="{nodes[point]}"/>' for point in points)]
        xml += [*(f'<tag k="{k}" v="{v}"/>' for k, v in ({"highway": "track"} | tags).items()), "</way>"]
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(xml)}</osm>'.encode()


@pytest.mark.parametrize("name", ["", "roads.shp", "roads.gpkg", "roads.gdb", "roads.kml"])
def test_the_sample_roads_give_their_known_distances_in_every_format(name):
    content = ROADS.read_bytes()
    if name:
        lines = shapely.segmentize(shapely.get_parts(shapely.from_geojson(content)), 0.01)
        options = {"roads.gdb": {"driver": "OpenFileGDB"}, "roads.kml": {"system": "EPSG:4326", "driver": "KML"}}.get(
            name, {}
        )
        content = layers.zipped(layers.files(name, lines, {}, **options))
    rows = csv.DictReader((IMPORTS / "roads-a.tsv").read_text().splitlines(), delimiter="\t")
    known = {(row["origin"], row["destination"]): float(row["km"]) for row in rows}
    assert measured(content, measuring.wanted(BASE)).km == approx(known, rel=0.002)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([MAIN, [(500, 0), (500, 500)]], 1000),
        ([MAIN, [(500, 4), (500, 500)]], 1000),
        ([MAIN, [(500, -3), (500, 500)]], 1000),
        ([MAIN, [(500, 8), (500, 500)]], None),
        ([MAIN, ACROSS], 1000),
        ([[(0, 0), (497, 0)], [(500, 0), (500, 500)]], 1000),
        ([MAIN, MAIN, MAIN[::-1], ACROSS], 1000),
        ([[(0, 0), (0, 0), (500, 0), (500, 500)], [(0, 0), (0, 900), (500, 900), (500, 500)]], 1000),
    ],
    ids=["meets", "stops short", "overshoots", "too far", "crosses", "end to end", "drawn thrice", "the shorter way"],
)
def test_lines_join_where_they_meet_or_nearly_do(lines, expected):
    assert metres(layer(*lines)) == expected


def test_a_place_reaches_its_nearest_road_in_a_straight_line():
    assert metres(layer(MAIN), (200, -30), (700, 400)) == 30 + 500 + 400
    assert metres(layer(MAIN), (200, -30), (200, 40)) == 70


@pytest.mark.parametrize(
    ("ways", "expected"),
    [
        ([([(0, 0), (500, 0), (1000, 0)], {}), ([(500, -500), (500, 0), (500, 500)], {})], 1000),
        ([(MAIN, {}), ([(500, 3), (500, 500)], {})], 1000),
        ([(MAIN, {}), (ACROSS, {"bridge": "yes"})], None),
        ([(MAIN, {"tunnel": "yes"}), ([(500, 3), (500, 500)], {})], None),
        ([(MAIN, {}), ([(500, -3), (500, 3)], {"bridge": "yes"}), ([(500, 3), (500, 500)], {}),
          ([(1000, 0), (1000, -500), (500, -500), (500, -3)], {})], 3000),
        ([(MAIN, {}), ([(500, 0), (500, 500)], {"highway": "footway"}),
          ([(1000, 0), (1000, 500), (500, 500)], {})], 2000),
        ([([(0, 0), (500, 0), (500, 500), (0, 900), (0, 0)], {"junction": "roundabout"})], 1000),
    ],
    ids=["junction", "stops short", "bridge", "tunnel", "short bridge", "footway", "loop"],
)  # fmt: skip
def test_an_extract_joins_its_roads_but_no_bridge_to_the_road_below(ways, expected):
    assert metres(extract(*ways)) == expected


def test_an_extract_may_have_its_nodes_last_and_in_any_order():
    start, node, rest = extract((MAIN, {}), ([(500, 3), (500, 500)], {})).partition(b"<node")
    nodes, way, ways = (node + rest).removesuffix(b"</osm>").partition(b"<way")
    backwards = b"".join(each + b"/>" for each in nodes.split(b"/>")[-2::-1])
    assert metres(start + way + ways + backwards + b"</osm>") == 1000


@pytest.mark.parametrize(
    ("columns", "expected"),
    [({"bridge": ["F", "T"]}, None), ({"Bridge": [None, "At km 12"]}, 1000), ({"fclass": ["path", "track"]}, 1000)],
)
def test_a_layer_made_from_openstreetmap_keeps_its_bridges_and_drops_its_paths(columns, expected):
    content = layer(MAIN, ACROSS, **columns)
    assert (metres(content), len(read_roads(content).lines)) == (expected, 1 if "fclass" in columns else 2)


def test_a_file_that_cannot_serve_is_refused_by_its_cause(monkeypatch):
    with pytest.raises(ScenarioError, match="The layer has no roads"):
        read_roads(layers.geojson())
    with pytest.raises(ScenarioError, match="ways tagged as highways"):
        read_roads(extract((MAIN, {"highway": "path"})))
    with pytest.raises(ScenarioError, match="These roads lie elsewhere"):
        measured(layer(MAIN), measuring.wanted(BASE))
    with pytest.raises(ScenarioError, match="is compressed"):
        read_roads(bz2.compress(extract((MAIN, {}))))
    monkeypatch.setattr(limits, "ROAD_SEGMENTS", 20)
    with pytest.raises(ScenarioError, match="segments, past the limit of 20"):
        read_roads(ROADS.read_bytes())
