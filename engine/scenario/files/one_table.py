"""One table from a file of any kind: CSV, pasted cells, a workbook's sheet, or a map's features."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from engine.scenario import limits
from engine.scenario.cargoes import PLACES
from engine.scenario.editing import no_route
from engine.scenario.editing.importing import imported
from engine.scenario.files import code_pages
from engine.scenario.files.additions import with_additions
from engine.scenario.files.encoding import decode
from engine.scenario.files.layers import formats
from engine.scenario.files.opening import PACKED
from engine.scenario.files.tabular import newer
from engine.scenario.files.tabular.cells import Cell, Grid
from engine.scenario.files.tabular.csv_text import csv_grid
from engine.scenario.files.tabular.headers import HIDDEN, NEWER_FIELDS, Chosen, sheet_named
from engine.scenario.files.tabular.notes import listed
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.plausibility import spots_in, swapped_by
from engine.scenario.problems import Problem, gathered, refusal
from engine.scenario.sheets import LISTS, RECORDS, Sheets, names_in, to_data
from engine.scenario.validation import from_data

MAPPED = (*PLACES, "machines", "roads")  # a machine lies at its home, and a road keeps no coordinates
AXES = "its axes swapped"


class Source(NamedTuple):
    """`titles` are a workbook's sheets or a file's layers, and `code_page` is that of text that is not Unicode.

    With geometries it has a `system`, the `polygons` of its rows, and `turned` as in Placed.
    """

    grid: Grid
    marks: str = ""
    doubts: tuple[Problem, ...] = ()
    titles: tuple[str, ...] = ()
    title: str = ""
    code_page: str = ""
    polygons: Mapping[int, Any] = {}
    system: str = ""
    turned: tuple[float, float] | None = None

    def read(
        self,
        table: str,
        around: Sheets,
        chosen: Chosen | None = None,
        figure: str = "",
        *,
        prefix: str | None = None,
        values: Mapping[str, str | float] | None = None,
        only: Collection[str] = (),
    ) -> Reading:
        """With a `prefix` the rows are numbered. `values` hold for all rows, each under its heading.

        If any row has one of the names in `only`, the others are left out, with their faults.
        """
        if not self.grid.rows:
            raise refusal("This is empty. It needs a header row, and a row for each item.")
        grid, chosen = self.grid, chosen or {}
        reading = Reading({table: grid}, around, self.marks, chosen, figure)
        spare = {line: str(row.get("id")) for line, row in reading.lines.items() if only and row.get("id") not in only}
        if 0 < len(spare) < len(reading.lines):
            advice = f"These are not in the first file, and are left out: {listed(spare.values())}."
            rows = {line: cells for line, cells in grid.rows.items() if line not in spare}
            doubts = (*self.doubts, Problem(advice, minor=True))
            narrow = self._replace(grid=grid._replace(rows=rows), marks="".join(reading.marks), doubts=doubts)
            return narrow.read(table, around, chosen, figure)
        if prefix is not None or values:
            grid, more = with_additions(reading.layouts[table], prefix, values or {})
            chosen = {table: {**chosen.get(table, {}), **more}}
            reading = Reading({table: grid}, around, self.marks, chosen, figure)
        own, errors = _unfit(reading, table, around, chosen)
        if own:
            reading = Reading({table: grid}, around, self.marks, newer.passing_over(own, chosen), figure)
            titles = listed([heading.text for _, heading in own])
            advice = f"These columns do not fit the fields of their names, and are not read: {titles}."
            reading.warnings.append(Problem(f"{advice} To use them, start with: {errors[0]}"))
        stored: Sheets = {name: {} for name in RECORDS} | around
        reading.warnings += [*self.doubts, *self._swapped(reading, table, stored)]
        if prefix is not None and (taken := sorted({*names_in(reading.sheets, table)} & {*names_in(stored, table)})):
            advice = f"The scenario has rows of these numbers already, so they are updated: {listed(taken)}."
            reading.warnings.append(Problem(f"{advice} If they are other places, choose another prefix."))
        if table == "sites":
            read = reading.lines.items()
            reading.polygons = {str(r["id"]): self.polygons[n] for n, r in read if n in self.polygons and "id" in r}
        if table == "lanes" and not reading.errors:
            reading.no_route = no_route.unrouted(reading, stored)
            reading.warnings += no_route.doubts(reading.no_route)
        if not (reading.layouts[table].body or reading.errors):
            reading.warnings.append(Problem("There are no rows below the headings."))
        return reading

    def _swapped(self, reading: Reading, table: str, stored: Sheets) -> Iterator[Problem]:
        """The scenario's own check cannot tell which side is at fault, but here it is the side that is new."""
        own, places = spots_in(reading.sheets[table]), (name for name in PLACES if name != table)
        others = [spot for name in places for spot in spots_in(stored[name]).values()]
        if km := swapped_by(own.values(), others or spots_in(stored[table]).values(), self.turned):
            yield Problem(
                f"This {'layer' if self.system else 'file'} seems to have {AXES}: its {table} ({listed(own)}) lie "
                f"{km:,.0f} km from the scenario's places, and would lie among them with x and y exchanged."
            )


def _unfit(reading: Reading, table: str, around: Sheets, chosen: Chosen) -> tuple[newer.Columns, list[Problem]]:
    """The columns that earlier versions passed over and that would be errors now, with those errors.

    A table that has every newer field is one that was exported, and keeps its errors.
    """
    columns = newer.columns(reading.headings, chosen)
    fields = [heading.field for _, heading in columns]
    if not columns or {heading.text for _, heading in columns} == set(NEWER_FIELDS[table]):
        return [], []
    errors = list(reading.errors)
    merged = imported({name: {} for name in RECORDS} | around, reading)
    found: list[Problem] = []
    with gathered(found):
        from_data(to_data(merged.sheets))
    errors += [error for error in merged.placed(found, reading) if error.cell and error.table == table]
    faulty = {error.field for error in errors} | {field for field in fields if fields.count(field) > 1}
    own = [(table, heading) for _, heading in columns if heading.field in faulty]
    return own, sorted(errors, key=lambda error: error.field not in fields)


def source(
    content: bytes,
    table: str,
    around: Sheets,
    *,
    title: str = "",
    code_page: str = "",
    system: str = "",
    swap: bool = False,
    is_second: bool = False,
) -> Source:
    """Without a `title` or a `code_page`, the likeliest is taken. `system` and `swap` are as for `read_layer`.

    A file that `is_second` only adds fields, so a layer's geometries are passed over.
    """
    if fenced := re.fullmatch(rb"(?:\xef\xbb\xbf)?\s*```\w*\r?\n(.*)\n```\s*", content, re.DOTALL):
        content = fenced[1]  # as copied from a chat
    if formats.format_of(content):
        return _layer(content, table, title, code_page, system, swap=swap, is_second=is_second)
    found = _sheet(content, table, title) if content.startswith(PACKED) else _text(content, table, around, code_page)
    if is_second or table not in MAPPED or not (column := _wkt_column(found.grid)):
        return found
    from engine.scenario.files.layers.table import of_wkt

    mapped, placed = of_wkt(found.grid, column, table, system, swap=swap)
    return found._replace(**mapped._asdict(), doubts=found.doubts + placed.warnings)


@lru_cache(maxsize=3)  # a dialog reads its file again after every answer
def _layer(content: bytes, table: str, title: str, page: str, system: str, *, swap: bool, is_second: bool) -> Source:
    if table not in MAPPED:
        raise refusal(f"A GIS layer holds what lies on a map. Import it as one of: {', '.join(MAPPED)}.")
    from engine.scenario.files.layers.reading import Wanted, read_layer
    from engine.scenario.files.layers.table import of_layer

    kinds: dict[str, Wanted] = {"sites": "polygons", "roads": "lines"}
    wanted: Wanted = "table" if is_second else kinds.get(table, "points")
    layer = read_layer(content, title, system, wanted=wanted, swap=swap, code_page=page, likely=table)
    found = Source(**of_layer(layer, table)._asdict(), doubts=tuple(layer.warnings), code_page=layer.code_page)
    return found._replace(titles=tuple(layer.names), title=layer.name)


def _sheet(content: bytes, table: str, title: str) -> Source:
    from engine.scenario.files.books.workbook import Workbook  # openpyxl is slow to import

    book = Workbook(content)
    titles = tuple(title for title in book.titles if title not in HIDDEN)
    if not titles:
        raise refusal("This workbook has no sheet of cells.")
    if title not in titles:
        title = next((own for own in titles if (sheet_named(own) or ("",))[0] == table), titles[0])
    return Source(book.grid(title), titles=titles, title=title)


def _text(content: bytes, table: str, around: Sheets, code_page: str) -> Source:
    """Geometries do not count towards the limit on a table's size."""
    code_page = code_page or code_pages.guess(content[: limits.FILE_BYTES], names_in(around, *LISTS))
    if not formats.has_wkt(content):
        text, doubts = decode(content, code_page)
        return Source(*csv_grid(text, table, around), doubts, code_page=code_page)
    formats.check_size(len(content), is_text=True)
    text, doubts = decode(content, code_page, beyond=len(content))
    text, held = formats.set_aside(text)
    grid, marks = csv_grid(decode(text.encode())[0], table, around)
    rows = {
        row: {at: Cell(formats.put_back(cell.text, held), fault=cell.fault) for at, cell in cells.items()}
        for row, cells in grid.rows.items()
    }
    return Source(grid._replace(rows=rows), marks, doubts, code_page=code_page)


def _wkt_column(grid: Grid) -> int:
    """The first that has geometries in most of its top rows, or 0. A stand may be called Point (north)."""
    top = [(at, cell.text) for cells in islice(grid.rows.values(), 200) for at, cell in cells.items()]
    filled = Counter(at for at, _ in top)
    found = Counter(at for at, text in top if formats.WKT.match(text) and re.search(r"\d \s*-?\d", text[:200]))
    return next((at for at, count in found.most_common(1) if 3 * count >= filled[at]), 0)
