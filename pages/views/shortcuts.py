"""Steps that fill many rows at once: making the periods, and closing places for some of them."""

from datetime import date
from functools import partial

import streamlit as st

from engine.report.style import words
from engine.scenario import limits
from engine.scenario.editing.by_period import ByPeriod
from engine.scenario.editing.calendar import IN_A_YEAR, period_names, with_periods
from engine.scenario.editing.edits import Edit
from engine.scenario.editing.entries import NumberRule
from engine.scenario.problems import refusal, shown
from engine.scenario.sheets import choices_for, names_in
from engine.workspace.content import Content
from pages.frame.state import Question, Session
from pages.views import number_input, period_grid

_YEARS = 12  # that a first period may lie in, from two years ago
_CLOSURES = {"No work": ("share", 0), "Road closed": ("road_closed", True)}


def periods(session: Session) -> None:
    today = date.today()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        first, second = st.container(width=150), st.container(width=130)
        length = second.selectbox("Length", list(IN_A_YEAR))
        with first:
            rule = NumberRule(1, limits.PERIODS, whole=True)
            count = number_input.field("Number of periods", IN_A_YEAR[length], f"count {length}", rule, required=True)
        names = period_names(length, date(today.year - 2, 1, 4), _YEARS * IN_A_YEAR[length] + limits.PERIODS)
        starts = names[: _YEARS * IN_A_YEAR[length]]
        start = st.selectbox("From", starts, starts.index(period_names(length, today, 2)[1]), width=150)
        help = "They replace the present periods, whose rows go to those of the same name, or else in order."
        if st.button("Make the periods", help=help) and count.value:  # a callback would miss a number just typed
            session.later(_make, session, names[names.index(start) :][: int(count.value)])()
            st.rerun()


def _make(session: Session, names: list[str], accepted: tuple[str, ...] = ()) -> None:
    if held := session.change(session.id, lambda content: with_periods(content.sheets, names, accepted)).held:
        again = partial(_make, session, names, accepted + held)
        session.questions.append(Question("Make these periods?", held, "Make them anyway", again))


def closure(session: Session) -> None:
    if not (names := list(dict.fromkeys(names_in(session.sheets, "periods")))):
        return
    with st.form("closure", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        roads = names_in(session.sheets, "roads")
        choices = list(dict.fromkeys((*roads, *choices_for(session.sheets, "availability", "item"))))
        what = "Roads, sites, or other items" if roads else "Sites, or other items"
        items = st.multiselect("Close several at once", choices, placeholder=what)
        first, last = (st.selectbox(label, names, width=140) for label in ("From", "To"))
        help = "Nothing leaves the sites behind a closed road, but machines may still work there."
        how = st.selectbox("How", list(_CLOSURES), int(bool(roads)), help=help, width=140)
        if st.form_submit_button("Close"):
            periods = names[names.index(first) : names.index(last) + 1]
            session.later(_close, session, items, periods, how)()
            st.rerun()


def _close(session: Session, items: list[str], periods: list[str], how: str) -> None:
    """The grid turns to the field that was filled."""
    session.change(session.id, partial(_closed, items, periods, how))
    if st.session_state.get(view := period_grid.view_key(session, "availability")) != "list":
        st.session_state[view] = _CLOSURES[how][0]


def _closed(items: list[str], periods: list[str], how: str, content: Content) -> Edit:
    field, value = _CLOSURES[how]
    data = ByPeriod(content.sheets, "availability", field)
    if not (items and periods):
        raise refusal("Choose what to close, and a last period that does not come before the first.")
    if unfit := words.listing([shown(item) for item in items if (item, "") not in data.lines]):
        if field == "share":
            raise refusal(f"No machine works on a road. Choose Road closed under How, or leave out {unfit}.")
        raise refusal(f"Only a site has a road, so leave out {unfit}, or choose No work under How.")
    for item in items:
        data.enter((item, ""), periods, value)
    note = f"Availability: closed {words.some([shown(item) for item in items])} from {periods[0]} to {periods[-1]}"
    return Edit(content.sheets | {"availability": data.rows}, note)
