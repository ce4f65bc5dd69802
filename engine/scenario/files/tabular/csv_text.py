"""One table as CSV, or as text pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Callable, Iterable
from itertools import islice

from engine.scenario import limits
from engine.scenario.files.tabular.cells import Cell, Cells, Grid, error_cell
from engine.scenario.files.tabular.header_rows import ACROSS, TITLE_ROWS, Finder
from engine.scenario.lookalikes import Names
from engine.scenario.problems import refusal
from engine.scenario.sheets import Sheets, Value, cell_text, currency_of, flat_columns

# A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[-=+@\t\r]")


def csv_bytes(rows: Iterable[Iterable[Value | None]]) -> bytes:
    """In UTF-8 with the mark that Excel needs."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else cell_text(value) for value in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def write_csv(sheets: Sheets, table: str) -> bytes:
    names = list(flat_columns(table))
    return csv_bytes([names, *([row.get(name) for name in names] for row in sheets[table].values() if row)])


def csv_grid(text: str, table: str, around: Sheets) -> tuple[Grid, str]:
    """One of a scenario's tables."""

    def columns_found(top: Grid) -> tuple[int, int, int]:
        header = Finder(table, top, currency_of(around), lambda *_: Names(())).header()
        width = max(map(len, top.rows.values()), default=0) if table in ACROSS and not header.worth else 0
        return header.worth, 0 if header.worth > 1 else len(header.texts), width

    return best_grid(text, columns_found)


def best_grid(text: str, worth: Callable[[Grid], tuple[int, ...]]) -> tuple[Grid, str]:
    """Its cells, and their likely decimal marks. The separator is the one whose first rows have the most `worth`."""
    try:
        separator = max("\t,;|", key=lambda each: worth(Grid("", dict(islice(_rows(text, each), TITLE_ROWS)))))
        rows = dict(islice(_rows(text, separator), limits.ROWS + TITLE_ROWS))
    except csv.Error as error:
        raise refusal(f"This cannot be read as CSV: {error}. Look for a quote that is never closed.") from None
    if len(rows) == limits.ROWS + TITLE_ROWS:
        raise refusal(f"The file is past the limit of {limits.ROWS:,} rows. Use fewer rows.")
    # Semicolons are the mark of countries where 1.234 is a thousand and more.
    return Grid("", rows), ".," if separator == ";" else ""


def _rows(text: str, separator: str) -> Iterable[tuple[int, Cells]]:
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    for number, line in enumerate(lines, 1):
        cells = {at: _cell(value.strip()) for at, value in enumerate(line, 1) if value.strip()}
        if cells and not (number == 1 and line[0].lower().startswith("sep=")):
            yield number, cells


def _cell(text: str) -> Cell:
    if re.fullmatch(r"#(N/A|(DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC)!|NAME\?)", text):
        return error_cell(text)
    return Cell(text[1:] if text.startswith("'") and _FORMULA.match(text) else text)
