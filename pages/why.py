"""Questions about the plan on screen."""

import streamlit as st

from pages.frame import draw, menu, shell
from pages.views import why_view

session = shell.enter()
if session.planned and session.plan:
    why_view.show(session, session.planned, session.plan)
else:
    draw.headline(f"{session.name} has no plan to ask about yet")
    st.page_link(menu.path("plan"), label="Go to Plan, and solve", icon=":material/arrow_forward:")
