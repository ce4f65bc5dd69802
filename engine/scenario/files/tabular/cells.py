"""A file's cells, before anyone knows what they mean."""

from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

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


Cells = dict[int, Cell]  # one row by column, from 1, without its blanks


class Grid(NamedTuple):
    title: str  # of the sheet, or "" for a CSV file
    rows: dict[int, Cells]

    def place(self, row: int = 0, column: int = 0) -> str:
        letters = ""
        while column:
            column, rest = divmod(column - 1, 26)
            letters = chr(ord("A") + rest) + letters
        spot = f"cell {letters}{row}" if letters else f"row {row}" if row else ""
        return ", ".join(filter(None, (self.title and f"sheet {self.title}", spot)))


@lru_cache(maxsize=4096)
def meanings(name: str) -> frozenset[date | float]:
    """The dates or the number that a spreadsheet could make of a name."""
    found: set[date | float] = set()
    if len(name) <= 20 and name[-1:].isdigit():
        with suppress(ValueError):
            return frozenset({float(name)})
        for form in _DATE_FORMS:
            with suppress(ValueError):
                found.add(datetime.strptime(name, form).date())
    return frozenset(found)
