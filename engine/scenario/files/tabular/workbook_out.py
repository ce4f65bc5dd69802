"""A scenario as an Excel workbook, which is also the template for one."""

import base64
import io
import json
import math
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from engine.scenario.files.tabular.headers import CARRIED, DRAWN, NAMES
from engine.scenario.problems import refusal
from engine.scenario.schema import MAY_BE_EMPTY
from engine.scenario.sheets import (
    LISTS,
    RECORDS,
    SINGLES,
    Flat,
    Sheets,
    Value,
    cell_text,
    choices_for,
    currency_of,
    flat_columns,
    shapes_of,
    single,
)

_CELL_LENGTH = 32_767
_SPARE_ROWS = 500  # below the data, that have drop-downs too


class _Exact(float):
    """XlsxWriter writes 16 digits, and some numbers need 17."""

    def __format__(self, spec: str) -> str:
        return cell_text(float(self)).upper()


def write_workbook(sheets: Sheets) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        add_scenario(book, sheets)
    return content.getvalue()


def add_scenario(book: Any, sheets: Sheets, carried: str = "", *, keep_empty: bool = True) -> None:
    """`carried` is text to keep in a hidden sheet. A required table keeps its sheet even when empty."""
    kept = [name for name in RECORDS if keep_empty or name in MAY_BE_EMPTY or any(sheets.get(name, {}).values())]
    _Writer(book, sheets).write(kept)
    if carried:
        _add_hidden(book, CARRIED, carried)
    if shapes := shapes_of(sheets).model_dump(exclude_defaults=True):
        _add_hidden(book, DRAWN, base64.b64encode(json.dumps(shapes).encode()).decode())


def _add_hidden(book: Any, title: str, text: str) -> None:
    sheet = book.add_worksheet(title)
    sheet.hide()
    for row, start in enumerate(range(0, len(text), _CELL_LENGTH)):
        sheet.write_string(row, 0, text[start : start + _CELL_LENGTH])


class _Writer:
    def __init__(self, book: Any, sheets: Sheets) -> None:
        self.book, self.sheets = book, sheets
        heading = {"bold": True, "bottom": 1, "valign": "top"}
        paints = {False: {"bg_color": "#f2f5f1"}, True: {"bg_color": "#1f6b4f", "font_color": "white"}}
        self.headings = {
            (required, side): book.add_format(heading | paint | {"align": side, "indent": int(side == "left")})
            for required, paint in paints.items()
            for side in ("left", "right")
        }
        self.text = book.add_format({"num_format": "@", "align": "left", "indent": 1})  # so a typed 007 stays 007
        self.wrapped = book.add_format({"text_wrap": True, "valign": "top", "quote_prefix": True})
        self.left = book.add_format({"align": "left"})
        self.merged_lists: dict[tuple[str, ...], list[str]] = {}

    def write(self, tables: list[str]) -> None:
        self.tables = tables
        for name in tables:
            sheet = self.book.add_worksheet(name)
            sheet.freeze_panes(1, int(name in LISTS))
            sheet.set_tab_color("#8a948e")
            sheet.set_landscape()
            sheet.set_paper(9)
            sheet.fit_to_pages(1, 0)
            sheet.repeat_rows(0)
            sheet.set_header("&L&A")
            sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
            (self.fields if name in SINGLES else self.table)(sheet, name)
        names = self.book.add_worksheet(NAMES)
        names.hide()
        for at, choices in enumerate(self.merged_lists.values()):
            for row, choice in enumerate(choices):
                names.write_string(row, at, choice, self.text)

    def fields(self, sheet: Any, name: str) -> None:
        sheet.set_column(0, 0, 20)
        sheet.set_column(1, 1, 80 if name == "scenario" else 16)
        sheet.write_row(0, 0, ["field", "value"], self.headings[True, "left"])
        for row, column in enumerate(flat_columns(name).values(), 1):
            self.heading(sheet, row, 0, column)
            value = single(self.sheets, name).get(column.name)
            self.cell(sheet, row, 1, value, self.wrapped if column.field.type is str else self.left)
            lines = sum(math.ceil(len(line) / 70) or 1 for line in cell_text(value).split("\n"))
            sheet.set_row(row, min(15 * lines, 409))
            if choices := self.choices(name, column):
                sheet.data_validation(row, 1, row, 1, {"validate": "list", **choices})

    def table(self, sheet: Any, name: str) -> None:
        rows = [row for row in self.sheets.get(name, {}).values() if row]
        for at, column in enumerate(flat_columns(name).values()):
            style = None if column.is_number or column.field.type is bool else self.text
            widest = max((len(cell_text(row.get(column.name))) for row in rows), default=0)
            sheet.set_column(at, at, min(max(widest, len(column.name), 8), 200) + 4, style)
            self.heading(sheet, 0, at, column)
            for number, row in enumerate(rows, 1):
                self.cell(sheet, number, at, row.get(column.name), style)
            if choices := self.choices(name, column):
                sheet.data_validation(1, at, len(rows) + _SPARE_ROWS, at, {"validate": "list", **choices})

    def choices(self, name: str, column: Flat) -> dict[str, Any]:
        if column.field.choices or column.field.type is bool:
            return {"source": list(column.field.choices or ("TRUE", "FALSE"))}
        targets = RECORDS[name].REFERS.get(column.name, ())
        names, built_in = choices_for(self.sheets, name, column.name), RECORDS[name].BUILT_IN.get(column.name, ())
        if len(targets) == 1 and not built_in and targets[0] in self.tables:
            return {"source": f"={targets[0]}!$A$2:$A${len(names) + _SPARE_ROWS}"}
        if not targets:
            return {}
        self.merged_lists[*targets, *built_in] = names
        letter = xl_col_to_name(list(self.merged_lists).index((*targets, *built_in)))
        # A name that is added to the workbook later is not in this list, so any name may be typed.
        return {"source": f"='{NAMES}'!${letter}$1:${letter}${max(len(names), 1)}", "show_error": False}

    def heading(self, sheet: Any, row: int, at: int, column: Flat) -> None:
        unit = column.unit(currency_of(self.sheets))
        side = "right" if column.is_number and not row else "left"
        sheet.write_string(row, at, column.name, self.headings[column.required, side])
        note = f"{column.label}{f' ({unit})' if unit else ''}\n{column.help}"
        sheet.write_comment(row, at, note, {"width": 280, "height": 120})

    @staticmethod
    def cell(sheet: Any, row: int, at: int, value: Value | None, style: Any) -> None:
        if value is None:
            sheet.write_blank(row, at, None, style if at == 1 and sheet.name in SINGLES else None)
        elif isinstance(value, bool):
            sheet.write_boolean(row, at, value, style)
        elif not isinstance(value, str):
            sheet.write_number(row, at, _Exact(value), style)
        elif len(value) > _CELL_LENGTH:
            raise refusal(
                f"A text in {sheet.name} is longer than the {_CELL_LENGTH:,} characters of a cell. Shorten it."
            )
        else:
            sheet.write_string(row, at, value, style)
