"""Make the next scenario from a plan, and see what changes for the crews."""

import streamlit as st

from engine.meeting.rolls import rolled_from
from pages.frame import shell
from pages.views import roll_view

desk = shell.enter()
scenario = desk.plan.scenario if desk.plan else desk.content.scenario
if old := scenario and rolled_from(desk.workspace, desk.runs, scenario):
    changed, again = st.tabs(
        ["What changed for the crews", "Roll forward again"], key=f"roll {desk.id}", on_change="rerun"
    )
    if again.open:
        with again:
            roll_view.form(desk)
    else:
        with changed:
            roll_view.changes(desk, old)
else:
    roll_view.form(desk)
