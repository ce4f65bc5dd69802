"""Profit by period, product, customer and site."""

import pytest
from pytest import approx

from engine.analysis.why.margins import margins
from engine.report.plan import margins as margin_tables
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


def joint_products(pulp_price):
    """Felling 100 m³ costs 2,000. Half is sawlog at 90, and half pulpwood, each hauled for 10 a m³."""
    return best(
        tiny(
            assortments=[{"id": "sawlog"}, {"id": "pulpwood"}],
            products=[{"id": "sawlog", "price": 90}, {"id": "pulpwood", "price": pulp_price}],
            sites={"A": {"volume": 100, "lease_cost": 500}},
            yields=[{"site": "A", "assortment": name, "share": 0.5} for name in ("sawlog", "pulpwood")],
            machines={"H": {"regular_cost": 15}},
            plants=[],
            customers=[{"id": "Saw", "product": "sawlog"}, {"id": "Pulp", "product": "pulpwood"}],
            demand=[{"customer": name, "quantity": 50} for name in ("Saw", "Pulp")],
            trucks=[{"cargo": "logs", "cost_per_load": 100}],
        )
    )


def test_joint_costs_are_shared_by_the_margin_over_own_costs():
    found = margins(joint_products(30))  # by the m³, pulpwood would bear 1,000 and earn nothing
    assert margin_tables.chart(found, "product", "USD").table.cells() == [
        ["sawlog", approx(4500), approx(500), approx(4000), approx(1600), approx(2400)],
        ["pulpwood", approx(1500), approx(500), approx(1000), approx(400), approx(600)],
    ]
    assert [(sale.cost, sale.joint_cost) for sale in found.delivered] == [approx((42, 32)), approx((18, 8))]
    assert margin_tables.headline(found, "product", "USD") == "sawlog earns most: USD 2,400, of a profit of 3,000"


def test_a_product_is_not_said_to_earn_more_than_the_whole_that_it_is_part_of():
    found = margins(best(tiny(settings={"overhead": 300})))
    said = "Lumber earns most: USD 1,000, of 1,000 before the costs that no product bears"
    assert margin_tables.headline(found, "product", "USD") == said


def test_a_product_that_does_not_cover_its_own_costs_bears_no_joint_cost_and_is_named():
    found = margins(joint_products(4))
    assert [(line.joint_cost, line.profit) for line in found.by["product"]] == [approx((2000, 2000)), approx((0, -300))]
    assert margin_tables.headline(found, "product", "USD").endswith("pulpwood falls 300 short of its own costs")


def test_wood_left_in_stock_shares_the_joint_costs_at_its_stock_value():
    plan = best(
        tiny(
            assortments=[{"id": "pine", "stock_value": 5}],
            yields=[{"site": "A", "assortment": "pine", "share": 1}],
            intakes=[{"plant": "Mill", "cargo": "pine"}],
            sites={"A": {"storage": 100, "lease_cost": 300}},
        )
    )
    assert profits(plan, "product") == approx({"lumber": 800, "Change in stock value": 500, "Wood left in stock": -100})
