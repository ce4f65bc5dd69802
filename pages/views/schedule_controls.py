"""Beside the schedule: freezing its first periods, and pinning or barring a stand."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from engine.meeting import pins
from engine.meeting.inputs import are_same, todays
from engine.meeting.variants import WhatIf
from engine.plan import Plan
from engine.plan.audit import AuditError
from engine.plan.plan import carried_over
from engine.plan.schedule import Schedule
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.problems import refusal
from pages.frame import actions, draw, menu, state
from pages.frame.state import Question, Session

_FREEZE = "Until then, the machines keep these stands and periods. Their hours and the flows may still change."
_PIN = "The stand is worked: by no other crew, and in no other periods. Choose a crew, periods or both."
_BAR = "The stand is not worked by that crew, or in those periods. With neither, it is ruled out altogether."


def show(plan: Plan) -> None:
    """Not for the plans of a front, which are not yet the scenario's own."""
    session = state.session()
    if session.page != "plan" or (scenario := session.content.scenario) is None:
        return
    is_solving, frozen = bool(session.run and session.run.pending), scenario.settings.frozen_through
    with draw.row():
        with st.popover(draw.markdown_safe(f"Frozen through {frozen}" if frozen else "Freeze"), icon=":material/lock:"):
            _freezing(session, scenario, plan, is_solving)
        with st.popover("Pin or bar a stand", icon=":material/push_pin:"):
            _pinning(session, scenario, is_solving)
        st.page_link(menu.path("own_plan"), label="Score my own schedule", icon=":material/edit_note:")


def _freezing(session: Session, scenario: Scenario, plan: Plan, is_solving: bool) -> None:
    frozen, periods = scenario.settings.frozen_through, scenario.periods
    through = st.selectbox("Freeze through", periods, periods.index(frozen) if frozen else 0, width=330)
    draw.text(_FREEZE, "note")
    with draw.row():
        freeze = session.later(_freeze, session, plan, through)
        st.button("Freeze the schedule", type="primary", disabled=is_solving or through == frozen, on_click=freeze)
        if frozen:
            unfreeze = session.later(actions.apply_what_if, session, pins.unfreeze, "Unfroze the schedule")
            st.button(
                "Unfreeze", disabled=is_solving, on_click=unfreeze, help="Also removes those periods' placements."
            )


def _freeze(session: Session, plan: Plan, through: str) -> None:
    """A plan that was up to date stays so without a solve. Its bound holds, unless periods are free again."""
    workspace = session.workspace
    with workspace.database.transaction(write=True):
        before = _saved(session)
        freeze = partial(pins.freeze, schedule=Schedule.of(plan), through=through)
        actions.apply_what_if(session, freeze, f"Froze the schedule through {through}")
        frozen = before.settings.frozen_through
        if are_same(before, plan.scenario) and frozen not in before.periods[before.periods.index(through) :]:
            with suppress(AuditError):
                session.run_id = workspace.runs.keep(session.id, carried_over(plan.to_data(), _saved(session)))


def _pinning(session: Session, scenario: Scenario, is_solving: bool) -> None:
    crews = [row.id for row in scenario.machines if row.kind == "harvester"]
    site = st.selectbox("Stand", [row.id for row in scenario.sites], None, placeholder="Choose a stand", width=330)
    crew = st.selectbox("Its crew", crews, None, placeholder="Any crew", width=330)
    periods = st.multiselect("Its periods", scenario.periods, placeholder="Any period", width=330)
    terms = f" to {crew}" * bool(crew) + f" in {words.some(periods, 3)}" * bool(periods)

    def press(decide: Callable[..., Scenario], verb: str) -> Callable[[], None]:
        what_if = partial(decide, site=site, crew=crew, periods=periods)
        return session.later(_decide, session, site, what_if, f"{verb} {site}{terms}")

    with draw.row():
        is_off = is_solving or not site
        st.button("Pin and solve", type="primary", disabled=is_off, on_click=press(pins.pin, "Pinned"), help=_PIN)
        st.button("Bar and solve", disabled=is_off, on_click=press(pins.bar, "Barred"), help=_BAR)


def _decide(session: Session, site: str, what_if: WhatIf, note: str) -> None:
    def apply() -> None:
        actions.apply_what_if(session, what_if, note)
        actions.solve(session)

    before = _saved(session)
    if lines := list(pins.overridden(before, what_if(before), site)):
        session.questions.append(Question("This overrides what the scenario says", lines, "Do it and solve", apply))
    else:
        apply()


def _saved(session: Session) -> Scenario:
    actions.require_saved(session)
    if (scenario := todays(session.workspace, session.id)) is None:
        raise refusal("The scenario has errors. Correct them first.")
    return scenario
