"""From a table's rows to the records that they stand for: one each, or one for each name across."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from engine.scenario.files.tabular.cells import Cell, Cells
from engine.scenario.files.tabular.headers import Match
from engine.scenario.files.tabular.layout import TableLayout
from engine.scenario.files.tabular.notes import Notes
from engine.scenario.files.tabular.typed import is_dash, read_value
from engine.scenario.files.tabular.units import is_other_unit, words_of
from engine.scenario.problems import shown
from engine.scenario.sheets import LISTS, Flat, flat_columns

_TIMES = ("period", "week", "month", "year")  # over periods across, these are no unit


class Entry(NamedTuple):
    """A cell under its column. A blank one is None."""

    column: Flat
    cell: Cell | None
    place: str
    is_percent: bool = False
    at: int = 0  # its column in the grid


class SourceRow(NamedTuple):
    """`source` is the sheet that it stands in, and `line` its row there."""

    table: str
    source: str
    place: str
    entries: list[Entry]
    is_across: bool = False
    line: int = 0


def records(layout: TableLayout, notes: Notes, currency: str) -> Iterator[SourceRow]:
    sheet, grid, found, across = layout.sheet, layout.grid, layout.found, layout.header.across
    groups: dict[str, list[int]] = defaultdict(list)
    for at, match in found.items():
        groups[match.across].append(at)
    plain = groups.pop("", [])
    percents: set[int] = set()
    for alike in (*([at] for at in plain), *_by_heading(layout)):
        under = [cells[at] for cells in layout.body.values() for at in alike if at in cells]
        if is_percent(found[alike[0]], under, currency, notes, sheet, grid.place(layout.header.last, alike[0])):
            percents.update(alike)

    def entry(row: int, cells: Cells, at: int) -> Entry:
        cell, place = cells.get(at), grid.place(row, at)
        if cell and cell.merged == "across" and not _shares_field(found, cells, at):
            if found[at].column.is_number and cell.number is not None:
                notes.warn(sheet, place, "A figure is merged across several fields, and counts for the first only.")
            cell = None
        return Entry(found[at].column, cell, place, at in percents, at)

    for row, cells in layout.body.items():
        own = [entry(row, cells, at) for at in plain]
        if across is None or across.table != sheet:
            yield SourceRow(sheet, sheet, grid.place(row), own, line=row)
        if across is None:
            continue
        columns = flat_columns(across.table)
        if sheet == "lanes" and not any(at in cells for group in groups.values() for at in group):
            for name in (e.cell.text for e in own if e.cell and e.column.required and e.cell.text not in groups):
                advice = f'"{shown(name)}" has no figures, so this file sets none of its lanes. A blank closes no lane.'
                notes.warn(sheet, grid.place(row), advice)
        if across.table != sheet:
            own = [e._replace(column=columns[across.down]) for e in own if e.column.name == LISTS[sheet].KEY[0]]
        for name, group in groups.items():
            if any(at in cells and not (is_dash(cells[at].text) and _dash_is_none(found[at])) for at in group):
                figures = [entry(row, cells, at) for at in group]
                label = Entry(columns[across.field], Cell(name), figures[0].place)
                yield SourceRow(across.table, sheet, figures[0].place, [*own, label, *figures], True, row)


def _dash_is_none(match: Match) -> bool:
    """In a table of distances or prices, a dash says that there is none, and not that it is 0."""
    return match.column not in (flat_columns("demand")["quantity"], flat_columns("availability")["share"])


def is_percent(match: Match, cells: list[Cell], currency: str, notes: Notes, sheet: str, place: str) -> bool:
    """Whether a heading's "%" means that 12 is 0.12. Any other unit that is not the field's gets a warning."""
    column, unit = match.column, " ".join(w for w in match.unit.split() if not (match.across and w.lower() in _TIMES))
    is_volume = match.across and column is flat_columns("yields")["share"] and set(words_of(unit)) <= {"m3", "volume"}
    if not column.is_number or not cells or is_volume:
        return False
    if "%" in unit:
        values = [read_value(cell.text, column, ".", "").value for cell in cells if "%" not in cell.text]
        if any(isinstance(value, int | float) and value > 1 for value in values):
            return True
        if any(values):
            notes.warn(sheet, place, "The heading says %, but no value is above 1, so 0.5 is read as 50%.")
    elif is_other_unit(unit, column, currency):
        own = column.unit(currency) or "plain numbers"
        advice = f'The heading names the unit "{shown(unit)}", but {column.name} is read in {own}, unconverted.'
        notes.warn(sheet, place, advice)
    return False


def _by_heading(layout: TableLayout) -> list[list[int]]:
    """Columns across that differ only in their names have one unit."""
    alike: dict[str, list[int]] = defaultdict(list)
    for at, match in layout.found.items():
        if match.across:
            alike[f"{match.column.name} {match.unit}"].append(at)
    return list(alike.values())


def _shares_field(found: dict[int, Match], cells: Cells, at: int) -> bool:
    """Whether a merged cell starts under the same field, as it does over several periods or a range's corners."""
    start = at
    while start in cells and cells[start].merged == "across":
        start -= 1
    return start in found and found[start].column.field is found[at].column.field
