"""The dialog that imports one table, and asks whatever the file leaves open."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.report.style import words
from engine.scenario import ScenarioError
from engine.scenario.editing import importing
from engine.scenario.editing.differences import Difference
from engine.scenario.editing.edits import Edit
from engine.scenario.files import geojson
from engine.scenario.files.code_pages import CODE_PAGES
from engine.scenario.files.one_table import Source, source
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.sheets import Sheets, flat_columns, sheet_of, sheet_title
from engine.workspace import imported
from engine.workspace.content import Content
from pages.frame import draw, visitor
from pages.frame.state import Session
from pages.views import imports

_ADD, _REPLACE = "Add its rows, and update those with the same names", "Replace the whole table"
_WHAT_TO_DO = "Replacing also deletes the rows that the file lacks. Rows that stay keep the fields that it lacks."
_CLEARING = "Otherwise a blank cell keeps the value that is stored. A column that the file lacks is never cleared."
_PREVIEWED = "import previewed"


@st.dialog("Import a table", width="large")
def dialog(session: Session, table: str) -> None:
    visitor.recheck()
    left, right = st.columns(2)
    is_mapped = table in geojson.TABLES
    kinds, more = ("CSV, a workbook or GeoJSON", ["geojson", "json"]) if is_mapped else ("CSV or a workbook", [])
    file = left.file_uploader(f"{sheet_title(table)} from {kinds}", ["csv", "tsv", "txt", *imports.WORKBOOKS, *more])
    pasted = right.text_area("Or cells pasted from a spreadsheet, with their header row", height=68)
    choices = st.container(horizontal=True, vertical_alignment="bottom")
    way = choices.radio("What to do", [_ADD, _REPLACE], horizontal=True, label_visibility="collapsed")
    clear_blanks = choices.checkbox("Blank cells clear values", help=_CLEARING)
    if way == _REPLACE:
        draw.text(_WHAT_TO_DO, "note")
    if not (file or pasted.strip()):
        return
    scenarios = session.workspace.scenarios
    version = scenarios.head(session.id).number  # the newest, for the page behind the dialog is not drawn again
    stored = scenarios.content(session.id, version).sheets
    try:
        reading, answers = _read(session, stored, table, file.getvalue() if file else pasted.encode(), choices)
    except ScenarioError as error:
        draw.notice("error", "This cannot be read.", items=error.problems)
        return
    if reading.headings[table] and (missing := importing.missing_keys(reading, table)):
        labels = words.listing([flat_columns(table)[name].label for name in missing])
        advice = f"Start with {labels}. If the first row is data, put a row of headings above it."
        draw.notice("info", "Say which column is which.", advice)
        return
    merge = partial(importing.imported, reading=reading, keep_others=way == _ADD, clear_blanks=clear_blanks)
    beside = _preview(table, reading, result := merge(stored))

    def edit(newest: Content) -> Edit:
        done, name = merge(newest.sheets), file.name if file else "Pasted cells"
        sheets = imported.kept(done.sheets, name, reading.warnings, answers, table)
        return Edit(sheets, f"{sheet_title(table)}: imported {done.counts[table]}")

    is_as_seen = _is_as_previewed(version, result)
    with beside:
        if st.button("Import these rows", type="primary", disabled=bool(reading.errors)):
            if is_as_seen:
                session.later(session.change, session.id, edit)()
                st.rerun()
            advice = "These rows have just been changed elsewhere. Look at what changes now, and press again."
            draw.notice("warning", "Nothing is imported yet.", advice)


def _preview(table: str, reading: Reading, result: importing.Imported) -> DeltaGenerator:
    """Gives the place for the button, below the errors and warnings."""
    left, right = st.columns([3, 2])
    with left:
        others = "".join(f" {sheet_title(other)}: {count}." for other, count in result.counts.items() if other != table)
        draw.text(f"{words.count(len(reading.sheets[table]), 'row')} read: {result.counts[table]}.{others}", "finding")
        changes, read = st.tabs(["What changes", "What was read"])
        with changes:
            _changes(result.changes)
        with read:
            imports.rows(table, reading.sheets[table])
    with right, st.container():  # one slot, so that the button keeps its place as notices come and go
        if reading.errors:
            draw.notice("error", "Correct these first.", items=reading.errors)
        elif errors := [words.problem(e) for e in Content(result.sheets).errors if sheet_of(e) in result.counts]:
            draw.notice("warning", "The table will have errors to correct.", items=errors)
        imports.warnings([*result.risks, *reading.warnings])
    return right


def _is_as_previewed(version: int, result: importing.Imported) -> bool:
    """False once, after an edit in another tab has altered what this import would do."""
    effects = (result.changes, result.risks)
    last_version, last_effects = st.session_state.get(_PREVIEWED, (version, effects))
    st.session_state[_PREVIEWED] = (version, effects)
    return bool(version == last_version or effects == last_effects)


def _changes(changes: Sequence[Difference]) -> None:
    if not changes:
        draw.text("Nothing: the table has these values already.", "note")
        return
    frame = pd.DataFrame(changes, columns=["Table", "Row", "Field", "Now", "After the import"])
    frame = frame if frame["Table"].nunique() > 1 else frame.drop(columns="Table")
    st.dataframe(frame, hide_index=True, row_height=30, height=250 if len(changes) > 7 else "auto")


def _read(
    session: Session, stored: Sheets, table: str, content: bytes, choices: DeltaGenerator
) -> tuple[Reading, imported.Answers]:
    """First as it seems, then as the user said of such files before, and then as they say now."""
    with choices:
        found = _source(stored, table, content)
        reading, figure = found.read(table, stored), ""
        kind = imported.kind_of_file(table, reading.headings[table])
        remembered = imported.remembered(session.workspace.scenarios, session.id)
        if known := imported.answers_for(remembered, table, reading.headings[table]):
            reading = found.read(table, stored, {table: known})
        if (across := reading.across[table]) and across.table == table:
            labels = {n: c.field.label for n, c in flat_columns(table).items() if c.is_number and n == c.field.name}
            seen = next((name for name in labels if name in reading.fields[table]), across.figure)
            label = f"The figures under each {across.field} are"
            said = st.selectbox(label, list(labels), list(labels).index(seen), labels.__getitem__, width=250)
            figure = said if said != seen else ""
    headings, chosen = reading.headings[table], known
    if headings:
        has_doubts = any(not problem.minor for problem in (*reading.errors, *reading.warnings))
        is_open = bool(importing.missing_keys(reading, table)) or (has_doubts and not all(h.field for h in headings))
        chosen = imports.columns(table, kind, headings, known, is_open=is_open)
    if figure or chosen != known:
        reading = found.read(table, stored, {table: chosen}, figure)
    return reading, {kind: chosen}


def _source(stored: Sheets, table: str, content: bytes) -> Source:
    found = source(content, table, stored)
    title, page = found.title, found.code_page
    if found.titles[1:]:
        title = st.selectbox("Sheet", found.titles, found.titles.index(title), width=250)
    if page:
        help = "The file is not Unicode, so this is a guess. Change it if the names below look wrong."
        pages = list(CODE_PAGES)
        page = st.selectbox("Encoding", pages, pages.index(page), lambda p: CODE_PAGES[p].name, help=help, width=250)
    is_same = (title, page) == (found.title, found.code_page)
    return found if is_same else source(content, table, stored, title=title, code_page=page)
