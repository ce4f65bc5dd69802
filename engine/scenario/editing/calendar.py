"""Periods made in one step, such as twelve months from May 2027."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from engine.scenario import dates
from engine.scenario.editing.edits import Edit, edit_rows, in_order
from engine.scenario.editing.references import cells_of
from engine.scenario.sheets import RECORDS, Row, Rows, Sheets, flat_columns, keyed, names_in, sheet_title, single

IN_A_YEAR = {"months": 12, "weeks": 52, "quarters": 4, "years": 1}
_NAMED_LIKE = {
    "weeks": r".*\b(w|wk|week) ?\d+\b.*",
    "quarters": r".*\b(q|quarter) ?\d+\b.*",
    "months": r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*(\d{4})?|month ?\d+|\d{4}-(0\d|1[0-2])",
    "years": r"\d{4}|year ?\d+",
}


def period_names(length: str, start: date, count: int) -> list[str]:
    """From the one that holds `start`. Weeks are ISO's."""
    if length == "weeks":
        return [f"{start + timedelta(weeks=n):%G-W%V}" for n in range(count)]
    months = (divmod(12 * start.year + start.month - 1 + n * 12 // IN_A_YEAR[length], 12) for n in range(count))
    form = {"months": "{day:%b %Y}", "quarters": "Q{quarter} {day:%Y}", "years": "{day:%Y}"}[length]
    return [form.format(day=date(year, month + 1, 1), quarter=month // 3 + 1) for year, month in months]


def with_periods(sheets: Sheets, names: Sequence[str], accepted: Sequence[str] = ()) -> Edit:
    """A period that keeps its name keeps its rows. Where none does, they hand their rows on in order.

    No figure is converted, so the edit is held unless the old periods are known to be as long as the new.
    Names that state their dates set the scenario's.
    """
    before = {key: cells_of(row) for key, row in sheets["periods"].items()}
    keys, risks = {row.get("period"): key for key, row in before.items()}, []
    if keys.keys().isdisjoint(names):
        keys, risks = dict(zip(names, before, strict=False)), list(_unconverted(sheets, names))
    after: Rows = {keys.get(row["period"], key): row for key, row in keyed({"period": name} for name in names).items()}
    edit = edit_rows(sheets, "periods", before, after, accepted)
    if held := (*(risk for risk in risks if risk not in accepted), *edit.held):
        return Edit(sheets, "", held)
    made = in_order(edit.sheets, "periods", list(after))
    if stated := dates.named(names[0]):
        dated: Row = {"period_length": stated[0], "first_day": stated[1].isoformat()}
        made = made | {"settings": {"": single(made, "settings") | dated}}
    return Edit(made, f"Periods: made {names[0]} to {names[-1]}")


def _length(names: Sequence[str]) -> str | None:
    """What their names tell."""
    lengths = (n for n, form in _NAMED_LIKE.items() if all(re.fullmatch(form, name, re.IGNORECASE) for name in names))
    return next(lengths, None)


def _unconverted(sheets: Sheets, names: Sequence[str]) -> Iterator[str]:
    """The figures that would come to mean something else."""
    old = names_in(sheets, "periods")
    was, length = _length(old), _length(names)
    if not old or (was and was == length):
        return
    lines = []
    for sheet, record in RECORDS.items():
        title, rows, columns = sheet_title(sheet), sheets[sheet].values(), flat_columns(sheet).values()
        dates = [field for field, targets in record.REFERS.items() if "periods" in targets]
        count = sum(sheet == "quotas" or any(field in row for field in dates) for row in rows)  # a blank is all periods
        if count:
            lines.append(f"{title}: {count:,} row{'s' * (count > 1)} would move to the new periods unchanged.")
        rates = (c.field.label for c in columns if "per period" in c.field.unit and any(r.get(c.name) for r in rows))
        if labels := ", ".join(dict.fromkeys(rates)):
            lines.append(f"{title}: {labels} would count per {(length or 'new periods')[:-1]}.")
    if lines:
        change = f"{was.capitalize()} would become {length}" if was and length else "The periods may change in length"
        yield f"{change}, and no figure is converted: what holds for {old[0]} would hold for {names[0]}."
        yield from lines
