"""The parts of a data page: its heading, its tables with their problems, and its pictures."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

import streamlit as st

from engine.report import staircase
from engine.report.map import sheet_map
from engine.report.style import words
from engine.scenario import Problem
from engine.scenario.editing.by_period import FIELDS, ByPeriod
from engine.scenario.files.tabular.csv_text import write_csv
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.sheets import (
    RECORDS,
    Flat,
    Value,
    cell_text,
    choices_for,
    currency_of,
    flat_columns,
    sheet_of,
    sheet_title,
    single,
)
from pages.frame import draw, menu
from pages.frame.state import Session
from pages.views import folding, grid, maps, number_input, period_grid, table_import

_HOW = (
    "Type or paste into cells. The blank last row adds one. To delete rows, tick them at the left and press Delete. "
    "Point at a heading for help, and scroll right for more columns."
)
_LINES = {"availability": ("sites",)}  # a page's grid has a line for each row of these
_SPELLED_OUT = {
    "one_go": "One go: a crew finishes each stand that it starts",
    "frozen_through": "Frozen through: only placed work until the end of",
}


def tables(session: Session, shortcut: Callable[[Session], None] = lambda _: None) -> None:
    """All the sheets of the current page, below any shortcut to filling them."""
    title, sheets = menu.DATA[session.page]
    with draw.row():
        draw.headline(title)
        if session.search or any(
            len(session.sheets[sheet]) > grid.LONG for sheet in (*sheets, *_LINES.get(session.page, ()))
        ):
            key = session.watch(
                "search", session.search, lambda text: session.later(setattr, session, "search", text)()
            )
            label = "Find rows by name"
            st.text_input(label, session.search, key=key, placeholder=label, label_visibility="collapsed", width=220)
        next_step(session)
    session.unfolded |= {sheet for sheet in sheets if folding.is_used(session.content, sheet)}
    session.unfolded |= {folding.ranges(sheet) for sheet in sheets if folding.has_faulty_range(session.content, sheet)}
    with st.container():
        shortcut(session)
    shown = [sheet for sheet in sheets if not RECORDS[sheet].ADVANCED or sheet in session.unfolded]
    for sheet in sheets:
        with st.container():  # a slot even while it is folded, so that the editors below keep their place
            if sheet in shown:
                (_table if RECORDS[sheet].KEY else _fields)(session, sheet, titled=len(shown) > 1)
                _problems(session, "error", session.content.errors, sheet)
                _problems(session, "warning", session.content.warnings, sheet)
    with st.container():
        if more := folding.more([sheet for sheet in sheets if sheet not in session.unfolded]):
            unfold = session.later(session.unfolded.update, sheets)
            st.button(f"Show {more}", icon=":material/add:", type="tertiary", key="unfold", on_click=unfold)
        if RECORDS[sheets[0]].KEY and any(sheet in session.inputs for sheet in sheets):
            draw.text(_HOW, "note")


def next_step(session: Session) -> None:
    """Leads to the next page that has errors."""
    pages = {menu.page_of(error) for error in session.content.errors}
    if page := next((page for page in menu.DATA if page in pages - {session.page}), None):
        if session.page not in menu.DATA:
            count = words.count(len(session.content.errors), "error")
            draw.notice("warning", f"This draft has {count}.", "It is saved, and can be solved once it has none.")
        st.page_link(
            menu.path(page), label=f"Next to fill in: **{menu.DATA[page][0]}**", icon=":material/arrow_forward:"
        )


def places(session: Session, table: str) -> None:
    if layout := sheet_map.layout(session.sheets, table, session.search):
        maps.show(layout, "The places that have coordinates")
        maps.tiles_switch()
    else:
        draw.text("Enter a latitude and a longitude to see a place on the map, and to have its lanes computed.", "note")


def prices(session: Session, table: str) -> None:
    if chart := staircase.staircase(session.sheets, table):
        draw.chart("Price tiers", chart)


def _table(session: Session, table: str, *, titled: bool) -> None:
    with draw.row(key=f"above-{table}"):
        draw.text(f"{RECORDS[table].__doc__}", "note", lead=f"{sheet_title(table)}." * titled)
        data = _by_period(session, table) if table in FIELDS else None
        if not data and any(column.corner for column in flat_columns(table).values()):
            is_open = (name := folding.ranges(table)) in session.unfolded
            turn = session.later(session.unfolded.discard if is_open else session.unfolded.add, name)
            label, help = "Hide ranges" if is_open else "Show ranges", "The lowest and highest of uncertain values."
            st.button(label, key=name, help=help, type="tertiary", on_click=turn)
        if st.button("Import", key=f"import {table}", icon=":material/upload:", type="tertiary"):
            table_import.dialog(session, table)
        draw.download("CSV", partial(write_csv, session.sheets, table), f"{table}.csv")
    if data:
        session.inputs.pop(table, None)
        period_grid.show(session, data)
    else:
        grid.show(session, table)


def _by_period(session: Session, table: str) -> ByPeriod | None:
    """The field that is shown with the periods across, or None for the list of rows."""
    shown, first = folding.columns(table, session.unfolded), ByPeriod(session.sheets, table, FIELDS[table][0])
    labels = {name: shown[name].label for name in FIELDS[table] if name in shown}
    labels = ({first.column.name: "By period"} if len(labels) == 1 else labels) | {"list": "List"}
    field = st.segmented_control(
        f"How to show {table}",
        list(labels),
        default="list" if first.strays else first.column.name,
        required=True,
        format_func=labels.__getitem__,
        key=period_grid.view_key(session, table),
        label_visibility="collapsed",
    )
    return None if field == "list" else first if field == first.column.name else ByPeriod(session.sheets, table, field)


def _fields(session: Session, sheet: str, *, titled: bool) -> None:
    draw.text(sheet_title(sheet) * titled, "title")
    inputs(session, sheet, folding.columns(sheet, session.unfolded))


def inputs(session: Session, sheet: str, columns: Mapping[str, Flat]) -> None:
    """For some of a sheet's single values."""
    row, currency = single(session.sheets, sheet), currency_of(session.sheets)
    with st.container(horizontal=True):
        for name, column in columns.items():
            unit = draw.markdown_safe(column.unit(currency))
            label, value = f"{column.label}, {unit}" if unit else column.label, row.get(name, column.field.default)
            label = _SPELLED_OUT.get(name, label)
            if name in RECORDS[sheet].REFERS or column.field.choices:
                _choice(session, sheet, column, label)
            elif column.field.type is bool:
                key = session.cell(sheet, name, value is True)
                st.checkbox(label, value is True, help=column.help, key=key, width=310)
            elif column.is_number and name != "format":
                style = {"help": column.help, "placeholder": column.field.blank, "width": 310}
                number_input.stored(session, sheet, column, label, value, **style)
            elif name != "format":
                key = session.cell(sheet, name, cell_text(value), partial(_typed, column, currency))
                if name == "description":
                    st.text_area(label, cell_text(value), help=column.help, key=key, width=310)
                else:
                    blank = column.field.blank
                    st.text_input(label, cell_text(value), help=column.help, key=key, placeholder=blank, width=310)


def _choice(session: Session, sheet: str, column: Flat, label: str) -> None:
    """A name that is not on offer stays among the options, so that it can be seen and cleared."""
    blank, value = f"({column.field.blank})", cell_text(single(session.sheets, sheet).get(column.name))
    options = list(dict.fromkeys(("", *column.field.choices, *choices_for(session.sheets, sheet, column.name), value)))
    key = session.cell(sheet, column.name, value, lambda new: new or None)
    st.selectbox(label, options, options.index(value), lambda name: name or blank, key, column.help, width=310)


def _typed(column: Flat, currency: str, text: str) -> Value | None:
    return read_value(text.strip(), column, (), currency).value if text.strip() else None


def _problems(session: Session, kind: draw.Kind, problems: Iterable[Problem], sheet: str) -> None:
    if here := [grid.as_numbered(session, problem) for problem in problems if sheet_of(problem) == sheet]:
        draw.notice(kind, words.count(len(here), kind), items=[words.problem(each, with_table=False) for each in here])
