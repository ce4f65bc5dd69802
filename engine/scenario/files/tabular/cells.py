"""A file's cells, before anyone knows what they mean."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import Literal, NamedTuple

_DATE_FORMS = (
    *("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y", "%d.%m.%Y", "%d-%m-%Y", "%d-%b-%y"),
    *("%Y-%m", "%Y/%m", "%m/%Y", "%b %Y", "%B %Y", "%b-%Y", "%b-%y", "%b %y", "%Y-%m-%d %H:%M:%S"),
)


class Cell(NamedTuple):
    """`text` is what it shows, and `number` what it holds if it holds one. `fault` says why it cannot be used."""

    text: str
    number: float | None = None
    fault: str = ""
    doubt: str = ""
    currency: str = ""  # that its number format adds
    adds_up: bool = False  # its formula totals other rows of its column
    merged: Literal["", "down", "across"] = ""  # how it got its value from a merged cell


Cells = dict[int, Cell]  # one row by column, from 1, without its blanks


class Grid(NamedTuple):
    title: str  # of the sheet, or "" for a CSV file
    rows: dict[int, Cells]
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    properties: Sequence[str] = ()  # where the rows are a map's features, below a row of these names
    areas: Mapping[int, float] = {}  # in hectares, of each row's polygon
    added: Mapping[int, str] = {}  # what each column is that the file does not have

    def place(self, row: int = 0, column: int = 0) -> str:
        column = abs(column)  # a negative one is the second half of a column that was parted
        if column in self.added:
            return ", ".join(filter(None, (self.place(row), self.added[column])))
        if self.properties:
            parts = (f"feature {row - 1}" if row > 1 else "", self.properties[column - 1] if column else "")
            return ", ".join(filter(None, parts))
        spot = f"cell {letters(column)}{row}" if column else f"row {row}" if row else ""
        return ", ".join(filter(None, (self.title and f"sheet {self.title}", spot)))


def letters(column: int) -> str:
    name = ""
    while column:
        column, rest = divmod(column - 1, 26)
        name = chr(ord("A") + rest) + name
    return name


def error_cell(text: str) -> Cell:
    return Cell(text, fault=f"This cell holds the Excel error {text}. Correct its formula, or type the value.")


def is_figure(cell: Cell) -> bool:
    """Whether it holds a number, or text that is one but for its sign or unit."""
    return cell.number is not None or bool(re.fullmatch(r"\W{0,3}\d[\d\W]*(?:[^\W\d]{1,3}[23³]?\W?)?", cell.text[:80]))


@lru_cache(maxsize=4096)
def meanings(name: str) -> frozenset[date | float]:
    """The dates or the number that a spreadsheet could make of a name."""
    found: set[date | float] = set()
    if len(name) <= 20 and name[-1:].isdigit():
        with suppress(ValueError):
            return frozenset({float(name)})
        for form in _DATE_FORMS if re.search(r"\d[-/.]|^[A-Za-z]{3,9}[- ]\d\d", name) else ():
            with suppress(ValueError):
                found.add(datetime.strptime(name, form).date())
    return frozenset(found)
