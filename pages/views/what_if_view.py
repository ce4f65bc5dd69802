"""A what-if of several changes: those added so far, and the one in the form."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from engine.meeting.variants import WhatIf
from engine.report.studies import comparing
from engine.report.style import words
from engine.scenario import Scenario, ScenarioError, limits
from engine.scenario.editing.differences import differences
from engine.scenario.problems import refusal
from pages.frame import actions, draw
from pages.frame.state import Session
from pages.views import variants, what_if_form

_MOST_WRAPPED = 12  # rows of the preview; more of them scroll in a grid


@dataclass
class _Draft:
    """`changes` are under the keys of the forms that they came from. A new `key` gives an empty form."""

    changes: dict[str, tuple[WhatIf, str]] = field(default_factory=dict)
    key: str = field(default_factory=lambda: secrets.token_hex(6))
    name_key: str = field(default_factory=lambda: secrets.token_hex(6))

    def add(self, change: tuple[WhatIf, str]) -> None:
        self.changes[self.key], self.key = change, secrets.token_hex(6)


def show(session: Session, scenario: Scenario) -> None:
    slot = f"what-if {session.id}"
    draft: _Draft = st.session_state.setdefault(slot, _Draft())
    with st.container(gap="xsmall"):  # one slot, so that the form keeps its place as changes come and go
        for number, (key, (_, note)) in enumerate(draft.changes.items(), 1):
            with draw.row():
                draw.text(note, "finding", f"{number}.")
                st.button(
                    "Remove", f"remove {key}", type="tertiary", on_click=session.later(draft.changes.pop, key, None)
                )
    asked = what_if_form.ask(scenario, draft.key, is_first=not draft.changes)
    stack = [*draft.changes.values(), *filter(None, [asked])]
    what_if, note = partial(_in_turn, stack), _name([note for _, note in stack])
    try:
        changes, problems = differences(scenario, what_if(scenario)), []
    except ScenarioError as error:
        changes, problems = [], list(map(words.problem, error.problems))

    def press(label: str, action: Callable[[], object], *, is_ready: bool, primary: bool = False) -> None:
        """A callback would miss a figure that was typed just before the click."""
        if st.button(label, type="primary" if primary else "secondary", disabled=not is_ready) and is_ready:
            session.later(action)()
            st.rerun()

    def finish(action: Callable[..., None], *arguments: object) -> None:
        action(session, *arguments)
        st.session_state.pop(slot, None)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if asked:
            press("Add another change", partial(draft.add, asked), is_ready=not problems)
        name = st.text_input("Name of the variant", "", limits.NAME_LENGTH, draft.name_key, placeholder=note).strip()
    with st.container(horizontal=True):
        variant = partial(finish, variants.solve, session.id, session.planned, what_if, note, name)
        here = partial(finish, actions.apply_what_if, what_if, note)
        press("Solve as a variant and compare", variant, is_ready=bool(changes), primary=True)
        press(f"Change {draw.markdown_safe(session.name)} itself", here, is_ready=bool(changes))
    if problems:
        draw.notice("error", "This change cannot be made.", items=problems)
    elif 0 < len(changes) <= _MOST_WRAPPED:
        draw.text("What will change", "title")
        draw.wordy(comparing.inputs(changes), "changes")
    elif stack:
        draw.frame(comparing.inputs(changes), "changes", "What will change", "Nothing: the scenario is like this now.")


def _in_turn(stack: Sequence[tuple[WhatIf, str]], scenario: Scenario) -> Scenario:
    for change, note in stack:
        try:
            scenario = change(scenario)
        except KeyError:
            raise refusal(f"“{note}” names something that the scenario no longer has. Remove it.") from None
    return scenario


def _name(notes: Sequence[str]) -> str:
    return words.listing([*notes[:1], *map(words.within_sentence, notes[1:])])
