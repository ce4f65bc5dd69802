"""Which lanes are measured, and what the km do to a scenario."""

import pytest

from engine.distances import gaps, measuring
from engine.distances.measuring import Measured
from engine.report import road_findings
from engine.scenario import ScenarioError, from_data, limits, set_values, warnings_for
from engine.scenario.chain import chain_of
from engine.scenario.sheets import to_data, to_sheets
from tests.distances.support import BASE
from tests.support import company_data

PAIRS = [(stand, mill) for stand in "AB" for mill in ("Sawmill", "Pulp mill")]


def with_lanes(*rows):
    return from_data(BASE.to_data() | {"lanes": [{"origin": a, "destination": b, **more} for a, b, more in rows]})


def measured(scenario, km, without="", to_road=None):
    asked = measuring.wanted(scenario)
    found = Measured({pair: km for pair in asked.pairs if without not in pair}, to_road or {})
    done = measuring.filled(to_sheets(scenario.to_data()), asked, found)
    return done, from_data(to_data(done.sheets))


def lanes(scenario):
    return {key[:2]: (lane.km, lane.cost) for key, lane in chain_of(scenario).lanes.items()}


def test_a_typed_km_or_cost_is_kept_and_a_closed_lane_stays_closed():
    typed = with_lanes(("A", "Sawmill", {"km": 7}), ("B", "Sawmill", {"cost": 9}), ("B", "Pulp mill", {"closed": True}))
    done, after = measured(typed, 50)
    assert lanes(after) == {("A", "Sawmill"): (7, 14), ("B", "Sawmill"): (50, 9), ("A", "Pulp mill"): (50, 100)}
    assert road_findings.outcome(done) == "Measured 3 lanes by road, and kept 1 typed distance"
    assert road_findings.sources(after) == "3 open lanes by road: 2 measured and 1 typed."


def test_measuring_again_replaces_only_what_was_measured():
    _, after = measured(set_values(measured(BASE, 50)[1], {"lanes.km[B, Sawmill]": 8}), 60)
    assert [lanes(after)[pair][0] for pair in PAIRS] == [60, 60, 8, 60]


def test_a_lane_without_a_route_never_falls_back_in_silence():
    done, after = measured(BASE, 50, without="B", to_road={"A": 3.3, "Sawmill": 0.4})
    cut_off, far = road_findings.doubts(done.gaps, after)
    assert cut_off.startswith("B is cut off: there is no route by road for 2 lanes. The plan uses a straight line")
    assert far.startswith("A is far from any road: 3.3 km")
    (lasting,) = warnings_for(after)
    assert "a straight line × 1.3 is used for B to Sawmill, B to Pulp mill" in lasting.advice
    closed = from_data(to_data(measuring.with_closed(done.sheets, done.gaps.no_route)))
    assert set(lanes(closed)) == set(PAIRS[:2])
    assert measured(closed, 50)[0].gaps.reachable == PAIRS[2:]


def test_a_warning_is_dropped_once_its_place_has_moved_or_its_lanes_are_settled():
    done, after = measured(BASE, 50, without="B", to_road={"A": 3.3})
    sheets = gaps.with_gaps(done.sheets, done.gaps)
    assert gaps.stored_gaps(sheets, after) == done.gaps
    assert gaps.stored_gaps(sheets, set_values(after, {"sites.lat[A]": 61.4})).far == {}
    assert gaps.stored_gaps(sheets, with_lanes((*PAIRS[2], {"km": 5}), (*PAIRS[3], {"closed": True}))).cut_off == []


def test_trains_are_not_measured_and_places_off_the_map_are_named():
    data = company_data()
    data["customers"][0] |= {"lat": 61, "lon": 15}
    data["intakes"].append({"plant": "Mill", "cargo": "sawlog"})
    data["lanes"].append({"origin": "A", "destination": "Mill", "km": 4})
    asked = measuring.wanted(from_data(data))
    assert set(asked.pairs) == {(stand, place) for stand in "ABC" for place in ("Sawmill", "Yard")}
    assert asked.off_map == ["Mill"]


def test_more_lanes_than_a_scenario_can_list_are_refused_before_any_is_measured(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 20)
    with pytest.raises(ScenarioError, match="a row for each of its 4 lanes"):
        measuring.wanted(BASE)
