"""Rows from a file, merged into a scenario's tables. Only what the file says is changed."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from engine.scenario import limits
from engine.scenario.editing.differences import Difference
from engine.scenario.editing.edits import edit_rows, in_order
from engine.scenario.editing.ranges import with_figure
from engine.scenario.editing.references import cells_of
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.lookalikes import folded
from engine.scenario.problems import Problem, shown
from engine.scenario.sheets import (
    CORNERS,
    LISTS,
    Row,
    Rows,
    Sheets,
    cell_text,
    flat_columns,
    likely,
    row_name,
    shapes_of,
    sheet_of,
    sheet_title,
    with_shapes,
)


@dataclass
class Imported:
    """A scenario after an import. `risks` says what is deleted besides the rows that the user chose to replace."""

    sheets: Sheets
    counts: dict[str, str] = field(default_factory=dict)  # of each table's added, changed and deleted rows
    changes: list[Difference] = field(default_factory=list)
    risks: list[str] = field(default_factory=list)
    file_rows: dict[str, int] = field(default_factory=dict)  # for a row's key, its number among those that were read

    def placed(self, problems: Iterable[Problem], reading: Reading) -> list[Problem]:
        """Those about a row that came from the file get their cell in it."""
        keys = {table: dict(enumerate(self.sheets[table], 1)) for table in self.counts}

        def cell(problem: Problem) -> str | None:
            number = self.file_rows.get(keys.get(sheet_of(problem), {}).get(problem.row or 0, ""))
            return reading.place(sheet_of(problem), number, problem.field) if number else None

        return [replace(problem, cell=cell(problem)) for problem in problems]


def imported(sheets: Sheets, reading: Reading, *, keep_others: bool = True, clear_blanks: bool = False) -> Imported:
    """A row with the key of a stored one updates it. Without `keep_others`, rows that the file lacks are deleted.

    A file may bring rows of further tables with it, as a sheet of sites does its yields. They replace no table.
    """
    result = Imported(sheets)
    for name, new in reading.sheets.items():
        table = _Table(result.sheets, name)
        cleared = reading.fields[name] - set(LISTS[name].KEY) if clear_blanks else set()
        rows = table.updated(new, cleared)
        result.file_rows |= {key: number for number, key in enumerate(rows, 1)}
        blank = [key for key in table.blank_across(reading) if key not in rows]
        rows |= {key: _merged(name, table.rows[key], {}, cleared) for key in blank}
        after = table.rows | rows if keep_others or name not in reading.layouts else rows
        gone = {key for key in blank if clear_blanks and _is_emptied(name, after[key])}
        after = {key: row for key, row in after.items() if key not in gone}
        if name == "yields" and any(reading.across.values()):
            after = _without_displaced_yields(after, rows.keys() - blank, result.risks)
        result.risks += (held := edit_rows(result.sheets, name, table.rows, after).held)
        result.sheets = in_order(edit_rows(result.sheets, name, table.rows, after, held).sheets, name, list(after))
        result.changes += _changes(name, table.rows, after)
        result.counts[name] = _counts(table.rows, after)
    if reading.polygons:
        _keep_polygons(result, reading.polygons)
    return result


def _keep_polygons(result: Imported, polygons: Mapping[str, Any]) -> None:
    """Where the stored ones leave too little room, all are simplified together."""
    from engine.scenario.files.layers.simplify import site_shapes, stored_polygons  # slow to import

    old = shapes_of(result.sheets)
    others = [name for name in old.sites if name not in polygons]
    room = limits.SITE_SHAPES - sum(len(old.sites[name]) for name in others)
    new = site_shapes(polygons, room) if room > limits.SITE_SHAPES / 2 else {}
    if not (new := new or site_shapes(stored_polygons(old, others) | dict(polygons))):
        result.risks.append("The polygons are too many to keep, so these stands are drawn as points.")
    result.sheets = with_shapes(result.sheets, new)
    if changed := sum(old.sites.get(name) != text for name, text in new.items() if name in polygons):
        result.counts["sites"] += f", {changed:,} with a new polygon"
        result.changes.append(Difference(sheet_title("sites"), f"{changed:,} of them", "Polygon", "", "new"))


def missing_keys(reading: Reading, table: str) -> list[str]:
    """The fields that tell the table's rows apart, and that the file has no column for."""
    layout = reading.layouts[table]
    has = {match.column.name for match in layout.found.values()}
    has |= {layout.header.across.field} if layout.header.across else set()
    return [name for name in LISTS[table].KEY if flat_columns(table)[name].required and name not in has]


class _Table:
    """A stored table, whose rows are found by their key fields."""

    def __init__(self, sheets: Sheets, name: str) -> None:
        self.name, self.rows = name, {key: cells_of(row) for key, row in sheets[name].items()}
        self._buys = {row.get("id"): row.get("product") for row in sheets["customers"].values()}

    def updated(self, new: Rows, cleared: Collection[str]) -> Rows:
        """The file's rows, each merged into the stored one that it names and under that one's key."""
        free = {self._identity(row): key for key, row in reversed(self.rows.items())}
        keys = (free.pop(self._identity(row), key) for key, row in new.items())
        return {
            key: _merged(self.name, self.rows[key], row, cleared) if key in self.rows else row
            for key, row in zip(keys, new.values(), strict=True)
        }

    def blank_across(self, reading: Reading) -> Iterator[str]:
        """The keys of the rows that have a cell in a file with names across, be it blank or not."""
        layout = reading.layouts.get(self.name)
        if not layout or not (across := layout.header.across) or across.table != self.name:
            return
        record, names = LISTS[self.name], {match.across for match in layout.found.values()}
        down = {at: match.column.name for at, match in layout.found.items() if match.column.name in record.KEY}
        lines = {
            self._identity({name: cells[at].text for at, name in down.items() if at in cells}, loosely=True)
            for cells in layout.body.values()
        }
        is_symmetric = record.REFERS[across.down] == record.REFERS[across.field]  # as lanes are
        for key, row in self.rows.items():
            turned = row | {across.down: row.get(across.field, ""), across.field: row.get(across.down, "")}
            for own in (row, turned) if is_symmetric else (row,):
                line = {name: value for name, value in own.items() if name != across.field}
                if own.get(across.field) in names and self._identity(line, loosely=True) in lines:
                    yield key

    def _identity(self, row: Row, *, loosely: bool = False) -> tuple[str, ...]:
        """A row of demand means the same with its customer's own product as with none."""
        is_implied = self.name == "demand" and row.get("product") == self._buys.get(row.get("customer"))
        texts = ("" if is_implied and name == "product" else cell_text(row.get(name)) for name in LISTS[self.name].KEY)
        return tuple(map(folded, texts) if loosely else texts)


def _merged(table: str, old: Row, new: Row, cleared: Collection[str]) -> Row:
    """A blank keeps its value unless its column is `cleared`, and a range follows its figure."""
    columns = flat_columns(table)
    given = {columns[name].field.name for name in new}
    blanks = set(cleared) - given - new.keys()
    row = {name: value for name, value in old.items() if blanks.isdisjoint((name, columns[name].field.name))}
    for name in (name for name in given if columns[name].corner):
        figure = new.get(name, likely(row, name))
        if figure is not None and figure != row.get(name):
            row = with_figure(row, name, figure)
        corners = [(row | new).get(name + suffix) for suffix in CORNERS]
        numbers = [corner for corner in corners if isinstance(corner, int | float)]
        if name in new and numbers != sorted(numbers):  # the file's own range leaves no room for the old one
            row = with_figure(row, name, None)
    return row | new


def _is_emptied(table: str, row: Row) -> bool:
    required = {name for name, column in flat_columns(table).items() if column.required}
    return row.keys() <= set(LISTS[table].KEY) or not required <= row.keys()


def _without_displaced_yields(yields: Rows, given: Collection[str], risks: list[str]) -> Rows:
    """Where the file's shares make up a site's whole cut, its other assortments get none. A stock of them stays."""
    totals: dict[object, float] = defaultdict(float)
    for row in (yields[key] for key in given):
        totals[row.get("site")] += share if isinstance(share := row.get("share"), int | float) else 0
    kept = dict(yields)
    for key, row in yields.items():
        if key not in given and row.get("share") and math.isclose(totals[row.get("site")], 1, abs_tol=0.02):
            site, assortment = shown(row.get("site")), shown(row.get("assortment"))
            risks.append(f"The file's assortments make up the whole cut of {site}, so it yields no more {assortment}.")
            if row.get("opening_stock"):
                kept[key] = row | {"share": 0}
            else:
                del kept[key]
    return kept


def _changes(table: str, before: Rows, after: Rows) -> Iterator[Difference]:
    """Each changed value, and then the deleted and the added rows."""
    title = sheet_title(table)
    for key in (key for key in after if key in before and after[key] != before[key]):
        for name, column in flat_columns(table).items():
            if (old := before[key].get(name)) != (new := after[key].get(name)):
                yield Difference(title, row_name(table, after[key]), column.label, cell_text(old), cell_text(new))
    for rows, others, states in ((before, after, ("there", "deleted")), (after, before, ("not there", "added"))):
        yield from (Difference(title, row_name(table, rows[key]), "", *states) for key in rows if key not in others)


def _counts(before: Rows, after: Rows) -> str:
    changed = sum(key in before and row != before[key] for key, row in after.items())
    added, deleted = len(after.keys() - before.keys()), len(before.keys() - after.keys())
    return f"{added:,} added, {changed:,} changed, {deleted:,} deleted"
