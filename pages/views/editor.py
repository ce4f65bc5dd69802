"""The parts of a data page: its heading, its tables with their problems, and its pictures."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from engine.report import staircase
from engine.report.map import sheet_map
from engine.report.style import words
from engine.scenario import Problem
from engine.scenario.files.tabular.csv_text import write_csv
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.sheets import (
    RECORDS,
    Flat,
    Value,
    cell_text,
    currency_of,
    sheet_of,
    sheet_title,
    single,
)
from pages.frame import draw, menu
from pages.frame.state import Desk
from pages.views import folding, grid, maps, table_import

_HOW = (
    "Type or paste into cells. The blank last row adds one. To delete rows, tick them at the left and press Delete. "
    "Point at a heading for help, and scroll right for more columns."
)


def tables(desk: Desk) -> None:
    """All the sheets of the current page."""
    title, sheets = menu.DATA[desk.page]
    with draw.row():
        draw.headline(title)
        if desk.search or any(len(desk.sheets[sheet]) > grid.LONG for sheet in sheets):
            key = desk.watch("search", desk.search, lambda text: desk.later(setattr, desk, "search", text)())
            label = "Find rows by name"
            st.text_input(label, desk.search, key=key, placeholder=label, label_visibility="collapsed", width=220)
        next_step(desk)
    desk.unfolded |= {sheet for sheet in sheets if folding.is_used(desk.content, sheet)}
    shown = [sheet for sheet in sheets if RECORDS[sheet].PAPER or sheet in desk.unfolded]
    for sheet in sheets:
        with st.container():  # a slot even while it is folded, so that the editors below keep their place
            if sheet in shown:
                (_table if RECORDS[sheet].KEY else _fields)(desk, sheet, titled=len(shown) > 1)
                _problems("error", desk.content.errors, sheet)
                _problems("warning", desk.content.warnings, sheet)
    with st.container():
        if more := folding.more([sheet for sheet in sheets if sheet not in desk.unfolded]):
            unfold = desk.later(desk.unfolded.update, sheets)
            st.button(f"Show {more}", icon=":material/add:", type="tertiary", key="unfold", on_click=unfold)
        if RECORDS[sheets[0]].KEY:
            draw.text(_HOW, "note")


def next_step(desk: Desk) -> None:
    """Leads to the next page that has errors."""
    pages = {menu.page_of(error) for error in desk.content.errors}
    if page := next((page for page in menu.DATA if page in pages - {desk.page}), None):
        if desk.page not in menu.DATA:
            count = words.count(len(desk.content.errors), "error")
            draw.notice("warning", f"This draft has {count}.", "It is saved, and can be solved once it has none.")
        st.page_link(
            menu.path(page), label=f"Next to fill in: **{menu.DATA[page][0]}**", icon=":material/arrow_forward:"
        )


def places(desk: Desk, table: str) -> None:
    if layout := sheet_map.layout(desk.sheets, table, desk.search):
        maps.show(layout, "The places that have coordinates")
        maps.tiles_switch()
    else:
        draw.text("Enter a latitude and a longitude to see a place on the map, and to have its lanes computed.", "note")


def prices(desk: Desk, table: str) -> None:
    if chart := staircase.staircase(desk.sheets, table):
        draw.chart("Price tiers", chart)


def _table(desk: Desk, table: str, *, titled: bool) -> None:
    with draw.row(key=f"above-{table}"):
        draw.text(f"{RECORDS[table].__doc__}", "note", lead=f"{sheet_title(table)}." * titled)
        if st.button("Import", key=f"import {table}", icon=":material/upload:", type="tertiary"):
            table_import.dialog(desk, table)
        draw.download("CSV", partial(write_csv, desk.sheets, table), f"{table}.csv")
    grid.show(desk, table)


def _fields(desk: Desk, sheet: str, *, titled: bool) -> None:
    draw.text(sheet_title(sheet) * titled, "title")
    row, currency = single(desk.sheets, sheet), currency_of(desk.sheets)
    with st.container(horizontal=True):
        for name, column in folding.columns(sheet, desk.unfolded).items():
            unit = draw.markdown_safe(column.unit(currency))
            label, value = f"{column.label}, {unit}" if unit else column.label, row.get(name, column.field.default)
            if column.field.type is bool:
                key = desk.cell(sheet, name, value is True)
                st.checkbox(label, value is True, help=column.help, key=key, width=310)
            elif name != "format":
                key = desk.cell(sheet, name, cell_text(value), partial(_typed, column, currency))
                if name == "description":
                    st.text_area(label, cell_text(value), help=column.help, key=key, width=310)
                else:
                    blank = column.field.blank
                    st.text_input(label, cell_text(value), help=column.help, key=key, placeholder=blank, width=310)


def _typed(column: Flat, currency: str, text: str) -> Value | None:
    return read_value(text.strip(), column, (), currency).value if text.strip() else None


def _problems(kind: draw.Kind, problems: Iterable[Problem], sheet: str) -> None:
    if here := [words.problem(problem, with_table=False) for problem in problems if sheet_of(problem) == sheet]:
        draw.notice(kind, words.count(len(here), kind), items=here)
