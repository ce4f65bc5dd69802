"""What needs attention in a plan, each with the way to its cause."""

from typing import NamedTuple

import streamlit as st

from engine.plan import Plan
from engine.report.plan import overview
from pages.frame import draw
from pages.frame.state import Session
from pages.views import quota_view


class Link(NamedTuple):
    """A page, and the widget on it that is set to a value."""

    label: str
    page: str
    key: str
    value: str


_WOOD = Link("Follow the wood", "plan", "view", "Wood flow")
_LINKS = {
    "loss": [Link("Where does the money go?", "why", "question", "Where is the money made?")],
    "contract": [Link("Why is it short?", "why", "question", "Why is demand lost?")],
    "quota": [Link("What does it cost?", "why", "question", "What does a quota cost?")],
    "yard": [_WOOD, Link("Set a safety stock", "quotas", quota_view.KIND, "A safety stock")],
    "discard": [_WOOD],
}


def show(plan: Plan, session: Session | None) -> None:
    """Without a session there are no links."""
    with st.container():  # one slot, so that what follows keeps its place as alerts come and go
        if not (alerts := overview.alerts(plan)):
            return
        with st.container(key="attention"):
            for at, alert in enumerate(alerts):
                with draw.row():
                    draw.text(alert.text, "note")
                    if not session:
                        continue
                    for link in _LINKS[alert.kind]:
                        follow = session.later(_follow, session, link)
                        st.button(link.label, f"attention {at} {link.label}", on_click=follow, type="tertiary")


def _follow(session: Session, link: Link) -> None:
    session.next_page = link.page
    st.session_state[link.key] = link.value
