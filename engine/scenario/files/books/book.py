"""What the readers of all formats share: the limits, merged cells, and a stored value as a cell."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from engine.scenario import limits
from engine.scenario.files.tabular.cells import Cell, Cells, Grid
from engine.scenario.files.tabular.units import is_currency, words_of
from engine.scenario.problems import refusal, shown
from engine.scenario.sheets import cell_text

NO_VALUE = "This formula has no stored value. Open the workbook in Excel and save it, or type the value."
_MOST_TITLE_ROWS = 1000  # headers and titles, over all sheets
_LITERAL = r'"[^"]*"|\\.'

Merge = tuple[int, int, int, int]  # the first and last row, and the first and last column


class Allowance:
    """What is left of the limits, over all the sheets that are read."""

    def __init__(self) -> None:
        self._cells, self._rows = limits.CELLS, limits.ROWS + limits.PERIODS + _MOST_TITLE_ROWS

    def take(self, cells: int = 0, rows: int = 0) -> None:
        self._cells -= cells
        self._rows -= rows
        if self._cells < 0:
            raise refusal(f"The workbook is past the limit of {limits.CELLS:,} cells. Delete unused rows and columns.")
        if self._rows < 0:
            raise refusal(f"The workbook is past the limit of {limits.ROWS:,} rows. Use fewer rows.")


@dataclass
class Sheet:
    """A sheet while it is read. Rows and columns count from 1."""

    allowance: Allowance
    rows: dict[int, Cells] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)

    def add(self, row: int, cells: Iterable[tuple[int, Cell | None]]) -> None:
        if filled := {at: cell for at, cell in cells if cell}:
            self.allowance.take(rows=row not in self.rows)
            self.rows[row] = self.rows.get(row, {}) | filled

    def grid(self, title: str) -> Grid:
        used = {at for cells in self.rows.values() for at in cells}
        self.allowance.take(len(self.hidden_columns) * len(used) // 100)
        hidden = frozenset(at for at in used if any(at in span for span in self.hidden_columns))
        for top, bottom, left, right in self.merges:
            self._spread(top, bottom, left, min(right, max(used, default=0) if right - left > 100 else right))
        rows = {row: dict(sorted(cells.items())) for row, cells in sorted(self.rows.items())}
        return Grid(shown(title.strip()), rows, frozenset(self.hidden_rows), hidden)

    def _spread(self, top: int, bottom: int, left: int, right: int) -> None:
        """A merged value holds for every row that has anything else."""
        if cell := self.rows.get(top, {}).get(left):
            rows = range(top, bottom + 1) if bottom - top < len(self.rows) else list(self.rows)
            self.allowance.take(len(rows) * (right - left + 1))
            for row in (row for row in rows if top <= row <= bottom and row in self.rows):
                across = dict.fromkeys(range(left + 1, right + 1), cell._replace(merged="across"))
                self.rows[row] |= across | {left: cell._replace(merged="down") if row > top else cell}


class Book(NamedTuple):
    titles: list[str]
    fill: Callable[[str, Sheet], None]  # with the sheet of that title


def cell_of(value: Any, form: str = "General") -> Cell | None:
    """`form` is its number format."""
    if isinstance(value, str):
        return Cell(text) if (text := value.strip()) else None
    if isinstance(value, bool):
        return Cell(str(value).upper())
    if isinstance(value, int | float):
        return Cell(_as_shown(value, form), value if math.isfinite(value) else None, currency=_currency(form))
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return Cell(f"{minutes // 60}:{minutes % 60:02}:{seconds:02}")
    return Cell(_date_text(value, form))


def adds_up(formula: str, column: str) -> bool:
    """Whether it totals cells of its own column, or of an Excel table's, and does nothing else."""
    cells = rf"({column}\d+([:,;]{column}\d+)+|\w*\[[^]]+])"
    function = r"(SUM\(|SUBTOTAL\(\d+[,;]|AGGREGATE\(\d+[,;]\d+[,;])"
    plain = re.sub(r"[\s$=+]", "", formula[:500].upper())
    return bool(re.fullmatch(rf"{function}{cells}\)", plain)) and not re.match(r"SUM\(\w*\[", plain)


def _currency(form: str) -> str:
    if form == "General":
        return ""
    bare = re.sub(r"\[\$([^]-]*)[^]]*]|\[[^]]*]|[_*].", lambda found: f" {found[1] or ''} ", form)
    words = words_of(re.sub(r"[#0?.,]", " ", bare.replace("\\", "")))
    return next((word for word in words if is_currency(word)), "")


def _as_shown(number: float, form: str) -> str:
    """As a name, 7 formatted as 000 is 007, and 1.1 formatted as 0.00 is 1.10."""
    if "%" in re.sub(_LITERAL, "", form):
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
