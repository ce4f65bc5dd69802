"""The editor of one field, with the periods across.

Unlike the editor of rows, this one has a fixed shape, so it can be given new values. It lays what was typed over them
until they hold the same text, so each typed cell is handed back once as it was typed.
"""

from typing import Any

import pandas as pd
import streamlit as st

from engine.report import sheet_units
from engine.report.style import words
from engine.scenario.editing.by_period import ByPeriod, Line
from engine.scenario.editing.entries import NumberRule, as_text, read_cell
from engine.scenario.files.tabular.numbers import decimal_marks
from engine.scenario.sheets import LISTS, Value, currency_of, flat_columns, tidy
from pages.frame import draw
from pages.frame.state import Change, Input, Session
from pages.views import grid, number_input

_ALL, _SPREAD = "all", "spread"
_PERCENT = NumberRule(high=100, unit="%")


class PeriodGrid(Input):
    def __init__(self, session: Session, data: ByPeriod, lines: list[Line]) -> None:
        super().__init__(grid.UNTOUCHED, self._report)
        self.session, self.scenario, self.data, self.lines = session, session.id, data, lines
        self.currency = currency_of(session.sheets)
        self.typed: dict[tuple[int, str], Any] = {}
        self.spreads: dict[Line, float] = {}  # as typed, for figures that are still to come
        self.refused = ""

    def frame(self) -> pd.DataFrame:
        rows = [self._cells(line) for line in self.lines]
        for (at, name), text in self.typed.items():
            rows[at][name] = text
        frame = pd.DataFrame(rows)
        kind = "boolean" if self.data.column.field.type is bool else "string"
        return frame.astype({name: "string" if name in ("name", "product") else kind for name in frame})

    def _cells(self, line: Line) -> dict[str, Any]:
        figures = [self._shown(self.data.figure(line, period)) for period in self.data.periods]
        cells = {"name": line[0], "product": line[1], _ALL: figures[0] if len(set(figures)) == 1 else self._shown(None)}
        if self.data.column.corner:
            spread = self._spread(line)
            cells[_SPREAD] = "varies" if spread is None else f"{100 * spread:g}" if spread else None
        return cells | {str(at): figure for at, figure in enumerate(figures)}

    def _shown(self, value: Value | None) -> str | bool | None:
        if self.data.column.field.type is bool:
            return value is True
        if self.data.column.field.unit == "share" and isinstance(value, int | float):
            return f"{100 * value:.12g}%"
        return as_text(value) or None

    def _spread(self, line: Line) -> float | None:
        return self.data.spread(line, self.spreads.get(line, 0))

    def _report(self, delta: Any) -> None:
        typed = {(int(at), name): text for at, row in delta["edited_rows"].items() for name, text in row.items()}
        changed = {cell: text for cell, text in typed.items() if cell not in self.typed or self.typed[cell] != text}
        marks = decimal_marks(text for text in changed.values() if isinstance(text, str))
        self.typed, self.refused = typed, "" if changed else self.refused
        read = {cell: self._read(*cell, text, marks) for cell, text in changed.items()}
        self._enter({cell: values[0] for cell, values in read.items() if len(values) == 1})
        if doubts := {cell: values for cell, values in read.items() if len(values) > 1}:
            number_input.ask(self.session, changed, doubts, self._enter)

    def _read(self, at: int, name: str, text: Any, marks: set[str]) -> list[Value | None]:
        """As `read_cell`, or nothing for a percentage that is refused."""
        if not isinstance(text, str) or not text.strip():
            return [True if text is True else None]
        if name != _SPREAD and self.data.column.field.unit != "share":
            return read_cell(text, self.data.column, marks, self.currency)
        if text == "varies":
            return []
        percent = _PERCENT.read(text.strip("±+-/% ") or "0" if name == _SPREAD else text, marks).value
        if percent is None:
            self.refused = f"“{text}” is not a percentage from 0 to 100, so {self.lines[at][0]} is as it was."
            return []
        is_share = name != _SPREAD and "%" not in text and percent <= 1
        return [percent if is_share else tidy(round(percent / 100, 14))]

    def _enter(self, values: dict[tuple[int, str], Value | None]) -> None:
        data, before = self.data, dict(self.data.rows)
        for (at, name), value in sorted(values.items(), key=lambda item: item[0][1].isdigit()):
            line = self.lines[at]
            if name == _SPREAD:
                self.spreads[line] = float(value or 0)
                data.widen(line, self.spreads[line])
            elif name == _ALL or name.isdigit():
                periods = data.periods if name == _ALL else [data.periods[int(name)]]
                data.enter(line, periods, value, self._spread(line) if data.column.corner else None)
        if data.rows != before:
            self.session.edit(Change(self.scenario, data.table, before, dict(data.rows)))


def show(session: Session, data: ByPeriod) -> None:
    table, column = data.table, data.column
    left_out = grid.not_found({str(at): {"a": a, "b": b} for at, (a, b) in enumerate(data.lines)}, session.search)
    lines = [line for at, line in enumerate(data.lines) if str(at) not in left_out]
    editor = session.inputs.get(name := f"{table} by period")
    if not (
        isinstance(editor, PeriodGrid)
        and editor.key in st.session_state
        and (editor.lines, editor.data.periods, editor.data.column) == (lines, data.periods, column)
    ):
        session.add(name, editor := PeriodGrid(session, data, lines))
    if not (session.unsaved or session.questions):
        editor.data = data
    with st.container(key=f"grid-{table}"):
        if lines and data.periods:
            config = _config(session, editor)
            st.data_editor(editor.frame(), key=editor.key, column_config=config, **grid.look(len(lines)))
        if left_out:
            draw.text(f"{len(lines):,} of {len(data.lines):,} rows match “{session.search}”.", "note")
        if data.strays:
            draw.text("Some rows have an unknown or repeated name. They show only in the list.", "note")
        if column.name == "share" and (closed := sum(row.get("road_closed") is True for row in data.rows.values())):
            draw.text(f"Choose “Road closed” to see {words.count(closed, 'road closure')}.", "note")
        if editor.refused:
            draw.notice("warning", editor.refused)


def view_key(session: Session, table: str) -> str:
    """That of the control which chooses a field to show by period, or the list."""
    return f"view {table} {session.id}"


def _config(session: Session, editor: PeriodGrid) -> dict[str, Any]:
    data, config = editor.data, st.column_config
    column, owner = data.column, flat_columns(data.table)[LISTS[data.table].KEY[0]]
    unit = sheet_units.of_columns(session.sheets, data.table, {column.name: column})[column.name]
    blank = {"quantity": "Blank means no demand.", "share": "Blank means 100%."}.get(column.name)
    help = f"{column.field.help} {blank}" if blank else column.help

    def figures(label: str, help: str, width: int) -> Any:
        if column.field.type is bool:
            return config.CheckboxColumn(label, help=help, width=width)
        return config.TextColumn(label, help=help, width=width, alignment="right")

    every = "All periods" + (f" ({unit})" if unit not in ("", "share") else "")
    widest = max(len(as_text(data.figure(line, period))) for line in editor.lines for period in data.periods)
    return {
        "name": config.TextColumn(owner.label, disabled=True, pinned=True),
        "product": config.TextColumn("Product", disabled=True) if len(dict(data.lines)) < len(data.lines) else None,
        _ALL: figures(every, f"One figure here fills the row. {help}", 22 + 6 * len(every)),
        _SPREAD: config.TextColumn(
            "± %",
            help="How far each figure may lie either way. The list has every range in full.",
            width=56,
            alignment="right",
        ),
    } | {str(at): figures(p, help, min(7 * max(len(p) + 5, widest + 3), 200)) for at, p in enumerate(data.periods)}
