"""Importing a scenario, and the parts that every import has. What was read is shown before anything changes."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import PurePath

import pandas as pd
import streamlit as st

from engine.plan import carried
from engine.report.studies import comparing
from engine.report.style import words
from engine.scenario import Problem, Scenario, ScenarioError, limits
from engine.scenario.editing.differences import Difference, differences
from engine.scenario.files.opened import Opened
from engine.scenario.files.opening import open_bytes
from engine.scenario.files.tabular.headers import key_of
from engine.scenario.files.tabular.layout import Heading
from engine.scenario.problems import shown
from engine.scenario.sheets import LISTS, Rows, cell_text, flat_columns, sheet_title, single
from engine.workspace import imported
from pages.frame import actions, draw
from pages.frame.state import Session

WORKBOOKS = ("xlsx", "xlsm", "xlsb", "xls", "ods")
MEGABYTES = limits.WORKBOOK_BYTES // 1_000_000  # the server itself takes far more, for a GIS layer
_MOST_HEADINGS = 30


@lru_cache(maxsize=6)
def _opened(content: bytes, chosen: str) -> Opened:
    return open_bytes(content, json.loads(chosen))


def scenario(session: Session) -> None:
    file = st.file_uploader(
        "A scenario in YAML or a workbook", type=["yaml", "yml", *WORKBOOKS], max_upload_size=MEGABYTES
    )
    if file is None:
        return
    try:
        opened, answers = _answered(session, file.getvalue())
    except ScenarioError as error:
        draw.notice("error", f"{file.name} cannot be read.", items=error.problems)
        return
    if opened.errors:
        lead = f"{file.name} has {words.count(len(opened.errors), 'error')}."
        advice = (
            "Correct the file, or import it as a draft. A draft leaves out what is repeated or has an unknown name."
        )
        draw.notice("error", lead, advice, opened.errors)
    warnings(opened.warnings)
    plan = carried.from_text(opened.carried, opened.scenario) if opened.scenario else None
    if plan:
        draw.notice("info", "It carries its plan, which passes the audit.", f"{words.headline(plan)}.")
    elif opened.carried:
        draw.notice("info", "Its plan is left out, because the inputs have changed since.", "Solve after importing.")
    if opened.skipped:
        draw.text(f"Sheets that were not read: {words.listing(opened.skipped)}.", "note")
    name, note = str(single(opened.sheets, "scenario").get("name", PurePath(file.name).stem)), f"Imported {file.name}"
    with st.container(horizontal=True):
        sheets = imported.kept(opened.sheets, file.name, opened.warnings, answers)
        create = session.later(actions.create, session, sheets, name, note, plan)
        st.button("Add as a new scenario", type="primary", on_click=create)
        sheets = imported.kept(session.sheets | opened.sheets, file.name, opened.warnings, answers)
        replace = session.later(actions.replace_by_import, session, sheets, note, session.head.number, plan)
        st.button(f"Replace {draw.markdown_safe(session.name)}", on_click=replace, help="Undo brings it back.")
    tables = [
        table for table, record in LISTS.items() if not record.ADVANCED or opened.sheets[table] or session.sheets[table]
    ]
    left, right = st.columns([2, 3])
    with left:
        draw.text("What was read", "title")
        counts = [(sheet_title(t), len(opened.sheets[t]), len(session.sheets[t])) for t in tables]
        st.dataframe(pd.DataFrame(counts, columns=["Table", "Rows in the file", "Rows now"]), hide_index=True)
    with right:
        draw.text(f"What replacing {session.name} would change", "title")
        if not (opened.scenario and session.content.scenario):
            draw.text("Every table and setting. They can be listed only when neither side has errors.", "note")
        elif changes := _changes(session.content.scenario, opened.scenario):
            st.dataframe(comparing.inputs(changes).frame, hide_index=True)
        else:
            draw.text("Nothing: the inputs are the same.", "note")
    table = st.selectbox("Look at a table in the file", tables, 2, format_func=sheet_title, width=300)
    rows(table, opened.sheets[table])


def _answered(session: Session, content: bytes) -> tuple[Opened, imported.Answers]:
    """The file as the user says its columns are. A sheet that has only fields is asked nothing, and read whole."""
    remembered = imported.remembered(session.workspace.scenarios, session.id)
    own = {
        table: headings
        for table, headings in _opened(content, "{}").headings.items()
        if any(heading.example and not heading.field for heading in headings) or _has_twins(headings)
    }
    known = {table: imported.answers_for(remembered, table, headings) for table, headings in own.items()}
    opened, chosen, answers = _opened(content, json.dumps(known)), {}, {}
    for table, headings in own.items():
        is_faulty = any(error.table == table for error in opened.errors)
        kind, shown_now = imported.kind_of_file(table, headings), opened.headings.get(table, headings)
        chosen[table] = answers[kind] = columns(table, kind, shown_now, known[table], is_open=is_faulty)
    return _opened(content, json.dumps(chosen)), answers


def _has_twins(headings: Sequence[Heading]) -> bool:
    fields = [heading.field for heading in headings if heading.field]
    return len(set(fields)) < len(fields)


def _changes(now: Scenario, new: Scenario) -> list[Difference]:
    """The description changes no plan, but it is replaced too."""
    described = Difference("Scenario", "", "Description", now.description, new.description)
    return [*([described] if now.description != new.description else []), *differences(now, new)]


def warnings(found: Sequence[Problem | str]) -> None:
    if found:
        draw.notice("warning", words.count(len(found), "warning"), items=found)


def rows(table: str, read: Rows) -> None:
    used = [column for name, column in flat_columns(table).items() if any(name in row for row in read.values())]
    cells = {column.label: [cell_text(row.get(column.name)) for row in read.values()] for column in used}
    st.dataframe(pd.DataFrame(cells), hide_index=True, row_height=30, height=250 if len(read) > 7 else "auto")


def columns(
    table: str, kind: str, headings: Sequence[Heading], known: Mapping[str, str], *, is_open: bool, of: str = ""
) -> dict[str, str]:
    """Asks which column is which field in this `kind` of file. Gives what is said now, and was `known` before."""
    labels = {"": "Not read"} | {name: column.label for name, column in flat_columns(table).items()}
    labels |= {"lat": "Latitude, or both coordinates"} if "lat" in labels else {}
    chosen, different = dict(known), {key_of(heading.text): heading for heading in headings}
    with (
        st.expander(f"Which column of {of or sheet_title(table).lower()} is which", is_open),
        st.container(horizontal=True),
    ):
        asked = list(different)
        if len(asked) > _MOST_HEADINGS:
            asked = [key for key, heading in different.items() if heading.field][:_MOST_HEADINGS]
            rest = {key: shown(heading.text) for key, heading in different.items() if key not in asked}
            label = f"Which of its {len(rest):,} other columns to read"
            asked += st.multiselect(label, list(rest), format_func=rest.__getitem__, key=f"more {of}{kind}", width=400)
        for key, heading in ((key, different[key]) for key in asked):
            now = heading.field or known.get(key)
            field = st.selectbox(
                draw.markdown_safe(shown(heading.text)),
                list(labels),
                list(labels).index(now) if now in labels else None,
                format_func=labels.__getitem__,
                placeholder=shown(f"Such as {heading.example}") if heading.example else "Empty",
                key=f"column {of}{kind} {key} {now}",
                width=195,
            )
            if field is not None and field != now:
                chosen[key] = field
    return chosen
