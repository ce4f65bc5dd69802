"""The input for a number. `st.number_input` drops a comma as it is typed, so that 290,5 becomes 2905."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from engine.scenario.editing.entries import Entry, NumberRule, as_text, rule_of, shortened
from engine.scenario.sheets import Flat, Value
from pages.frame import draw
from pages.frame.state import Question, Session

_ANY = NumberRule()
Cell = TypeVar("Cell")
Reading = TypeVar("Reading", bound=Value | None)


def field(
    label: str, value: float | None, key: str, rule: NumberRule = _ANY, *, required: bool = False, **style: Any
) -> Entry:
    """A number in a form, which starts as `value`. It is rewritten as it was understood, or has its fault below it.

    `style` goes to `st.text_input`.
    """
    text = st.session_state.setdefault(key, as_text(value))
    entry = rule.read(text)
    if required and entry == Entry():
        entry = Entry(fault="Enter a number.")
    if entry.value is not None and "".join(text.split()) != "".join(as_text(entry.value).split()):
        st.session_state[key] = as_text(entry.value)
    with st.container(width=style.pop("width", "stretch"), gap=None):
        st.text_input(label, key=key, autocomplete="off", **style)
        if entry.fault:
            draw.text(entry.fault, "fault")
    return entry


def watched(
    session: Session,
    name: str,
    label: str,
    value: Value | None,
    change: Callable[[float | None], object],
    rule: NumberRule = _ANY,
    **style: Any,
) -> None:
    """A number that takes effect at once, like `Session.watch`. `change` gets a new one, or None for a blank.

    A doubtful text raises a question. A faulty one is refused, and the input goes back to `value`.
    """

    def read(text: str) -> None:
        entry = rule.read(text)
        if entry.readings:
            ask(session, {name: text}, {name: entry.readings}, lambda answer: change(answer[name]))
        elif entry.fault:
            session.refuse(entry.fault)
        else:
            change(entry.value)

    key = session.watch(name, as_text(value), read)
    st.text_input(label, as_text(value), key=key, autocomplete="off", **style)


def stored(session: Session, sheet: str, column: Flat, label: str, value: Value | None, **style: Any) -> None:
    """A single number of the scenario."""
    name, save = f"{sheet}.{column.name}", session.saver(sheet, column.name)
    watched(session, name, label, shortened(value) if sheet == "budgets" else value, save, rule_of(column), **style)


def ask(
    session: Session,
    texts: Mapping[Cell, str],
    doubts: Mapping[Cell, Sequence[Reading]],
    enter: Callable[[dict[Cell, Reading]], object],
) -> None:
    """Asks which of its two readings the first doubtful cell has. The answer holds for them all."""
    first = next(iter(doubts))
    lines = [f"In “{texts[first].strip()}”, the mark may separate thousands or decimals."]
    if len(doubts) > 1:
        lines.append(f"Your answer holds for all {len(doubts):,} such numbers that you entered.")
    larger, smaller = (
        (as_text(doubts[first][at]), partial(enter, {cell: both[at] for cell, both in doubts.items()})) for at in (0, 1)
    )
    session.questions.append(Question("Which number do you mean?", lines, *larger, smaller))
