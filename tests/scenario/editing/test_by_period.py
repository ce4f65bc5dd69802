"""Filling many rows at once: ranges that follow a figure, grids with the periods across, and calendars."""

from datetime import date

import pytest

from engine.scenario.editing.by_period import ByPeriod
from engine.scenario.editing.calendar import period_names, with_periods
from engine.scenario.editing.ranges import with_figure
from engine.scenario.sheets import to_sheets
from engine.workspace.content import Content
from tests.support import tiny_data

TOWN = ("Town", "lumber")
RANGE = {"rate_low": 8, "rate": 10, "rate_high": 15}


def company(**tables):
    return to_sheets(tiny_data(periods=["May", "June"], **tables))


@pytest.mark.parametrize(
    ("row", "figure", "expected"),
    [
        (RANGE, 20, {"rate_low": 16, "rate": 20, "rate_high": 30}),
        (RANGE, "2O", RANGE | {"rate": "2O"}),
        (RANGE, None, {}),
        ({"rate_low": 8}, 20, {"rate": 20}),
        ({"rate_low": 8, "rate_high": 15}, 10, RANGE),
    ],
)
def test_a_range_follows_its_figure(row, figure, expected):
    assert with_figure(row | {"id": "H"}, "rate", figure) == expected | {"id": "H"}


def test_a_line_keeps_its_spread_through_new_figures_and_slips():
    data = ByPeriod(sheets := company(), "demand", "quantity")
    data.widen(TOWN, 0.1)
    for period, figure in (("June", 200), ("May", "5O"), ("May", 50)):
        data.enter(TOWN, [period], figure, data.spread(TOWN))
    demand = Content(sheets | {"demand": data.rows}).scenario.demand
    assert [(row.period, *row.quantity) for row in demand] == [("May", 45, 50, 50, 55), ("June", 180, 200, 200, 220)]


def test_a_cleared_cell_takes_its_row_only_if_that_says_nothing_else():
    rows = [
        {"item": "A", "period": period, "share": share, "road_closed": True}
        for period, share in (("May", 0), ("June", None))
    ]
    data = ByPeriod(company(availability=rows), "availability", "road_closed")
    assert data.lines == [("A", "")]
    data.enter(("A", ""), data.periods, False)
    assert list(data.rows.values()) == [{"item": "A", "period": "May", "share": 0}]


def test_each_product_has_a_line_and_rows_without_a_cell_are_counted_and_kept():
    rows = [{"customer": "Town", "product": "mdf"}, {"customer": "town"}, {"customer": "Town"}, {"customer": "Nobody"}]
    data = ByPeriod(company(demand=[row | {"quantity": n} for n, row in enumerate(rows, 1)]), "demand", "quantity")
    assert (data.lines, data.strays) == ([TOWN, ("Town", "mdf")], 2)
    data.enter(("Town", "mdf"), data.periods, 9)
    assert [row["quantity"] for row in data.rows.values()] == [9, 2, 3, 4, 9]
    assert list(data.rows.values())[-1] == {"customer": "Town", "product": "mdf", "period": "June", "quantity": 9}


@pytest.mark.parametrize(
    ("length", "names"),
    [
        ("weeks", "2026-W53,2027-W01,2027-W02"),
        ("months", "Dec 2026,Jan 2027,Feb 2027"),
        ("quarters", "Q4 2026,Q1 2027,Q2 2027"),
        ("years", "2026,2027,2028"),
    ],
)
def test_periods_run_on_over_the_new_year(length, names):
    assert period_names(length, date(2026, 12, 31), 3) == names.split(",")


def test_new_periods_take_over_the_rows_and_ask_before_any_go():
    def periods(edit):
        scenario = Content(edit.sheets).scenario
        return scenario.periods, [row.period for row in scenario.demand]

    sheets = company()
    assert periods(with_periods(sheets, ["Jul", "Aug", "Sep"])) == (("Jul", "Aug", "Sep"), ["Jul"])
    assert periods(with_periods(sheets, ["April", "May"])) == (("April", "May"), ["May"])
    asked = with_periods(sheets, ["June", "July"])
    assert (asked.sheets, asked.held) == (sheets, ("Deleting May also deletes 1 row of demand.",))
    assert periods(with_periods(sheets, ["June", "July"], asked.held)) == (("June", "July"), [])


@pytest.mark.parametrize(
    ("old", "change"),
    [(["May", "June"], "Months would become weeks"), (["May", "Thaw"], "The periods may change in length")],
)
def test_monthly_figures_become_weekly_only_after_asking(old, change):
    sheets, weeks = to_sheets(tiny_data(periods=old)), period_names("weeks", date(2027, 1, 4), 52)
    asked = with_periods(sheets, weeks)
    assert asked.sheets == sheets
    assert asked.held[0] == f"{change}, and no figure is converted: what holds for May would hold for 2027-W01."
    assert "Demand: 1 row would move to the new periods unchanged." in asked.held
    assert "Machines: Regular hours would count per week." in asked.held
    assert Content(with_periods(sheets, weeks, asked.held).sheets).scenario.demand[0].period == "2027-W01"
