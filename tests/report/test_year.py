"""What is shown of the year so far."""

from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.rolling.forward import rolled
from engine.analysis.rolling.past import as_planned
from engine.analysis.year.account import Account, Key
from engine.analysis.year.closing import closed
from engine.analysis.year.planned import account_of
from engine.analysis.year.tracking import baseline_of, tracked
from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.year import bridge, course, obligations, result, topics
from tests import office
from tests.support import MONTHS, SUMMER, best, tiny

SOLD, PRICE, HOURS = Key("sold", "Town", "lumber"), Key("price", "Town", "lumber"), Key("hours", "H")
CHANGES = {
    "demand": [{"customer": "Town", "period": at, "quantity": 100, "committed": 95, "penalty": 4} for at in MONTHS],
    "quotas": [
        {"id": "Cap", "measure": "cut", "most": 300},
        {"id": "Even", "measure": "cut", "least": 95, "each_period": True, "penalty": 1},
    ],
}


@pytest.fixture(scope="module")
def after_may():
    plan = best(tiny(**SUMMER | CHANGES))
    past = replace(as_planned(plan, "May"), cut={"A": 90, "B": 0})
    rest = account_of(best(rolled(plan.scenario, past)))
    return lambda entered, rest=rest: tracked(baseline_of(plan), [closed(plan, past, entered)], rest)


def test_the_tables_match_a_sum_by_hand(after_may):
    """May: 90 m³ at 12, less 105 for hours, 50 for the lease, 20 for the contract and 5 for the quota."""
    summary, steps, deliveries, quotas = topics(after_may({SOLD: 90, PRICE: 12, HOURS: 105}))
    assert summary.finding == "The year's forecast profit is USD 2,700, which is 50 better than approved"
    assert summary.table.shown() == [
        ["Revenue", "1,000", "1,080", "3,000", "3,080", "80"],
        ["Costs that follow the wood", "−150", "−180", "−350", "−380", "−30"],
        ["Profit", "850", "900", "2,650", "2,700", "50"],
        ["Cut (m³)", "100", "90", "300", "290", "−10"],
    ]
    assert steps.table.column(1) == [2650, -100 + 10, 180, -15 - 25, 2700]
    assert deliveries.table.shown() == [["Town", "Lumber (m³)", "100", "90", "300", "290", "285", "5"]]
    assert [row[3:] for row in quotas.table.shown()] == [
        ["100", "90", "300", "290", "Met"],
        ["100", "90", "100", "90", "Missed in May, by 5 m³"],
    ]


def test_the_board_gets_the_year_on_one_sheet_and_in_the_deck(after_may):
    plan = best(tiny(**SUMMER | CHANGES))
    left = best(rolled(plan.scenario, replace(as_planned(plan, "May"), cut={"A": 90, "B": 0})))
    year = after_may({SOLD: 90, PRICE: 12, HOURS: 105})
    made = Briefing(plan=left, source="", year=year, rivals={"A": left, "B": left})
    sheets, slides = office.sheets(written(made, ".xlsx", pack="board")), office.slides(written(made, ".pptx"))
    assert (len(sheets), list(sheets)[-1]) == (8, "The year so far")
    rows = {row[0]: row[1:] for row in sheets["The year so far"]}
    assert (rows["Profit"][:5], rows["Price"][0], rows["Town"][2]) == (approx([850, 900, 2650, 2700, 50]), 180, 90)
    assert rows["Even"][6] == "Missed in May, by 5 m³"
    lead = "USD 2,700, which is 50 better than approved. The plan's own figures are for June to July only."
    assert (any(row[0].endswith(lead) for row in sheets["Summary"]), lead in slides[0].text) == (True, True)
    assert ["Profit", "850", "900", "2,650", "2,700", "50"] in office.slide_with(slides, "The year's forecast").rows
    assert [s.title for s in slides if "commitment" in s.title] == ["Deliveries fall short of the commitment to Town"]
    assert {topic.title for topic in topics(year)} < office.sheets(written(made, ".xlsx")).keys()


def test_money_that_is_worked_out_says_so(after_may):
    summary = result.topic(after_may({PRICE: 12, HOURS: 105, Key("cost", "leases"): 60}))
    bases = {row[0]: row[-1] for row in summary.detail[1].cells()}
    assert [bases[item] for item in ("Lumber", "Regular hours", "Leases", "Profit")] == [
        "At actual prices",
        "From actual quantities at planned rates",
        "As entered",
        "",
    ]
    assert "at planned rates" in summary.note


@pytest.mark.parametrize("price", [10.004, 10.126, 11.337])
def test_the_bridge_adds_up_as_it_is_shown(after_may, price):
    found = bridge.topic(after_may({SOLD: 90.35, PRICE: price, HOURS: 100.45}))
    approved, *steps, forecast = found.table.column(1)
    assert approved + sum(steps) == forecast
    assert [sum(found.detail[1].column(at)) for at in (1, 2, 3)] == steps == list(map(round, steps))


def test_there_is_no_forecast_without_a_plan_for_the_rest(after_may):
    year = after_may({}, Account())
    assert result.finding(year) == "There is no forecast, because there is no plan for June and July"
    assert (bridge.topic(year), any("Forecast" in topic.table.labels for topic in topics(year))) == (None, False)
    assert obligations.quotas(year).table.column(-1) == ["Not missed so far", "Missed in May, by 5 m³"]


def test_money_in_another_currency_is_not_added_up(after_may):
    year = after_may({}, replace(after_may({}).rest, currency="EUR"))
    assert (result.topic(year).table.column(0), bridge.topic(year)) == (["Cut (m³)"], None)
    assert [title for title, _ in course.charts(year)] == ["Cut"]
