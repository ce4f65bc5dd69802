"""The map of many sites: groups, bundles, filters and the close-up."""

import json
from dataclasses import replace

import pytest
from pytest import approx

from engine.report.map import geojson, map_layout, plan_map, shading, sheet_map
from engine.report.map.flow_map import deck, flow_map
from engine.report.map.groups import groups
from engine.report.map.plan_map import Filter
from engine.report.slides import map as slide_map
from engine.report.slides.canvas import Slide, new_deck
from engine.report.style import theme
from engine.scenario import from_data, load
from engine.scenario.files.one_table import source
from engine.scenario.files.shipped import shipped_scenarios
from engine.scenario.sheets import to_sheets
from engine.workspace.stored import stored_plan
from tests.support import PLAIN_DISTRICT

PATH = PLAIN_DISTRICT
PLAN = stored_plan(load(PATH), PATH)


def moved(place):
    """The district's plan, with each site at `place(site)`."""
    sites = tuple(site.model_copy(update=place(site)) for site in PLAN.scenario.sites)
    return replace(PLAN, scenario=PLAN.scenario.model_copy(update={"sites": sites}))


BLOT = moved(lambda site: {"lat": 62.5 + (site.lat - 61) / 50, "lon": 15 + (site.lon - 15) / 50})


def view(plan, chosen=plan_map.EVERYTHING, *, close_up):
    if close_up and plan_map.has_close_up(plan):
        return plan_map.close_up(plan, shading.shading(plan, shading.CREW), chosen)
    return plan_map.layout(plan, chosen)


def sites_of(layout):
    return [point for point in (*layout.points, *layout.dots) if point.shape == "site"]


def test_groups_gather_what_is_near_and_stay_few():
    assert groups([(0, 0), (300, 0), (20, 0), (10, 0)]) == [[3, 0, 2], [1]]
    assert groups([(5, 5)] * 3) == [[0, 1, 2]]
    spread = groups([(100 * x, 100 * y) for x in range(20) for y in range(20)])
    assert (len(spread), sorted(n for group in spread for n in group)) == (6, list(range(400)))


@pytest.mark.parametrize(
    "chosen", [Filter(), Filter(period="Feb"), Filter(cargo="pulpwood"), Filter(place="District Sawmill")]
)
def test_bundles_carry_all_of_each_cargo_in_fewer_lines(chosen):
    routes, flows = plan_map.layout(PLAN, chosen).routes, chosen.flows(PLAN)
    for cargo in {flow.cargo for flow in PLAN.flows}:
        carried = sum(route.quantity for route in routes if route.cargo == cargo)
        assert carried == approx(sum(flow.quantity for flow in flows if flow.cargo == cargo))
    assert len(routes) < len({(flow.origin, flow.destination, flow.cargo) for flow in flows})
    assert len({route.path for route in routes}) == len(routes), "no cargo hides another"


def test_units_and_colours_follow_the_cargo():
    routes = plan_map.layout(PLAN).routes
    assert {route.cargo for route in routes if route.note.endswith(" t")} == {"pellets", "byproduct"}
    assert {route.colour for route in routes if "\npulpwood: " in route.note} == {
        theme.cargo_colours(PLAN.scenario)["pulpwood"]
    }


def test_sites_far_from_the_mills_are_one_group_and_fill_the_close_up():
    (group,) = (point for point in plan_map.layout(BLOT).points if point.shape == "site")
    assert group.name == f"{len(PLAN.leases)} of 40 leased"
    close_up = view(BLOT, close_up=True)
    ys = [map_layout.pixels(site.position, close_up.view.zoom)[1] for site in sites_of(close_up)]
    assert (len(ys), max(ys) - min(ys)) == (40, approx(map_layout.HEIGHT - 60))
    assert "://" not in deck(close_up).to_json()


def test_filters_pick_out_sites():
    unleased = sites_of(view(PLAN, Filter(leased=False), close_up=True))
    assert {site.name for site in unleased} == {use.site for use in PLAN.sites if not use.leased}
    in_may = sites_of(view(PLAN, Filter(period="May"), close_up=True))
    senders = {flow.origin for flow in PLAN.flows if flow.period == "May"}
    assert {site.name for site in in_may if site.filled and site.colour != plan_map.DIMMED} == senders & set(
        PLAN.leases
    )


@pytest.mark.parametrize("close_up", [False, True])
def test_a_site_that_is_searched_for_is_named_whatever_the_other_filters(close_up):
    chosen = Filter(place=PLAN.leases[3], leased=False)
    layout = view(BLOT, chosen, close_up=close_up)
    assert next(map_layout.labels(layout))[0].name == chosen.place
    assert {route.note.split(" → ")[0] for route in layout.routes} == {chosen.place}
    assert [use.site for use in chosen.sites(PLAN)] == [chosen.place]


@pytest.mark.parametrize("close_up", [False, True])
def test_sites_without_coordinates_leave_the_other_places(close_up):
    plan = moved(lambda site: {"lat": None, "lon": None})
    layers = json.loads(deck(view(plan, close_up=close_up)).to_json())["layers"]
    assert (plan_map.unmapped(plan), [len(layer["data"]) for layer in layers if layer["id"] == "places"]) == (40, [9])


def test_a_data_page_zooms_to_many_sites_only_where_they_are_edited():
    sheets = to_sheets(BLOT.scenario.to_data())
    own, other = sheet_map.layout(sheets, "sites", "bear ridge"), sheet_map.layout(sheets, "customers")
    assert own.view.zoom > other.view.zoom + 4
    assert (own.points[0].name, own.points[0].colour) == ("Bear Ridge", theme.ORANGE)
    assert [point.name for point in other.points if point.shape == "site"] == ["40 sites"]


def test_a_slide_names_the_cargoes_and_the_buyers():
    slide = Slide(new_deck(), "Leases", source="")
    slide_map.draw(slide, 40, 100, 510, PLAN, {})
    assert {"pulpwood", "River Pulp"} <= {shape.text for shape in slide.shapes[-1].shapes if shape.has_text_frame}


def test_a_plan_goes_to_a_gis_with_its_places_and_flows():
    first = PLAN.leases[0]
    plan = moved(lambda site: {"lat": None, "lon": None} if site.id == first else {})
    ends = {flow.destination for flow in PLAN.flows if flow.origin == first}
    lanes = [{"origin": first, "destination": end, "km": 9} for end in ends]
    plan = replace(plan, scenario=from_data(plan.scenario.to_data() | {"lanes": lanes}))
    features = json.loads(geojson.written(plan))["features"]
    sites, flows = ([f for f in features if f["properties"]["kind"] == kind] for kind in ("site", "flow"))
    assert [f["properties"]["id"] for f in sites if f["properties"]["leased"]] == list(PLAN.leases)
    assert [f["properties"]["quantity"] for f in flows] == [flow.quantity for flow in PLAN.flows]
    assert [f["geometry"] is None for f in flows] == [flow.origin == first for flow in PLAN.flows]
    layer = json.dumps({"type": "FeatureCollection", "features": sites}).encode()
    back = source(layer, "sites", {}).read("sites", {}).sheets["sites"].values()
    assert [(r["id"], r.get("lat"), r.get("lon")) for r in back] == [(s.id, s.lat, s.lon) for s in plan.scenario.sites]


@pytest.mark.parametrize("name", ["starter", "district"])
def test_a_smaller_map_keeps_every_place_in_view(name):
    plan = stored_plan(load(path := shipped_scenarios()[name]), path)
    view = flow_map(plan, size=(440, 305)).initial_view_state
    middle_x, middle_y = map_layout.pixels((view.longitude, view.latitude), view.zoom)
    for point in map_layout.points_of(plan):
        x, y = map_layout.pixels(point.position, view.zoom)
        assert max(abs(x - middle_x) - 220, abs(y - middle_y) - 152) < -map_layout.SITE_SIZE
