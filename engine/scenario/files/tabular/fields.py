"""A sheet of single values: names down one column, and values down another."""

from itertools import islice

from engine.scenario.files.tabular.cells import Cells, Grid
from engine.scenario.files.tabular.header_rows import TITLE_ROWS
from engine.scenario.files.tabular.headers import column_named
from engine.scenario.files.tabular.layout import warn_of_hidden, warn_of_title
from engine.scenario.files.tabular.notes import Notes
from engine.scenario.files.tabular.records import Entry, SourceRow, is_percent
from engine.scenario.files.tabular.units import is_unit, words_of
from engine.scenario.sheets import flat_columns


def fields(sheet: str, grid: Grid, notes: Notes, currency: str) -> SourceRow:
    unmerged = ({at: c for at, c in cells.items() if c.merged != "across"} for cells in grid.rows.values())
    rows = {row: cells for row, cells in zip(grid.rows, unmerged, strict=True) if cells}
    start, left, right = _field_and_value(sheet, rows, currency)
    if not left and any(len(cells) > 1 for cells in rows.values()):
        notes.fail(sheet, grid.place(), 'Lay this sheet out as two columns, headed "field" and "value".')
    entries: dict[str, Entry] = {}
    for row, cells in rows.items():
        name, value, place = cells.get(left), cells.get(right), grid.place(row, right)
        if row < start and sheet != "scenario":
            for at, cell in cells.items():
                warn_of_title(notes, sheet, grid.place(row, at), cell, currency)
        if row < start or not (name or value) or all(cell.merged for cell in (name, value) if cell):
            continue
        match = name and column_named(sheet, name.text, currency)
        if not match:
            if value:
                notes.unknown(sheet, grid.place(row, left), "field", name.text if name else "", flat_columns(sheet))
        elif other := entries.get(match.column.name):
            notes.fail(sheet, place, f"The field {match.column.name} is also in {other.place}. Keep only one.")
        else:
            beside = cells.get(right + 1)
            if beside and "%" not in beside.text and is_unit(beside.text):
                match = match._replace(unit=f"{match.unit} {beside.text}".strip())
            percent = is_percent(match, [value] if value else [], currency, notes, sheet, place)
            entries[match.column.name] = Entry(match.column, value, place, percent)
    warn_of_hidden(notes, sheet, grid, {row: c for row, c in rows.items() if row >= start and right in c})
    return SourceRow(sheet, sheet, grid.place(), list(entries.values()))


def _field_and_value(sheet: str, rows: dict[int, Cells], currency: str) -> tuple[int, int, int]:
    """The first row of fields, and the columns of names and of values."""
    for row, cells in islice(rows.items(), TITLE_ROWS):
        at = {"".join(words_of(cell.text)[:1]): at for at, cell in cells.items()}
        if "value" in at and len(cells) > 1:
            return row + 1, at.get("field") or min(set(cells) - {at["value"]}), at["value"]
    for row, cells in islice(rows.items(), TITLE_ROWS):
        if column_named(sheet, cells[min(cells)].text, currency):
            if len(cells) > 1 and all(column_named(sheet, cell.text, currency) for cell in cells.values()):
                break
            return row, min(cells), min(cells) + 1
    return 0, 0, 0
