"""The method for many sites, against the direct method's optimum."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from engine.model.variables import Rank
from engine.scenario import from_data, load, set_values
from engine.solve import Options, solve
from engine.solve.bounds import pricing
from engine.solve.bounds.periods import period_bounds
from engine.solve.bounds.root import solve_root
from engine.solve.forest import Forest
from engine.solve.heuristics import starts
from engine.solve.heuristics.neighbourhood_search import View
from engine.solve.heuristics.operators import OPERATORS, Harvest, search_space
from engine.solve.highs import Relaxation
from engine.solve.methods import direct
from engine.solve.methods import forest as method
from engine.solve.options import Goal
from engine.solve.parameters import PARAMETERS
from engine.solve.search import Search
from engine.solve.submodel import Submodel
from engine.solve.task import Task
from engine.solve.variable_bounds import MergedRelaxation
from tests.generator import random_forest
from tests.support import PLAIN_DISTRICT, ROOT, SIZES, best

DISTRICT = load(PLAIN_DISTRICT)
REAL = Path(os.environ.get("FORESTPLAN_FORESTS") or ROOT.parent / "shared/public/forest") / "british-columbia.yaml"
SEEDS = [*range(700, 709), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(709, 900))]


def laid_out(scenario):
    search = Search(scenario, Options(seconds=600))
    return search, Submodel.of(search.compiled, scenario)


def small_forest(seed):
    """Every other one has a CO₂ budget that binds."""
    scenario = from_data(random_forest(seed, periods=3))
    free = solve(scenario, Options(gap=0.05, method="direct")).objectives if seed % 2 else None
    return set_values(scenario, {"budgets.co2": 0.8 * free.co2}) if free else scenario


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_lies_between_the_plan_and_every_bound(seed, monkeypatch):
    exact = best(scenario := small_forest(seed))
    monkeypatch.setattr(PARAMETERS, "many_leases", -1)
    monkeypatch.setattr(pricing, "_SLOW", 0 if seed % 4 > 1 else np.inf)
    seen = []
    plan = solve(scenario, Options(method="lagrangian"), on_progress=seen.append)
    assert plan.status == exact.status
    if exact.objectives:
        search, model = laid_out(scenario)
        root = solve_root(model, search)
        with ThreadPoolExecutor(1) as pool:
            bounds = [root.bound, *period_bounds(model, root, pool, search, whole_jobs=seed % 3 > 0)]
        lowest = min(plan.bound, *bounds, *(progress.bound for progress in seen))
        assert plan.objectives.score - 1e-3 <= exact.objectives.score <= lowest + 1e-3


def test_the_smaller_programs_are_as_tight_as_the_relaxation():
    search, model = laid_out(DISTRICT)
    relaxed = Relaxation(model.matrix).solve()
    assert relaxed <= solve_root(model, search).bound == approx(relaxed, rel=2e-3)
    assert MergedRelaxation(model, search).solve() == approx(relaxed, rel=2e-3)


def test_priced_columns_close_in_on_the_relaxation_from_above(monkeypatch):
    monkeypatch.setattr(pricing, "_SLOW", 0)
    monkeypatch.setattr(pricing, "_FIRST_SAMPLE", 0)
    search, model = laid_out(DISTRICT)
    bounds = [root.bound for root in pricing.roots(model, Forest.of(model, search.compiled, DISTRICT), search)]
    assert Relaxation(model.matrix).solve() <= min(bounds) == approx(solve_root(model, search).bound, rel=2e-3)


@pytest.mark.parametrize("operator", OPERATORS)
def test_an_operator_frees_a_few_whole_numbers(operator):
    search, model = laid_out(DISTRICT)
    forest = Forest.of(model, search.compiled, DISTRICT)
    x = starts.hasty(forest, search)
    free = operator(Harvest(forest, x, x, np.random.default_rng(1)), 1)
    assert 0 < np.count_nonzero(free) < np.count_nonzero(forest.matrix.whole) / 3
    assert forest.matrix.whole[free].all()


def test_other_fleets_give_other_sound_plans():
    search, model = laid_out(DISTRICT)
    forest, relaxed = Forest.of(model, search.compiled, DISTRICT), solve_root(model, search).x
    points = [starts.guided(forest, relaxed, search, np.random.default_rng(seed)) for seed in range(3)]
    assert not any(forest.matrix.broken(x).any() for x in points)
    assert len({tuple(x[forest.fleet >= 0].round()) for x in points}) > 1


def test_local_search_may_change_the_loads():
    search, model = laid_out(scenario := set_values(DISTRICT, {"settings.whole_loads": True}))
    forest = Forest.of(model, search.compiled, scenario)
    view = View(x := starts.hasty(forest, search), x, np.random.default_rng(1))
    assert all((operator(view, 1) & forest.model.is_a(Rank.LOADS)).any() for operator in search_space(forest).operators)


def test_the_last_part_of_the_time_improves_the_whole_loads(monkeypatch):
    scores, polish = [], method._Run.polish

    def watched(work, *points):
        scores.append(work.search.score)
        work.search._should_stop = lambda: work.search.score > scores[0] + 1
        polish(work, *points)

    monkeypatch.setattr(PARAMETERS, "whole_loads", 1)
    monkeypatch.setattr(method._Run, "polish", watched)
    plan = solve(set_values(DISTRICT, {"settings.whole_loads": True}), Options(seconds=600))
    assert plan.objectives.score > scores[0]


@pytest.mark.parametrize(("name", "gap"), [("stands-040", 0.07), ("many-sites", 0.04)])
def test_a_forest_is_proven_without_the_direct_method(name, gap, monkeypatch):
    monkeypatch.setattr(direct, "run", lambda search: None)
    plan = solve(load(SIZES / f"{name}.yaml"), Options(gap=gap, seconds=600))
    assert (plan.status, plan.method) == ("optimal", "lagrangian")


def test_a_forest_keeps_a_budget_that_binds(monkeypatch):
    monkeypatch.setattr(direct, "run", lambda search: None)
    options = Options(gap=0.05, seconds=600)
    co2 = 0.8 * solve(DISTRICT, options).objectives.co2
    plan = solve(set_values(DISTRICT, {"budgets.co2": co2}), options)
    assert (plan.status, plan.objectives.co2) == ("optimal", approx(0.98 * co2, rel=0.021))


@pytest.mark.skipif(not REAL.exists(), reason="the real forest is other people's data, and is not in the repository")
def test_a_real_forest_gets_a_good_plan():
    plan = solve(load(REAL), Options(gap=0.05, seconds=600))
    assert 1_650_000 < plan.objectives.score < plan.bound
    assert plan.bound > 1_729_367  # the score of a known plan


def test_the_least_lost_demand_of_a_forest_is_sought_too():
    goal = Goal(lowest="lost_demand")
    plan, least, *_ = Task(DISTRICT, Options(gap=0.03, seconds=600), goal).run()
    assert plan.status == "optimal"
    assert least <= plan.objectives.lost_demand < solve(DISTRICT, Options(gap=0.05)).objectives.lost_demand


def test_the_direct_method_starts_a_forest_from_a_plan_that_pays():
    plans = []
    solve(
        load(SIZES / "stands-150.yaml"),
        Options(method="direct", seconds=600),
        on_progress=lambda progress: progress.plan and plans.append(progress.plan),
        should_stop=lambda: bool(plans),
    )
    assert (plans[0].method, plans[0].objectives.profit > 0) == ("direct", True)


@pytest.mark.parametrize(("sites", "is_forest"), [(7, False), (12, True)])
def test_a_dozen_open_leases_make_a_forest(sites, is_forest):
    scenario = load(SIZES / "many-sites.yaml")
    scenario = set_values(scenario, {f"sites.lease[{site.id}]": "never" for site in scenario.sites[sites:]})
    assert method.suits(laid_out(scenario)[1]) is is_forest
