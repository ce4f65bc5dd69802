"""Stands as polygons: their colours and names, on the page and on the slide."""

import json
from dataclasses import replace
from itertools import combinations, product

import pytest
from pytest import approx

from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.map import flow_map, map_layout, map_symbols, naming, plan_map, route_map, shading
from engine.report.slides import map as slide_map
from engine.report.slides.canvas import Slide, new_deck
from engine.report.style import theme
from engine.scenario import load
from engine.scenario.shapes import Shapes, encoded
from engine.workspace.stored import stored_plan
from tests import office
from tests.support import PLAIN_DISTRICT, best, tiny, with_polygons

DOTS = stored_plan(load(PLAIN_DISTRICT), PLAIN_DISTRICT)


def drawn(size):
    """The district's plan, with a road, and a polygon for every stand but the first."""
    _, *polygons = with_polygons(DOTS.scenario, size).shapes.sites.items()
    shapes = Shapes(sites=dict(polygons), roads=encoded([(15, 61.4), (15.5, 61.6)]))
    return replace(DOTS, scenario=DOTS.scenario.model_copy(update={"shapes": shapes}))


PLAN = drawn(0.01)
CUT = {use.site: use.cut for use in PLAN.sites if use.cut}


def close_up(plan, by=shading.PERIOD):
    return plan_map.close_up(plan, shading.shading(plan, by))


def layers(layout):
    return {layer["id"]: layer["data"] for layer in json.loads(flow_map.deck(layout).to_json())["layers"]}


@pytest.mark.parametrize("by", shading.CHOICES)
def test_each_stand_that_is_cut_is_in_one_band(by):
    found = shading.shading(PLAN, by)
    assert sorted(site for band in found.bands for site in band.sites) == sorted(CUT)
    assert len({band.colour for band in found.bands}) == len(found.bands) > 1
    assert sum(shading.table(PLAN, found).column(2)) == approx(sum(CUT.values()))


@pytest.mark.parametrize(("by", "field"), [(shading.PERIOD, "period"), (shading.CREW, "machine")])
def test_a_stand_goes_by_what_cuts_most_of_it(by, field):
    bands = shading.shading(PLAN, by).bands
    for name, site in ((band.name, site) for band in bands for site in band.sites):
        own = [stint for stint in PLAN.schedule if stint.site == site]
        volumes = {other.name: sum(s.volume for s in own if getattr(s, field) == other.name) for other in bands}
        assert volumes[name] == max(volumes.values())


def test_a_margin_is_per_cubic_metre_and_a_loss_stands_out():
    sites = {"A": {"volume": 60, "cut_cost": 3}, "B": {"volume": 40, "lease": "always", "lease_cost": 600}}
    plan = best(tiny(sites=sites, machines={"H": {"owned": 2}}))
    found = shading.shading(plan, shading.MARGIN)
    assert found.notes == {"A": "Margin: USD 7.00 per m³", "B": "Margin: USD -5.00 per m³"}
    assert found.bands[0] == ("A loss", theme.ORANGE, ["B"])


def test_roads_lie_beneath_the_polygons_and_a_stand_without_one_is_a_dot():
    found, colours = layers(close_up(PLAN)), shading.shading(PLAN, shading.PERIOD).colours
    assert [name for name in found if name in ("roads", "stands", "stand-names")] == ["roads", "stands", "stand-names"]
    fills = {stand["tip"][1:].split("\n")[0]: stand["fill"] for stand in found["stands"]}
    assert fills == {site: theme.rgb(colours.get(site, "#ffffff")) for site in PLAN.scenario.shapes.sites}
    assert [dot["tip"][1:].split("\n")[0] for dot in found["dots"]] == [PLAN.sites[0].site]


def test_a_polygon_that_is_too_small_to_see_has_a_dot_too():
    found = layers(close_up(drawn(0.0005)))
    assert (len(found["dots"]), len(found["stands"])) == (40, 39)


def test_names_come_with_the_zoom_and_never_overlap():
    layout, counts = close_up(PLAN), []
    for zoom in (layout.view.zoom + step for step in (-2, 0, 1, 5)):
        named = [dot for dot, first in naming.zooms(layout) if first <= zoom]
        counts.append(len(named))
        for a, b in (*combinations(named, 2), *product(named, layout.points)):
            (x, y), (u, v) = (map_layout.pixels(dot.position, zoom) for dot in (a, b))
            room = sum(map_symbols.label_width(dot.name, bold=True) for dot in (a, b)) / 2
            assert abs(x - u) >= room or abs(y - v) >= map_symbols.LABEL_HEIGHT
    assert 0 == counts[0] < counts[1] < counts[2] < counts[3] == 40


def test_a_name_waits_until_it_would_not_hide_its_polygon():
    layout = close_up(drawn(0.0005))
    polygons = {site.name: polygon for site, polygon in layout.stands}
    spans = [map_layout.span(polygons[dot.name], z) for dot, z in naming.zooms_within(layout) if dot.name in polygons]
    assert min(spans) > 2 * map_symbols.LABEL_HEIGHT


def test_stands_on_one_spot_are_named_without_failing():
    plan = best(with_polygons(tiny(sites={"A": {}, "@@=B": {}, "جنگل": {}})))
    found = layers(close_up(plan))
    assert ([name["name"] for name in found["stand-names"]], len(found["stand-labels"])) == (
        ["\u2060A", "\u2060@@=B"],
        1,
    )


def test_a_route_stands_out_from_its_stands():
    layout = route_map.layout(PLAN, route_map.travelling(PLAN)[:1])
    assert {tuple(stand["fill"]) for stand in layers(layout)["stands"]} == {(209, 221, 234)}


def test_a_slide_has_one_shape_for_the_stands_of_each_colour():
    slide, found = Slide(new_deck(), "Stands", source=""), shading.shading(PLAN, shading.PERIOD)
    slide_map.draw_stands(slide, 40, 100, 540, PLAN, found)
    shapes = slide.shapes[-1].shapes
    stands = [shape for shape in shapes if shape.name == "Stands"]
    assert {f"#{shape.fill.fore_color.rgb}".lower() for shape in stands} == {"#ffffff", *found.colours.values()}
    assert sum(len(shape._element.xpath(".//a:close")) for shape in stands) == 39
    assert [shape.name for shape in shapes].count("Roads") == 1


def test_the_deck_shows_the_stands_of_a_forest():
    slide = office.slides(written(Briefing(plan=PLAN, source=""), ".pptx"))[4]
    assert slide.title == f"The plan cuts {len(CUT)} stands from Jan to Jun"
    assert sum(int(row[1]) for row in slide.rows[1:]) == len(CUT)
