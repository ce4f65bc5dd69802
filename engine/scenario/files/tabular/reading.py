"""From grids of cells to a scenario's sheets, remembering the cell that each value came from."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Any

from engine.scenario import limits
from engine.scenario.files.tabular import across
from engine.scenario.files.tabular.cells import Grid, meanings
from engine.scenario.files.tabular.conversions import Converter
from engine.scenario.files.tabular.fields import fields
from engine.scenario.files.tabular.headers import Chosen
from engine.scenario.files.tabular.notes import Notes
from engine.scenario.files.tabular.numbers import decimal_marks, is_doubtful
from engine.scenario.files.tabular.records import Entry, SourceRow, records
from engine.scenario.files.tabular.tables import Tables
from engine.scenario.files.tabular.typed import currency_doubt, read_value
from engine.scenario.lookalikes import Names, folded
from engine.scenario.problems import Problem, refusal, shown
from engine.scenario.sheets import (
    LISTS,
    RECORDS,
    SINGLES,
    Row,
    Sheets,
    Value,
    currency_of,
    flat_columns,
    keyed,
    names_for,
    names_in,
    row_name,
    sheet_of,
    tidy,
)


class Reading:
    """`around` is the scenario that the grids will join. `marks` are the decimal marks if no number proves one.

    `chosen` and `figure` are what the user has said of the headings, and of the figures under names across.
    """

    is_exported = False  # whether the grids are those of a workbook that forestplan wrote

    def __init__(
        self,
        grids: dict[str, Grid],
        around: Sheets | None = None,
        marks: str = "",
        chosen: Chosen | None = None,
        figure: str = "",
    ) -> None:
        self._grids, self._notes = grids, Notes()
        self._around: Sheets = {name: {} for name in RECORDS} | (around or {})
        self._currency, self._guessed = currency_of(self._around), False
        found = list(self._singles())
        tables = Tables(grids, self._around, self._currency, self._notes, chosen or {}, figure)
        rows = (record for layout in tables.layouts.values() for record in records(layout, self._notes, self._currency))
        found += islice(rows, limits.ROWS + limits.PERIODS + 1)
        if len(found) > limits.ROWS + limits.PERIODS:
            raise refusal(f"This is past the limit of {limits.ROWS:,} rows, with one for each figure across.")
        numbers = (entry.cell for record in found for entry in record.entries if entry.column.is_number)
        self.marks = decimal_marks(cell.text for cell in numbers if cell and cell.number is None) or set(marks)
        self._faults: dict[Entry, str] = {}
        read = [across.Read(record, self._row(record)) for record in found]
        self._match_own_names(read)
        self._match_references(read)
        everything = self._around | self._sheets(read, as_typed=True)
        converter = Converter(
            tables.layouts, everything, self._around, chosen or {}, self._notes, is_lenient=not around
        )
        self.conversions = converter.convert(read)
        read = across.settled(read, everything, self._around, self._notes)
        self.sheets = self._sheets(read)
        self.places: dict[tuple[str, int | None, str | None], str] = {
            (s, None, None): g.place() for s, g in grids.items()
        }
        self._number(read)
        self.errors, self.warnings = self._notes.errors, self._notes.warnings()
        self.warnings += [conversion.said for conversion in self.conversions if conversion.said]
        self.layouts = tables.layouts
        self.headings = {sheet: layout.headings for sheet, layout in tables.layouts.items()}
        self.across = {sheet: layout.header.across for sheet, layout in tables.layouts.items()}
        self.fields: dict[str, set[str]] = {table: set() for table in self.sheets}  # the columns that the file has
        self.lines = {record.line: row for record, row in read if not record.is_across}  # by their row in a lone grid
        self.polygons: dict[str, Any] = {}  # of the sites, in WGS 84
        self.no_route: dict[tuple[str, str], bool] = {}  # as `no_route.unrouted` gives it
        for record, row in read:
            names = (*row, *(entry.column.name for entry in record.entries))
            self.fields[record.table].update(names)

    @property
    def has_plain_columns_only(self) -> bool:
        return not any(flat_columns(sheet)[name].field.advanced for sheet, _, name in self.places if name)

    def place(self, sheet: str, row: int | None, field: str | None = None) -> str | None:
        """Where in the file a field of a row was read, or else the row. Rows count from 1."""
        return self.places.get((sheet, row, field)) or self.places.get((sheet, row, None))

    def all_errors(self, found: Iterable[Problem]) -> list[Problem]:
        """The reader's errors, and those that the checks found in other cells, each with its place."""
        known = {(sheet_of(error), error.row, error.field) for error in self.errors}
        errors = list(self.errors)
        for error in found:
            sheet = sheet_of(error)
            if sheet not in self.sheets and (error.table or error.field):
                errors.append(replace(error, advice=f"{error.advice} The workbook has no sheet named {sheet}."))
            elif (sheet, error.row, error.field) not in known:
                place = self.place(sheet, error.row, error.field)
                errors.append(replace(error, cell=place if error.table or error.field else None))
        return errors

    def _singles(self) -> Iterator[SourceRow]:
        for sheet in (sheet for sheet in SINGLES if sheet in self._grids):
            yield (record := fields(sheet, self._grids[sheet], self._notes, self._currency))
            named = (entry.cell.text for entry in record.entries if entry.cell and entry.column.name == "currency")
            self._currency = next(named, self._currency)

    def _row(self, record: SourceRow) -> Row:
        values = ((entry.column.name, self._value(record.source, entry)) for entry in record.entries)
        return {name: value for name, value in values if value is not None}

    def _value(self, sheet: str, entry: Entry) -> Value | None:
        column, cell, place, is_percent, _ = entry
        value: Value | None
        if cell is None:
            return None
        if cell.fault:
            value, fault, doubt = cell.text, cell.fault, ""
        elif column.is_number and cell.number is not None:
            value, fault, doubt = tidy(cell.number), "", currency_doubt(cell.currency, column, self._currency)
        else:
            value, fault, doubt = read_value(cell.text, column, self.marks, self._currency)
            if isinstance(value, int) and abs(value) >= 1000 and not self._guessed and is_doubtful(cell.text):
                self._guessed = True
                self._notes.warn(sheet, place, f"{cell.text} is read as {value}, going by the file's other numbers.")
        for advice in filter(None, (doubt, cell.doubt)):
            self._notes.warn(sheet, place, advice)
        if fault:
            self._faults[entry] = fault
        if is_percent and isinstance(value, int | float) and "%" not in cell.text:
            return tidy(float(Decimal(str(value)) / 100))
        return value

    def _sheets(self, read: list[across.Read], *, as_typed: bool = False) -> Sheets:
        """With `as_typed`, without the rows that only add to another table's."""
        rows: dict[str, list[Row]] = {sheet: [] for sheet in self._grids}
        for record, row in read:
            if not as_typed or record.table == record.source or record.table == "yields":
                rows.setdefault(record.table, []).append(row)
        return {table: {"": own[0]} if table in SINGLES else keyed(own) for table, own in rows.items()}

    def _number(self, read: list[across.Read]) -> None:
        """Gives each row and field its place, and each faulty cell its error."""
        counts = dict.fromkeys(self.sheets, 0)
        for record, row in read:
            table = record.table
            counts[table] += 1
            number = None if table in SINGLES else counts[table]
            self.places[table, number, None] = record.place
            for entry in record.entries:
                self.places[table, number, entry.column.name] = entry.place
                if self._faults and entry.cell and (fault := self._faults.pop(entry, "")):
                    name, text = shown(row_name(table, row)) or None, shown(entry.cell.text)
                    self._notes.errors.append(
                        Problem(fault, table, number, entry.column.field.name, text, name, entry.place)
                    )
        for entry, fault in self._faults.items():
            self._notes.errors.append(Problem(fault, cell=entry.place))

    def _match_own_names(self, read: list[across.Read]) -> None:
        """A row whose name looks like one in the scenario takes that spelling, unless another row has it."""
        for table in (table for table in LISTS if table in self._grids and len(LISTS[table].KEY) == 1):
            field, stored = LISTS[table].KEY[0], set(names_in(self._around, table))
            own = [(record, row, str(row[field])) for record, row in read if record.table == table and field in row]
            names, exact = Names(stored, _date_or_whole_number), {typed for *_, typed in own}
            for record, row, typed in own:
                if (name := names.find(typed) or typed) == typed:
                    continue
                if name in exact:
                    advice = f'"{shown(typed)}" looks like "{shown(name)}", but the file has both, so it is added.'
                    self._notes.warn(table, record.place, advice)
                    continue
                row[field] = name
                if folded(name) != folded(typed):
                    self._notes.warn(table, record.place, f'"{shown(typed)}" is taken for "{shown(name)}".')

    def _match_references(self, read: list[across.Read]) -> None:
        """A spreadsheet turns 2027-05 into a date and 007 into 7. Such a reference means the one name that fits."""
        everything = self._around | self._sheets(read, as_typed=True)
        everything["roads"] = self._around["roads"] | everything["roads"]  # a new road may join a stored one
        known = {
            table: {field: Names(names_for(everything, table, field), meanings) for field in record.REFERS}
            for table, record in RECORDS.items()
        }
        for record, row in read:
            for field, names in known.get(record.table, {}).items():
                if field in row:
                    row[field] = names.find(str(row[field])) or row[field]


def _date_or_whole_number(name: str) -> list[date | float]:
    """12.1 and 12.10 may well be two stands."""
    return [meaning for meaning in meanings(name) if isinstance(meaning, date) or name.isdigit()]
