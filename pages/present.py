"""The front and its options, for a projector."""

import streamlit as st

from engine.meeting.options import latest_options
from pages.frame import draw, menu, shell
from pages.views import present_view

desk = shell.enter(None)
if options := latest_options(desk.workspace, desk.id):
    present_view.show(desk, options)
else:
    draw.headline(f"{desk.name} has no options to present yet")
    draw.text("Build a front, and name the plans that the meeting should choose between.", "finding")
    st.page_link(menu.path("trade_offs"), label="Go to Trade-offs", icon=":material/arrow_forward:")
