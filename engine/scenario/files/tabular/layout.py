"""One sheet as a table: which columns are fields, in which units, and which rows are data."""

from collections import defaultdict
from typing import NamedTuple

from engine.scenario.cargoes import PLACES
from engine.scenario.files.tabular.cells import Cell, Cells, Grid, is_figure, letters
from engine.scenario.files.tabular.column_units import ColumnUnit, column_unit, effort, headed, without_unit
from engine.scenario.files.tabular.coordinates import split_pair
from engine.scenario.files.tabular.header_rows import Finder
from engine.scenario.files.tabular.headers import NEWER_FIELDS, Match, key_of, near_miss
from engine.scenario.files.tabular.notes import Notes, listed
from engine.scenario.files.tabular.totals import has_total_word
from engine.scenario.files.tabular.typed import is_dash
from engine.scenario.files.tabular.units import is_other_unit, is_unit, title_changes_units
from engine.scenario.lookalikes import folded
from engine.scenario.problems import did_you_mean, shown
from engine.scenario.sheets import flat_columns

_ROW_NUMBERS = ("featureid", "fid", "objectid", "ogcfid")  # as a GIS heads them


class Heading(NamedTuple):
    """A column to ask the user about. `field` is blank if it is not read, and `example` if it is empty."""

    text: str
    field: str
    example: str


class TableLayout:
    def __init__(self, finder: Finder, notes: Notes) -> None:
        self.sheet, self.grid, self._finder, self._notes = finder.sheet, finder.grid, finder, notes
        self.header = finder.header()
        self.found = dict(self.header.found)
        self.body = {row: cells for row, cells in self.grid.rows.items() if row > self.header.last}
        if self.body and not self.found and self.sheet == "periods":
            self.found = {min(next(iter(self.body.values()))): Match(flat_columns(self.sheet)["period"])}
            self._warn('There is no "period" header, so every row is read as a period.')
        self._displaced = self._settle_rivals()
        self.units: dict[int, ColumnUnit] = {}
        self._take_units()
        self._part_coordinates()
        self._leave_out_captions()
        self._columns = _by_column(self.body)
        self.headings = [
            Heading(text, self.found[at].column.name if at in self.found else "", self._example(at))
            for at, text in self.header.texts.items()
            if text and at not in self.grid.added and not (at in self.found and self.found[at].across)
        ]
        names = ", ".join(name for name, column in flat_columns(self.sheet).items() if column.required)
        if self.found:
            self._check_columns()
            self._count_hidden()
        elif 2 * sum(is_figure(Cell(heading.text)) for heading in self.headings) < len(self.headings):
            own = listed([heading.text for heading in self.headings])
            advice = f"None of these headings is a field: {own}. Say which column is which, or name them {names}."
            notes.fail(self.sheet, self.grid.place(self.header.last), advice)
        elif self.body or self.header.texts:
            notes.fail(self.sheet, self.grid.place(), f"No header row was found. Name the columns, such as {names}.")
        rows = self.body.items()
        self.body = {row: c for row, c in rows if any(at in self.found and not c[at].merged for at in c)}

    def _warn(self, advice: str, row: int = 0, at: int = 0, *, minor: bool = False) -> None:
        self._notes.warn(self.sheet, self.grid.place(row, at), advice, minor=minor)

    def _example(self, at: int) -> str:
        return self._columns[at][0][1].text if at in self._columns else ""

    def _settle_rivals(self) -> set[int]:
        """Of two columns for one field, the user's choice is read, or else the one that is nearest to the field's unit.

        A row number is not. Gives those left out.
        """
        said = {at for at in self.found if key_of(self.header.texts.get(at, "")) in self._finder.chosen}
        rivals: dict[str, set[int]] = defaultdict(set)
        for at, match in self.found.items():
            if not match.across:
                rivals[match.column.name].add(at)
        left_out: set[int] = set()
        for name, group in rivals.items():
            efforts = {at: effort(self.found[at], self.header.texts.get(at, "")) for at in group}
            if group & said:
                left_out |= group - said
            elif len(set(efforts.values())) > 1:
                left_out |= {at for at in group if efforts[at] > min(efforts.values())}
            elif name == "id" and self.grid.properties and len(group) > 1:
                left_out |= group - {self._best_names(group)}
            elif name == "id" and len(group) == 2:
                columns = _by_column(self.body)
                numbered = [at for at in group if _counts_rows(columns.get(at, []))]
                if len(numbered) == 1 and self._finder.stored.isdisjoint(c.text for _, c in columns[numbered[0]]):
                    left_out.add(at := numbered[0])
                    self._warn("This column counts the rows, so the other one gives the names.", self.header.last, at)
        self.found = {at: match for at, match in self.found.items() if at not in left_out}
        return left_out

    def _best_names(self, group: set[int]) -> int:
        """A layer often has both an id and a name, of which one may be empty or the same in every row."""
        columns = _by_column(self.body)

        def merit(at: int) -> tuple[int, int, bool]:
            names = {folded(cell.text) for _, cell in columns.get(at, [])}
            return len(names & self._finder.stored), len(names), not all(map(str.isdigit, names))

        best = max(sorted(group), key=merit)
        if any(merit(at)[1] == merit(best)[1] and columns.get(at) != columns.get(best) for at in group):
            self._warn("Several columns could give the names, and this one does.", self.header.last, best)
        return best

    def _take_units(self) -> None:
        """From a row above or below the header. A title that names a unit may mean any column."""
        numbers = {at for at, match in self.found.items() if match.column.is_number}
        rows = {row: cells for row, cells in self.grid.rows.items() if row < self.header.first}
        if self.body and self._is_units(self.body[first := min(self.body)]):
            rows[first] = self.body.pop(first)
        titles = []
        for row, cells in rows.items():
            for at, cell in cells.items():
                if at in numbers and (
                    is_unit(cell.text) or key_of(cell.text) in ("000", "1000") or row > self.header.last
                ):
                    self.found[at] = self.found[at]._replace(unit=f"{self.found[at].unit} {cell.text}".strip())
                elif numbers and not cell.merged:
                    titles.append((self.grid.place(row, at), cell))
        texts = [self.header.corner, *(cell.text for _, cell in titles), self.grid.title]
        self._settle_units(numbers, texts)
        for place, cell in titles:
            if not any(unit.source == f'"{cell.text}"' and not unit.measure.inverse for unit in self.units.values()):
                warn_of_title(self._notes, self.sheet, place, cell, self._finder.currency)

    def _settle_units(self, numbers: set[int], titles: list[str]) -> None:
        """Of one field's columns across, those that name no unit are in that of the others, if they agree."""
        named: dict[str, set[ColumnUnit]] = defaultdict(set)
        for at in numbers:
            match, corner = self.found[at], self.header.corner
            if unit := column_unit(match, self.header.texts.get(at, ""), titles, self._finder.chosen):
                self.units[at], self.found[at] = unit, without_unit(match, unit)
                named[match.column.name] |= {unit} if unit.source and match.across else set()
            if match.column.name == "km" and not (match.unit or (unit and unit.source)) and is_unit(corner):
                self.found[at] = match._replace(unit=corner)  # such as minutes, which gets a warning
        for at, unit in self.units.items():
            if not (unit.source or self.found[at].unit) and len(others := named[self.found[at].column.name]) == 1:
                self.units[at] = next(iter(others))

    def _is_units(self, cells: Cells) -> bool:
        def fits(cell: Cell, match: Match) -> bool:
            if not match.column.is_number:
                return is_dash(cell.text) or key_of(cell.text) in ("unit", "units")
            is_own = not cell.text[:1].isdigit() and not is_other_unit(cell.text, match.column, self._finder.currency)
            return not cell.fault and (is_own or is_unit(cell.text))

        own = [(cell, self.found[at]) for at, cell in cells.items() if at in self.found and cell.merged != "down"]
        return any(match.column.is_number for _, match in own) and all(fits(*pair) for pair in own)

    def _part_coordinates(self) -> None:
        """A column of pairs is the coordinates, whatever its heading, unless they have columns of their own."""
        has = {match.column.name: at for at, match in self.found.items() if not match.across}
        if self.sheet not in PLACES or ("lon" in has and "lat" not in has):
            return
        for at in [has["lat"]] if "lat" in has else [at for at in self.header.texts if at not in self.found]:
            heading, cells = key_of(self.header.texts[at]), {r: c[at] for r, c in self.body.items() if at in c}
            is_reversed = heading.startswith(("lon", "lng", "xy"))
            pairs = {row: split_pair(c.text, lon_first=is_reversed) for row, c in cells.items() if c.number is None}
            is_pairs = any(pairs.values()) if "lat" in has else cells and all(map(pairs.get, cells))
            if is_pairs and self._finder.chosen.get(heading) != "":
                columns, other = flat_columns(self.sheet), has.get("lon", -at)
                self.found |= {at: Match(columns["lat"]), other: Match(columns["lon"])}
                for row, pair in pairs.items():
                    if pair and other not in self.body[row]:
                        self.body[row] = self.body[row] | {at: Cell(pair[0]), other: Cell(pair[1])}
                return

    def _leave_out_captions(self) -> None:
        """Words alone on a row that are merged across the table, or that follow it after a gap."""
        if sum(match.column.required or bool(match.across) for match in self.found.values()) < 2:
            return
        words = {
            row: own[0]
            for row, cells in self.body.items()
            if len(own := [at for at in cells if cells[at].merged != "across"]) == 1 and not is_figure(cells[own[0]])
        }
        end = max(self.body.keys() - words.keys(), default=max(self.body, default=0))
        while end + 1 in self.body:
            end += 1
        for row, at in words.items():
            is_stored = folded(self.body[row][at].text) in self._finder.stored
            if (row > end and not is_stored) or len(self.body[row].keys() & self.found.keys()) > 1:
                cell = self.body.pop(row)[at]
                self._warn(f'"{shown(cell.text)}" is taken for a caption, and left out.', row, at, minor=True)
                warn_of_title(self._notes, self.sheet, self.grid.place(row, at), cell, self._finder.currency)

    def _check_columns(self) -> None:
        seen: dict[tuple[str, str], int] = {}
        skipped: dict[bool, list[str]] = {True: [], False: []}
        for at, cells in sorted(self._columns.items()):
            heading, place = self.header.texts.get(at), self.grid.place(self.header.last, at)
            has_figures = 2 * sum(is_figure(cell) for _, cell in cells) > len(cells)
            if match := self.found.get(at):
                if (other := seen.setdefault((match.column.name, match.across), at)) != at:
                    name, there = match.across or match.column.name, self.grid.place(self.header.last, other)
                    self._notes.fail(self.sheet, place, f"The column {shown(name)} is also in {there}. Keep only one.")
            elif heading is None:
                if not self.header.last or (has_figures and not _counts_rows(cells)):
                    advice = f"{shown(cells[0][1].text)} has no header above it. Name its column, or remove it."
                    self._notes.fail(self.sheet, self.grid.place(cells[0][0], at), advice)
                else:
                    skipped[False].append(f"column {letters(at)}")
            elif at in self._displaced or self._is_passed_over(heading):
                skipped[False].append(heading)
            elif not self._is_slip(at, heading, [cell for _, cell in cells], has_figures=has_figures):
                skipped[has_figures].append(heading)
        if skipped[True]:
            self._warn(f"These columns hold figures but are no fields, so they are not read: {listed(skipped[True])}.")
        if skipped[False]:
            self._warn(f"These columns are not read: {listed(skipped[False])}.", minor=True)

    def _is_passed_over(self, heading: str) -> bool:
        return self._finder.chosen.get(key := key_of(heading)) == "" or key in _ROW_NUMBERS or has_total_word(heading)

    def _is_slip(self, at: int, heading: str, cells: list[Cell], *, has_figures: bool) -> bool:
        """Reports a heading that is nearly a field's, or that stands among names across and is none."""
        across, place = self.header.across, self.grid.place(self.header.last, at)
        if across and has_figures:
            names, named = self._finder.names(across.table, across.field).known, self.found.items()
            is_among = across.table == self.sheet and at > min(at for at, match in named if match.across)
            if is_among or did_you_mean(heading, names, 0.8):
                self._notes.unknown(self.sheet, place, across.field, heading, names)
                return True
        has = {match.column.name for match in self.found.values()}
        column = near_miss(self.sheet, heading, has, [cell.text for cell in cells], has_figures=has_figures)
        if column and self.grid.properties and not column.required:  # a layer has many columns, and none is a typo
            return False
        if column:
            unit = headed(Match(column), heading)
            meant = f"{column.name} ({unit.name})" if unit and effort(Match(column), heading) else column.name
            question = f'Did you mean "{meant}"?'
            if column.name in NEWER_FIELDS.get(self.sheet, ()):
                self._warn(f'The column "{shown(heading)}" is not read. {question}', self.header.last, at)
            else:
                self._notes.fail(self.sheet, place, f'Unknown column "{shown(heading)}". {question}')
        return bool(column)

    def _count_hidden(self) -> None:
        warn_of_hidden(self._notes, self.sheet, self.grid, self.body)
        if hidden := [
            self.header.texts.get(at, "")
            for at in sorted(self.grid.hidden_columns & self._columns.keys() & self.found.keys())
        ]:
            self._warn(f"Hidden columns are used like the others: {listed(hidden)}.")


def warn_of_hidden(notes: Notes, sheet: str, grid: Grid, body: dict[int, Cells]) -> None:
    if hidden := [str(row) for row in body if row in grid.hidden_rows]:
        count = f"{len(hidden):,} hidden or filtered " + ("rows are" if hidden[1:] else "row is")
        notes.warn(
            sheet, grid.place(), f"{count} used like the others: {listed(hidden)}. Delete what should not count."
        )


def warn_of_title(notes: Notes, sheet: str, place: str, cell: Cell, currency: str) -> None:
    if title_changes_units(cell.text, currency):
        advice = f'"{shown(cell.text)}" names a unit, but figures are read as they stand, with money in {currency}.'
        notes.warn(sheet, place, advice)


def _by_column(body: dict[int, Cells]) -> dict[int, list[tuple[int, Cell]]]:
    columns: dict[int, list[tuple[int, Cell]]] = {}
    for row, cells in body.items():
        for at, cell in cells.items():
            if cell.merged != "across":
                columns.setdefault(at, []).append((row, cell))
    return columns


def _counts_rows(cells: list[tuple[int, Cell]]) -> bool:
    texts = [cell.text for _, cell in cells]
    return len(texts) > 1 and any(texts == [str(start + n) for n in range(len(texts))] for start in (0, 1))
