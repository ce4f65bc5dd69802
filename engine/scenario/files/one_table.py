"""One table from a file of any kind: CSV, pasted cells, a workbook's sheet, or a map's features."""

import re
from typing import NamedTuple

from engine.scenario import limits
from engine.scenario.editing.importing import imported
from engine.scenario.files import code_pages, geojson
from engine.scenario.files.encoding import decode
from engine.scenario.files.opening import PACKED
from engine.scenario.files.tabular import newer
from engine.scenario.files.tabular.cells import Grid
from engine.scenario.files.tabular.csv_text import csv_grid
from engine.scenario.files.tabular.headers import HIDDEN, NEWER_FIELDS, Chosen, sheet_named
from engine.scenario.files.tabular.notes import listed
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.problems import Problem, gathered, refusal
from engine.scenario.sheets import LISTS, RECORDS, Sheets, names_in, to_data
from engine.scenario.validation import from_data


class Source(NamedTuple):
    """`titles` are a workbook's sheets, and `code_page` is that of text that is not Unicode."""

    grid: Grid
    marks: str = ""
    doubts: tuple[Problem, ...] = ()
    titles: tuple[str, ...] = ()
    title: str = ""
    code_page: str = ""

    def read(self, table: str, around: Sheets, chosen: Chosen | None = None, figure: str = "") -> Reading:
        if not self.grid.rows:
            raise refusal("This is empty. It needs a header row, and a row for each item.")
        reading = Reading({table: self.grid}, around, self.marks, chosen, figure)
        own, errors = _unfit(reading, table, around, chosen or {})
        if own:
            reading = Reading({table: self.grid}, around, self.marks, newer.passing_over(own, chosen or {}), figure)
            titles = listed([heading.text for _, heading in own])
            advice = f"These columns do not fit the fields of their names, and are not read: {titles}."
            reading.warnings.append(Problem(f"{advice} To use them, start with: {errors[0]}"))
        reading.warnings += self.doubts
        if not (reading.layouts[table].body or reading.errors):
            reading.warnings.append(Problem("There are no rows below the headings."))
        return reading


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


def source(content: bytes, table: str, around: Sheets, *, title: str = "", code_page: str = "") -> Source:
    """Without a `title` or a `code_page`, the likeliest is taken."""
    if content.startswith(PACKED):
        from engine.scenario.files.books.workbook import Workbook  # openpyxl is slow to import

        book = Workbook(content)
        titles = tuple(title for title in book.titles if title not in HIDDEN)
        if not titles:
            raise refusal("This workbook has no sheet of cells.")
        title = title or next((t for t in titles if (sheet_named(t) or ("",))[0] == table), titles[0])
        return Source(book.grid(title), titles=titles, title=title)
    if fenced := re.fullmatch(
        rb"(?:\xef\xbb\xbf)?\s*```\w*\r?\n(.*)\n```\s*", content, re.DOTALL
    ):  # as copied from a chat
        content = fenced[1]
    if geojson.is_json(content):
        return Source(geojson.grid(content, table))
    code_page = code_page or code_pages.guess(content[: limits.FILE_BYTES], names_in(around, *LISTS))
    text, doubts = decode(content, code_page)
    return Source(*csv_grid(text, table, around), doubts, code_page=code_page)
