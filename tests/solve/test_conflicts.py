"""What an infeasible result blames, on cases that are plain by hand and on random companies."""

import random
import time
from itertools import combinations

import pytest

from engine.scenario import from_data, load, set_values
from engine.solve import Options, messages, solve
from engine.solve.conflicts import find_conflict, smallest
from engine.solve.methods import few_sites
from engine.solve.task import Task
from engine.solve.trials import Timer
from tests.generator import random_company
from tests.support import SUMMER, THREE_STANDS, tiny

HARMLESS = {"id": "Harmless", "measure": "cut", "most": 5000}
SOFT = {"id": "Soft", "measure": "cut", "least": 9000, "penalty": 1}
CAP = {"id": "Cap", "measure": "cut", "most": 250}
CONTRACT = {"id": "Contract", "measure": "delivered", "place": "Town", "cargo": "lumber", "least": 260}
IN_MAY = {"machine": "H", "site": "B", "period": "May", "hours": 50}


def summer(**changes):
    return tiny(**SUMMER | changes)


def blamed(scenario, method="auto"):
    plan = solve(scenario, Options(method=method))
    assert plan.status == "infeasible"
    return plan.message.partition(". ")[0].removeprefix("No plan can "), plan.message


CASES = {
    "meet the quotas (Cap) and the deadlines (A by July)": summer(
        sites={"A": {"volume": 300, "cut_by": "July"}}, quotas=[HARMLESS, CAP, SOFT], budgets={"co2": 1000}
    ),
    "meet the quotas (Cap; Contract)": summer(quotas=[CAP, HARMLESS, CONTRACT]),
    "meet the budgets (CO₂ 100, lost demand 10)": summer(
        budgets={"co2": 100, "lost_demand": 10}, placements=[IN_MAY | {"hours": 5}]
    ),
    "meet the budgets (CO₂ 40) and the placements (H on B in May)": summer(
        budgets={"co2": 40, "social": 2}, placements=[IN_MAY]
    ),
    "meet the deadlines (A by July), given the frozen periods (frozen_through May)": summer(
        sites={"A": {"volume": 300, "cut_by": "July"}, "B": {}}, settings={"frozen_through": "May"}, placements=[IN_MAY]
    ),
    # Deleting the placement would leave no plan either, but only the work that it asks for is to blame.
    "meet the quotas (Cap) and the placements (H on B in May)": summer(
        settings={"frozen_through": "May"}, placements=[IN_MAY], quotas=[CAP | {"least": 10, "most": 20, "last": "May"}]
    ),
    "meet the quotas (Thin), given the opening stock of Mill": summer(
        plants={"Mill": {"opening_stock": 150, "storage": 500}}, quotas=[{"id": "Thin", "measure": "stock", "most": 10}]
    ),
    "store, use or ship the opening stock of Yard": summer(
        plants={"Mill": {"opening_stock": 5}},
        terminals=[{"id": "Yard", "storage": 10}],
        intakes=[{"plant": "Yard", "cargo": "logs", "opening_stock": 11}],
        quotas=[CAP],
    ),
}


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
@pytest.mark.parametrize("expected", CASES)
def test_only_what_conflicts_is_named(expected, method):
    lead, message = blamed(CASES[expected], method)
    assert lead == expected
    kinds = ("budget", "quota", "deadline", "placement", "Lagrangian")
    assert [word for word in kinds if word in message] == [word for word in kinds if word in expected]


def test_one_go_is_named_where_stands_in_parts_would_do():
    data = load(THREE_STANDS).to_data()
    data["placements"] = [{"machine": "Crew", "site": site, "period": "May"} for site in "AB"]
    data["quotas"] = [{"id": "Small", "measure": "cut", "most": 50}]
    assert blamed(from_data(data))[0] == (
        "meet the quotas (Small) and the placements (Crew on A in May; Crew on B in May), "
        "given stands that are cut in one go (one_go)"
    )
    assert solve(set_values(from_data(data), {"sites.in_parts": True})).status == "optimal"


def test_without_time_nothing_is_ruled_out_or_claimed():
    scenario = CASES["meet the quotas (Cap; Contract)"]
    asked = iter(range(100))
    for timer in (Timer(0), Timer(time.monotonic() + 60, lambda: next(asked) > 0)):
        message = messages.infeasible(scenario, find_conflict(scenario, timer))
        assert message.startswith("No plan can meet the quotas (Cap; Harmless; Contract). Not all of these need be")


def test_a_solve_within_a_study_looks_for_no_cause():
    assert Task(CASES["meet the quotas (Cap; Contract)"], Options()).run().cause is None


def test_the_smallest_part_is_found_wherever_it_lies():
    for size in range(4):
        for culprits in combinations(range(7), size):
            assert smallest(range(7), set(culprits).issubset) == list(culprits)


def keeping(data, kept):
    """The same by editing the scenario, which is right where no period is frozen."""
    return from_data(
        data
        | {
            "budgets": {name: limit for name, limit in data["budgets"].items() if ("budget", (name,)) in kept},
            "quotas": [row for row in data["quotas"] if ("quota", (row["id"],)) in kept],
            "sites": [row if ("deadline", (row["id"],)) in kept else row | {"cut_by": None} for row in data["sites"]],
            "placements": [row for row in data.get("placements", ()) if ("placement", tuple(row.values())[:3]) in kept],
        }
    )


def overcommitted(seed):
    data, r = random_company(seed), random.Random(seed)
    data["settings"]["frozen_through"] = None
    data["budgets"] = {"co2": r.uniform(20, 400)}
    for quota in data["quotas"]:
        quota["penalty"] = None
    for site in data["sites"]:
        site["cut_by"] = data["periods"][-1] if site["lease"] != "never" and r.random() < 0.5 else None
    return data


def test_in_random_companies_the_named_set_has_no_plan_and_none_of_it_can_be_spared():
    first_plan, sizes = Options(gap=1e9, method="direct"), set()
    for data in map(overcommitted, range(12)):
        if cause := Task(from_data(data), first_plan, explains=True).run().cause:
            named = set(cause.obligations)
            sizes.add(len(named))
            assert cause.is_minimal
            assert Task(keeping(data, named), first_plan).run().plan.status == "infeasible"
            assert all(Task(keeping(data, named - {one}), first_plan).run().plan.objectives for one in named)
    assert sizes >= {1, 2}


def test_quotas_that_the_relaxation_cannot_meet_start_no_heuristic(monkeypatch):
    monkeypatch.setattr(few_sites, "run", lambda _: pytest.fail("It looked for a plan."))
    assert blamed(CASES["meet the quotas (Cap; Contract)"], "lagrangian")[0] == "meet the quotas (Cap; Contract)"
