"""The warnings above a plan. Those that are likely to change the answer stand in plain view."""

import streamlit as st

from engine.report.style import words
from engine.workspace import imported
from pages.frame import draw
from pages.frame.state import Session


def show(session: Session) -> None:
    warnings = session.content.warnings
    if grave := [words.problem(warning) for warning in warnings if not warning.minor]:
        draw.notice("warning", f"{words.count(len(grave), 'warning')} that may change the plan", items=grave)
    if lines := imported.doubts(session.sheets):
        with draw.row():
            draw.notice("warning", f"{words.count(len(lines), 'warning')} from importing", items=lines)
            st.button("Mark as checked", on_click=session.later(session.change, session.id, imported.without_doubts))
    if minor := [words.problem(warning) for warning in warnings if warning.minor]:
        with st.expander(f"{words.count(len(minor), 'note')} about this scenario", session.plan is None):
            draw.bullets(minor)
