"""Profit by period, product, customer and site."""

import pytest
from pytest import approx

from engine.analysis.why.margins import margins
from engine.scenario import from_data, load
from engine.workspace.stored import stored_plan
from tests.generator import random_company, random_data, random_forest
from tests.support import ONE_MILL, ROOT, TWO_STANDS, best, tiny


def profits(plan, view):
    return {line.name: line.profit for line in margins(plan).by[view]}


def assert_sums(plan):
    for view, lines in margins(plan).by.items():
        assert sum(line.profit for line in lines) == approx(plan.objectives.profit, rel=1e-10, abs=1e-5), view
        assert sum(line.cost for line in lines) == approx(sum(line.amount for line in plan.costs), abs=1e-4), view


@pytest.mark.parametrize("draw", [random_data, random_forest, random_company])
def test_every_breakdown_sums_to_the_profit(draw):
    plans = [plan for seed in range(10) if (plan := best(from_data(draw(seed)))).objectives]
    assert sum(plan.objectives.profit > 0 for plan in plans) >= 3
    for plan in plans:
        assert_sums(plan)


@pytest.mark.parametrize("name", ["starter", "case-study", "district"])
def test_the_examples_sum_too(name):
    path = ROOT / "scenarios" / f"{name}.yaml"
    assert_sums(stored_plan(load(path), path))


def test_each_stand_earns_what_its_own_wood_fetches_less_its_own_costs():
    plan = best(load(TWO_STANDS))
    a = 90 * 90 + 60 * 40 - (plan.sites[0].lease_cost + 1500 + 1700 + 100 + 300)
    assert list(profits(plan, "site").values()) == approx([a, 12_124 + 280 - a, -280])
    assert profits(plan, "period")["Leases"] == -1000


def test_the_delivered_cost_holds_every_cost_on_the_way():
    (sale,) = margins(best(load(ONE_MILL))).delivered
    assert (sale.quantity, sale.price, sale.cost) == approx((230, 200, (46_000 - 32_155) / 230))


def test_stored_wood_takes_its_cost_along_and_an_idle_lease_is_its_own_line():
    plan = best(
        tiny(
            periods=["May", "June"],
            sites={"B": {"volume": 0, "lease": "always", "lease_cost": 70}},
            machines={"H": {"regular_cost": 2}},
            plants={"Mill": {"storage": 100, "holding_cost": 1}},
            demand={"Town": {"period": "June"}},
            availability=[{"item": "A", "period": "June", "share": 0}],
        )
    )
    assert profits(plan, "period") == approx({"May": -300, "June": 1000, "Leases": -70})
    assert profits(plan, "product") == approx({"lumber": 700, "Leases of sites not cut": -70})
    assert profits(plan, "site") == approx({"A": 700, "B": -70})
    assert margins(plan).delivered[0].cost == approx(3)


def test_a_change_in_stock_value_falls_in_the_period_of_the_change():
    plan = best(
        tiny(
            periods=["May", "June"],
            assortments=[{"id": "pine", "stock_value": 3}],
            yields=[{"site": "A", "assortment": "pine", "share": 1}],
            intakes=[{"plant": "Mill", "cargo": "pine"}],
            plants={"Mill": {"storage": 100}},
            demand={"Town": {"period": "June"}},
            availability=[{"item": "A", "period": "June", "share": 0}],
        )
    )
    assert profits(plan, "period") == approx({"May": 300, "June": 700})
    assert "stock_value" not in [line.item for line in plan.costs]
