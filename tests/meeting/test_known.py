"""One best known plan and bound for each set of inputs."""

from dataclasses import replace

import pytest
from pytest import approx

from engine.meeting.comparisons import compared
from engine.meeting.known import KnownPlans
from engine.scenario import set_values
from engine.scenario.sheets import to_sheets
from engine.workspace.database import pack
from engine.workspace.store import Workspace
from tests.support import best, tiny

BASE = tiny(sites={"A": {"lease_cost": 10}, "B": {"lease_cost": 200}}, machines={"H": {"co2_per_hour": 1}})
CHEAPER = set_values(BASE, {"products.price": 7})
BEST = best(BASE)  # earns 990, and the best plan for CHEAPER 690
LOOSE = replace(best(set_values(BASE, {"sites.lease[A]": "never"})), scenario=BASE, bound=1050)  # earns 800


@pytest.fixture
def workspace(tmp_path):
    """Run 1 is a loose plan of scenario 1, and run 2 the best plan of its variant."""
    workspace = Workspace(tmp_path)
    workspace.runs.keep(workspace.scenarios.create(to_sheets(BASE.to_data()), "Base", "Made"), LOOSE)
    variant(workspace, best(CHEAPER))
    return workspace


def variant(workspace, plan):
    made = workspace.scenarios.create(to_sheets(plan.scenario.to_data()), "Variant", "Made", parent=1)
    return workspace.runs.keep(made, plan)


def comparison(workspace, *numbers):
    runs = {number: workspace.runs.get(number) for number in numbers}
    return compared(workspace, runs, {number: workspace.runs.plan(run) for number, run in runs.items()})


def figures(plan):
    return plan.objectives.profit, plan.bound


def test_what_a_comparison_finds_holds_for_the_same_inputs_anywhere(workspace, finish):
    (closer,) = comparison(workspace, 1, 2).closer
    assert comparison(workspace, 1, 2).closer == [closer]
    finish(closer.id)
    plans, pending = comparison(workspace, 1, 2)
    assert (figures(plans[1]), figures(plans[2]), pending) == (approx((990, 990)), approx((690, 690)), [])
    workspace.scenarios.delete(2)
    known = KnownPlans(workspace, 1)
    assert (figures(known.best(LOOSE)), figures(known.proven(LOOSE))) == (approx((990, 990)), approx((800, 990)))


def test_two_runs_of_the_same_inputs_are_compared_as_they_are(workspace):
    plans, pending = comparison(workspace, 1, again := workspace.runs.keep(1, BEST))
    assert (figures(plans[1]), figures(plans[again]), pending) == (approx((800, 990)), approx((990, 990)), [])


def test_a_plan_counts_under_looser_budgets_and_a_bound_under_tighter_ones(workspace):
    variant(workspace, best(set_values(BASE, {"budgets.co2": 90})))
    assert figures(KnownPlans(workspace, 1).best(LOOSE)) == approx((890, 1050))
    tighter = replace(best(set_values(BASE, {"budgets.co2": 50})), bound=2000)
    assert figures(KnownPlans(workspace, 1).best(tighter)) == approx((490, 890))


def test_a_refuted_bound_and_a_plan_that_fails_the_audit_do_not_count(workspace):
    workspace.runs.keep(1, replace(LOOSE, bound=900))
    workspace.runs.keep(1, replace(BEST, bound=1020))
    broken = replace(BEST, leases=(), objectives=replace(BEST.objectives, score=1000), bound=1000)
    workspace.database.write("UPDATE runs SET plan = ? WHERE id = 1", pack(broken.to_data()))
    assert figures(KnownPlans(workspace, 1).best(LOOSE)) == approx((990, 1020))
