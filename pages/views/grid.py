"""One table's editor.

`st.data_editor` reports all its changes since it was made, and forgets them when its data or columns change, along with
the cell that is being typed. So it keeps the frame that it began with while its user is at work in it, and each report
is compared with the one before. Numbers are edited as text, so that a typing slip is kept and named instead of dropped.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from engine.report import sheet_units
from engine.report.style import words
from engine.scenario import Problem
from engine.scenario.cargoes import BYPRODUCT, STANDARD_PRODUCTS, WOOD
from engine.scenario.editing.entries import as_text, read_cell
from engine.scenario.editing.ranges import has_range, with_figure
from engine.scenario.editing.references import cells_of
from engine.scenario.files.tabular.numbers import decimal_marks
from engine.scenario.sheets import (
    LISTS,
    Flat,
    Row,
    Rows,
    Sheets,
    Value,
    choices_for,
    currency_of,
    flat_columns,
    likely,
    names_in,
)
from pages.frame import draw
from pages.frame.state import Change, Input, Session
from pages.views import folding, number_input

LONG = 30  # a table with more rows can be searched
_ROW_HEIGHT, _MOST_ROWS = 30, 12
UNTOUCHED: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}

Typed = dict[str, Any]


class Start(NamedTuple):
    """What an editor was made from."""

    version: int
    unfolded: list[str]
    search: str


class Grid(Input):
    """`typed` has its cells as they are on screen, and `saved` the rows that they stand for."""

    def __init__(self, session: Session, table: str, start: Start | None = None) -> None:
        super().__init__(UNTOUCHED, self._report)
        self.session, self.scenario, self.table = session, session.id, table
        self.start = start or Start(session.head.number, sorted(session.unfolded), session.search)
        sheets = session.workspace.scenarios.content(session.id, self.start.version).sheets
        self.columns, self.currency = flat_columns(table), currency_of(sheets)
        self.rows = {key: cells_of(row) for key, row in sheets[table].items()}
        self.left_out = {key: self.rows[key] for key in not_found(self.rows, self.start.search)}
        self.saved = {key: row for key, row in self.rows.items() if key not in self.left_out}
        self.choices, self.labels = _choices(sheets, table), _labels(sheets, table, self.start.unfolded)
        self.is_plain = folding.ranges(table) not in self.start.unfolded
        self.typed = self.first = {key: self._cells(row) for key, row in self.saved.items()}
        self.added: dict[str, Typed] = {}
        self.count = 0  # of the rows that were ever added
        self.understood: list[str] = []  # the latest numbers that are stored otherwise than they were typed
        self.has_asked = False  # about a number, so that its cell shows neither answer
        kinds = {name: "boolean" if c.field.type is bool else "string" for name, c in self.columns.items()}
        self.frame = pd.DataFrame(list(self.first.values()), columns=list(kinds)).astype(kinds)
        numbers = [number for number, key in enumerate(self.rows, 1) if key in self.first]
        self.frame.insert(0, "row", pd.Series(numbers, dtype="string"))
        width = max(44, 20 + 8 * len(str(len(self.rows))))
        self.config = {"row": st.column_config.TextColumn("#", disabled=True, pinned=True, width=width, default="new")}
        self.config |= {name: self._column(column) for name, column in self.columns.items()}

    def remembered(self) -> dict[str, Any]:
        saved = {key: row for key, row in self.saved.items() if row != self.rows.get(key)}
        progress = {"seen": dict(self.seen), "added": list(self.added), "count": self.count, "saved": saved}
        return {"key": self.key, "start": self.start} | progress

    @classmethod
    def recalled(cls, session: Session, table: str, earlier: dict[str, Any]) -> "Grid":
        grid, seen = cls(session, table, Start(*earlier["start"])), earlier["seen"]
        grid.key, grid.count = earlier["key"], earlier["count"]
        grid.seen = seen | {"edited_rows": {int(at): row for at, row in seen["edited_rows"].items()}}
        grid.added = dict(zip(earlier["added"], seen["added_rows"], strict=True))
        grid.typed = grid._on_screen(grid.seen)
        grid.saved = {key: row for key, row in (grid.saved | earlier["saved"]).items() if key in grid.typed}
        return grid

    def stored(self) -> Rows:
        """Its rows as they are in the workspace now."""
        return {key: cells_of(row) for key, row in self.session.sheets[self.table].items() if key not in self.left_out}

    def _cells(self, row: Row) -> Typed:
        if self.table == "products":
            row = row | {"unit": sheet_units.of_product(row)}
        if self.is_plain:
            row = row | {n: v for n, c in self.columns.items() if c.corner and (v := likely(row, n)) is not None}
        return {name: _shown(row.get(name), column) for name, column in self.columns.items()}

    def _column(self, column: Flat) -> Any:
        label, config = self.labels.get(column.name, column.label), st.column_config
        help = replace(column, corner="").help if self.is_plain else column.help
        common: dict[str, Any] = {"help": help, "pinned": column.name == LISTS[self.table].KEY[0]}
        if column.field.type is bool:
            return config.CheckboxColumn(label, **common)
        if column.name in self.choices:  # a value that is not among the options would show as blank
            entered = (str(row[column.name]) for row in self.saved.values() if column.name in row)
            return config.SelectboxColumn(
                label, options=dict.fromkeys((*self.choices[column.name], *entered)), **common
            )
        return config.TextColumn(label, alignment="right" if column.is_number else "left", **common)

    def _on_screen(self, delta: Any) -> dict[str, Typed]:
        deleted, edited = set(delta["deleted_rows"]), delta["edited_rows"]
        rows = enumerate(self.first.items())
        return {key: row | dict(edited.get(at, {})) for at, (key, row) in rows if at not in deleted} | self.added

    def _report(self, delta: Any) -> None:
        self.session.last_edited = self.table
        self._note_added([dict(row) for row in delta["added_rows"]])
        typed = self._on_screen(delta)
        changed = {
            (key, name): "" if row.get(name) is None else str(row[name])
            for key, row in typed.items()
            if row != (old := self.typed.get(key, {}))
            for name in self.columns
            if row.get(name) != old.get(name)
        }
        self.typed = typed
        marks = decimal_marks(text for (_, name), text in changed.items() if self.columns[name].is_number)
        read = {cell: read_cell(text, self.columns[cell[1]], marks, self.currency) for cell, text in changed.items()}
        sure = {cell: values[0] for cell, values in read.items() if len(values) == 1}
        self._enter(sure)
        self.understood = [
            f"“{changed[cell]}” as {as_text(value) or 'a blank'}"
            for cell, value in sure.items()
            if self.columns[cell[1]].is_number and "".join(changed[cell].split()) != "".join(as_text(value).split())
        ]
        if doubts := {cell: values for cell, values in read.items() if cell not in sure}:
            self.has_asked = True
            number_input.ask(self.session, changed, doubts, self._enter)

    def _note_added(self, rows: list[Typed]) -> None:
        """Added rows are reported by position, so after a deletion they are known by their content."""
        keys = list(self.added)
        for at, row in enumerate(rows):
            while len(keys) > len(rows) and self.added[keys[at]] != row:
                del keys[at]
        while len(keys) < len(rows):
            self.count += 1
            keys.append(f"{self.key}-{self.count}")
        self.added = dict(zip(keys, rows, strict=False))

    def _enter(self, values: dict[tuple[str, str], Value | None]) -> None:
        after = {key: dict(self.saved.get(key, {})) for key in self.typed}
        for (key, name), value in values.items():
            if key not in after:
                continue
            if self.is_plain and self.columns[name].corner:
                after[key] = with_figure(after[key], name, value)
            elif value is None:
                after[key].pop(name, None)
            else:
                after[key][name] = value
        after = {key: row for key, row in after.items() if row or key in self.saved}
        if after != self.saved:
            self.session.edit(Change(self.scenario, self.table, self.left_out | self.saved, self.left_out | after))
        self.saved = after


def show(session: Session, table: str) -> None:
    grid = session.inputs.get(table)
    if earlier := session.recalled(table):
        grid = Grid.recalled(session, table, earlier)
    elif not isinstance(grid, Grid) or grid.key not in st.session_state:
        grid = Grid(session, table)
    sheets, waiting = session.sheets, session.unsaved or session.questions or earlier
    stale = grid.saved != grid.stored() or (list(grid.saved) != list(grid.stored()) and not grid.added)
    stale = stale or (grid.choices, grid.currency) != (_choices(sheets, table), currency_of(sheets))
    reshaped = (grid.labels, grid.start.search) != (_labels(sheets, table, session.unfolded), session.search)
    # A new editor would swallow what is being typed, so it waits until its user presses a button or goes elsewhere.
    has_left = session.last_edited != table and (stale or reshaped)
    if not waiting and (grid.has_asked or has_left):
        grid, stale = Grid(session, table), False
    session.inputs[table] = grid
    with st.container(key=f"grid-{table}"):
        st.data_editor(
            grid.frame,
            key=grid.key,
            column_config=grid.config,
            column_order=["row", *grid.labels],
            num_rows="dynamic",
            **look(len(grid.frame)),
        )
        if grid.understood:
            draw.text(f"Read {words.some(grid.understood)}.", "note")
        if grid.is_plain and (ranged := sum(any(has_range(r, f) for f in grid.labels) for r in grid.saved.values())):
            draw.text(f"{words.count(ranged, 'row')} with a range, which follows its figure in proportion.", "note")
        if grid.left_out:
            draw.text(
                f"{len(grid.saved):,} of {len(session.sheets[table]):,} rows match “{grid.start.search}”.", "note"
            )
        versions = range(grid.start.version + 1, session.head.number + 1)
        if stale and not waiting and all((session.id, number) in session.mine for number in versions):
            st.button("Update this table's names", key=f"refresh {table}", on_click=session.later(lambda: None))
        elif stale and not waiting:
            with draw.row():
                draw.notice("info", "Someone else has changed this table.", "Your edits and theirs are all saved.")
                st.button("Show their changes", key=f"refresh {table}", on_click=session.later(lambda: None))


def as_numbered(session: Session, problem: Problem) -> Problem:
    """With its row's number on screen, which stays as it is when a row above it is deleted."""
    grid = session.inputs.get(problem.table or "")
    if not (isinstance(grid, Grid) and problem.row):
        return problem
    key = list(session.sheets[grid.table])[problem.row - 1]
    keys = [*grid.rows, *grid.added]
    return replace(problem, row=keys.index(key) + 1) if key in keys else problem


def look(rows: int) -> dict[str, Any]:
    height = _ROW_HEIGHT * (_MOST_ROWS + 2) if rows > _MOST_ROWS else "auto"
    return {"hide_index": True, "row_height": _ROW_HEIGHT, "height": height, "placeholder": ""}


def not_found(rows: Rows, search: str) -> set[str]:
    """The rows of a long table that a search leaves out. A whole name finds no longer names that hold it."""
    wanted = search.strip().casefold()
    if not wanted or len(rows) <= LONG:
        return set()
    texts = {key: [cell.casefold() for cell in row.values() if isinstance(cell, str)] for key, row in rows.items()}
    whole = {key for key, cells in texts.items() if wanted in cells}
    return rows.keys() - (whole or {key for key, cells in texts.items() if any(wanted in cell for cell in cells)})


def _labels(sheets: Sheets, table: str, unfolded: Collection[str]) -> dict[str, str]:
    """The headings of the columns that are not folded away."""
    shown = folding.columns(table, unfolded)
    units = sheet_units.of_columns(sheets, table, shown)
    return {
        name: column.label if units[name] in ("", column.label.lower()) else f"{column.label} ({units[name]})"
        for name, column in shown.items()
    }


def _choices(sheets: Sheets, table: str) -> dict[str, list[str]]:
    fixed = {name: list(column.field.choices) for name, column in flat_columns(table).items() if column.field.choices}
    return {name: _names(sheets, table, name) for name in LISTS[table].REFERS} | fixed


def _names(sheets: Sheets, table: str, field: str) -> list[str]:
    """A product that has no price yet is offered last, and its error then says where to add it."""
    names, assortments = choices_for(sheets, table, field), names_in(sheets, "assortments")
    as_it_is = [*assortments, *WOOD, BYPRODUCT]
    if field == "product":
        names = list(dict.fromkeys((*names, *STANDARD_PRODUCTS, *as_it_is)))
    barred = {"trucks": assortments, "plants": as_it_is}.get(table, [])
    return [name for name in names if name not in barred]


def _shown(value: Any, column: Flat) -> str | bool | None:
    value = column.field.default if value is None else value
    if column.field.type is bool:
        return value if isinstance(value, bool) else None
    return as_text(value) or None
