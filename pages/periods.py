"""The periods, their dates and their order."""

import streamlit as st

from pages.frame import actions, shell
from pages.views import editor, period_dates, shortcuts

session = shell.enter()
editor.tables(session, shortcuts.periods)
period_dates.show(session)
keys = {str(row["period"]): key for key, row in session.sheets["periods"].items() if "period" in row}
if len(keys) > 1:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = keys[st.selectbox("Move a period", list(keys), key="period to move", width=260)]
        st.button("Earlier", on_click=session.later(actions.move_period, session, chosen, -1))
        st.button("Later", on_click=session.later(actions.move_period, session, chosen, 1))
