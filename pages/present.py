"""The options side by side, for a projector."""

import streamlit as st

from pages.frame import draw, menu, shell
from pages.views import present_view

session = shell.enter(None)
agenda, limit = present_view.screen_of(session)
session.show_in_url(option="-".join(map(str, session.option or ())))
if agenda.options:
    present_view.show(session, agenda, limit)
else:
    draw.headline(f"{session.name} has no plan to present yet")
    st.page_link(menu.path("plan"), label="Go to Plan, and solve", icon=":material/arrow_forward:")
if (parent := session.entries[session.id].parent) and not (agenda.run or agenda.named or agenda.chosen):
    st.button("Present the original's options", on_click=session.later(session.open, parent))
