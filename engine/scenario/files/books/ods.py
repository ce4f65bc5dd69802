"""LibreOffice's .ods.

calamine leaves out this format's merged cells, hidden rows, errors and currencies, and spreads every sheet out in
memory before its size is known. Once the XML is walked for those, the values are an attribute away.
"""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from defusedxml.ElementTree import fromstring

from engine.scenario.files.books.book import NO_VALUE, Book, Sheet, adds_up, cell_of
from engine.scenario.files.tabular.cells import Cell, error_cell, letters

MAIN = "content.xml"
_OFFICE, _TABLE, _TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{n}:1.0}}" for n in ("office", "table", "text"))
_OWN_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_ERROR = re.compile(r"#[¡¿]?[^\W\d]")  # in any language. Excel stores such a cell as the number 0.


def book(archive: zipfile.ZipFile) -> Book:
    root = fromstring(archive.read(MAIN))
    tables = {table.get(f"{_TABLE}name"): table for table in root.iterfind(f"*/{_OFFICE}spreadsheet/{_TABLE}table")}
    return Book(list(tables), lambda title, sheet: _fill(tables[title], sheet))


def _fill(table: Any, sheet: Sheet) -> None:
    columns = _spans(table.iter(f"{_TABLE}table-column"), "columns")
    sheet.hidden_columns = [span for span, node in columns if _is_hidden(node)]
    for rows, node in _spans(table.iter(f"{_TABLE}table-row"), "rows"):
        cells = []
        for span, part in _spans(node, "columns"):
            sheet.allowance.take(1)
            if part.tag == f"{_TABLE}table-cell" and (cell := _cell(part, span.start)):
                sheet.allowance.take(len(span) * len(rows) - 1)
                cells += [(at, cell) for at in span]
                down, across = (int(part.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
                if down * across > 1:
                    sheet.merges += [(row, row + down - 1, at, at + across - 1) for row in rows for at in span]
        for row in rows if cells else ():
            sheet.add(row, cells)
            if _is_hidden(node):
                sheet.hidden_rows.add(row)


def _spans(nodes: Any, way: str) -> Iterator[tuple[range, Any]]:
    """One element stands for a run of equal rows or columns."""
    span = range(1)
    for node in nodes:
        span = range(span.stop, span.stop + max(int(node.get(f"{_TABLE}number-{way}-repeated", 1)), 1))
        yield span, node


def _is_hidden(node: Any) -> bool:
    return node.get(f"{_TABLE}visibility") in ("collapse", "filter")


def _cell(node: Any, column: int) -> Cell | None:
    kind, formula = node.get(f"{_OFFICE}value-type"), node.get(f"{_TABLE}formula", "").partition("=")[2]
    text = "\n".join(map(_text, node.iterfind(f"{_TEXT}p")))
    if "error" in (kind, node.get(_OWN_TYPE)) or (kind != "string" and _ERROR.match(text)):
        cell: Cell | None = error_cell(text)
    elif formula and not kind and node.find(f"{_TEXT}p") is None:
        cell = Cell(f"={formula}", fault=NO_VALUE)
    else:
        cell = _value(node, kind, text)
    if cell and formula:
        return cell._replace(adds_up=adds_up(re.sub(r"[.\[\]]", "", formula), letters(column)))
    return cell


def _value(node: Any, kind: str | None, text: str) -> Cell | None:
    """A number's format is told from the text that it shows."""
    match kind:
        case "float" | "percentage" | "currency":
            digits = re.sub(r"\d", "0", text) if re.fullmatch(r"\d+(\.\d+)?", text) else f'"{text}"'
            form = {"percentage": "%", "currency": f'"{node.get(f"{_OFFICE}currency", text)}"'}.get(kind, digits)
            return cell_of(float(node.get(f"{_OFFICE}value")), form)
        case "date":
            shows_day = len(re.findall(r"\d+|[^\W\d]+", text)) != 2
            return cell_of(datetime.fromisoformat(node.get(f"{_OFFICE}date-value")), "d" if shows_day else "y")
        case "time" if clock := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", node.get(f"{_OFFICE}time-value")):
            return cell_of(timedelta(hours=int(clock[1]), minutes=int(clock[2]), seconds=float(clock[3])))
        case "boolean":
            return cell_of(node.get(f"{_OFFICE}boolean-value") == "true")
    return cell_of(text)


def _text(node: Any) -> str:
    spaces = {
        f"{_TEXT}s": " " * min(int(node.get(f"{_TEXT}c", 1)), 99),
        f"{_TEXT}tab": "\t",
        f"{_TEXT}line-break": "\n",
    }
    return spaces.get(node.tag) or (node.text or "") + "".join(_text(child) + (child.tail or "") for child in node)
