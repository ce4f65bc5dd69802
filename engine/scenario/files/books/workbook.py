"""A workbook of any format, and which of its sheets are a scenario's."""

import base64
import io
import json
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from engine.scenario import limits
from engine.scenario.files.books import ods, xlsb, xlsx
from engine.scenario.files.books.book import Allowance, Book, Sheet
from engine.scenario.files.books.package import Package
from engine.scenario.files.renamed_shapes import with_renamed_shapes
from engine.scenario.files.tabular.cells import Grid
from engine.scenario.files.tabular.headers import CARRIED, DRAWN, HIDDEN, NAMES, Chosen, key_of, sheet_named
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.problems import Problem, ScenarioError, did_you_mean, refusal, shown
from engine.scenario.shapes import Shapes
from engine.scenario.sheets import RECORDS

_OWN_SHEETS = {"distance|matrix": "Lanes", "price": "Products or Demand"}


class Workbook:
    def __init__(self, content: bytes) -> None:
        if len(content) > limits.WORKBOOK_BYTES:
            raise refusal(
                f"The workbook's size is past the limit of {limits.WORKBOOK_BYTES / 1e6:g} MB. Remove its other sheets."
            )
        with _parsing():
            self._book, self._allowance = _open(content), Allowance()
        self.titles = self._book.titles

    def grid(self, title: str) -> Grid:
        with _parsing():
            self._book.fill(title, sheet := Sheet(self._allowance))
            return sheet.grid(title)

    def text(self, title: str) -> str:
        """All the cells of a sheet as one text. Empty where there is no such sheet."""
        rows = self.grid(title).rows if title in self.titles else {}
        return "".join(cell.text for cells in rows.values() for cell in cells.values())


def read_workbook(content: bytes, tables: Collection[str], chosen: Chosen) -> tuple[Reading, tuple[str, ...], str]:
    """What the scenario's sheets hold, the titles of the other sheets, and the text of a plan that it carries."""
    book = Workbook(content)
    titles = _choose(book.titles, tables)
    reading = Reading({sheet: book.grid(title) for sheet, title in titles.items()}, chosen=chosen)
    reading.is_exported = NAMES in book.titles
    if drawn := book.text(DRAWN):
        _add_shapes(reading, drawn)
    carried = book.text(CARRIED)
    has_report = carried and book.titles[0] == "Summary" and "scenario" in book.titles
    report = book.titles[: book.titles.index("scenario")] if has_report else []  # a plan's own sheets
    skipped = tuple(title for title in book.titles if title not in (*titles.values(), *HIDDEN))
    for title in [title for title in skipped if title not in report][:50]:
        page = next((page for word, page in _OWN_SHEETS.items() if re.search(word, key_of(title))), None)
        if near := did_you_mean(title, set(tables) - titles.keys()) or (page and f" To use it, import it as {page}."):
            reading.warnings.append(Problem(f"This sheet is not read.{near}", cell=f"sheet {shown(title)}"))
    return reading, skipped, carried


def _add_shapes(reading: Reading, text: str) -> None:
    try:
        shapes = Shapes.model_validate(json.loads(base64.b64decode(text)))
    except (ValueError, RecursionError):
        advice = "The map's shapes are damaged, and left out. Import their layers again."
        reading.warnings.append(Problem(advice, cell=f"sheet {DRAWN}"))
    else:
        reading.sheets, lost = with_renamed_shapes(reading.sheets, shapes)
        reading.warnings += lost


def _open(content: bytes) -> Book:
    if not content.startswith(b"PK"):
        from engine.scenario.files.books import xls  # rarely needed

        return xls.book(content)
    archive = zipfile.ZipFile(io.BytesIO(content))  # it never unpacks more than a part declares
    if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
        raise refusal(
            f"Unpacked, the workbook's size is past the limit of {limits.UNPACKED_BYTES / 1e6:g} MB. "
            "Remove its other sheets, and delete unused rows and columns."
        )
    if ods.MAIN in archive.namelist():
        return ods.book(archive)
    package = Package(archive)
    return xlsb.book(package) if package.workbook.endswith(".bin") else xlsx.book(package)


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ScenarioError:
        raise
    except Exception:  # a damaged part fails in whatever way its parser does
        raise refusal(
            "This file is damaged, has a password, or is not a workbook. "
            "Open it in Excel and save it as an .xlsx workbook, with no password."
        ) from None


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
            f"This workbook has no sheet of a scenario ({', '.join(RECORDS)}). Start from an exported workbook, "
            "or import each sheet on its table's page in the dashboard."
        )
    return {sheet: chosen[sheet][1] for sheet in RECORDS if sheet in chosen}
