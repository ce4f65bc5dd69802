"""Make the next scenario from a plan, and see what changes for the crews."""

import streamlit as st

from engine.meeting.rolls import rolled_from
from pages.frame import shell
from pages.views import roll_view

session = shell.enter()
scenario = session.plan.scenario if session.plan else session.content.scenario
if old := scenario and rolled_from(session.workspace, session.runs, scenario):
    changed, again = st.tabs(
        ["What changed for the crews", "Roll forward again"], key=f"roll {session.id}", on_change="rerun"
    )
    if again.open:
        with again:
            roll_view.form(session)
    else:
        with changed:
            roll_view.changes(session, old)
else:
    roll_view.form(session)
