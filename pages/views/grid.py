"""One table's editor.

`st.data_editor` reports all its changes since it was made, and forgets them when its data or columns change. So it
keeps the frame that it began with, and each report is compared with the one before. Numbers are edited as text, so
that a typing slip is kept and named instead of dropped.
"""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from engine.report import sheet_units
from engine.report.style import words
from engine.scenario.cargoes import BYPRODUCT, STANDARD_PRODUCTS, WOOD
from engine.scenario.editing.edits import cells_of
from engine.scenario.editing.ranges import has_range, with_figure
from engine.scenario.files.tabular.numbers import decimal_marks
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.sheets import (
    LISTS,
    Flat,
    Row,
    Rows,
    Sheets,
    Value,
    cell_text,
    choices_for,
    currency_of,
    flat_columns,
    keyed,
    likely,
    names_in,
    tidy,
)
from pages.frame import draw
from pages.frame.state import Change, Input, Session
from pages.views import folding

LONG = 30  # a table with more rows can be searched
_ROW_HEIGHT, _MOST_ROWS, _SPARE_ROWS = 30, 12, 8
UNTOUCHED: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}

Typed = dict[str, Any]


class Grid(Input):
    """The first row that is added finds its number waiting. A second makes a new editor, with `spare` numbered rows."""

    def __init__(self, session: Session, table: str, spare: int = 0) -> None:
        super().__init__(UNTOUCHED, self._report)
        self.session, self.scenario, self.table = session, session.id, table
        self.columns, self.currency = flat_columns(table), currency_of(session.sheets)
        self.search, self.left_out = session.search, not_found(session.sheets[table], session.search)
        self.saved, self.choices = self.stored(), _choices(session.sheets, table)
        self.labels = _labels(session, table)
        self.is_plain = folding.ranges(table) not in session.unfolded
        self.first = {key: self._cells(row) for key, row in self.saved.items()}
        self.first |= {key: {} for key in keyed({} for _ in range(spare))}
        self.typed, self.renumber = self.first, False
        self.added: dict[str, Typed] = {}
        kinds = {name: "boolean" if c.field.type is bool else "string" for name, c in self.columns.items()}
        self.frame = pd.DataFrame(list(self.first.values()), columns=list(kinds)).astype(kinds)
        keys = session.sheets[table] | self.first
        numbers = [number for number, key in enumerate(keys, 1) if key in self.first]
        self.frame.insert(0, "row", pd.Series(numbers, dtype="string"))
        width = max(36, 20 + 8 * len(following := str(len(keys) + 1)))
        self.config = {
            "row": st.column_config.TextColumn("#", disabled=True, pinned=True, width=width, default=following)
        }
        self.config |= {name: self._column(column) for name, column in self.columns.items()}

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

    def _report(self, delta: Any) -> None:
        deleted, edited = set(delta["deleted_rows"]), delta["edited_rows"]
        typed = {
            k: row | dict(edited.get(at, {})) for at, (k, row) in enumerate(self.first.items()) if at not in deleted
        }
        self.added = _with_keys([dict(row) for row in delta["added_rows"]], self.added)
        typed |= self.added
        changed = [
            (key, name, row.get(name))
            for key, row in typed.items()
            if row != (old := self.typed.get(key, {}))
            for name in self.columns
            if row.get(name) != old.get(name)
        ]
        marks = decimal_marks(str(text) for _, name, text in changed if text and self.columns[name].is_number)
        after = {key: dict(self.saved.get(key, {})) for key in typed}
        for key, name, text in changed:
            text = "" if text is None else str(text).strip()
            value = read_value(text, self.columns[name], marks, self.currency).value if text else None
            if self.is_plain and self.columns[name].corner:
                after[key] = with_figure(after[key], name, value)
            elif value is None:
                after[key].pop(name, None)
            else:
                after[key][name] = value
        after = {key: row for key, row in after.items() if row or key in self.saved}
        if after != self.saved:
            self.session.edit(Change(self.scenario, self.table, self.saved, after))
        self.renumber |= not self.typed.keys() <= typed.keys() or len(self.added) > 1
        self.typed, self.saved = typed, after


def show(session: Session, table: str) -> None:
    grid = session.inputs.get(table)
    if not isinstance(grid, Grid) or grid.key not in st.session_state:
        grid = Grid(session, table)
    stale = list(grid.saved.items()) != list(grid.stored().items())
    stale = stale or (grid.choices, grid.currency) != (_choices(session.sheets, table), currency_of(session.sheets))
    reshaped = (grid.labels, grid.search) != (_labels(session, table), session.search)
    waiting = session.unsaved or session.questions
    # A new editor would swallow what is being typed, so a colleague's change waits to be asked for.
    if not waiting and (grid.renumber or ((stale or reshaped) and session.last_edited != table)):
        is_growing = len(grid.added) > 1 and not all(grid.saved.get(key) for key in grid.added)
        grid, stale = Grid(session, table, _SPARE_ROWS if is_growing else 0), False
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
        if grid.is_plain and (ranged := sum(any(has_range(r, f) for f in grid.labels) for r in grid.saved.values())):
            draw.text(f"{words.count(ranged, 'row')} with a range, which follows its figure in proportion.", "note")
        if grid.left_out:
            draw.text(f"{len(grid.saved):,} of {len(session.sheets[table]):,} rows match “{grid.search}”.", "note")
        if stale and not waiting:
            with draw.row():
                draw.notice("info", "Someone else has changed this table.", "Your edits and theirs are all saved.")
                st.button("Show their changes", key=f"refresh {table}", on_click=session.later(lambda: None))


def look(rows: int) -> dict[str, Any]:
    height = _ROW_HEIGHT * (_MOST_ROWS + 2) if rows > _MOST_ROWS else "auto"
    return {"hide_index": True, "row_height": _ROW_HEIGHT, "height": height, "placeholder": ""}


def grouped(value: Value | None) -> str:
    """With thin spaces between a number's thousands: to half of the world, a comma there is a decimal mark."""
    return cell_text(value) if isinstance(value, str | bool | None) else f"{tidy(value):,}".replace(",", "\u202f")


def not_found(rows: Rows, search: str) -> set[str]:
    """The rows of a long table that a search leaves out. A whole name finds no longer names that hold it."""
    wanted = search.strip().casefold()
    if not wanted or len(rows) <= LONG:
        return set()
    texts = {key: [cell.casefold() for cell in row.values() if isinstance(cell, str)] for key, row in rows.items()}
    whole = {key for key, cells in texts.items() if wanted in cells}
    return rows.keys() - (whole or {key for key, cells in texts.items() if any(wanted in cell for cell in cells)})


def _labels(session: Session, table: str) -> dict[str, str]:
    """The headings of the columns that are not folded away."""
    shown = folding.columns(table, session.unfolded)
    units = sheet_units.of_columns(session.sheets, table, shown)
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
    return grouped(value) or None


def _with_keys(rows: list[Typed], earlier: dict[str, Typed]) -> dict[str, Typed]:
    """Added rows are reported by position, so after a deletion they are known by their content."""
    keys = list(earlier)
    for at, row in enumerate(rows):
        while len(keys) > len(rows) and earlier[keys[at]] != row:
            del keys[at]
    return dict(zip((*keys, *keyed({} for _ in rows)), rows, strict=False))
