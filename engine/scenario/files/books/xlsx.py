"""Excel's .xlsx, Strict or not.

openpyxl's own row iterator fills every gap and shows a formula or its value, never both, so its parser is used
directly.
"""

import io
import zipfile
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from engine.scenario.files.books.book import NO_VALUE, Allowance, Book, Sheet, adds_up, cell_of
from engine.scenario.files.tabular.cells import Cell, error_cell, letters

_STALE = "This formula may never have been calculated: its stored 0 is used. Open the workbook in Excel and save it."
_STRICT = b"http://purl.oclc.org/ooxml/"
_YES = ("1", "true")


def book(archive: zipfile.ZipFile, content: bytes) -> Book:
    workbook = _Workbook(_transitional(archive) if _is_strict(archive) else content)
    return Book(workbook.titles, workbook.fill)


def _is_strict(archive: zipfile.ZipFile) -> bool:
    return any(_STRICT in archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))


def _transitional(archive: zipfile.ZipFile) -> bytes:
    """Strict Open XML has the same cells under other namespaces."""
    with zipfile.ZipFile(content := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            part = archive.read(name).replace(_STRICT + b"spreadsheetml/main", SHEET_MAIN_NS.encode())
            part = part.replace(_STRICT + b"officeDocument/relationships", REL_NS.encode())
            copy.writestr(name, part.replace(b' conformance="strict"', b""))
    return content.getvalue()


class _Reader(ExcelReader):
    def read_strings(self) -> None:
        """Quicker than openpyxl's, and it leaves escapes such as `_x000D_` whole, to be read later."""
        package: Any = self.package
        part, tag = package.find(SHARED_STRINGS), f"{{{SHEET_MAIN_NS}}}"
        if part is not None:
            for _, node in iterparse(self.archive.open(part.PartName[1:])):
                if node.tag == f"{tag}si":
                    runs = (*node.iterfind(f"{tag}t"), *node.iterfind(f"{tag}r/{tag}t"))
                    self.shared_strings.append("".join(run.text or "" for run in runs))
                    node.clear()


class _Parser(WorkSheetParser):
    allowance: Allowance

    def parse_cell(self, element: Any) -> dict[str, Any]:
        self.allowance.take(1)
        return {**super().parse_cell(element), "formula": element.find(FORMULA_TAG)}


class _Workbook:
    def __init__(self, content: bytes) -> None:
        reader: Any = _Reader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        reader.read()
        self._book, self._strings = reader.wb, reader.shared_strings
        self._is_uncalculated = b'fullCalcOnLoad="1"' in reader.archive.read(reader.parser.workbook_part_name)
        self.titles: list[str] = [sheet.title for sheet in self._book.worksheets]

    def fill(self, title: str, sheet: Sheet) -> None:
        book = self._book
        with book[title]._get_source() as source:
            parser: Any = _Parser(source, self._strings, True, book.epoch, book._date_formats, book._timedelta_formats)
            parser.allowance = sheet.allowance
            for row, raw in parser.parse():
                sheet.add(row, ((cell["column"], self._cell(cell)) for cell in raw))
        rows, columns = parser.row_dimensions.items(), parser.column_dimensions.values()
        sheet.hidden_rows = {int(row) for row, marks in rows if marks.get("hidden") in _YES}
        sheet.hidden_columns = [
            range(int(c["min"]), int(c.get("max", c["min"])) + 1) for c in columns if c.get("hidden") in _YES
        ]
        for merge in parser.merged_cells.mergeCell if parser.merged_cells else ():
            left, top, right, bottom = (edge or 0 for edge in range_boundaries(merge.ref))
            sheet.merges.append((top, bottom, left, right))

    def _cell(self, raw: dict[str, Any]) -> Cell | None:
        value, formula = raw["value"], raw["formula"]
        is_total = formula is not None and adds_up(formula.text or "", letters(raw["column"]))
        if value is None:
            is_missing = formula is not None and raw["data_type"] != "str"  # the latter gave empty text
            return Cell(f"={formula.text or ''}", fault=NO_VALUE, adds_up=is_total) if is_missing else None
        if raw["data_type"] == "e":
            return error_cell(value)._replace(adds_up=is_total)
        cell = cell_of(unescape(value)) if isinstance(value, str) else cell_of(value, self._format(raw["style_id"]))
        if cell and formula is not None:
            return cell._replace(adds_up=is_total, doubt=_STALE if cell.number == 0 and self._is_uncalculated else "")
        return cell

    def _format(self, style: Any) -> str:
        styles = self._book._cell_styles
        number = styles[style].numFmtId if style and style < len(styles) else 0
        if number < BUILTIN_FORMATS_MAX_SIZE:  # these show the reader's own currency
            return BUILTIN_FORMATS.get(number, "General").replace("$", "")
        return str(self._book._number_formats[number - BUILTIN_FORMATS_MAX_SIZE])
