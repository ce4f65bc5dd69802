"""Solves that keep to an earlier schedule."""

import pytest

from engine.plan.schedule import Change, Schedule, changes
from engine.scenario import load, set_values
from engine.solve import Options, messages
from engine.solve.options import Keep
from engine.solve.steady import SteadyTask
from engine.workspace.stored import stored_plan
from tests.support import MONTHS, PLAIN_DISTRICT, SUMMER, THREE_STANDS, best, tiny


def steady(scenario, old, min_gain=0.005, options=None, **watching):
    keep = Keep(Schedule.of(old), min_gain)
    return SteadyTask(scenario, options or Options(gap=0), starts=(old,), keep=keep, explains=True).run(**watching)


def changed(old, answer):
    return changes(Schedule.of(old), Schedule.of(answer.plan))


def leases(a, b):
    return tiny(sites={"A": {"lease_cost": a}, "B": {"lease_cost": b}})


def test_a_small_gain_is_passed_over_and_the_gap_says_so():
    old = best(leases(10, 20))
    answer = steady(leases(24, 20), old)
    plan = answer.plan
    assert (plan.leases, plan.objectives.score, plan.bound) == (("A",), pytest.approx(976), pytest.approx(980))
    assert (plan.status, plan.message, plan.scenario) == ("feasible", messages.KEPT, leases(24, 20))
    assert (answer.forgone.leases, answer.forgone.status) == (("B",), "optimal")
    assert steady(leases(24, 20), old, options=Options(gap=0.01)).plan.status == "optimal"


@pytest.mark.parametrize(
    ("cost", "min_gain", "site"), [(25, 0.005, "B"), (24, 0.001, "B"), (99, 0.1, "A"), (20, 0, "A")]
)
def test_the_schedule_changes_only_for_more_than_the_least_gain(cost, min_gain, site):
    assert steady(leases(cost, 20), best(leases(10, 20)), min_gain).plan.leases == (site,)


def two_stands(volume, **more):
    """A costs nothing to cut, and B costs 0.01 a m³. A machine is on one of them in each month."""
    return tiny(**SUMMER | {"sites": {"A": {"volume": volume}, "B": {"cut_cost": 0.01}}} | more)


def test_a_schedule_that_must_change_changes_late():
    old = best(two_stands(300))
    assert changed(old, steady(two_stands(200), old)) == [Change("July", "H", ["A"], ["B"])]


def test_only_the_changes_that_gain_are_made():
    crews = {"machines": {"H": {"regular_hours": 100}, "G": {"regular_hours": 100, "regular_cost": 0.01}}}
    old = best(two_stands(300, **crews))
    new = two_stands(300, **crews, availability=[{"item": "H", "period": "June", "share": 0.1}])
    new = set_values(new, {"machines.regular_cost[H]": 0.02})
    answer = steady(new, old)
    assert {change.period for change in changed(old, answer)} == {"June"}
    assert {work.machine for work in answer.forgone.assignments} == {"G"}
    assert answer.plan.objectives.score >= 0.995 * best(new).objectives.score


def test_a_crew_in_one_go_takes_the_nearest_schedule_that_keeps_the_rules():
    old = best(load(THREE_STANDS))
    new = set_values(old.scenario, {"sites.volume[A]": 380})  # too much to finish before B
    assert changed(old, steady(new, old, min_gain=1)) == [Change("June", "Crew", ["B"], [])]


def test_periods_that_are_new_are_planned_freely():
    old = best(two_stands(300))
    periods = [*MONTHS[1:], "August"]
    demand = [{"customer": "Town", "period": period, "quantity": 100} for period in periods]
    answer = steady(two_stands(200, periods=periods, demand=demand), old)
    assert [(work.site, work.period) for work in answer.plan.assignments] == list(zip("AAB", periods, strict=True))


def test_a_scenario_without_a_plan_says_why():
    old = best(leases(10, 20))
    answer = steady(tiny(quotas=[{"id": "Much", "measure": "cut", "least": 5000}]), old)
    assert (answer.plan.status, "Much" in answer.plan.message) == ("infeasible", True)


def test_ten_more_cubic_metres_leave_the_district_as_it_is_when_stopped():
    old = stored_plan(scenario := load(PLAIN_DISTRICT), PLAIN_DISTRICT)
    site = next(site for site in scenario.sites if site.id in old.leases)
    new, seen = set_values(scenario, {f"sites.volume[{site.id}]": site.volume + 10}), []
    answer = steady(new, old, options=Options(), on_progress=seen.append, should_stop=lambda: len(seen) > 2)
    assert (changed(old, answer), answer.plan.objectives.score > 0.995 * old.objectives.score) == ([], True)
    assert all(step.bound >= old.objectives.score and step.plan.scenario == new for step in seen)
