"""The notice that a study has found a better plan than the solve on screen."""

import streamlit as st

from engine.meeting.inputs import are_same
from engine.meeting.known import KnownPlans
from engine.plan import Plan
from engine.report.studies import comparing
from pages.frame import draw
from pages.frame.state import Session


def is_up_to_date(session: Session, plan: Plan) -> bool:
    """Whether it is for the present inputs, and no solve is about to replace it."""
    now, is_solving = session.content.scenario, session.run and session.run.pending
    return bool(now and not is_solving and are_same(now, plan.scenario))


def offer(session: Session, known: KnownPlans, plan: Plan) -> None:
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if is_up_to_date(session, plan) and (better := known.better(plan)):
            with draw.row():
                draw.notice("info", comparing.better_known(plan, better.plan, better.key[0]))
                st.button("Use it", on_click=session.later(use, session, better.plan, session.head.number))


def use(session: Session, plan: Plan, version: int) -> None:
    """It is stored as the scenario's latest run, once however often the button is pressed."""
    runs = session.workspace.runs
    with session.workspace.database.transaction(write=True):
        latest = runs.of(session.id)[0]
        if not plan.objectives or (latest.version, latest.profit) != (version, plan.objectives.profit):
            runs.keep(session.id, plan, version)
    session.open(session.id)
