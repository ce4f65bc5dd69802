"""Importing a scenario or one table. Each shows what was read, and what it would replace, before anything changes."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import PurePath

import pandas as pd
import streamlit as st

from engine.plan import carried
from engine.report.studies import comparing
from engine.report.style import words
from engine.scenario import Problem, ScenarioError
from engine.scenario.editing.differences import differences
from engine.scenario.editing.edits import Edit, cells_of, edit_rows, imported_rows, in_order
from engine.scenario.files.opening import open_bytes
from engine.scenario.files.tabular.csv_text import read_csv
from engine.scenario.sheets import LISTS, Rows, cell_text, flat_columns, sheet_of, sheet_title, single
from engine.workspace.content import Content
from pages.frame import actions, draw
from pages.frame.state import Desk

_opened = lru_cache(maxsize=2)(open_bytes)


def scenario(desk: Desk) -> None:
    file = st.file_uploader("A scenario in YAML or Excel", type=["yaml", "yml", "xlsx", "xlsm"])
    if file is None:
        return
    try:
        opened = _opened(file.getvalue())
    except ScenarioError as error:
        draw.notice("error", f"{file.name} cannot be read.", items=error.problems)
        return
    if opened.errors:
        lead = f"{file.name} has {words.count(len(opened.errors), 'error')}."
        advice = (
            "Correct the file, or import it as a draft. A draft leaves out what is repeated or has an unknown name."
        )
        draw.notice("error", lead, advice, opened.errors)
    _warnings(opened.warnings)
    plan = carried.from_text(opened.carried, opened.scenario) if opened.scenario else None
    if plan:
        draw.notice("info", "It carries its plan, which passes the audit.", f"{words.headline(plan)}.")
    elif opened.carried:
        draw.notice("info", "Its plan is left out, because the inputs have changed since.", "Solve after importing.")
    if opened.skipped:
        draw.text(f"Sheets that were not read: {words.listing(opened.skipped)}.", "note")
    name, note = str(single(opened.sheets, "scenario").get("name", PurePath(file.name).stem)), f"Imported {file.name}"
    with st.container(horizontal=True):
        create = desk.later(actions.create, desk, opened.sheets, name, note, plan)
        st.button("Add as a new scenario", type="primary", on_click=create)
        replace = desk.later(actions.replace_by_import, desk, opened.sheets, note, desk.head.number, plan)
        st.button(f"Replace {draw.markdown_safe(desk.name)}", on_click=replace, help="Undo brings it back.")
    tables = [table for table, record in LISTS.items() if record.PAPER or opened.sheets[table] or desk.sheets[table]]
    left, right = st.columns([2, 3])
    with left:
        draw.text("What was read", "title")
        counts = [(sheet_title(t), len(opened.sheets[t]), len(desk.sheets[t])) for t in tables]
        st.dataframe(pd.DataFrame(counts, columns=["Table", "Rows in the file", "Rows now"]), hide_index=True)
    with right:
        draw.text(f"What replacing {desk.name} would change", "title")
        if not (opened.scenario and desk.content.scenario):
            draw.text("Every table and setting. They can be listed only when neither side has errors.", "note")
        elif changes := differences(desk.content.scenario, opened.scenario):
            st.dataframe(comparing.inputs(changes).frame, hide_index=True)
        else:
            draw.text("Nothing: the inputs are the same.", "note")
    table = st.selectbox("Look at a table in the file", tables, 2, format_func=sheet_title, width=300)
    _rows(table, opened.sheets[table])


@st.dialog("Import a table", width="large")
def table_dialog(desk: Desk, table: str) -> None:
    left, right = st.columns(2)
    file = left.file_uploader(f"{sheet_title(table)} as a CSV file", type=["csv", "tsv", "txt"])
    pasted = right.text_area("Or cells pasted from a spreadsheet, with their header row")
    adding = "Add its rows, and update those with the same names"
    keep_others = st.radio("What to do", [adding, "Replace the whole table"], horizontal=True) == adding
    if not (file or pasted.strip()):
        return
    try:
        reading = read_csv(file.getvalue() if file else pasted.encode(), table, desk.sheets)
    except ScenarioError as error:
        draw.notice("error", "This cannot be read.", items=error.problems)
        return
    before = {key: cells_of(row) for key, row in desk.sheets[table].items()}
    after = imported_rows(desk.sheets, table, reading.sheets[table], reading.fields if keep_others else None)
    risks = edit_rows(desk.sheets, table, before, after).held

    def imported(content: Content) -> Edit:
        sheets = edit_rows(content.sheets, table, before, after, risks).sheets
        return Edit(in_order(sheets, table, list(after)), f"{sheet_title(table)}: imported {counts}")

    changed = sum(key in before and row != before[key] for key, row in after.items())
    added, deleted = len(after.keys() - before.keys()), len(before.keys() - after.keys())
    counts = f"{added:,} added, {changed:,} changed, {deleted:,} deleted"
    draw.text(f"{words.count(len(reading.sheets[table]), 'row')} read: {counts}.", "finding")
    if reading.errors:
        draw.notice("error", "Correct these first.", items=reading.errors)
    elif left_over := [words.problem(e) for e in Content(imported(desk.content).sheets).errors if sheet_of(e) == table]:
        draw.notice("warning", "The table will have errors to correct.", items=left_over)
    _warnings([*risks, *reading.warnings])
    _rows(table, reading.sheets[table])
    if st.button("Import these rows", type="primary", disabled=bool(reading.errors)):
        desk.later(desk.change, desk.id, imported, desk.head.number)()
        st.rerun()


def _warnings(found: Sequence[Problem | str]) -> None:
    if found:
        draw.notice("warning", words.count(len(found), "warning"), items=found)


def _rows(table: str, rows: Rows) -> None:
    used = [column for name, column in flat_columns(table).items() if any(name in row for row in rows.values())]
    cells = {column.label: [cell_text(row.get(column.name)) for row in rows.values()] for column in used}
    st.dataframe(pd.DataFrame(cells), hide_index=True, row_height=30, height=250 if len(rows) > 7 else "auto")
