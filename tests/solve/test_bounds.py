"""No bound falls below the optimum, whatever the budget and wherever the solve is stopped."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
from pytest import approx

from engine.scenario import from_data, load, set_values
from engine.solve import Options, solve
from engine.solve.bounds.periods import period_bounds
from engine.solve.bounds.root import solve_root
from engine.solve.methods import forest as method
from engine.solve.options import Goal
from engine.solve.search import Search
from engine.solve.submodel import Submodel
from engine.solve.task import Task
from tests.generator import random_forest
from tests.support import SIZES, best

BUDGETS = ("co2", "social", "lost_demand")


class EndsAfter:
    """A clock that is over once it has been asked so many times."""

    seconds_left = 600

    def __init__(self, times):
        self.times, self.asked = times, count()

    @property
    def is_over(self):
        return next(self.asked) >= self.times


def bounds_of(scenario, clocks):
    search = Search(scenario, Options(seconds=600))
    model = Submodel.of(search.compiled, scenario)
    root = solve_root(model, search)
    with ThreadPoolExecutor(1) as pool:
        return [list(period_bounds(model, root, pool, clock, whole_jobs=False)) for clock in clocks]


@pytest.fixture(scope="module", params=BUDGETS)
def budgeted(request):
    """A small forest under a budget that binds, and its optimum."""
    name, scenario = request.param, from_data(random_forest(704, periods=3))
    free = best(scenario).objectives
    least = Task(scenario, Options(gap=0), Goal(lowest=name)).run().least
    scenario = set_values(scenario, {f"budgets.{name}": (least + getattr(free, name)) / 2})
    optimum = best(scenario).objectives.score
    assert optimum < free.score
    return scenario, optimum


def test_the_periods_bounds_hold_wherever_the_clock_ends(budgeted):
    scenario, optimum = budgeted
    for bounds in bounds_of(scenario, map(EndsAfter, (0, 1, 2, 3, 5, 8, 10**9))):
        assert min(bounds) >= optimum - 1e-3


@pytest.mark.parametrize("is_forest", [False, True])
def test_a_solve_that_is_stopped_in_any_phase_has_a_true_bound(budgeted, is_forest, monkeypatch):
    scenario, optimum = budgeted
    monkeypatch.setattr(method, "suits", lambda model: is_forest)
    for times in (0, 3, 10, 30, 100, 300, 1000):
        seen, clock = [], EndsAfter(times)
        options = Options(gap=0, method="lagrangian")
        plan = solve(scenario, options, on_progress=seen.append, should_stop=lambda clock=clock: clock.is_over)
        assert plan.status != "infeasible"
        assert all(bound >= optimum - 1e-3 for bound in (plan.bound or optimum, *(step.bound for step in seen)))


def test_a_slack_budget_leaves_the_periods_bound_as_it_was():
    scenario = load(SIZES / "stands-040.yaml")
    slack = set_values(scenario, {"budgets.co2": 1e7, "budgets.social": 1.99, "budgets.lost_demand": 20_000})
    free, budgeted = (min(bounds_of(each, [EndsAfter(10**9)])[0]) for each in (scenario, slack))
    assert budgeted == approx(free, rel=3e-3)
