"""The month's sheet: a blank one to hand out, and the dialog that reads one."""

from functools import partial

import pandas as pd
import streamlit as st

from engine.meeting import actuals, actuals_file
from engine.meeting.actuals import Draft
from engine.report.style import words
from engine.scenario import Scenario, ScenarioError
from engine.scenario.sheets import Row, single
from pages.frame import draw, visitor
from pages.frame.state import Change, Session
from pages.views import imports


def buttons(session: Session, scenario: Scenario, draft: Draft) -> None:
    with st.container(horizontal=True, wrap=False, width="content", vertical_alignment="center"):
        if st.button("Import actuals", icon=":material/upload:"):
            _dialog(session, scenario, draft)
        name = f"Actuals to {draft.past.periods[-1]}.xlsx"
        draw.download("Blank sheet", partial(actuals_file.blank, scenario, draft), name)


@st.dialog("Import actuals", width="large")
def _dialog(session: Session, scenario: Scenario, draft: Draft) -> None:
    visitor.recheck()
    left, right = st.columns(2)
    file = left.file_uploader(
        "CSV or a workbook", ["csv", "tsv", "txt", *imports.WORKBOOKS], max_upload_size=imports.MEGABYTES
    )
    pasted = right.text_area("Or cells pasted from a spreadsheet, with their header row", height=68)
    if not (file or pasted.strip()):
        advice = "Fill in the blank sheet, or use your own with headings such as Stand and Cut, or Crew and Hours."
        draw.text(advice, "note")
        return
    try:
        found = actuals_file.read(file.getvalue() if file else pasted.encode(), scenario, draft)
    except ScenarioError as error:
        draw.notice("error", "Nothing is imported.", items=error.problems)
        return
    span = words.span(draft.past.periods[0], draft.past.periods[-1])
    draw.text(f"{words.count(len(found.figures), 'figure')} read, for {span}. The others stay as they are.", "finding")
    rows = [
        (actuals.cell(key), actuals.unit(scenario, key), draft.expected[key], actual)
        for key, actual in found.figures.items()
    ]
    number = st.column_config.NumberColumn(format="%,.2f")
    frame = pd.DataFrame(rows, columns=["Figure", "Unit", "Planned", "Actual"])
    config = dict.fromkeys(("Planned", "Actual"), number)
    st.dataframe(frame, hide_index=True, row_height=30, height=250 if rows[7:] else "auto", column_config=config)
    if found.warnings:
        draw.notice("warning", "Check this first.", items=found.warnings)
    if st.button("Import these figures", type="primary"):
        after: Row = {actuals.cell(key): actual for key, actual in found.figures.items()}
        before = {cell: value for cell, value in single(session.sheets, actuals.SHEET).items() if cell in after}
        session.later(session.edit, Change(session.id, actuals.SHEET, {"": before}, {"": after}))()
        st.rerun()
