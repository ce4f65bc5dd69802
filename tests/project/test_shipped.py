"""The example scenarios and their stored plans."""

from collections import Counter

import pytest
from pyproj import Geod
from shapely import Point

from engine.report.map import outlines
from engine.report.map.land import land_within
from engine.scenario import load, set_values, warnings_for
from engine.scenario.files.shipped import shipped_scenarios
from engine.solve import Options, solve
from engine.workspace.stored import stored_plan
from tests.support import SIZES

PATHS = shipped_scenarios()


@pytest.mark.parametrize("name", PATHS)
def test_a_shipped_scenario_is_clean_says_it_is_illustrative_and_has_a_proven_plan(name):
    scenario = load(PATHS[name])
    assert warnings_for(scenario) == ()
    assert "illustrative" in scenario.description
    plan = stored_plan(scenario, PATHS[name])
    assert plan, f"Run: forestplan solve scenarios/{name}.yaml --json > scenarios/{name}.plan.json"
    assert plan.status == "optimal"
    assert 0 <= plan.gap <= 0.01


def test_the_starters_stored_plan_and_bound_hold_the_optimum_between_them():
    scenario = load(PATHS["starter"])
    stored, exact = stored_plan(scenario, PATHS["starter"]), solve(scenario, Options(gap=0, method="direct"))
    assert stored.objectives.score - 0.01 <= exact.objectives.score <= stored.bound + 0.01


def test_a_stored_plan_is_dropped_when_its_scenario_changes():
    assert stored_plan(set_values(load(PATHS["starter"]), {"settings.alpha": 0.9}), PATHS["starter"]) is None


@pytest.mark.parametrize("budget", [{"budgets.co2": 280_000}, {"budgets.social": 0.9}])
def test_budgets_change_the_starters_leases_machines_and_suppliers(budget):
    scenario = load(PATHS["starter"])
    free, tight = stored_plan(scenario, PATHS["starter"]), solve(set_values(scenario, budget))
    assert free.leases != tight.leases
    assert Counter((a.machine, a.site) for a in free.assignments) != Counter(
        (a.machine, a.site) for a in tight.assignments
    )
    assert {(o.supplier, o.period) for o in free.orders} != {(o.supplier, o.period) for o in tight.orders}


def test_the_case_study_has_the_papers_dimensions():
    def dimensions(s):
        kinds = Counter(p.product for p in s.plants), Counter(c.product for c in s.customers)
        return len(s.periods), len(s.sites), len(s.suppliers), [(m.owned, m.rentable) for m in s.machines], kinds

    assert dimensions(load(PATHS["case-study"])) == dimensions(load(SIZES / "case-study.yaml"))


def on_land(lon, lat):
    rings = [ring for polygon in land_within(lon - 5, lat - 5, lon + 5, lat + 5) for ring in polygon]
    edges = [edge for ring in rings for edge in zip(ring, ring[1:] + ring[:1], strict=True)]
    return sum((y > lat) != (v > lat) and lon < x + (lat - y) / (v - y) * (u - x) for (x, y), (u, v) in edges) % 2 == 1


@pytest.mark.parametrize("name", PATHS)
def test_every_place_is_on_land(name):
    s = load(PATHS[name])
    assert not on_land(52.5, 37.5), "the Caspian"
    assert [
        p.id for p in (*s.sites, *s.plants, *s.terminals, *s.customers, *s.suppliers) if not on_land(p.lon, p.lat)
    ] == []


def test_the_districts_plan_shows_a_whole_company():
    plan = stored_plan(scenario := load(PATHS["district"]), PATHS["district"])
    assert any(visit.carries_on for visit in plan.schedule)
    assert all(visit.first_day for visit in plan.schedule)
    assert {visit.machine for visit in plan.schedule} == {crew.id for crew in scenario.machines if crew.lat}
    assert 0 < sum(road.cost for road in plan.roads) < sum(road.cost for road in scenario.roads)
    assert (bool(plan.departures), {quota.outside for quota in plan.quotas}) == (True, {0})


def test_each_of_the_districts_stands_lies_in_a_polygon_of_its_area():
    scenario, earth = load(PATHS["district"]), Geod(ellps="WGS84")
    for site in scenario.sites:
        polygon = outlines.stand(scenario.shapes, site.id)
        assert polygon.convex_hull.contains(Point(site.lon, site.lat))
        assert abs(earth.geometry_area_perimeter(polygon)[0]) / 10_000 == pytest.approx(site.area, rel=0.03)
