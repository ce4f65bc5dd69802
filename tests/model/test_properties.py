"""What must hold on any scenario, tried on seeded random ones."""

import math
import random

import pytest
from pytest import approx

from engine.model.build import build
from engine.scenario import from_data, set_values
from engine.scenario.chain import standing_costs
from engine.solve import highs
from engine.solve.compiled import compile_model
from tests.generator import random_company, random_data, random_forest
from tests.support import best


def score(scenario):
    plan = best(scenario)
    assert plan.status in ("optimal", "infeasible"), plan.message
    return plan.objectives.score if plan.objectives else -math.inf


def draws(first, chains, companies):
    counts = {random_data: chains, random_forest: chains, random_company: companies}
    return [(draw, first + number) for draw, count in counts.items() for number in range(count)]


@pytest.mark.parametrize(("draw", "seed"), draws(0, 40, 15))
def test_the_audit_accepts_the_solvers_plan_and_agrees_with_its_score(seed, draw):
    scenario = from_data(draw(seed))
    matrix = compile_model(build(scenario)).matrix
    outcome = highs.solve_mip(matrix, mip_rel_gap=0)
    found = -math.inf if outcome.x is None else matrix.value(outcome.x) - standing_costs(scenario)
    assert score(scenario) == approx(found, rel=1e-6, abs=1e-3)


@pytest.mark.parametrize("draw", [random_data, random_forest])
@pytest.mark.parametrize("seed", range(100, 124))
def test_a_looser_budget_never_lowers_the_optimum(seed, draw):
    scenario, name = from_data(draw(seed)), ("co2", "social", "lost_demand")[seed % 3]
    free = best(scenario)
    level = max(getattr(free.objectives, name), 0) if free.objectives else 1
    scores = [score(set_values(scenario, {f"budgets.{name}": level * share})) for share in (0.7, 0.95, 1.000001)]
    assert scores[0] <= scores[1] + 1e-3
    assert scores[1] <= scores[2] + 1e-3
    assert scores[2] == approx(score(scenario), abs=1e-3)


@pytest.mark.parametrize(("draw", "seed"), draws(200, 20, 8))
def test_row_order_and_names_change_nothing(seed, draw):
    data, r = draw(seed), random.Random(seed)
    tables = {name: rows for name, rows in data.items() if isinstance(rows, list) and name != "periods"}
    old = [
        row["id"]
        for name, rows in tables.items()
        if name not in ("products", "assortments")
        for row in rows
        if "id" in row
    ]
    odd = [
        "007",
        "7",
        "1.10",
        "NO",
        "logs",
        "lumber",
        "a, b",
        "[0]",
        "جنگل",
        "<b>",
        "=1",
        "*",
        "all",
        "P0",
        "(1, 2)",
        "'",
        "None",
        "...",
        "sawlog",
        "{0}",
        "lease",
        *("road", "open", "cut", "-1", "1e3", "Ω", "a  b", "%s"),
    ]
    names = dict(zip([*old, *data["periods"]], r.sample(odd, len(odd)), strict=False))
    names |= {"sawlog": "Site 0", "pulpwood": "=2", "pulp": "holding"}
    renamed = data | {"periods": [names[period] for period in data["periods"]]}
    renamed["settings"] = {k: names.get(v, v) for k, v in data["settings"].items()}
    for name, rows in tables.items():
        renamed[name] = [
            {k: names.get(v, v) if isinstance(v, str) else v for k, v in row.items()}
            for row in r.sample(rows, len(rows))
        ]
    assert score(from_data(renamed)) == approx(score(from_data(data)), abs=1e-3)


@pytest.mark.parametrize("seed", range(302, 310))
def test_both_methods_prove_the_same_optimum_for_a_company(seed):
    scenario = from_data(random_company(seed))
    plan = best(scenario, "lagrangian")
    assert plan.status in ("optimal", "infeasible")
    assert (plan.objectives.score if plan.objectives else -math.inf) == approx(score(scenario), abs=1e-3)
