"""The dialog that imports one table, and asks whatever the file leaves open."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.report.style import words
from engine.scenario import ScenarioError
from engine.scenario.cargoes import PLACES
from engine.scenario.editing.edits import Edit
from engine.scenario.editing.importing import imported as merged
from engine.scenario.files.code_pages import CODE_PAGES
from engine.scenario.files.one_table import Source, source
from engine.scenario.files.tabular.headers import Chosen
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.sheets import flat_columns, sheet_of, sheet_title
from engine.workspace import imported
from engine.workspace.content import Content
from pages.frame import draw
from pages.frame.state import Session
from pages.views import imports

_ADD, _REPLACE = "Add its rows, and update those with the same names", "Replace the whole table"


@st.dialog("Import a table", width="large")
def dialog(session: Session, table: str) -> None:
    left, right = st.columns(2)
    kinds, more = ("CSV, a workbook or GeoJSON", ["geojson", "json"]) if table in PLACES else ("CSV or a workbook", [])
    file = left.file_uploader(f"{sheet_title(table)} from {kinds}", ["csv", "tsv", "txt", *imports.WORKBOOKS, *more])
    pasted = right.text_area("Or cells pasted from a spreadsheet, with their header row", height=68)
    choices = st.container(horizontal=True, vertical_alignment="bottom")
    keep_others = choices.radio("What to do", [_ADD, _REPLACE], horizontal=True, label_visibility="collapsed") == _ADD
    if not (file or pasted.strip()):
        return
    try:
        reading, chosen = _read(session, table, file.getvalue() if file else pasted.encode(), choices)
    except ScenarioError as error:
        draw.notice("error", "This cannot be read.", items=error.problems)
        return
    sheets, counts, risks = merged(session.sheets, reading, keep_others=keep_others)
    others = "".join(f" {sheet_title(other)}: {count}." for other, count in counts.items() if other != table)
    draw.text(f"{words.count(len(reading.sheets[table]), 'row')} read: {counts[table]}.{others}", "finding")
    if reading.errors:
        draw.notice("error", "Correct these first.", items=reading.errors)
    elif left_over := [words.problem(error) for error in Content(sheets).errors if sheet_of(error) in counts]:
        draw.notice("warning", "The table will have errors to correct.", items=left_over)
    imports.warnings([*risks, *reading.warnings])
    if st.button("Import these rows", type="primary", disabled=bool(reading.errors)):
        sheets = imported.kept(sheets, file.name if file else "Pasted cells", reading.warnings, chosen, table)
        edit = Edit(sheets, f"{sheet_title(table)}: imported {counts[table]}")
        session.later(session.change, session.id, lambda _: edit, session.head.number)()
        st.rerun()
    imports.rows(table, reading.sheets[table])


def _read(session: Session, table: str, content: bytes, choices: DeltaGenerator) -> tuple[Reading, Chosen]:
    """First as it seems, and then as the user says."""
    known = imported.remembered(session.workspace.scenarios, session.id)
    with choices:
        found = _source(session, table, content)
        reading, figure = found.read(table, session.sheets, known), ""
        if (across := reading.across[table]) and across.table == table:
            labels = {n: c.field.label for n, c in flat_columns(table).items() if c.is_number and n == c.field.name}
            seen = next((name for name in labels if name in reading.fields[table]), across.figure)
            label = f"The figures under each {across.field} are"
            said = st.selectbox(label, list(labels), list(labels).index(seen), labels.__getitem__, width=250)
            figure = said if said != seen else ""
    headings, chosen = reading.headings[table], {table: known.get(table, {})}
    if headings:
        is_open = not all(heading.field for heading in headings) and any(
            not p.minor for p in (*reading.errors, *reading.warnings)
        )
        chosen = {table: imports.columns(table, headings, chosen[table], is_open=is_open)}
    is_changed = figure or chosen[table] != known.get(table, {})
    return found.read(table, session.sheets, chosen, figure) if is_changed else reading, chosen


def _source(session: Session, table: str, content: bytes) -> Source:
    found = source(content, table, session.sheets)
    title, page = found.title, found.code_page
    if found.titles[1:]:
        title = st.selectbox("Sheet", found.titles, found.titles.index(title), width=250)
    if page:
        help = "The file is not Unicode, so this is a guess. Change it if the names below look wrong."
        pages = list(CODE_PAGES)
        page = st.selectbox("Encoding", pages, pages.index(page), lambda p: CODE_PAGES[p].name, help=help, width=250)
    is_same = (title, page) == (found.title, found.code_page)
    return found if is_same else source(content, table, session.sheets, title=title, code_page=page)
