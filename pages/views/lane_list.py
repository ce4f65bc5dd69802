"""Every lane that the plan may use, with the distance and cost that it assumes."""

import streamlit as st

from engine.report import lane_table
from engine.report.style import words
from pages.frame import draw
from pages.frame.state import Session

_MOST_SHOWN = 2000  # the page sends its rows again after every edit


def show(session: Session) -> None:
    draw.text("All lanes, as the plan assumes them", "title")
    if session.content.scenario is None:
        draw.text("They are listed here once the scenario has no errors.", "note")
        return
    lanes = lane_table.lanes(session.content.scenario)
    found = lanes.frame
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for end in ("From", "To"):
            places = list(lanes.frame[end].unique())
            if chosen := st.selectbox(end, places, None, key=f"lanes {end}", placeholder="Anywhere", width=220):
                found = found[found[end] == chosen]
        size = f"{len(found):,} of " * (len(found) < len(lanes.frame)) + words.count(len(lanes.frame), "lane")
        more = f" The first {_MOST_SHOWN:,} are shown, and the CSV has them all." * (len(found) > _MOST_SHOWN)
        draw.text(f"{size}. To change or close one, add its row above.{more}", "note")
    draw.frame(lanes._replace(frame=found), "all lanes", most=_MOST_SHOWN)
