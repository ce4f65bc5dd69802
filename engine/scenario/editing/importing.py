"""Rows from a file, merged into a scenario's tables."""

from collections.abc import Collection
from typing import NamedTuple

from engine.scenario.editing.edits import cells_of, edit_rows, in_order
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.sheets import RECORDS, Row, Rows, Sheets, flat_columns, keyed


class Imported(NamedTuple):
    """`counts` says what became of each table's rows, and `risks` what else goes with those that are deleted."""

    sheets: Sheets
    counts: dict[str, str]
    risks: list[str]


def imported(sheets: Sheets, reading: Reading, *, keep_others: bool) -> Imported:
    """A file may bring rows of further tables with it, as a sheet of sites does its yields. They replace no table."""
    risks: list[str] = []
    counts, has_across = {}, any(reading.across.values())
    for table, new in reading.sheets.items():
        before = {key: cells_of(row) for key, row in sheets[table].items()}
        is_added = keep_others or table not in reading.across
        after = imported_rows(sheets, table, new, reading.fields[table] if is_added else None)
        if table == "yields" and has_across:  # a row of the file has all of its site's assortments
            pairs = {(row.get("site"), row.get("assortment")) for row in new.values()}
            sites = {site for site, _ in pairs}
            stays = (
                k for k, r in after.items() if r.get("site") not in sites or (r["site"], r.get("assortment")) in pairs
            )
            after = {key: after[key] for key in stays}
        risks += (held := edit_rows(sheets, table, before, after).held)
        sheets = in_order(edit_rows(sheets, table, before, after, held).sheets, table, list(after))
        changed = sum(key in before and row != before[key] for key, row in after.items())
        added, deleted = len(after.keys() - before.keys()), len(before.keys() - after.keys())
        counts[table] = f"{added:,} added, {changed:,} changed, {deleted:,} deleted"
    return Imported(sheets, counts, risks)


def imported_rows(sheets: Sheets, table: str, new: Rows, only: Collection[str] | None = None) -> Rows:
    """A table after an import. A row that is named as an old one takes its place.

    With `only`, the fields that the file has, all other fields and rows stay.
    """
    old = {key: cells_of(row) for key, row in sheets[table].items()}
    buys = {row.get("id"): row.get("product", "") for row in sheets["customers"].values()}

    def identity(row: Row) -> tuple[object, ...]:
        if table == "demand":
            row = {"product": buys.get(row.get("customer"), "")} | row
        return tuple(row.get(name) for name in RECORDS[table].KEY)

    free = {identity(row): key for key, row in reversed(old.items())}
    rows = {free.pop(identity(row), key): row for key, row in keyed(new.values()).items()}
    if only is None:
        return rows
    others = [name for name, column in flat_columns(table).items() if column.field.name not in only]
    return old | {key: {n: old[key][n] for n in others if n in old.get(key, ())} | row for key, row in rows.items()}
