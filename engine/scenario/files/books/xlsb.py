"""Excel's binary .xlsb.

calamine reads the values. It leaves out errors, merges and hidden rows, and reserves memory for a sheet's whole
rectangle, so the sheet's records ([MS-XLSB] 2.4) are gone through first.
"""

import io
import struct
import zipfile
from collections.abc import Iterator

from defusedxml.ElementTree import fromstring
from python_calamine import CalamineWorkbook

from engine.scenario.files.books.book import Book, Sheet, cell_of
from engine.scenario.files.tabular.cells import error_cell

MAIN = "xl/workbook.bin"
_ROW, _COLUMNS, _SHEET, _MERGE = 0, 60, 156, 176
_VALUES, _ERRORS = range(2, 12), (3, 11)
_ERROR_TEXTS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def book(archive: zipfile.ZipFile, content: bytes) -> Book:
    links = {link.get("Id"): link.get("Target") for link in fromstring(archive.read("xl/_rels/workbook.bin.rels"))}
    parts = {}
    for body in (body for kind, body in _records(archive.read(MAIN)) if kind == _SHEET):
        end = 12 + 2 * struct.unpack_from("<I", body, 8)[0]
        parts[body[end + 4 :].decode("utf-16-le")] = links[body[12:end].decode("utf-16-le")]
    source = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def fill(title: str, sheet: Sheet) -> None:
        _mark(archive.read(f"xl/{parts[title].removeprefix('/xl/')}"), sheet)
        for row, values in enumerate(source.get_sheet_by_name(title).to_python(skip_empty_area=False), 1):
            sheet.add(row, enumerate(map(cell_of, values), 1))

    return Book([title for title, part in parts.items() if "worksheets/" in part], fill)


def _mark(part: bytes, sheet: Sheet) -> None:
    row = height = width = 0
    for kind, body in _records(part):
        if kind == _ROW:
            row = struct.unpack_from("<I", body)[0] + 1
            if body[11] & 0x10:
                sheet.hidden_rows.add(row)
        elif kind in _VALUES:
            column, area = struct.unpack_from("<I", body)[0] + 1, height * width
            height, width = max(height, row), max(width, column)
            sheet.allowance.take(height * width - area)
            if kind in _ERRORS:
                sheet.add(row, [(column, error_cell(_ERROR_TEXTS.get(body[8], "#N/A")))])
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            sheet.merges.append((top + 1, bottom + 1, left + 1, right + 1))
        elif kind == _COLUMNS and body[16] & 1:
            first, last = struct.unpack_from("<2I", body)
            sheet.hidden_columns.append(range(first + 1, last + 2))


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each starts with its kind and its length, in seven bits to the byte."""
    stream = io.BytesIO(part)

    def number() -> int:
        value = 0
        for shift in (0, 7, 14, 21):
            byte = stream.read(1)[0]
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while stream.tell() < len(part):
        yield number(), stream.read(number())
