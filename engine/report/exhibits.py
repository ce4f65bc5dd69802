"""A plain chart, described once. `screen.py`, `excel/` and `slides/` each draw it natively."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import pandas as pd

from engine.report.plan.frames import Table
from engine.report.style import theme, words

_MOST_LAYERS = 7


class Series(NamedTuple):
    """A column of the table. `each` gives the rows their own colours. Only a screen shows `notes` and hatching."""

    column: int
    colour: str
    each: Sequence[str] = ()
    notes: Sequence[str] = ()
    hatched: bool = False


class Chart(NamedTuple):
    """Bars side by side, bars end to end, or stacked columns. The table's first column names the rows."""

    title: str
    unit: str
    table: Table
    series: Sequence[Series]
    style: Literal["bars", "stacked", "columns"] = "bars"

    @property
    def caption(self) -> str:
        """The title, where no axis has the unit."""
        is_said = not self.unit or self.unit.casefold() in self.title.casefold().split()
        return self.title if is_said else f"{self.title} ({self.unit})"

    @property
    def reach(self) -> tuple[float, float]:
        """The ends of an axis that leaves room for the bars' labels. Both are 0 where there is nothing to draw."""
        values = [0, *(value or 0 for series in self.series for value in self.table.column(series.column))]
        room = (max(values) - min(values)) * 0.3
        return min(values) - room * (min(values) < 0), max(values) + room


class Scatter(NamedTuple):
    """`axes` are the columns of x and y. A group is a name, a colour and rows. The first has all, with `labels`."""

    title: str
    table: Table
    axes: tuple[int, int]
    labels: Sequence[str]
    groups: Sequence[tuple[str, str, range]]

    def span(self, column: int) -> tuple[float, float, float]:
        """An axis's ends and its round step. Left to itself, Office starts at 0 and a front looks flat."""
        low, high = min(values := self.table.column(column)), max(values)
        least = 10.0 ** -self.table.digits[self.table.labels[column]]
        step = round_step(max((high - low) or abs(high) / 10, 5 * least))
        return step * math.floor(low / step - 0.1), step * math.ceil(high / step + 0.3), step


class Sheet(NamedTuple):
    """One sheet of a workbook.

    `fills` colours the cells that hold those texts, and `formulas` are by row and column of the table.
    The first column divides the pages if `paged`, and is ruled off wherever it changes if `grouped`.
    The tables of those `below` share its sheet.
    """

    name: str
    content: Table | Chart | Scatter
    finding: str
    note: str = ""
    fills: Mapping[str, str] = {}
    paged: bool = False
    grouped: bool = False
    formulas: Mapping[tuple[int, int], str] = {}
    below: Sequence["Sheet"] = ()

    @property
    def table(self) -> Table:
        return self.content if isinstance(self.content, Table) else self.content.table


class Layer(NamedTuple):
    """One series of a stack, with its amounts and notes by row."""

    name: str
    colour: str
    amounts: Mapping[str, float]
    notes: Mapping[str, str] = {}
    hatched: bool = False


def stacked(
    title: str,
    unit: str,
    rows: Sequence[str],
    layers: Sequence[Layer],
    heading: str = "Period",
    named: Callable[[str], str] = str,
) -> Chart:
    first, *labels = distinct([heading, *(layer.name for layer in layers)])
    cells = [(named(row), *(float(layer.amounts.get(row, 0)) for layer in layers)) for row in rows]
    series = [
        Series(at, layer.colour, (), [layer.notes.get(row, "") for row in rows], layer.hatched)
        for at, layer in enumerate(layers, 1)
    ]
    return Chart(title, unit, table_of([first], dict.fromkeys(labels, 0), cells), series, "columns")


def end_to_end(title: str, unit: str, table: Table, colours: Mapping[str, str]) -> Chart:
    """A bar for each row, made of those of the named columns that the table has. A name leaves out the unit."""
    columns = {label.partition(" (")[0]: at for at, label in enumerate(table.labels)}
    series = [Series(columns[name], colour) for name, colour in colours.items() if name in columns]
    return Chart(title, unit, table, series, "stacked")


def bundled(layers: Sequence[Layer], noun: str) -> list[Layer]:
    """Those with anything to show. Where there are too many to tell apart, the smallest become one."""
    shown = [layer for layer in layers if any(layer.amounts.values())]
    if len(shown) <= _MOST_LAYERS:
        return shown
    ranked = sorted(shown, key=lambda layer: -sum(layer.amounts.values()))
    small = ranked[_MOST_LAYERS - 1 :]
    rest = sum((Counter(layer.amounts) for layer in small), Counter[str]())
    return [*ranked[: _MOST_LAYERS - 1], Layer(words.count(len(small), f"other {noun}"), theme.PALE, rest)]


def distinct(labels: Iterable[str]) -> list[str]:
    """Excel wants a table's headers to differ in more than case."""
    taken: dict[str, str] = {}
    for label in labels:
        while label.casefold() in taken:
            label += " "
        taken[label.casefold()] = label
    return list(taken.values())


def round_step(length: float) -> float:
    """It divides a length into at most five, so that the labels have room."""
    power = 10 ** math.floor(math.log10(length / 5))
    return float(next(power * size for size in (1, 2, 5, 10) if power * size * 5 >= length * (1 - 1e-6)))


def sums(rows: Iterable[object], by: str, field: str) -> Counter[Any]:
    found: Counter[Any] = Counter()
    for row in rows:
        found[getattr(row, by)] += getattr(row, field)
    return found


def table_of(
    texts: Sequence[str], digits: dict[str, int], rows: Sequence[Sequence[object]], totals: Iterable[str] = ()
) -> Table:
    return Table(pd.DataFrame(rows, columns=[*texts, *digits]), digits, tuple(totals))
