"""The notice of what a solve did to the schedule that it started from."""

import streamlit as st

from engine.report.plan import steadiness
from pages.frame import draw
from pages.frame.state import Session
from pages.views import better_plan


def show(session: Session, *, lists_changes: bool = True) -> None:
    """Only for the run on screen, and only while its plan is up to date."""
    run, plan, runs = session.planned, session.plan, session.workspace.runs
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if not (run and plan and run == session.run and better_plan.is_up_to_date(session, plan)):
            return
        if (keep := runs.keeping(run)) is None or not (old := keep.schedule.during(plan.scenario.periods)).periods:
            return
        forgone = runs.forgone(run)
        with draw.row():
            draw.notice("info", steadiness.headline(old, plan), steadiness.cost(keep, plan, forgone))
            if forgone:
                st.button(
                    "Take that one", on_click=session.later(better_plan.use, session, forgone, session.head.number)
                )
        if lists_changes and len((table := steadiness.table(old, plan)).frame):
            with st.expander("What changed for the crews"):
                draw.frame(table, "schedule changes")
