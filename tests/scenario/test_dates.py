"""The periods' dates, and the ways in and out of a scenario that they must survive."""

import io
from datetime import date, datetime

import openpyxl
import pytest

from engine.scenario import ScenarioError, dates, load, save, warnings_for
from engine.scenario.editing.calendar import period_names, with_periods
from engine.scenario.files.opening import workbook_bytes
from engine.scenario.sheets import to_sheets
from engine.workspace.content import Content
from tests.support import load_bytes, tiny


def dated(first_day="2027-05-01", period_length="month", periods=("May", "June")):
    demand = [{"customer": "Town", "period": periods[0], "quantity": 100}]
    return tiny(periods=list(periods), demand=demand, settings={"first_day": first_day, "period_length": period_length})


@pytest.mark.parametrize(
    ("first_day", "length", "expected"),
    [
        ("2027-12-15", "Month", "2027-12-15 2028-01-15 2028-02-15"),
        (date(2028, 2, 28), "day", "2028-02-28 2028-02-29 2028-03-01"),
        ("2027/1/31", "fortnight", "2027-01-31 2027-02-14 2027-02-28"),
        ("2027-10", "quarter", "2027-10-01 2028-01-01 2028-04-01"),
    ],
)
def test_periods_follow_each_other_from_the_first_day(first_day, length, expected):
    assert list(map(str, dates.borders(dated(first_day, length)))) == expected.split()


@pytest.mark.parametrize(
    ("first_day", "length", "advice"),
    [
        ("1/5/2027", "month", "This is not a date"),
        ("2027-02-30", "week", "no such day"),
        ("9999-12-01", "year", "a year from 1900"),
        ("2027-01-31", "month", "Not every month has this day"),
        ("2027-01-01", None, "Dates need this too"),
    ],
)
def test_a_date_that_cannot_be_used_is_refused(first_day, length, advice):
    with pytest.raises(ScenarioError, match=advice):
        dated(first_day, length)


@pytest.mark.parametrize("periods", [("June", "July"), ("Jun 2027", "Jul 2027"), ("2027-W30",), ("Q1 2027",)])
def test_a_name_that_says_other_dates_is_warned_of(periods):
    def said(scenario):
        return [found.advice.partition(". ")[0] for found in warnings_for(scenario) if found.field == "first_day"]

    assert said(dated(periods=periods)) == [f"This makes {periods[0]} run from 2027-05-01 to 2027-05-31"]
    assert said(dated()) == []


@pytest.mark.parametrize("suffix", ["yaml", "xlsx"])
def test_dates_survive_a_file(tmp_path, suffix):
    save(dated(), tmp_path / f"dated.{suffix}")
    assert load(tmp_path / f"dated.{suffix}") == dated()


def test_a_workbooks_date_cell_is_read():
    book, content = openpyxl.load_workbook(io.BytesIO(workbook_bytes(to_sheets(dated().to_data())))), io.BytesIO()
    (cell,) = (value for name, value in book["settings"].iter_rows(max_col=2) if name.value == "first_day")
    cell.value, cell.number_format = datetime(2027, 5, 3), "dd/mm/yyyy"
    book.save(content)
    assert load_bytes(content.getvalue())[0].settings.first_day == "2027-05-03"


@pytest.mark.parametrize(
    ("length", "first_day"),
    [("weeks", "2026-12-28"), ("months", "2026-12-01"), ("quarters", "2026-10-01"), ("years", "2026-01-01")],
)
def test_periods_that_are_made_in_one_step_get_their_dates(length, first_day):
    sheets, names = to_sheets(dated().to_data()), period_names(length, date(2026, 12, 31), 3)
    edit = with_periods(sheets, names, with_periods(sheets, names).held)
    settings = Content(edit.sheets).scenario.settings
    assert (settings.first_day, settings.period_length) == (first_day, length[:-1])
