"""Excel's .xlsx, Strict or not.

Only the cells and their number formats are read. openpyxl checks every font, print title and drop-down too, and
refuses workbooks that Excel opens. It also shows a formula or its value, never both.
"""

from collections.abc import Iterator
from typing import IO, Any

from defusedxml.ElementTree import iterparse, parse
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import from_ISO8601
from openpyxl.utils.escape import unescape

from engine.scenario.files.books.book import NO_VALUE, Book, Sheet, adds_up, cell_of
from engine.scenario.files.books.package import Package
from engine.scenario.files.books.styles import Styles
from engine.scenario.files.tabular.cells import Cell, error_cell, letters

_STALE = "This formula may never have been calculated: its stored 0 is used. Open the workbook in Excel and save it."


def book(package: Package) -> Book:
    workbook = _Workbook(package)
    return Book(list(workbook.parts), workbook.fill)


class _Workbook:
    def __init__(self, package: Package) -> None:
        root: Any = parse(package.open(package.workbook)).getroot()
        self._package, self.parts = package, {}
        for node in root.find("{*}sheets"):
            if part := package.worksheet(next((v for name, v in node.items() if name.endswith("}id")), "")):
                self.parts[node.get("name")] = part
        self._is_uncalculated = _is_set(root.find("{*}calcPr"), "fullCalcOnLoad")
        self._styles = _styles(package, counts_from_1904=_is_set(root.find("{*}workbookPr"), "date1904"))
        strings = package.shared("sharedStrings")
        self._strings = [_text(node) for _, node in _elements(package.open(strings), "si")] if strings else []

    def fill(self, title: str, sheet: Sheet) -> None:
        row = 0
        for name, node in _elements(self._package.open(self.parts[title]), "row", "col", "mergeCell"):
            if name == "row":
                row = int(float(node.get("r", row + 1)))
                sheet.allowance.take(len(node))
                sheet.add(row, self._cells(node))
                if _is_set(node, "hidden"):
                    sheet.hidden_rows.add(row)
            elif name == "mergeCell":
                left, top, right, bottom = (edge or 0 for edge in range_boundaries(node.get("ref")))
                sheet.merges.append((top, bottom, left, right))
            elif _is_set(node, "hidden"):
                sheet.hidden_columns.append(range(int(node.get("min")), int(node.get("max", node.get("min"))) + 1))

    def _cells(self, row: Any) -> Iterator[tuple[int, Cell | None]]:
        column = 0
        for node in row:
            column = coordinate_to_tuple(node.get("r"))[1] if node.get("r") else column + 1
            namespace = node.tag.removesuffix("c")
            cell, formula = self._value(node, namespace), node.findtext(f"{namespace}f")
            if formula is not None and not node.findtext(f"{namespace}v") and node.get("t") not in ("str", "inlineStr"):
                cell = Cell(f"={formula}", fault=NO_VALUE)
            if cell and formula is not None:
                doubt = _STALE if cell.number == 0 and self._is_uncalculated else ""
                cell = cell._replace(adds_up=adds_up(formula, letters(column)), doubt=doubt)
            yield column, cell

    def _value(self, node: Any, namespace: str) -> Cell | None:
        stored, style = node.findtext(f"{namespace}v"), int(node.get("s") or 0)
        match node.get("t", "n"):
            case "inlineStr":
                return cell_of("".join(map(_text, node.iterfind(f"{namespace}is"))))
            case _ if not stored:
                return None
            case "n":
                return self._styles.cell(float(stored), style)
            case "d":
                return self._styles.cell(from_ISO8601(stored), style)
            case "s":
                return cell_of(self._strings[int(stored)])
            case "b":
                return cell_of(stored in ("1", "true"))
            case "e":
                return error_cell(stored)
        return cell_of(unescape(stored))


def _styles(package: Package, *, counts_from_1904: bool) -> Styles:
    formats, codes, part = [], {}, package.shared("styles")
    for name, node in _elements(package.open(part), "numFmts", "cellXfs") if part else ():
        if name == "numFmts":
            codes = {int(child.get("numFmtId")): child.get("formatCode") for child in node}
        else:
            formats = [int(child.get("numFmtId", 0)) for child in node]
    return Styles(formats, codes, counts_from_1904=counts_from_1904)


def _elements(part: IO[bytes], *names: str) -> Iterator[tuple[str, Any]]:
    """Those with these names, in any namespace, for Strict Open XML has its own. Each is emptied after use."""
    for _, node in iterparse(part):
        if (name := node.tag.rpartition("}")[2]) in names:
            yield name, node
            node.clear()


def _text(node: Any) -> str:
    """Plain or in formatted runs, without its phonetic guide."""
    return unescape("".join(run.text or "" for run in (*node.iterfind("{*}t"), *node.iterfind("{*}r/{*}t"))))


def _is_set(node: Any, attribute: str) -> bool:
    return node is not None and node.get(attribute) in ("1", "true")
