"""The dialog that imports one table, and asks whatever the file leaves open."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.report.style import words
from engine.scenario import ScenarioError
from engine.scenario.editing import importing, no_route
from engine.scenario.editing.differences import Difference
from engine.scenario.editing.edits import Edit
from engine.scenario.files import joining
from engine.scenario.files.layers.formats import NoSystem
from engine.scenario.files.one_table import MAPPED
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.sheets import LISTS, Sheets, flat_columns, names_in, sheet_of, sheet_title
from engine.workspace import imported
from engine.workspace.content import Content
from pages.frame import draw, visitor
from pages.frame.state import Session
from pages.views import import_questions, imports
from pages.views.import_questions import File

_ADD, _REPLACE = "Add its rows, and update those with the same names", "Replace the whole table"
_WHAT_TO_DO = "Replacing also deletes the rows that the file lacks. Rows that stay keep the fields that it lacks."
_CLEARING = "Otherwise a blank cell keeps the value that is stored. A column that the file lacks is never cleared."
_PREVIEWED = "import previewed"


@st.dialog("Import a table", width="large")
def dialog(session: Session, table: str) -> None:
    visitor.recheck()
    left, right = st.columns(2)
    with left:
        kinds = "CSV, a workbook or a GIS layer" if table in MAPPED else "CSV or a workbook"
        file = import_questions.upload(f"{sheet_title(table)} from {kinds}", is_mapped=table in MAPPED)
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
    file = file or File("Pasted cells", pasted.encode(), f"pasted {hash(pasted)}")
    try:
        reading, answers = _read(session, stored, table, file, choices)
    except NoSystem as error:
        draw.notice("info", "Say which coordinate system it is in.", items=error.problems)
        return
    except ScenarioError as error:
        draw.notice("error", "This cannot be read.", items=error.problems)
        return
    if reading is None:
        return
    merge = partial(importing.imported, reading=reading, keep_others=way == _ADD, clear_blanks=clear_blanks)
    beside = _preview(table, reading, result := merge(stored))

    def edit(newest: Content) -> Edit:
        done = merge(newest.sheets)
        sheets = imported.kept(done.sheets, file.name, reading.warnings, answers, table)
        return Edit(sheets, f"{sheet_title(table)}: imported {done.counts[table]}")

    is_as_seen = _is_as_previewed(version, result)
    is_open = bool(reading.errors) or any(conversion.lacks_factor for conversion in reading.conversions)
    with beside, st.container(horizontal=True):
        is_pressed = st.button("Import these rows", type="primary", disabled=is_open)
        closing = f"Import, and close {words.count(len(reading.no_route), 'lane')} with no route"
        if reading.no_route and st.button(closing, disabled=is_open):
            no_route.close(reading)
            is_pressed = True
    if is_pressed and is_as_seen:
        session.later(session.change, session.id, edit)()
        st.rerun()
    if is_pressed:
        with beside:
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
        if any(conversion.lacks_factor for conversion in reading.conversions):
            draw.notice("info", "Enter the factor under Units.", "It depends on the wood, so none is assumed.")
        shown = {conversion.said.advice for conversion in reading.conversions if conversion.said}  # under Units
        imports.warnings([*result.risks, *(warning for warning in reading.warnings if warning.advice not in shown)])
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
    session: Session, stored: Sheets, table: str, file: File, choices: DeltaGenerator
) -> tuple[Reading | None, imported.Answers]:
    """With its second file, if it has one. None while the user has yet to say which column names the rows."""
    remembered = imported.remembered(session.workspace.scenarios, session.id)
    reading, answers, second = _answered(file, table, stored, remembered, choices)
    if _asks_for_keys(reading, table, can_number=True):
        return None, answers
    if second:
        around, place = joining.around(reading, table, stored), draw.row()
        other, more, _ = _answered(second, table, around, remembered, place, set(names_in(reading.sheets, table)))
        if _asks_for_keys(other, table, can_number=False):
            return None, answers
        joining.join(reading, other, table, second.name)
        reading.conversions, answers = reading.conversions + other.conversions, {**answers, **more}
    return reading, answers


def _asks_for_keys(reading: Reading, table: str, *, can_number: bool) -> bool:
    missing = importing.missing_keys(reading, table) if reading.headings[table] else []
    if missing:
        advice = f"Start with {words.listing([flat_columns(table)[name].label for name in missing])}."
        if can_number and missing == ["id"]:
            advice += f" If no column has names, tick Number the {table}."
        if not reading.layouts[table].grid.properties:
            advice += " If the first row is data, put a row of headings above it."
        draw.notice("info", "Say which column is which.", advice)
    return bool(missing)


def _answered(
    file: File,
    table: str,
    stored: Sheets,
    remembered: imported.Answers,
    choices: DeltaGenerator,
    first: set[str] | None = None,
) -> tuple[Reading, imported.Answers, File | None]:
    """First as it seems, then as the user said of such files before, and then as they say now.

    A second file is read for the names of the `first`.
    """
    is_second = first is not None
    with choices:
        found = import_questions.opened(file, table, stored, is_second=is_second)
        read = partial(found.read, table, stored, only=first or ())
        reading, figure = read(), ""
        kind = imported.kind_of_file(table, reading.headings[table])
        if known := imported.answers_for(remembered, table, reading.headings[table]):
            reading = read({table: known})
        if (across := reading.across[table]) and across.table == table:
            labels = {n: c.field.label for n, c in flat_columns(table).items() if c.is_number and n == c.field.name}
            seen = next((name for name in labels if name in reading.fields[table]), across.figure)
            label = f"The figures under each {across.field} are"
            said = st.selectbox(label, list(labels), list(labels).index(seen), labels.__getitem__, width=250)
            figure = said if said != seen else ""
    headings, chosen, of = reading.headings[table], known, "the second file" * is_second
    if headings:
        has_doubts = any(not problem.minor for problem in (*reading.errors, *reading.warnings))
        is_open = bool(importing.missing_keys(reading, table)) or (has_doubts and not all(h.field for h in headings))
        chosen = imports.columns(table, kind, headings, known, is_open=is_open, of=of)
    if figure or chosen != known:
        reading = read({table: chosen}, figure)
    added = import_questions.Additions()
    if LISTS[table].KEY == ("id",) and not is_second:
        added = import_questions.additions(file, table, reading, stored)
    read = partial(read, figure=figure, prefix=added.prefix, values=added.values)
    if added.prefix is not None or added.values:
        reading = read({table: chosen})
    if reading.conversions:
        place = import_questions.units_place(f"Units of {of}" if of else "Units", reading.conversions, chosen)
        with place:
            with_units = import_questions.units(f"{file.key} {kind}", reading.conversions, chosen)
            reading, chosen = read({table: with_units}) if with_units != chosen else reading, with_units
            for conversion in (conversion.said for conversion in reading.conversions if conversion.said):
                draw.text(conversion.advice, "note")
    return reading, {kind: chosen}, added.second
