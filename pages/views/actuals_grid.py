"""A table of planned figures, with a column in which the actual ones are typed and saved."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from engine.meeting import actuals
from engine.scenario.editing.entries import as_text
from engine.scenario.files.tabular.numbers import decimal_marks
from engine.scenario.sheets import Row, single
from pages.frame.state import Change, Input, Session
from pages.views import grid

_ACTUAL = "actual"
_MOST_ROWS, _ROW_HEIGHT = 7, 30


class ActualsGrid(Input):
    """The editor keeps the texts that it began with, and each of its reports is compared with the one before."""

    def __init__(self, session: Session, cells: list[str]) -> None:
        super().__init__(grid.UNTOUCHED, self._report)
        self.session, self.scenario, self.cells = session, session.id, cells
        self.saved = _stored(session, cells)
        self.first = self.typed = [as_text(self.saved.get(cell)) for cell in cells]

    def remembered(self) -> dict[str, Any]:
        first = {cell: text for cell, text in zip(self.cells, self.first, strict=True) if text}
        return {"key": self.key, "first": first, "seen": dict(self.seen)}

    @classmethod
    def recalled(cls, session: Session, cells: list[str], earlier: dict[str, Any]) -> "ActualsGrid":
        editor, seen = cls(session, cells), earlier["seen"]
        editor.key, editor.first = earlier["key"], [earlier["first"].get(cell, "") for cell in cells]
        editor.seen = seen | {"edited_rows": {int(at): row for at, row in seen["edited_rows"].items()}}
        editor.typed = editor._on_screen(editor.seen)
        return editor

    def shows(self, stored: Row) -> bool:
        pairs = zip(self.cells, self.typed, strict=True)
        return all("".join(text.split()) == "".join(as_text(stored.get(cell)).split()) for cell, text in pairs)

    def _on_screen(self, delta: Any) -> list[str]:
        edited = {int(at): (row[_ACTUAL] or "").strip() for at, row in delta["edited_rows"].items() if _ACTUAL in row}
        return [edited.get(at, text) for at, text in enumerate(self.first)]

    def _report(self, delta: Any) -> None:
        """A text that is not one number is saved as it is, so that the slip is named instead of dropped."""
        typed = self._on_screen(delta)
        changed = {cell: new for cell, old, new in zip(self.cells, self.typed, typed, strict=True) if new != old}
        after, marks = dict(self.saved), decimal_marks(changed.values())
        for cell, text in changed.items():
            value = actuals.FIGURE.read(text, marks).value
            after[cell] = text if value is None else value
        after = {cell: value for cell, value in after.items() if value != ""}
        if after != self.saved:
            self.session.edit(Change(self.scenario, actuals.SHEET, {"": self.saved}, {"": after}))
        self.typed, self.saved = typed, after


def show(
    session: Session,
    table: str,
    headings: Sequence[str],
    rows: Mapping[str, Sequence[str | float]],
    actual: str = "Actual (m³)",
    digits: int = 0,
) -> None:
    """`rows` are by the name of their saved cell. `actual` is the heading of the last column."""
    cells, editor = list(rows), session.inputs.get(table)
    if earlier := session.recalled(table):
        editor = session.inputs[table] = ActualsGrid.recalled(session, cells, earlier)
    elif not (
        isinstance(editor, ActualsGrid)
        and editor.key in st.session_state
        and editor.cells == cells
        and (session.unsaved or session.questions or editor.shows(_stored(session, cells)))
    ):
        editor = session.inputs[table] = ActualsGrid(session, cells)
    frame = pd.DataFrame(list(rows.values()), columns=list(headings))
    number = st.column_config.NumberColumn(format=f"%,.{digits}f")
    config = {str(name): number for name in frame.select_dtypes("number")}
    frame[_ACTUAL] = pd.Series([text or None for text in editor.first], dtype="string")
    with st.container(key=f"grid-{table}"):
        st.data_editor(
            frame,
            key=editor.key,
            column_config=config | {_ACTUAL: st.column_config.TextColumn(actual, alignment="right")},
            disabled=headings,
            hide_index=True,
            placeholder="as planned",
            row_height=_ROW_HEIGHT,
            height=_ROW_HEIGHT * (_MOST_ROWS + 2) if len(rows) > _MOST_ROWS else "auto",
        )


def _stored(session: Session, cells: list[str]) -> Row:
    entered = single(session.sheets, actuals.SHEET)
    return {cell: entered[cell] for cell in cells if cell in entered}
