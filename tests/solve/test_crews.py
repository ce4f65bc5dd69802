"""The crews' lists, against the whole model."""

import pytest

from engine.scenario import from_data, load, set_values
from engine.solve import Options, solve
from engine.solve.methods import crews
from engine.solve.options import Goal
from engine.solve.parameters import PARAMETERS
from engine.solve.search import Search
from engine.solve.task import Task
from tests.generator import random_company
from tests.support import SIZES, best

COMPANY = load(SIZES / "company-040.yaml")
SEEDS = [*range(12), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(12, 300))]
ROUGHLY = Options(gap=0.06, seconds=600)


@pytest.fixture
def without_the_whole_model(monkeypatch):
    monkeypatch.setattr(Search, "whole", property(lambda _: pytest.fail("It built the whole model.")))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_lies_between_the_lists_plan_and_every_bound(seed, monkeypatch):
    exact, seen = best(scenario := from_data(random_company(seed))), []
    monkeypatch.setattr(PARAMETERS, "steps", 30)
    monkeypatch.setattr(PARAMETERS, "interior_size", 0 if seed % 3 == 2 else 8000)
    search = Search(scenario, Options(gap=0, seconds=600), seen.append)
    crews.run(search, [], patience=1)
    if exact.objectives is None:
        assert search.best.objectives is None
    else:
        lowest = min(search.bound - search.standing, *(progress.bound for progress in seen))
        assert search.score - search.standing - 1e-3 <= exact.objectives.score <= lowest + 1e-3


@pytest.mark.parametrize("seed", SEEDS[6:])
def test_the_bound_holds_for_a_lowest_value_and_under_its_budget(seed, monkeypatch):
    monkeypatch.setattr(PARAMETERS, "steps", 10)
    scenario = set_values(from_data(random_company(seed)), {"settings.whole_loads": False})
    goal, exactly = (
        Goal(lowest=("co2", "social", "lost_demand")[seed % 3]),
        Options(gap=0, seconds=600, method="direct"),
    )
    lowest, free = Task(scenario, exactly, goal).run().plan.objectives, best(scenario).objectives
    crews.run(search := Search(scenario, exactly, goal=goal), [], patience=1)
    if lowest is None:
        assert search.best.objectives is None
        return
    assert search.least <= getattr(lowest, goal.lowest) + 1e-4
    budget = max((getattr(lowest, goal.lowest) + getattr(free, goal.lowest)) / 2, 0) + 1e-4
    budgeted = set_values(scenario, {f"budgets.{goal.lowest}": budget})
    crews.run(search := Search(budgeted, exactly), [], patience=1)
    assert best(budgeted).objectives.score <= search.bound - search.standing + 1e-3


def test_a_company_in_one_go_is_proven_without_its_whole_model(without_the_whole_model):
    seen = []
    plan = solve(COMPANY, ROUGHLY, on_progress=seen.append)
    assert (plan.status, plan.method) == ("optimal", "lagrangian")
    assert any(visit.carries_on for visit in plan.assignments)
    assert list(dict.fromkeys(progress.phase for progress in seen))[:2] == ["relax", "construct"]


def test_deadlines_and_a_hard_quota_do_not_leave_the_lists_without_a_plan(without_the_whole_model):
    data = COMPANY.to_data()
    for site in data["sites"][:4]:
        site["cut_by"] = "Mar"
    data["quotas"].append({"id": "Spring", "measure": "cut", "first": "Jan", "last": "Feb", "least": 5000})
    assert solve(from_data(data), Options(gap=0.1, seconds=600)).status == "optimal"


def test_a_fleet_below_the_smallest_tier_grows_to_it(without_the_whole_model):
    data = COMPANY.to_data()
    data["truck_tiers"] = [{"cargo": "logs", "min_trucks": 3, "price": 900}]
    plan = solve(set_values(from_data(data), {"trucks.owned[logs]": 0}), Options(gap=0.15, seconds=600))
    assert (plan.status, min(fleet.hired for fleet in plan.trucks if fleet.hired)) == ("optimal", 3)


def test_an_earlier_schedule_is_the_first_plan(without_the_whole_model):
    first, seen = solve(COMPANY, ROUGHLY), []
    solve(set_values(COMPANY, {"settings.alpha": 0.81}), ROUGHLY, start=first, on_progress=seen.append)
    found = next(progress.plan for progress in seen if progress.plan)
    assert {(a.machine, a.site, a.period) for a in found.assignments} == {
        (a.machine, a.site, a.period) for a in first.assignments
    }


def test_a_budget_out_of_reach_is_proven_so_by_the_prices(without_the_whole_model):
    assert Task(set_values(COMPANY, {"budgets.co2": 1000}), ROUGHLY).run().plan.status == "infeasible"


def test_a_large_forest_of_machines_that_stay_is_solved_among_the_priced_jobs(without_the_whole_model, monkeypatch):
    monkeypatch.setattr(PARAMETERS, "large_columns", 0)
    monkeypatch.setattr(PARAMETERS, "small_columns", 0)
    monkeypatch.setattr(Search, "is_small", False)
    plan = solve(load(SIZES / "many-sites.yaml"), Options(gap=0.08, seconds=600))
    assert (plan.status, plan.bound > 11_729_476) == ("optimal", True)  # the score of a known plan
