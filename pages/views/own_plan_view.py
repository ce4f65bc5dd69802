"""The form in which a manager types, pastes or imports a schedule. Its text is saved with the scenario."""

from functools import partial

import streamlit as st

from engine.meeting import own_schedule
from engine.meeting.own_schedule import SHEET
from engine.plan.schedule import Schedule
from engine.report.style import words
from engine.scenario import Scenario, ScenarioError
from engine.scenario.sheets import Row, single
from pages.frame import actions, draw
from pages.frame.state import Session
from pages.views import imports, variants

_ROWS = "A row for each visit, below these headings. Hours are optional, and are the least that the crew works there."
_REST = "Otherwise no machine works after the last period that your schedule names."


def show(session: Session, scenario: Scenario) -> None:
    saved = single(session.sheets, SHEET)
    text, fills = str(saved.get("text", "")), bool(saved.get("fills_the_rest"))
    example: Row = {"machine": scenario.machines[0].id, "site": scenario.sites[0].id, "period": scenario.periods[0]}
    left, right = st.columns(2, gap="medium")
    with left:
        key, placeholder = session.cell(SHEET, "text", text, lambda new: new or None), own_schedule.as_text([example])
        st.text_area("Type it, or paste it from a spreadsheet", text, 300, key=key, help=_ROWS, placeholder=placeholder)
        st.checkbox(
            "Let forestplan fill the periods after it", fills, session.cell(SHEET, "fills_the_rest", fills), _REST
        )
        with draw.row():
            st.button("Score it and compare", type="primary", on_click=session.later(_score, session, session.id))
            if session.plan:
                rows: list[Row] = [visit._asdict() for visit in Schedule.of(session.plan).visits]
                st.button(
                    "Start from the current plan", on_click=session.later(_fill, session, rows, "the current plan")
                )
    with right:
        _import(session)
        if text.strip():
            _check(session, scenario)


def _import(session: Session) -> None:
    file = st.file_uploader(
        "Or import it from CSV or a workbook",
        ["csv", "tsv", "txt", *imports.WORKBOOKS],
        max_upload_size=imports.MEGABYTES,
    )
    if file is None:
        return
    try:
        rows, doubts = own_schedule.read(file.getvalue(), session.sheets)
    except ScenarioError as error:
        draw.notice("error", "This file cannot be read.", items=error.problems)
        return
    imports.warnings(doubts)
    if st.session_state.get("own schedule file") != file.file_id:  # once, so that the rows can then be edited
        st.session_state["own schedule file"] = file.file_id
        session.later(_fill, session, rows, file.name)()
        st.rerun()


def _fill(session: Session, rows: list[Row], source: str) -> None:
    actions.set_cells(session, SHEET, {"text": own_schedule.as_text(rows)}, f"Own schedule: copied from {source}")


def _check(session: Session, scenario: Scenario) -> None:
    saved = single(session.sheets, SHEET)
    try:
        rows, doubts = own_schedule.read(str(saved["text"]).encode(), session.sheets)
        own = own_schedule.following(scenario, rows, fills_the_rest=bool(saved.get("fills_the_rest")))
    except ScenarioError as error:
        draw.notice("error", "This schedule cannot be followed.", items=error.problems)
        return
    idle = own_schedule.idle(own)
    note = f"It gives no work to {words.some(idle)}." if idle else ""
    draw.notice("info", f"{words.count(len(rows), 'visit')}, ready to score.", note)
    imports.warnings(doubts)


def _score(session: Session, original: int) -> None:
    """It reads what is saved, which includes a text that was typed just before the press."""
    if session.id != original:  # the second press of a double click
        return
    actions.require_saved(session)
    scenarios = session.workspace.scenarios
    sheets = scenarios.content(original, scenarios.head(original).number).sheets
    saved = single(sheets, SHEET)
    rows, _ = own_schedule.read(str(saved.get("text", "")).encode(), sheets)
    following = partial(own_schedule.following, rows=rows, fills_the_rest=bool(saved.get("fills_the_rest")))
    variants.solve(session, original, session.planned, following, "My own schedule")
