"""The periods, and their order."""

import streamlit as st

from pages.frame import actions, shell
from pages.views import editor, shortcuts

desk = shell.enter()
editor.tables(desk, shortcuts.periods)
keys = {str(row["period"]): key for key, row in desk.sheets["periods"].items() if "period" in row}
if len(keys) > 1:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = keys[st.selectbox("Move a period", list(keys), key="period to move", width=260)]
        st.button("Earlier", on_click=desk.later(actions.move_period, desk, chosen, -1))
        st.button("Later", on_click=desk.later(actions.move_period, desk, chosen, 1))
