"""By how much an obligation must give, on cases that are plain by hand."""

import json
import shlex

import pytest

from engine.analysis.bottlenecks import bottlenecks
from engine.analysis.conflict import Conflict
from engine.analysis.limits import Ranges
from engine.analysis.pareto import Pareto
from engine.analysis.sides import difference
from engine.cli.studies import conflict_data, conflict_lines
from engine.report.studies import conflicts
from engine.scenario.editing.paths import assign
from tests.support import SUMMER, best, tiny

CAP = {"id": "Cap", "measure": "cut", "most": 250}
EVEN = {"id": "Even", "measure": "cut", "each_period": True, "least": 120}
IN_MAY = {"machine": "H", "site": "B", "period": "May", "hours": 50}
LEAST = " That is the least that gives a plan."


def summer(**changes):
    return tiny(**SUMMER | changes)


def due(period, volume=300):
    return {"A": {"volume": volume, "cut_by": period}, "B": {}}


CASES = {  # Town takes 100 m³ a month, and nothing can be stored
    "a quota and a deadline": (
        summer(sites=due("July"), quotas=[CAP]),
        [f"Raise the upper limit of Cap from 250 to 300 m³.{LEAST}", f"Remove the deadline of A.{LEAST}"],
    ),
    "a deadline": (summer(sites=due("May", 150)), [f"Put off the deadline of A from May to June.{LEAST}"]),
    "the worst period": (
        summer(quotas=[EVEN], availability=[{"item": "Mill", "period": "June", "share": 0.0625}]),
        [f"Reduce the lower limit of Even from 120 to 62.5 m³.{LEAST}"],
    ),
    "a period without any work": (
        summer(quotas=[EVEN], availability=[{"item": "H", "period": "June", "share": 0}]),
        [f"Reduce the lower limit of Even from 120 to 0 m³.{LEAST}"],
    ),
    "hours in a frozen period": (
        summer(placements=[IN_MAY | {"hours": 130}], settings={"frozen_through": "May"}),
        [f"Shorten the placement of H on B in May from 130 to 100 hours.{LEAST}"],
    ),
    "two places at once": (
        summer(placements=[IN_MAY, IN_MAY | {"site": "A"}]),
        [f"Remove the placement of H on {site} in May.{LEAST}" for site in "BA"],
    ),
    "two conflicts": (
        summer(sites=due("May", 200), quotas=[EVEN]),
        [
            "Make these changes together: reduce the lower limit of Even from 120 to 100 m³; put off the deadline of A "
            "from May to June. That gives a plan."
        ],
    ),
    "an opening stock": (summer(plants={"Mill": {"opening_stock": 500}}, quotas=[CAP], budgets={"co2": 1}), []),
}


@pytest.mark.parametrize("name", CASES)
def test_each_remedy_is_the_least_that_gives_a_plan(study, name):
    scenario, expected = CASES[name]
    found = study(Conflict(), scenario)
    assert [conflicts.remedy(remedy, scenario) for remedy in found.remedies] == expected
    for number, remedy in enumerate(found.remedies, 1):
        eased = remedy.applied(scenario)
        assert best(eased).status == "optimal"
        assert (found.point_for(scenario, eased), found.plan(scenario, number).scenario) == (number, eased)
    flags = [shlex.split(line)[4::2] for line in conflict_lines(found, scenario) if line.startswith("To apply it")]
    with_paths = [remedy for remedy in found.remedies if remedy.changes[0].field]
    assert [assign(scenario, texts) for texts in flags] == [remedy.applied(scenario) for remedy in with_paths]


def test_what_is_not_enough_alone_is_said(study):
    found = study(Conflict(), CASES["two conflicts"][0])
    assert list(conflicts.sentences(found)) == ["It is not enough to change only the quota Even."]


def test_a_budget_that_a_placement_breaks_is_not_blamed_alone(study):
    scenario = summer(budgets={"co2": 40}, placements=[IN_MAY])
    found = study(Conflict(), scenario)
    assert next(conflicts.sentences(found)).startswith("CO₂ must rise from 40 to 50 kg")
    data, key = json.loads(json.dumps(conflict_data(found))), {"machine": "H", "site": "B", "period": "May"}
    assert data["obligations"] == [{"kind": "budget", "key": ["co2"]}, {"kind": "placement", "key": ["H", "B", "May"]}]
    change = {"table": "placements", "key": key, "field": "hours", "old": 50, "new": 40}
    assert (data["remedies"], data["nearest"]) == ([{"changes": [change], "proven": True}], {"co2": 50})


def test_terminals_trains_and_quotas_can_be_used_in_full_but_no_closed_plant():
    train = {"origin": "Yard", "destination": "Mill", "payload": 30, "cost": 1, "max_loads": 2}
    scenario = summer(
        plants={"Mill": {}, "Shut": {"open": "never", "capacity": 0}},
        terminals=[{"id": "Yard", "lat": 0, "lon": 0, "capacity": 120, "storage": 60}],
        lanes=[train, *({"origin": site, "destination": "Mill", "closed": True} for site in "AB")],
        availability=[{"item": "H", "period": period, "share": 0} for period in ("June", "July")],
        quotas=[CAP | {"most": 120}, {"id": "Loose", "measure": "stock", "most": 500}],
        demand=[{"customer": "Town", "period": period, "quantity": 100} for period in ("May", "June")],
    )
    full = [found for found in bottlenecks(best(scenario), only_short=True) if found.what != "hours"]
    assert conflicts.capacities(full) == (
        "the capacity of Yard in May; the storage of Yard in May; the departures on Yard → Mill in May and June; "
        "the limit of Cap"
    )


def test_studies_keep_to_a_hard_quota_and_leave_standing_costs_out_of_their_tolerances(study):
    even = tiny(machines={"H": {"co2_per_hour": 2}}, quotas=[EVEN | {"least": 40}], settings={"overhead": 1000})
    assert study(Ranges(), even).values["co2"] == 80
    front = study(Pareto(against=("co2",), points=3), even)
    assert [point.objectives.profit for point in front.points] == pytest.approx([0, -300, -600], abs=0.01)
    assert difference(best(even), best(even)).negligible == pytest.approx(1)
