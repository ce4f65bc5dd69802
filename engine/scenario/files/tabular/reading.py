"""From grids of cells to a scenario's sheets, remembering the cell that each value came from."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from engine.scenario.files.tabular.cells import Cell, Cells, Grid, meanings
from engine.scenario.files.tabular.headers import Match, column_named, key_of
from engine.scenario.files.tabular.numbers import decimal_marks, is_doubtful
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.files.tabular.units import is_other_unit, words_of
from engine.scenario.problems import Problem, did_you_mean, shown
from engine.scenario.sheets import (
    LISTS,
    SINGLES,
    Flat,
    Sheets,
    Value,
    currency_of,
    flat_columns,
    keyed,
    names_in,
    sheet_of,
    tidy,
)
from engine.scenario.sheets import row_name as name_of_row

_TITLE_ROWS = 30
_TOTALS = ("total", "totals", "sum", "grandtotal")


class _Entry(NamedTuple):
    """A cell under its column. `row` counts the sheet's rows from 1, and is None in a sheet of field and value."""

    sheet: str
    row: int | None
    column: Flat
    cell: Cell
    place: str
    is_percent: bool = False


def header_row(sheet: str, grid: Grid, currency: str) -> tuple[int, dict[int, Match]]:
    """The first of the top rows that names most columns, and those columns. Rows above it are titles."""

    def matches(cells: Cells) -> dict[int, Match]:
        return {at: match for at, cell in cells.items() if (match := column_named(sheet, cell.text, currency))}

    def worth(row: int) -> tuple[int, int]:
        return len(top[row]), sum(
            key_of(grid.rows[row][at].text) == key_of(m.column.name) for at, m in top[row].items()
        )

    top = {row: matches(cells) for row, cells in islice(grid.rows.items(), _TITLE_ROWS)}
    row = max(top, key=worth, default=0)
    return (row, top[row]) if top.get(row) else (0, {})


class Reading:
    """`around` is the scenario that the grids will join. `marks` are the decimal marks if no number proves one."""

    def __init__(self, grids: dict[str, Grid], around: Sheets | None = None, marks: str = "") -> None:
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self.sheets: Sheets = {}
        self.fields: set[str] = set()  # that have a column in any table
        self._grids, self._around = grids, around or {}
        self._places: dict[tuple[str, int | None, str | None], str] = {}
        self._entries: list[_Entry] = []
        self._currency = currency_of(self._around)
        for sheet in sorted(grids, key=lambda sheet: sheet != "scenario"):
            (self._read_fields if sheet in SINGLES else self._read_rows)(sheet, grids[sheet])
        typed = (e.cell.text for e in self._entries if e.column.is_number and e.cell.number is None)
        self._fill(decimal_marks(typed) or set(marks))
        self._match_mangled_names()

    @property
    def has_paper_columns_only(self) -> bool:
        return all(flat_columns(sheet)[name].field.paper for sheet, _, name in self._places if name)

    def all_errors(self, found: Iterable[Problem]) -> list[Problem]:
        """The reader's errors, and those that the checks found in other cells, each with its place."""
        known = {(sheet_of(error), error.row, error.field) for error in self.errors}
        errors = list(self.errors)
        for error in found:
            sheet = sheet_of(error)
            if sheet not in self._grids and (error.table or error.field):
                errors.append(replace(error, advice=f"{error.advice} The workbook has no sheet named {sheet}."))
            elif (sheet, error.row, error.field) not in known:
                place = self._places.get((sheet, error.row, error.field)) or self._places.get((sheet, error.row, None))
                errors.append(replace(error, cell=place if error.table or error.field else None))
        return errors

    def _read_rows(self, sheet: str, grid: Grid) -> None:
        header, found = header_row(sheet, grid, self._currency)
        body = {row: cells for row, cells in grid.rows.items() if row > header}
        self._places[sheet, None, None] = grid.place()
        if body and not found and sheet == "periods":
            found = {min(next(iter(body.values()))): Match(flat_columns(sheet)["period"])}
            self._warn(grid.place(), 'There is no "period" header, so every row is read as a period.')
        elif body and not found:
            names = ", ".join(name for name, column in flat_columns(sheet).items() if column.required)
            self._fail(sheet, grid.place(), f"No header row was found. Name the columns, such as {names}.")
            body = {}
        self._check_headers(sheet, grid, header, found, body)
        if body and self._is_units(next(iter(body.values())), found):
            del body[next(iter(body))]
        percents = {at for at, match in found.items() if self._is_percent(match, at, body, grid.place(header, at))}
        self.sheets[sheet] = keyed({} for _ in body)
        self.fields |= {match.column.field.name for match in found.values()}
        for number, (row, cells) in enumerate(body.items(), 1):
            self._places[sheet, number, None] = grid.place(row)
            for at, (column, _) in found.items():
                self._places[sheet, number, column.name] = place = grid.place(row, at)
                if at in cells:
                    self._entries.append(_Entry(sheet, number, column, cells[at], place, at in percents))
                    if number == len(body) > 1 and key_of(cells[at].text) in _TOTALS:
                        self._warn(place, "This looks like a row of totals, and is read as data. Remove it if it is.")

    def _check_headers(
        self, sheet: str, grid: Grid, header: int, found: dict[int, Match], body: dict[int, Cells]
    ) -> None:
        first_rows = {at: row for row, cells in reversed(body.items()) for at in cells}
        seen: dict[str, int] = {}
        for at, row in sorted(first_rows.items()):
            heading = grid.rows.get(header, {}).get(at)
            if heading is None and at not in found:
                advice = f"{shown(body[row][at].text)} has no header above it. Name its column, or remove it."
                self._fail(sheet, grid.place(row, at), advice)
            elif heading and at not in found:
                self._unknown(sheet, grid.place(header, at), heading.text, "column")
            elif (other := seen.setdefault(found[at].column.name, at)) != at:
                advice = f"The column {found[at].column.name} is also in {grid.place(header, other)}. Keep only one."
                self._fail(sheet, grid.place(header, at), advice)

    def _read_fields(self, sheet: str, grid: Grid) -> None:
        """Names down one column, and values down another."""
        self.sheets[sheet], self._places[sheet, None, None] = {"": {}}, grid.place()
        start, left, right = self._field_and_value(sheet, grid)
        for row, cells in grid.rows.items():
            if row < start or not cells.keys() & {left, right}:
                continue
            match = column_named(sheet, cells[left].text, self._currency) if left in cells else None
            place = grid.place(row, right)
            if match is None:
                if right in cells:
                    name = cells[left].text if left in cells else ""
                    self._unknown(sheet, grid.place(row, left), name, "field")
            elif (other := self._places.setdefault((sheet, None, match.column.name), place)) != place:
                self._fail(sheet, place, f"The field {match.column.name} is also in {other}. Keep only one.")
            elif right in cells:
                is_percent = self._is_percent(match, right, {row: cells}, place)
                self._entries.append(_Entry(sheet, None, match.column, cells[right], place, is_percent))
                if match.column.name == "currency":
                    self._currency = cells[right].text

    def _field_and_value(self, sheet: str, grid: Grid) -> tuple[int, int, int]:
        """The first row of fields, and the columns of names and of values."""
        for row, cells in islice(grid.rows.items(), _TITLE_ROWS):
            at = {"".join(words_of(cell.text)[:1]): at for at, cell in cells.items()}
            if "value" in at and len(cells) > 1:
                return row + 1, at.get("field") or min(set(cells) - {at["value"]}), at["value"]
        for row, cells in islice(grid.rows.items(), _TITLE_ROWS):
            if column_named(sheet, cells[min(cells)].text, self._currency):
                if len(cells) > 1 and all(column_named(sheet, cell.text, self._currency) for cell in cells.values()):
                    break
                return row, min(cells), min(cells) + 1
        if any(len(cells) > 1 for cells in grid.rows.values()):
            self._fail(sheet, grid.place(), 'Lay this sheet out as two columns, headed "field" and "value".')
        return 0, 0, 0

    def _is_units(self, cells: Cells, found: dict[int, Match]) -> bool:
        return all(
            at in found
            and found[at].column.is_number
            and not cell.text[:1].isdigit()
            and not cell.fault
            and not is_other_unit(cell.text, found[at].column, self._currency)
            for at, cell in cells.items()
        )

    def _is_percent(self, match: Match, at: int, body: dict[int, Cells], place: str) -> bool:
        """Whether a heading's "%" means that 12 is 0.12. Any other unit that is not the field's gets a warning."""
        column, unit = match
        if not column.is_number:
            return False
        if "%" in unit:
            cells = (cells[at] for cells in body.values() if at in cells and "%" not in cells[at].text)
            values = [read_value(cell.text, column, ".", "")[0] for cell in cells]
            if any(isinstance(value, int | float) and value > 1 for value in values):
                return True
            if any(values):
                self._warn(place, "The heading says %, but no value is above 1, so 0.5 is read as 50%.")
        elif is_other_unit(unit, column, self._currency):
            own = column.unit(self._currency) or "plain numbers"
            self._warn(place, f"The heading names another unit, but {column.name} is read in {own}, unconverted.")
        return False

    def _fill(self, marks: set[str]) -> None:
        rows = {sheet: list(rows.values()) for sheet, rows in self.sheets.items()}
        faults, guessed = [], False
        for entry in self._entries:
            column, cell = entry.column, entry.cell
            value: Value | None
            if cell.fault:
                value, fault = cell.text, cell.fault
            elif column.is_number and cell.number is not None:
                value, fault = tidy(cell.number), ""
            else:
                value, fault, doubt = read_value(cell.text, column, marks, self._currency)
                if doubt:
                    self._warn(entry.place, doubt)
                if value is None:
                    continue
                if column.is_number and not fault and not guessed and is_doubtful(cell.text) and not value % 1:
                    guessed = True
                    self._warn(entry.place, f"{cell.text} is read as {value}, going by the file's other numbers.")
            if entry.is_percent and not isinstance(value, str) and "%" not in cell.text:
                value = tidy(float(Decimal(str(value)) / 100))
            if cell.doubt:
                self._warn(entry.place, cell.doubt)
            row = rows[entry.sheet][(entry.row or 1) - 1]
            row[column.name] = value
            if fault:
                faults.append((entry, row, fault))
        for (sheet, number, column, cell, place, _), row, fault in faults:
            name = shown(name_of_row(sheet, row)) or None
            self.errors.append(Problem(fault, sheet, number, column.field.name, shown(cell.text), name, place))

    def _match_mangled_names(self) -> None:
        """A spreadsheet turns 2027-05 into a date and 007 into 7. Such a reference means the one name that fits."""
        everything = self._around | self.sheets
        for sheet in self.sheets.keys() & LISTS.keys():
            for field, targets in LISTS[sheet].REFERS.items():
                known, by_meaning = set(names_in(everything, *targets)), defaultdict(set)
                for name in known:
                    for meaning in meanings(name):
                        by_meaning[meaning].add(name)
                for row in self.sheets[sheet].values():
                    if by_meaning and field in row and row[field] not in known:
                        fits = {name for meaning in meanings(str(row[field])) for name in by_meaning.get(meaning, ())}
                        row[field] = fits.pop() if len(fits) == 1 else row[field]

    def _unknown(self, sheet: str, place: str, name: str, what: str) -> None:
        known = flat_columns(sheet)
        near = did_you_mean(name, known) if len(self.errors) < 50 else ""
        advice = near or f" Remove it, or use one of: {', '.join(known)}."
        self._fail(sheet, place, f'Unknown {what} "{shown(name)}".{advice}')

    def _fail(self, sheet: str, place: str, advice: str) -> None:
        self.errors.append(Problem(advice, sheet, cell=place or None))

    def _warn(self, place: str, advice: str) -> None:
        self.warnings.append(Problem(advice, cell=place or None))
