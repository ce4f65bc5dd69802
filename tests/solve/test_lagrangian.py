"""The decomposition against the direct method's optimum."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx

from engine.model.variables import Rank
from engine.scenario import from_data, load, set_values
from engine.solve import Options, solve
from engine.solve.bounds.dual import Dual
from engine.solve.heuristics import neighbourhoods
from engine.solve.heuristics.neighbourhood_search import NeighbourhoodSearch
from engine.solve.heuristics.repair import Style, repair
from engine.solve.highs import Relaxation
from engine.solve.methods import direct, lease_set
from engine.solve.search import Search
from engine.solve.submodel import Submodel
from tests.generator import random_data
from tests.support import CASES, ONE_MILL, OPTIMA, ROOT, SIZES, best

LAGRANGIAN = Options(method="lagrangian")
STARTER = load(ROOT / "scenarios" / "starter.yaml")


def with_budgets(seed):
    """Three periods, and budgets that bind or cannot be met."""
    scenario = from_data(random_data(seed, periods=3))
    free = solve(scenario, Options(gap=0.05, method="direct")).objectives
    if free is None:
        return scenario
    levels = {"co2": 0.8 * free.co2, "lost_demand": 1.3 * free.lost_demand, "social": max(0.95 * free.social, 0)}
    return set_values(
        scenario, {f"budgets.{name}": level for i, (name, level) in enumerate(levels.items()) if seed >> i & 1}
    )


MORE_SEEDS = [pytest.param(seed, marks=pytest.mark.slow) for seed in (*range(300, 308), *range(316, 332))]


@pytest.mark.parametrize("source", [*range(308, 316), *MORE_SEEDS, *(name for name in OPTIMA if "mixed" in name)])
def test_the_optimum_lies_between_the_plan_and_every_bound_on_the_way(source):
    if source in OPTIMA:
        scenario, optimum = load(CASES / f"{source}.yaml"), OPTIMA[source]
    else:
        exact = best(scenario := with_budgets(source))
        optimum = exact.objectives.score if exact.status == "optimal" else exact.status
    seen = []
    plan = solve(scenario, LAGRANGIAN, on_progress=seen.append)
    assert plan.status == ("infeasible" if optimum == "infeasible" else "optimal")
    if plan.objectives:
        assert plan.objectives.score <= optimum + 1e-3
        assert optimum <= min(plan.bound, *(progress.bound for progress in seen)) + 1e-3
        assert plan.gap <= 0.01 + 1e-7


@pytest.mark.parametrize("name", ["size-09", "case-study"])
def test_a_large_scenario_is_proven_without_the_direct_method(name, monkeypatch):
    monkeypatch.setattr(direct, "run", None)
    plan = solve(load(SIZES / f"{name}.yaml"), Options(seconds=300))
    assert (plan.status, plan.method) == ("optimal", "lagrangian")


def test_binding_budgets_are_met_and_proven_without_the_direct_method(monkeypatch):
    monkeypatch.setattr(direct, "run", None)
    budgets = {"budgets.co2": 5_200_000, "budgets.lost_demand": 44_300}
    plan = solve(set_values(load(SIZES / "case-study.yaml"), budgets), Options(seconds=300))
    assert plan.status == "optimal"
    assert plan.objectives.co2 == approx(5_200_000, rel=1e-3)


def test_the_bound_beats_the_relaxation_and_bundle_steps_lower_it_further():
    scenario = set_values(load(SIZES / "size-04.yaml"), {"sites.lease": "always"})
    search = Search(scenario, Options(seconds=600))
    compiled = search.compiled
    model = Submodel.of(compiled, scenario)
    leased = compiled.matrix.upper[model.is_a(Rank.LEASE)]
    with ThreadPoolExecutor(2) as pool:
        dual = Dual(model.under(leased, leased), pool, search)
        relaxation = dual.bound
        first, *_, last = (min(dual.tighten(nodes=1000, slack=0, step=step > 0)) for step in range(6))
    assert solve(scenario).objectives.score <= last < first - 1 < relaxation - 1


@pytest.mark.parametrize("operator", range(4))
def test_each_neighbourhood_improves_a_rounded_plan(operator):
    scenario = set_values(STARTER, {"sites.lease": "always", "budgets.co2": 300_000})
    search = Search(scenario, Options(seconds=600))
    model = Submodel.of(search.compiled, scenario).elastic()
    x, search_space = repair(model, Style(True, False, 1e9, 0.01), search), neighbourhoods.search_space(model)
    with ThreadPoolExecutor(1) as pool:
        local = NeighbourhoodSearch(
            search_space._replace(operators=[search_space.operators[operator]]), model.matrix, x, x, pool, search
        )
        before = local.value
        for _ in range(8):
            local.step(1)
    search.offer(model.whole_point(local.x))
    assert search.score >= local.value - 1e-3 > before + 1


def test_the_plan_is_the_same_on_every_run_and_any_number_of_cores(monkeypatch):
    scenario, plans = set_values(STARTER, {"budgets.co2": 300_000}), []
    for cores in (1, 2, 5):
        monkeypatch.setenv("FORESTPLAN_CORES", str(cores))
        plans.append(solve(scenario, Options(gap=0.004, method="lagrangian")).to_data() | {"seconds": 0})
    assert plans[0] == plans[1] == plans[2]


def test_where_repair_finds_nothing_the_direct_method_takes_over(monkeypatch):
    monkeypatch.setattr(lease_set, "repair", lambda *_: None)
    plan = solve(load(ONE_MILL), Options(gap=0, method="lagrangian"))
    assert (plan.status, plan.method, plan.objectives.score) == ("optimal", "direct", approx(32155))
    assert "method" not in plan.message


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
def test_an_earlier_plan_is_the_first_plan(method):
    earlier, seen = solve(STARTER), []
    changed = set_values(STARTER, {"settings.alpha": 0.81})
    plan = solve(changed, Options(method=method), start=earlier, on_progress=seen.append)
    assert seen[0].plan.leases == earlier.leases
    assert seen[0].plan.objectives.score == approx(earlier.objectives.score, rel=0.01)
    assert plan.status == "optimal"


def test_an_earlier_plan_that_does_not_fit_does_no_harm():
    plan = solve(set_values(load(ONE_MILL), {"budgets.lost_demand": 0}), LAGRANGIAN, start=solve(STARTER))
    assert (plan.status, plan.objectives.score) == ("optimal", approx(32155))


@pytest.mark.parametrize("seed", range(300, 308))
def test_the_relaxation_without_plain_loads_has_the_same_optimum(seed):
    search = Search(scenario := with_budgets(seed), LAGRANGIAN)
    model = Submodel.of(search.compiled, scenario)
    assert Relaxation(model.without_plain_loads().matrix).solve() == approx(Relaxation(model.matrix).solve())
