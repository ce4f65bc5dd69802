"""Naming a plan, which makes it one of a scenario's options."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from engine.meeting import options
from engine.meeting.known import Key
from engine.plan import Plan
from engine.workspace.runs import Run
from pages.frame import draw
from pages.frame.state import Session
from pages.views import exports

_LENGTH = 60


def field(session: Session, whose: str, name: str, save: Callable[[str], None], is_pending: bool = False) -> None:
    key = session.watch(f"name {whose}", name, lambda new: session.later(save, new)())
    hint = "Once the study has ended" if is_pending else "Such as Green option"
    help = "A named plan is an option on Present, and in the slides. Clear the name to take it out."
    st.text_input("Its name", name, _LENGTH, key, help=help, placeholder=hint, disabled=is_pending)


def with_exports(session: Session, run: Run, plan: Plan, rivals: Mapping[str, Plan] | None = None) -> None:
    """A what-if's plan joins the options of its original, unless it is for other periods."""
    workspace, owner = session.workspace, session.entries[run.scenario]
    if owner.parent and not session.entries[owner.parent].deleted:
        original = workspace.scenarios.content(owner.parent, workspace.scenarios.head(owner.parent).number).scenario
        owner = session.entries[owner.parent] if original and original.periods == plan.scenario.periods else owner
    alike = (each for each in options.named(workspace, owner.id) if each.run.scenario == run.scenario)
    known = next((each for each in alike if each.objectives == plan.objectives or each.key == (run.source, 0)), None)
    with st.popover("Named" if known else "Name it", width="content", key="naming"):
        save: Callable[[str], None] = partial(options.name_plan, workspace, owner.id, run, plan)
        if known:
            save = partial(workspace.studies.name, known.run, known.point, scenario=owner.id)
        field(session, f"{run.source} {owner.id}", known.label if known else "", save)
        draw.text(f"A name makes it an option of {owner.name}.", "note")
        if known:
            st.button("Present it", on_click=session.later(_present, session, owner.id, known.key))
    exports.buttons(session, run, plan, rivals, label=known.label if known else "")


def _present(session: Session, scenario: int, key: Key) -> None:
    session.open(scenario)
    session.present(key)
