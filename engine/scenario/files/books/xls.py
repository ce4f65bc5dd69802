"""Excel's old .xls. Unlike calamine, xlrd tells error values, hidden rows and number formats."""

import io
from datetime import timedelta
from typing import Any

import xlrd

from engine.scenario.files.books.book import Book, Sheet, cell_of
from engine.scenario.files.tabular.cells import Cell, error_cell

_FIRST_OWN_FORMAT = 164


def book(content: bytes) -> Book:
    source = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )

    def fill(title: str, sheet: Sheet) -> None:
        found = source.sheet_by_name(title)
        for row in range(found.nrows):
            sheet.allowance.take(found.row_len(row))
            sheet.add(row + 1, enumerate((_cell(source, cell) for cell in found.row(row)), 1))
        sheet.hidden_rows = {row + 1 for row, marks in found.rowinfo_map.items() if marks.hidden}
        sheet.hidden_columns = [range(at + 1, at + 2) for at, marks in found.colinfo_map.items() if marks.hidden]
        sheet.merges = [(top + 1, bottom, left + 1, right) for top, bottom, left, right in found.merged_cells]

    return Book(source.sheet_names(), fill)


def _cell(source: Any, cell: Any) -> Cell | None:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell_of(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
    key = source.xf_list[cell.xf_index].format_key
    form = getattr(source.format_map.get(key), "format_str", None) or "General"
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return cell_of(cell.value, form if key >= _FIRST_OWN_FORMAT else form.replace("$", ""))
    moment = xlrd.xldate_as_datetime(cell.value, source.datemode)
    is_duration = cell.value < 1 or "[h" in form.lower()
    return cell_of(timedelta(days=cell.value) if is_duration else moment, form)
