"""The approved plan, the actuals so far and the forecast for the whole year."""

from collections.abc import Callable

import streamlit as st

from engine.analysis.year.account import Key
from engine.analysis.year.tracking import Year
from engine.meeting.years import Line
from engine.report import screen
from engine.report.plan.topic import Topic
from engine.report.style import words
from engine.report.year import bridge, course, obligations, result
from engine.workspace.record import Approval
from pages.frame import draw, menu
from pages.frame.state import Session
from pages.views import approving, exports, run_status, study_status


def show(session: Session, line: Line) -> None:
    approval, run, plan = _measured_against(line), session.planned, session.plan
    year = line.year(approval, run, plan)
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        _notices(session, line)
    with draw.row():
        said = f"Approved {approval.signature}: {approval.label}."
        said += f" The forecast is from {study_status.made_by(session, run)}." if run and plan else ""
        draw.heading(result.finding(year), said)
        if run and plan and approval == line.approvals[0]:
            exports.buttons(session, run, plan)
    _cards(year)
    views: dict[str, Callable[[], None]] = {
        "Result": lambda: _result(year),
        "By period": lambda: _course(year),
        "Deliveries and quotas": lambda: _obligations(year),
        "By item": lambda: _items(year),
        "Approvals": lambda: _approvals(session, line),
    }
    for tab, view in zip(st.tabs(list(views), key="year", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                view()
    if line.approvals[1:]:
        names = {each.id: f"{each.label}, approved {each.signature}" for each in line.approvals}
        st.selectbox("Set the year against", list(names), format_func=names.__getitem__, key=_key(line), width=520)


def _key(line: Line) -> str:
    """A new approval is the one on screen."""
    return f"against {line.approvals[0].id}"


def _measured_against(line: Line) -> Approval:
    return next((each for each in line.approvals if each.id == st.session_state.get(_key(line))), line.approvals[0])


def _notices(session: Session, line: Line) -> None:
    if session.run and session.run.pending:
        run_status.progress(session, session.run.id)
    elif session.planned and (subjects := study_status.changed(session, session.planned)):
        draw.notice("warning", "The forecast is out of date: solve again.", f"Changed since: {words.some(subjects)}.")
    if (latest := line.latest) != session.id:
        with draw.row():
            draw.notice("info", "More periods have been closed since.", f"See {session.entries[latest].name}.")
            st.button("Show the year as it stands", on_click=session.later(session.open, latest))


def _cards(year: Year) -> None:
    if year.unplanned:
        return
    approved, forecast = year.approved, year.forecast
    figures = [("Profit", approved.currency, approved.profit, forecast.profit)] * (not year.other_currency)
    figures.append(("Cut", "m³", approved.total(Key("cut")), forecast.total(Key("cut"))))
    if approved.keys("stock") or forecast.keys("stock"):
        figures.append(("Closing stock", "m³", result.closing_stock(approved), result.closing_stock(forecast)))
    draw.cards(
        draw.Card(f"{label}, forecast", words.number(now), unit, f"Approved {words.number(was)}")
        for label, unit, was, now in figures
    )


def _result(year: Year) -> None:
    summary = result.topic(year)
    draw.wordy(summary.table, "year")
    draw.text(summary.note, "note")
    if (found := bridge.topic(year)) and found.chart:
        draw.text(found.finding, "finding")
        left, right = st.columns([2, 3], gap="medium")
        with left:
            draw.wordy(found.table, "bridge")
        with right:
            draw.chart(found.chart.title, screen.bars(found.chart, 170))
        draw.text(found.note, "note")
    if not year.actual.periods:
        label = "When a period has passed, enter its actuals on Roll forward"
        st.page_link(menu.path("roll"), label=label, icon=":material/arrow_forward:")


def _course(year: Year) -> None:
    for title, figure in course.charts(year):
        draw.chart(title, figure)


def _obligations(year: Year) -> None:
    for found in filter(None, (obligations.quotas(year), obligations.deliveries(year))):
        draw.text(found.finding, "finding")
        draw.wordy(found.table, found.title.split()[0].lower())
        draw.text(found.note, "note")


def _items(year: Year) -> None:
    topics: list[Topic | None] = [result.topic(year), bridge.topic(year)]
    for title, table in (found.detail for found in topics if found and found.detail):
        draw.text(title, "title")
        draw.wordy(table, title.lower().replace(" ", "-"))


def _approvals(session: Session, line: Line) -> None:
    approving.form(session)
    approving.listed(session, line.approvals)
