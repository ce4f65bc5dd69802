"""Questions about the plan on screen."""

import streamlit as st

from pages.frame import draw, menu, shell
from pages.views import why_view

desk = shell.enter()
if desk.planned and desk.plan:
    why_view.show(desk, desk.planned, desk.plan)
else:
    draw.headline(f"{desk.name} has no plan to ask about yet")
    st.page_link(menu.path("plan"), label="Go to Plan, and solve", icon=":material/arrow_forward:")
