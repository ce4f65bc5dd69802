"""Excel's old .xls. Unlike calamine, xlrd tells error values, hidden rows and number formats."""

import io
from typing import Any

import xlrd

from engine.scenario.files.books.book import Book, Sheet
from engine.scenario.files.books.styles import Styles
from engine.scenario.files.tabular.cells import Cell, error_cell

_FIRST_OWN_FORMAT = 164


def book(content: bytes) -> Book:
    source = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    codes = {
        key: form.format_str if key >= _FIRST_OWN_FORMAT else form.format_str.replace("$", "")
        for key, form in source.format_map.items()
        if key and form.format_str
    }
    styles = Styles((style.format_key for style in source.xf_list), codes, counts_from_1904=bool(source.datemode))

    def fill(title: str, sheet: Sheet) -> None:
        found = source.sheet_by_name(title)
        for row in range(found.nrows):
            sheet.allowance.take(found.row_len(row))
            sheet.add(row + 1, enumerate((_cell(cell, styles) for cell in found.row(row)), 1))
        sheet.hidden_rows = {row + 1 for row, marks in found.rowinfo_map.items() if marks.hidden}
        sheet.hidden_columns = [range(at + 1, at + 2) for at, marks in found.colinfo_map.items() if marks.hidden]
        sheet.merges = [(top + 1, bottom, left + 1, right) for top, bottom, left, right in found.merged_cells]

    return Book(source.sheet_names(), fill)


def _cell(cell: Any, styles: Styles) -> Cell | None:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return styles.cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, cell.xf_index)
