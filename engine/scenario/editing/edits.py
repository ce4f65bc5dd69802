"""One person's edit, merged into sheets that someone else may have changed since they saw them."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from engine.scenario.editing.references import References, cells_of, known_as
from engine.scenario.problems import shown
from engine.scenario.sheets import LISTS, RECORDS, Row, Rows, Sheets, cell_text, flat_columns, row_name, sheet_title


class Edit(NamedTuple):
    """`held` says how the edit would overwrite or delete more than was seen. If it does, no part of it is made."""

    sheets: Sheets
    note: str
    held: tuple[str, ...] = ()


def edit_rows(sheets: Sheets, table: str, before: Rows, after: Rows, accepted: Collection[str] = ()) -> Edit:
    """Make the changes that lead from `before` to `after`. `accepted` is what an earlier try was held for."""
    before, after = _under_present_keys(sheets, table, before, after)
    merge = _Merge(sheets, table)
    for key, row in after.items():
        if row != before.get(key):
            merge.change(key, before.get(key), row)
    merge.delete({key: row for key, row in before.items() if key not in after})
    merge.references.follow(merge.sheets, table)
    if held := tuple(risk for risk in merge.risks if risk not in accepted):
        return Edit(sheets, "", held)
    more = f", and {len(merge.notes) - 2:,} more" if len(merge.notes) > 2 else ""
    return Edit(merge.sheets, f"{sheet_title(table)}: {'; '.join(merge.notes[:2])}{more}")


def in_order(sheets: Sheets, table: str, keys: list[str]) -> Sheets:
    """With these rows first, in this order."""
    rows = sheets[table]
    return sheets | {table: {key: rows[key] for key in (*keys, *rows) if key in rows}}


def _under_present_keys(sheets: Sheets, table: str, before: Rows, after: Rows) -> tuple[Rows, Rows]:
    """A row that someone else has added is taken for the row of its name that was seen, or that is being added.

    Replacing a scenario gives every row a new key, and two people who fill one empty cell each add a row for it.
    """
    if table not in LISTS:
        return before, after
    record, now = LISTS[table], sheets[table]
    theirs = {row_name(table, row): key for key, row in now.items() if key not in before and key not in after}
    theirs.pop("", None)
    seen = dict(before)
    if set(record.KEY) <= record.REFERS.keys():
        names = ((key, {n: row[n] for n in record.KEY if n in row}) for key, row in after.items() if key not in before)
        seen |= {key: name for key, name in names if name != after[key] and row_name(table, name) in theirs}
    missing = ((key, row_name(table, row)) for key, row in seen.items() if key not in now)
    keys = {key: theirs.pop(name) for key, name in missing if name in theirs}
    seen = {key: row for key, row in seen.items() if key in before or key in keys}
    return {keys.get(k, k): row for k, row in seen.items()}, {keys.get(k, k): row for k, row in after.items()}


class _Merge:
    """Makes every change, and lists in `risks` those that need asking first."""

    def __init__(self, sheets: Sheets, table: str) -> None:
        self.table, self.references = table, References(sheets)
        self.sheets = {name: dict(rows) for name, rows in sheets.items()}
        self.rows = self.sheets.setdefault(table, {})
        self.notes: list[str] = []
        self.risks: list[str] = []

    def change(self, key: str, old: Row | None, new: Row) -> None:
        now = self.rows.get(key)
        if now is None and key:
            if old is not None:
                self.risks.append(f"Someone else deleted {self._name(old)}. Your change brings it back.")
            self.rows[key] = new
            self.notes.append(f"added {self._name(new)}")
            return
        old, now = old or {}, now or {}
        row = dict(now)
        for name in (name for name in old | new if new.get(name) not in (old.get(name), now.get(name))):
            label = flat_columns(self.table)[name].label if self.table in RECORDS else name
            what = f"{label} of {self._name(now)}" if key else label
            theirs, mine = (shown(cell_text(cells.get(name)) or None) for cells in (now, new))
            if now.get(name) != old.get(name):
                self.risks.append(f"Someone else set {what} to {theirs}. Your change makes it {mine}.")
            row[name] = new.get(name, "")
            self.notes.append(f"{what} from {theirs} to {mine}")
        self.rows[key] = {name: value for name, value in row.items() if value != ""}

    def delete(self, seen: Rows) -> None:
        deleted = {key: self.rows.pop(key) for key in seen if key in self.rows}
        staying = {known_as(self.table, row) for row in self.rows.values()} if deleted else ()
        for key, row in deleted.items():
            if cells_of(row) != seen[key]:
                self.risks.append(f"Someone else changed {self._name(row)}, which you deleted.")
            found = self.references.dependents(self.table, row, staying)
            gone = {(sheet, other) for sheet, other, _ in (each for each in found if not each.is_optional)}
            cleared = [each for each in found if each[:2] not in gone and each.key in self.sheets[each.sheet]]
            for sheet, other, field in cleared:
                self.sheets[sheet][other] = {n: v for n, v in self.sheets[sheet][other].items() if n != field}
            for sheet, other in gone:
                self.sheets[sheet].pop(other, None)
            listed = _counted(sheet for sheet, _ in gone)
            if gone:
                self.risks.append(f"Deleting {self._name(row)} also deletes {listed}.")
            if cleared:
                where = _counted(sheet for sheet, _ in {each[:2] for each in cleared})
                self.risks.append(f"Deleting {self._name(row)} leaves a blank in its place in {where}.")
            self.notes.append(f"deleted {self._name(row)}" + (f" with {listed}" if gone else ""))

    def _name(self, row: Row) -> str:
        return shown(row_name(self.table, row)) or "a row with no name"


def _counted(sheets: Iterable[str]) -> str:
    counts = sorted(Counter(sheet_title(sheet).lower() for sheet in sheets).items())
    return ", ".join(f"{count:,} row{'s' * (count > 1)} of {sheet}" for sheet, count in counts)
