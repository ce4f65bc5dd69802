"""Excel's binary .xlsb, read record by record ([MS-XLSB] 2.4).

python-calamine leaves out its errors, number formats, merged cells and hidden rows.
"""

import io
import struct
from collections.abc import Iterator

from engine.scenario.files.books.book import Book, Sheet, cell_of
from engine.scenario.files.books.package import Package
from engine.scenario.files.books.styles import Styles
from engine.scenario.files.tabular.cells import Cell, error_cell

_ROW, _STRING, _COLUMNS, _PROPERTIES, _SHEET, _MERGE = 0, 19, 60, 153, 156, 176
_FORMAT, _STYLE, _CELL_STYLES_BEGIN = 44, 47, 617
# The records of cells. A formula's starts with its stored value.
_CELLS = {2: "short number", 7: "shared text", 62: "rich text"}
_CELLS |= {3: "error", 11: "error", 4: "truth", 10: "truth", 5: "number", 9: "number", 6: "text", 8: "text"}
_ERROR_TEXTS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def book(package: Package) -> Book:
    parts, counts_from_1904 = {}, False
    for kind, body in _records(package, package.workbook):
        if kind == _PROPERTIES:
            counts_from_1904 = bool(body[0] & 1)
        elif kind == _SHEET and (part := package.worksheet(link := _text(body, 8))):
            parts[_text(body, 12 + 2 * len(link))] = part
    styles = _styles(package, counts_from_1904=counts_from_1904)
    strings = [_text(body, 1) for kind, body in _records(package, package.shared("sharedStrings")) if kind == _STRING]

    def fill(title: str, sheet: Sheet) -> None:
        row = 0
        for kind, body in _records(package, parts[title]):
            if kind == _ROW:
                row = _integer(body, 0) + 1
                if body[11] & 0x10:
                    sheet.hidden_rows.add(row)
            elif kind in _CELLS:
                sheet.allowance.take(1)
                sheet.add(row, [(_integer(body, 0) + 1, _cell(_CELLS[kind], body, styles, strings))])
            elif kind == _MERGE:
                top, bottom, left, right = (edge + 1 for edge in struct.unpack_from("<4I", body))
                sheet.merges.append((top, bottom, left, right))
            elif kind == _COLUMNS and body[16] & 1:
                sheet.hidden_columns.append(range(_integer(body, 0) + 1, _integer(body, 4) + 2))

    return Book(list(parts), fill)


def _styles(package: Package, *, counts_from_1904: bool) -> Styles:
    formats: list[int] = []
    codes = {}
    for kind, body in _records(package, package.shared("styles")):
        if kind == _FORMAT:
            codes[_integer(body, 0, size=2)] = _text(body, 2)
        elif kind == _CELL_STYLES_BEGIN:
            formats = []  # those before it are named styles, which cells do not count
        elif kind == _STYLE:
            formats.append(_integer(body, 2, size=2))
    return Styles(formats, codes, counts_from_1904=counts_from_1904)


def _cell(kind: str, body: bytes, styles: Styles, strings: list[str]) -> Cell | None:
    style = _integer(body, 4, size=3)
    match kind:
        case "number":
            return styles.cell(struct.unpack_from("<d", body, 8)[0], style)
        case "short number":
            return styles.cell(_short_number(body[8:12]), style)
        case "shared text":
            return cell_of(strings[_integer(body, 8)])
        case "truth":
            return cell_of(bool(body[8]))
        case "error":
            return error_cell(_ERROR_TEXTS.get(body[8], "#N/A"))
    return cell_of(_text(body, 9 if kind == "rich text" else 8))


def _short_number(stored: bytes) -> float:
    """An RkNumber: 30 bits of an integer or of a double, and a flag each for "is an integer" and "in hundredths"."""
    bits = int.from_bytes(stored, "little", signed=True)
    value: float = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return value / 100 if bits & 1 else value


def _integer(body: bytes, start: int, size: int = 4) -> int:
    return int.from_bytes(body[start : start + size], "little")


def _text(body: bytes, start: int) -> str:
    return body[start + 4 : start + 4 + 2 * _integer(body, start)].decode("utf-16-le", errors="replace")


def _records(package: Package, name: str | None) -> Iterator[tuple[int, bytes]]:
    """Each starts with its kind and its length, in seven bits to the byte."""
    part = package.open(name).read() if name else b""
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
