"""The input for a number. `st.number_input` drops a comma as it is typed, so that 290,5 becomes 2905."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine.scenario.editing.entries import Entry, NumberRule, as_text
from pages.frame import draw
from pages.frame.state import Question, Session

_ANY = NumberRule()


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
    value: float | None,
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
            session.questions.append(which_number([text], {as_text(n): partial(change, n) for n in entry.readings}))
        elif entry.fault:
            session.refuse(entry.fault)
        else:
            change(entry.value)

    key = session.watch(name, as_text(value), read)
    st.text_input(label, as_text(value), key=key, autocomplete="off", **style)


def which_number(texts: list[str], answers: dict[str, Callable[[], object]]) -> Question:
    """Asks what the first of these doubtful texts means. The answer holds for them all."""
    lines = [f"In “{texts[0].strip()}”, the mark may separate thousands or decimals."]
    if len(texts) > 1:
        lines.append(f"Your answer holds for all {len(texts):,} such numbers that you entered.")
    (first, action), other = answers.items()
    return Question("Which number do you mean?", lines, first, action, other)
