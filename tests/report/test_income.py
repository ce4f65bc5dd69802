"""The income statement, against sums by hand and against the plan's own figures."""

import pytest
from pytest import approx

from engine.report.plan import income, roundwood
from tests.odd_chains import COMPANIES, company_plan
from tests.support import best, tiny


@pytest.fixture(scope="module")
def stored_up():
    """May cuts 150 m³ at 2 and sells 50 at 10. June sells 60 from the yard, and 40 are left, worth 3 each."""
    return best(
        tiny(
            periods=["May", "June"],
            settings={"overhead": 25},
            assortments=[{"id": "sawlog", "stock_value": 3}],
            yields=[{"site": "A", "assortment": "sawlog", "share": 1}],
            intakes=[{"plant": "Mill", "cargo": "sawlog"}],
            sites={"A": {"volume": 150, "lease_cost": 70}},
            machines={"H": {"regular_cost": 2}},
            plants={"Mill": {"storage": 100, "unit_cost": 1}},
            demand=[{"customer": "Town", "quantity": 50}, {"customer": "Town", "period": "June", "quantity": 60}],
            availability=[{"item": "A", "period": "June", "share": 0}],
        )
    )


def test_the_statement_goes_from_revenue_through_contribution_to_profit(stored_up):
    found = income.statement(stored_up)
    assert found.table.labels == ["In USD", "Total", "Per m³", "May", "June", "Paid once"]
    assert found.table.shown() == [
        ["Lumber", "1,100", "7.33", "500", "600", ""],
        ["Revenue", "1,100", "7.33", "500", "600", ""],
        ["Regular hours", "−300", "−2.00", "−300", "", ""],
        ["Production", "−110", "−0.73", "−50", "−60", ""],
        ["Leases", "−70", "−0.47", "", "", "−70"],
        ["Costs that follow the wood", "−480", "−3.20", "−350", "−60", "−70"],
        ["Contribution", "620", "4.13", "150", "540", "−70"],
        ["Overhead", "−50", "−0.33", "−25", "−25", ""],
        ["Fixed costs", "−50", "−0.33", "−25", "−25", ""],
        ["Change in stock value", "120", "0.80", "300", "−180", ""],
        ["Profit", "690", "4.60", "425", "335", "−70"],
        ["Cut (m³)", "150", "", "150", "", ""],
        ["Delivered (m³)", "150", "", "150", "", ""],
    ]
    assert income.finding(found, "USD") == "Revenue of USD 1,100 leaves a contribution of 620 and a profit of USD 690"


def test_the_delivered_cost_stops_at_the_mills_gate(stored_up):
    assert roundwood.delivered_cost(stored_up) == approx((300 + 70) / 150)


@pytest.mark.parametrize("name", COMPANIES)
def test_the_statement_ends_at_the_audited_profit(name):
    plan = company_plan(name)
    rows = income.statement(plan).rows
    assert (rows[-1].label, rows[-1].total) == ("Profit", approx(plan.objectives.profit))
    assert sum(row.total for row in rows if not row.adds) == approx(plan.objectives.profit)


def test_a_plan_that_does_nothing_has_no_figure_per_m3():
    plan = best(tiny(products={"lumber": {"price": 0}}, sites={"A": {"lease_cost": 5}}))
    assert {row[income.PER_M3] for row in income.statement(plan).table.cells()} == {None}
    assert roundwood.delivered_cost(plan) is None
