"""The front and its options, for a projector."""

import streamlit as st

from engine.workspace.slate import latest_slate
from pages.widgets import draw, menu, present_view, shell

desk = shell.enter(None)
if slate := latest_slate(desk.workspace, desk.id):
    present_view.show(desk, slate)
else:
    draw.headline(f"{desk.name} has no options to present yet")
    draw.text("Build a front, and name the plans that the meeting should choose between.", "finding")
    st.page_link(menu.path("trade_offs"), label="Go to Trade-offs", icon=":material/arrow_forward:")
