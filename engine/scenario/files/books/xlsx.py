"""The cells of an Excel workbook.

openpyxl's own row iterator fills every gap and shows a formula or its value, never both, so its parser is used
directly.
"""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from datetime import date, datetime, time
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from engine.scenario import limits
from engine.scenario.files.tabular.cells import Cell, Grid
from engine.scenario.files.tabular.headers import CARRIED, NAMES, sheet_named
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.problems import Problem, ScenarioError, did_you_mean, refusal, shown
from engine.scenario.sheets import RECORDS, cell_text

_SAVE_AS = "Open it in Excel and save it as an .xlsx workbook, with no password."
_NO_VALUE = "This formula has no stored value. Open the workbook in Excel and save it, or type the value."
_STALE = "This formula may never have been calculated: its stored 0 is used. Open the workbook in Excel and save it."
_MOST_TITLE_ROWS = 1000  # headers and titles, over all sheets


def read_workbook(content: bytes, tables: Collection[str] = RECORDS) -> tuple[Reading, tuple[str, ...], str]:
    """What the scenario's sheets hold, the titles of the other sheets, and the text of a plan that it carries."""
    if len(content) > limits.WORKBOOK_BYTES:
        raise refusal(
            f"The workbook's size is past the limit of {limits.WORKBOOK_BYTES / 1e6:g} MB. Remove its other sheets."
        )
    if not content.startswith(b"PK"):
        raise refusal(f"This is an old .xls workbook, or one with a password. {_SAVE_AS}")
    try:
        with warnings.catch_warnings(action="ignore"):
            book = _Workbook(content)
            titles = _choose(book.titles, tables)
            grids = {sheet: book.grid(title) for sheet, title in titles.items()}
            carried = book.grid(CARRIED).rows if CARRIED in book.titles else {}
    except ScenarioError:
        raise
    except Exception:  # a damaged part fails in whatever way its parser does
        raise refusal(f"This file is damaged, or is not an .xlsx workbook. {_SAVE_AS}") from None
    reading, skipped = Reading(grids), tuple(t for t in book.titles if t not in (*titles.values(), NAMES, CARRIED))
    for title in skipped[:50]:
        if near := did_you_mean(title, set(tables) - titles.keys()):
            reading.warnings.append(Problem(f"This sheet is not read.{near}", cell=f"sheet {shown(title)}"))
    return reading, skipped, "".join(cell.text for cells in carried.values() for cell in cells.values())


def _choose(titles: list[str], tables: Collection[str]) -> dict[str, str]:
    """For each of the scenario's sheets, the title nearest to its name."""
    chosen: dict[str, tuple[int, str]] = {}
    for (sheet, looseness), title in sorted((found, title) for title in titles if (found := sheet_named(title))):
        if sheet not in tables:
            continue
        if chosen.setdefault(sheet, (looseness, title))[0] == looseness and chosen[sheet][1] != title:
            raise refusal(f'The sheets "{chosen[sheet][1]}" and "{title}" could both be {sheet}. Rename one.')
    if not chosen:
        raise refusal(
            f"This workbook has no sheet of a scenario ({', '.join(RECORDS)}). Start from an exported workbook."
        )
    return {sheet: chosen[sheet][1] for sheet in RECORDS if sheet in chosen}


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
    cells_left = limits.CELLS

    def parse_cell(self, element: Any) -> dict[str, Any]:
        self.cells_left -= 1
        if self.cells_left < 0:
            raise refusal(f"The workbook is past the limit of {limits.CELLS:,} cells. Delete unused rows and columns.")
        return {**super().parse_cell(element), "formula": element.find(FORMULA_TAG)}


class _Workbook:
    def __init__(self, content: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:  # it never unpacks more than a part declares
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
                raise refusal(
                    f"Unpacked, the workbook's size is past the limit of {limits.UNPACKED_BYTES / 1e6:g} MB. "
                    "Remove its other sheets, and delete unused rows and columns."
                )
        reader: Any = _Reader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        reader.read()
        self._book, self._strings = reader.wb, reader.shared_strings
        self._is_uncalculated = b'fullCalcOnLoad="1"' in reader.archive.read(reader.parser.workbook_part_name)
        self._cells_left, self._rows_left = limits.CELLS, limits.ROWS + limits.PERIODS + _MOST_TITLE_ROWS
        self.titles: list[str] = [sheet.title for sheet in self._book.worksheets]

    def grid(self, title: str) -> Grid:
        rows = {}
        for row, raw in self._rows(title):
            if cells := {cell["column"]: read for cell in raw if (read := self._cell(cell))}:
                rows[row] = cells
                self._rows_left -= 1
                if self._rows_left < 0:
                    raise refusal(f"The workbook is past the limit of {limits.ROWS:,} rows. Use fewer rows.")
        return Grid(shown(title.strip()), rows)

    def _rows(self, title: str) -> Iterator[tuple[int, list[dict[str, Any]]]]:
        book = self._book
        with book[title]._get_source() as source:
            parser = _Parser(source, self._strings, True, book.epoch, book._date_formats, book._timedelta_formats)
            parser.cells_left = self._cells_left
            yield from parser.parse()
            self._cells_left = parser.cells_left

    def _cell(self, raw: dict[str, Any]) -> Cell | None:
        value, formula = raw["value"], raw["formula"]
        if value is None:
            is_missing = formula is not None and raw["data_type"] != "str"  # the latter gave empty text
            return Cell(f"={formula.text or ''}", fault=_NO_VALUE) if is_missing else None
        if raw["data_type"] == "e":
            return Cell(
                value, fault=f"This cell holds the Excel error {value}. Correct its formula, or type the value."
            )
        if isinstance(value, str):
            return Cell(text) if (text := unescape(value).strip()) else None
        if isinstance(value, bool):
            return Cell(str(value).upper())
        form = self._format(raw["style_id"])
        if isinstance(value, int | float):
            doubt = _STALE if formula is not None and not value and self._is_uncalculated else ""
            return Cell(_as_shown(value, form), value if math.isfinite(value) else None, doubt=doubt)
        return Cell(_date_text(value, form))

    def _format(self, style: Any) -> str:
        styles = self._book._cell_styles
        number = styles[style].numFmtId if style and style < len(styles) else 0
        if number < BUILTIN_FORMATS_MAX_SIZE:
            return BUILTIN_FORMATS.get(number, "General")
        return str(self._book._number_formats[number - BUILTIN_FORMATS_MAX_SIZE])


def _as_shown(number: float, form: str) -> str:
    """As a name, 7 formatted as 000 is 007, and 1.1 formatted as 0.00 is 1.10."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", form):
        return f"{number * 100:.12g}%"
    if digits := re.fullmatch(r"(0+)(?:\.(0+))?", form):
        text = f"{number:0{len(form)}.{len(digits[2] or '')}f}"
        if float(text) == number:
            return text
    return cell_text(float(number))


def _date_text(value: Any, form: str) -> str:
    """In ISO form, without the day where the cell shows a month."""
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    shows_month = "d" not in re.sub(r'\[[^]]*]|"[^"]*"', "", form).lower() and "y" in form.lower()
    return str(value)[:7] if type(value) is date and value.day == 1 and shows_month else str(value)
