"""Periods made in one step, such as twelve months from May 2027."""

from collections.abc import Sequence
from datetime import date, timedelta

from engine.scenario.editing.edits import Edit, cells_of, edit_rows, in_order
from engine.scenario.sheets import Rows, Sheets, keyed

IN_A_YEAR = {"months": 12, "weeks": 52, "quarters": 4, "years": 1}


def period_names(length: str, start: date, count: int) -> list[str]:
    """From the one that holds `start`. Weeks are ISO's."""
    if length == "weeks":
        return [f"{start + timedelta(weeks=n):%G-W%V}" for n in range(count)]
    months = (divmod(12 * start.year + start.month - 1 + n * 12 // IN_A_YEAR[length], 12) for n in range(count))
    form = {"months": "{day:%b %Y}", "quarters": "Q{quarter} {day:%Y}", "years": "{day:%Y}"}[length]
    return [form.format(day=date(year, month + 1, 1), quarter=month // 3 + 1) for year, month in months]


def with_periods(sheets: Sheets, names: Sequence[str], accepted: Sequence[str] = ()) -> Edit:
    """A period that keeps its name keeps its rows. Where none does, they hand their rows on in order."""
    before = {key: cells_of(row) for key, row in sheets["periods"].items()}
    keys = {row.get("period"): key for key, row in before.items()}
    if keys.keys().isdisjoint(names):
        keys = dict(zip(names, before, strict=False))
    after: Rows = {keys.get(row["period"], key): row for key, row in keyed({"period": name} for name in names).items()}
    edit = edit_rows(sheets, "periods", before, after, accepted)
    if edit.held:
        return Edit(sheets, "", edit.held)
    return Edit(in_order(edit.sheets, "periods", list(after)), f"Periods: made {names[0]} to {names[-1]}")
