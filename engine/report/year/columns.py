"""The accounts that stand side by side in every table of the year."""

from collections.abc import Sequence

from engine.analysis.year.account import Account
from engine.analysis.year.tracking import Year
from engine.report.exhibits import table_of
from engine.report.plan.frames import Table
from engine.report.style import words

APPROVED, FORECAST, ACTUAL = "Approved", "Forecast", "Actual so far"


def accounts(year: Year) -> dict[str, Account]:
    """There is no forecast until every period is closed or planned."""
    so_far = {"Approved so far": year.approved_so_far, ACTUAL: year.actual} if year.actual.periods else {}
    return so_far | {APPROVED: year.approved} | ({} if year.unplanned else {FORECAST: year.forecast})


def span(periods: Sequence[str]) -> str:
    return words.span(periods[0], periods[-1])


def table(texts: Sequence[str], numbers: Sequence[str], rows: Sequence[Sequence[object]], last: str = "") -> Table:
    """Whole numbers after the `texts`, and then perhaps a `last` column of text."""
    made = table_of(texts, dict.fromkeys(numbers, 0), [row[: len(texts) + len(numbers)] for row in rows])
    frame = made.frame.astype(dict.fromkeys(numbers, float))
    if last:
        frame[last] = [str(row[-1]) for row in rows]
    return made._replace(frame=frame)
