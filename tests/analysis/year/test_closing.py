"""The account of the periods that have passed."""

from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.rolling.forward import rolled
from engine.analysis.rolling.past import as_planned, during
from engine.analysis.sides import audited_under
from engine.analysis.year.account import Key
from engine.analysis.year.closing import closed, planned_figures
from engine.analysis.year.planned import account_of
from tests.support import MONTHS, SUMMER, best, tiny

SOLD, PRICE, HOURS = Key("sold", "Town", "lumber"), Key("price", "Town", "lumber"), Key("hours", "H")
CONTRACT = [{"customer": "Town", "period": month, "quantity": 100, "committed": 95, "penalty": 4} for month in MONTHS]


@pytest.fixture(scope="module")
def summer():
    """Each month: 1,000 of revenue, less 100 for hours, 200 for stumpage and 300 for production. A costs 50."""
    changes = {
        "sites": {"A": {"volume": 300, "lease_cost": 50, "cut_cost": 2}, "B": {"lease_cost": 80, "cut_cost": 3}},
        "plants": {"Mill": {"unit_cost": 3, "storage": 50, "holding_cost": 1}},
        "demand": CONTRACT,
    }
    return best(tiny(**SUMMER | changes))


def may(plan, entered, cut=(), stocks=()):
    past = as_planned(plan, "May")
    return closed(plan, replace(past, cut=past.cut | dict(cut), stocks=past.stocks | dict(stocks)), entered)


def test_if_all_goes_as_planned_the_past_and_the_rest_earn_the_plans_profit(plan):
    periods = plan.scenario.periods
    for through in {*periods[:-1][:1], *periods[-2:-1]}:
        past = as_planned(plan, through)
        account, new = closed(plan, past, {}), rolled(plan.scenario, past)
        rest = audited_under(new, during(plan, new.periods))
        assert account.profit + rest.objectives.profit == approx(plan.objectives.profit)
        assert {line.basis for line in account.money} <= {"planned"}
        assert closed(plan, past, planned_figures(plan, past)).profit == approx(account.profit)


@pytest.mark.parametrize(
    ("actuals", "profit", "worked_out"),
    [
        ({"entered": {}}, 350, {}),
        ({"entered": {HOURS: 130}}, 350 - 30, {"regular_hours": "planned rates"}),
        ({"entered": {PRICE: 11}}, 350 + 100, {"revenue": "actual prices"}),
        ({"entered": {Key("cost", "production"): 333}}, 350 - 33, {"production": "entered"}),
        (
            {"entered": {SOLD: 90}},
            350 - 10 * 10 + 10 * 3 - 5 * 4,
            dict.fromkeys(("revenue", "production", "penalties"), "planned rates"),
        ),
        (
            {"entered": {}, "cut": {"A": 120}, "stocks": {("Mill", "logs"): 20}},
            350 - 20 * 2 - 20 * 1,
            dict.fromkeys(("stumpage", "holding"), "planned rates"),
        ),
        (
            {"entered": {}, "cut": {"A": 0, "B": 100}},
            350 - 30 - 100,
            dict.fromkeys(("stumpage", "leases"), "planned rates"),
        ),
    ],
)
def test_each_actual_figure_moves_the_money_that_follows_it_and_says_how(summer, actuals, profit, worked_out):
    account = may(summer, **actuals)
    assert account.profit == approx(profit)
    assert {line.item: line.basis for line in account.money if line.basis != "planned"} == worked_out


def test_a_total_for_two_periods_is_spread_as_it_was_planned():
    plan = best(tiny(**SUMMER | {"demand": [CONTRACT[0] | {"quantity": 50, "committed": 0}, *CONTRACT[1:]]}))
    account = closed(plan, as_planned(plan, "June"), {SOLD: 120})
    assert [account.total(SOLD, [month]) for month in MONTHS[:2]] == approx([40, 80])
    assert account.amount("penalties") == approx(15 * 4)


def test_a_sale_that_was_not_planned_has_the_list_price_and_the_plans_average_costs():
    plan = best(tiny(**SUMMER | {"demand": CONTRACT[1:], "plants": {"Mill": {"unit_cost": 3}}}))
    assert account_of(plan).during(["May"]).profit == 0
    assert may(plan, {SOLD: 10, HOURS: 7}).profit == approx(10 * (10 - 3) - 7)


def test_a_quota_that_is_passed_is_paid_for_once():
    plan = best(tiny(**SUMMER, quotas=[{"id": "Cap", "measure": "cut", "most": 300, "penalty": 2}]))
    assert may(plan, {}, cut={"B": 210}).amount("quota_penalties") == approx(10 * 2)
