"""The month's sheet: written with the planned figures, and read back with the actual ones.

A row names a figure and gives its Actual, or names a stand, crew or customer under columns such as Cut and Price.
"""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from engine.analysis.year.account import Key
from engine.meeting import actuals
from engine.meeting.actuals import Draft
from engine.report.style import words
from engine.scenario import Problem, Scenario, ScenarioError, limits
from engine.scenario.editing.entries import NumberRule
from engine.scenario.files import code_pages
from engine.scenario.files.encoding import decode
from engine.scenario.files.opening import PACKED
from engine.scenario.files.tabular import units
from engine.scenario.files.tabular.cells import Cell, Cells, Grid, meanings
from engine.scenario.files.tabular.csv_text import best_grid
from engine.scenario.files.tabular.header_rows import TITLE_ROWS
from engine.scenario.files.tabular.numbers import decimal_marks
from engine.scenario.files.tabular.totals import has_total_word
from engine.scenario.files.tabular.typed import is_dash
from engine.scenario.lookalikes import Names, folded
from engine.scenario.problems import did_you_mean, refusal, shown

_FIGURES = {"cut": "Cut", "stock": "Stock", "sold": "Delivered", "price": "Price", "hours": "Hours", "cost": "Cost"}
_FIGURES |= {"received": "Delivered", "supplier price": "Price"}
_HEADINGS = {
    "Figure": "figure measure",
    "Name": "name id stand site crew machine customer buyer supplier place plant mill terminal item",
    "Product": "product assortment wood cargo",
    "Period": "period periods month week",
    "Unit": "unit",
    "Planned": "planned plan",
    "Actual": "actual actuals",
    "Cut": "cut harvest harvested felled",
    "Stock": "stock stocks closingstock",
    "Delivered": "delivered delivery deliveries sold",
    "Price": "price prices",
    "Hours": "hours",
    "Cost": "cost costs",
}
_MEANT = {word: heading for heading, own in _HEADINGS.items() for word in own.split()}
_MOST_ERRORS = 30
_LAYOUT = (
    "No row has the headings that are needed: Figure, Name and Actual, or a name such as Stand beside Cut, Stock, "
    "Delivered, Price, Hours or Cost. The blank sheet has them."
)


@dataclass
class Read:
    figures: dict[Key, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def blank(scenario: Scenario, draft: Draft) -> bytes:
    """A workbook with a row for each figure, and its Actual left to fill in."""
    import xlsxwriter  # slow to import

    content, span, order = io.BytesIO(), _span(draft), list(dict.fromkeys(_FIGURES.values()))
    keys = sorted(draft.expected, key=lambda key: (order.index(_FIGURES[key.measure]), not draft.expected[key]))
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, number = book.add_worksheet("Actuals"), book.add_format({"num_format": "#,##0.00"})
        sheet.write_row(0, 0, list(_HEADINGS)[:7], book.add_format({"bold": True}))
        for row, key in enumerate(keys, 1):
            texts = _FIGURES[key.measure], _name(key), key.cargo, span, actuals.unit(scenario, key)
            for column, text in enumerate(texts):
                sheet.write_string(row, column, text)
            sheet.write_number(row, len(texts), draft.expected[key], number)
        for column, width in enumerate((11, 32, 18, 18, 10, 14, 14)):
            sheet.set_column(column, column, width)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(keys), 6)
    return content.getvalue()


def read(content: bytes, scenario: Scenario, draft: Draft) -> Read:
    """From CSV, pasted cells or every sheet of a workbook. Raises ScenarioError with the errors in it."""
    reader = _Reader(scenario, draft)
    if content.startswith(PACKED):
        from engine.scenario.files.books.workbook import Workbook  # so is openpyxl

        book = Workbook(content)
        grids, marks = [book.grid(title) for title in book.titles], ""
    else:
        page = code_pages.guess(content[: limits.FILE_BYTES], {key.place for key in draft.expected})
        text, doubts = decode(content, page)
        grid, marks = best_grid(text, lambda top: (len(reader.header(top)[1]),))
        grids, reader.found.warnings = [grid], list(map(str, doubts))
    if not any(reader.header(grid)[1] for grid in grids):
        raise refusal(_LAYOUT)
    for grid in grids:
        reader.add(grid, marks)
    if reader.errors:
        raise ScenarioError(reader.errors)
    if others := [shown(period) for period in reader.other_periods]:
        said = f"The figures for {words.some(others)} are not read, because those for {_span(draft)} are wanted."
        if not reader.found.figures:
            raise refusal(f"{said} Choose the last period that has passed, and give totals up to it.")
        reader.found.warnings.append(said)
    if not reader.found.figures:
        raise refusal("It holds no actual figure. Fill in those that differed from the plan.")
    return reader.found


def _span(draft: Draft) -> str:
    return words.span(draft.past.periods[0], draft.past.periods[-1])


def _name(key: Key) -> str:
    return words.title(key.place) if key.measure == "cost" else key.place


class _Reader:
    def __init__(self, scenario: Scenario, draft: Draft) -> None:
        self.found, self.errors, self.other_periods = Read(), list[Problem](), dict[str, None]()
        self._scenario, self._span = scenario, Names([_span(draft)], meanings)
        self._periods, self._places = Names(scenario.periods, meanings), dict[Key, str]()
        self._keys: dict[str, dict[str, dict[str, Key]]] = defaultdict(lambda: defaultdict(dict))
        for key in draft.expected:
            self._keys[_FIGURES[key.measure]][_name(key)][key.cargo] = key
        self._names = {figure: Names(self._keys[figure], meanings) for figure in _FIGURES.values()}

    def header(self, grid: Grid) -> tuple[int, dict[int, str]]:
        """Its row, and what each known column holds."""
        for row, cells in islice(grid.rows.items(), TITLE_ROWS):
            columns = {at: meant for at, cell in cells.items() if (meant := self._meant(cell.text))}
            has = set(columns.values())
            if "Name" in has and ({"Figure", "Actual"} <= has or not has.isdisjoint(_FIGURES.values())):
                return row, columns
        return 0, {}

    def add(self, grid: Grid, marks: str) -> None:
        first, columns = self.header(grid)
        if not columns:
            self.found.warnings += [f"The sheet {grid.title} has no such headings, and is not read."] * bool(grid.rows)
            return
        heads, body = grid.rows[first], {row: cells for row, cells in grid.rows.items() if row > first}
        if others := [f'"{shown(cell.text)}"' for at, cell in heads.items() if at not in columns]:
            self.found.warnings.append(f"These columns are not read: {words.some(others)}.")
        if grid.hidden_rows & body.keys():
            self.found.warnings.append(f"The hidden rows of the sheet {grid.title} are read too.")
        if any(units.title_changes_units(c.text, self._scenario.currency) for c in _above(grid, first)):
            self.found.warnings.append("A title names a scale or a currency, but the figures are read as they stand.")
        valued = {at: meant for at, meant in columns.items() if meant in ("Actual", *_FIGURES.values())}
        typed = (c.text for cells in body.values() for at, c in cells.items() if at in valued and c.number is None)
        proven = decimal_marks(typed) or set(marks)
        headings = {at: cell.text for at, cell in heads.items()}
        for row, cells in body.items():
            if [cell.text for cell in cells.values()] == [cell.text for cell in heads.values()]:
                continue
            if not any(_texts(cells, columns, "Name")) and all(units.is_unit(cell.text) for cell in cells.values()):
                headings |= {at: f"{headings.get(at, '')} {cell.text}" for at, cell in cells.items()}
                continue
            for at in (at for at in valued if at in cells and len(self.errors) < _MOST_ERRORS):
                try:
                    self._take(grid, row, columns, at, headings[at], proven)
                except ValueError as error:
                    self.errors.append(Problem(str(error), cell=grid.place(row, at)))

    def _meant(self, heading: str) -> str:
        """By its words, of which any but the first may be a unit. "Actual cut" is the cut."""
        found = units.words_of(re.sub(r"[(\[].*", "", heading[:200]))
        found = found[1:] if found[1:] and found[0] == "actual" and found[1] in _MEANT else found
        for length in (2, 1):
            rest = " ".join(word for word in found[length:] if word not in ("id", "name"))
            if (meant := _MEANT.get("".join(found[:length]))) and units.is_unit(rest):
                return meant
        return ""

    def _take(self, grid: Grid, row: int, columns: dict[int, str], at: int, heading: str, marks: set[str]) -> None:
        cells = grid.rows[row]
        period = next(_texts(cells, columns, "Period"), "") or self._periods.find(grid.title)
        said = next(_texts(cells, columns, "Figure"), "") if columns[at] == "Actual" else columns[at]
        figure, names = self._meant(said), list(_texts(cells, columns, "Name"))
        place = next(filter(None, map(self._names.get(figure, Names(())).find, names)), None)
        if not place and (cells[at].adds_up or any(has_total_word(cell.text) for cell in cells.values())):
            return
        if period and not (self._span.find(period) or self._span.find(period.rstrip("."))):
            self.other_periods[period] = None
            return
        if not names:
            raise ValueError("This figure has no name beside it. Say what it is for.")
        if figure not in self._names:
            raise ValueError(f'"{shown(said)}" is no figure. Use one of: {", ".join(self._names)}.')
        if not place:
            advice = did_you_mean(names[0], self._keys[figure])
            raise ValueError(f'This plan has no {figure.lower()} figure for "{shown(names[0])}".{advice}')
        key = _key(self._keys[figure][place], place, next(_texts(cells, columns, "Product"), ""))
        unit = actuals.unit(self._scenario, key)
        self._check_unit(" ".join((*units.words_of(heading)[1:], *_texts(cells, columns, "Unit"))), cells[at], unit)
        if (value := _value(cells[at], key, unit, marks)) is None:
            return
        if key in self._places:
            raise ValueError(f"{actuals.cell(key)} is also in {self._places[key]}. Give one total.")
        self.found.figures[key], self._places[key] = value, grid.place(row, at)

    def _check_unit(self, said: str, cell: Cell, unit: str) -> None:
        own = {*units.own_words(f"money {unit}", self._scenario.currency), "m3fub", "m3sub"}
        named = [word for word in units.words_of(f"{said} {cell.currency}") if units.is_unit(word) and word not in own]
        if other := " ".join(named) or units.other_currency(cell.text, self._scenario.currency):
            raise ValueError(f'The unit here is "{shown(other)}", but this figure is read in {unit}. Convert it.')


def _above(grid: Grid, header: int) -> Iterator[Cell]:
    return (cell for row, cells in grid.rows.items() if row < header for cell in cells.values())


def _texts(cells: Cells, columns: dict[int, str], meant: str) -> Iterator[str]:
    return (cell.text for at, cell in cells.items() if columns.get(at) == meant)


def _key(keys: dict[str, Key], place: str, cargo: str) -> Key:
    """The product may be left out where there is only one."""
    found = [key for name, key in keys.items() if not cargo or folded(cargo) in map(folded, (name, words.cargo(name)))]
    if len(found) == 1:
        return found[0]
    if "" in keys:
        raise ValueError(f"Give one total for {shown(place)}, without a product.")
    raise ValueError(f"Name one of the products of {shown(place)}: {words.some(list(keys), 9)}.")


def _value(cell: Cell, key: Key, unit: str, marks: set[str]) -> float | None:
    """A dash is none of a quantity, and no word on a price."""
    if cell.fault:
        raise ValueError(cell.fault)
    if is_dash(cell.text):
        return None if key.measure.endswith("price") else 0
    if key.measure == "hours" and (clock := re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::00)?", cell.text)):
        return int(clock[1]) + int(clock[2]) / 60
    if "%" in cell.text:
        raise ValueError(f"Give this figure in {unit}, not as a share.")
    rule = NumberRule(unit=unit)
    entry = rule.read(cell.text, marks) if cell.number is None else rule.read(repr(cell.number), ".")
    if entry.fault:
        raise ValueError(entry.fault)
    return entry.value
