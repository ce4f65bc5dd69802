"""Sheets that hold a finding, an Excel table and perhaps a chart, set up for printing."""

import math
import re
from datetime import date
from functools import cache
from itertools import zip_longest
from typing import Any

from xlsxwriter.utility import xl_range

from engine.report.exhibits import Sheet
from engine.report.style import measure, theme

CONTENTS = "Contents"
HEADER = 3  # the row of a table's headers, from 0
_PER_EM = 1.95  # a column's width is counted in digits
_WIDEST, _LEAST_TITLE, _PER_PAGE = 44, 100, 250
_MOST_BREAKS = 1023  # Excel's limit
_ONE_PAGE = 45  # rows, above a chart
_MOST_LINES = 55  # of a statement or a crew's work that is shrunk to one page
_WASH = "#e9ede8"
_DAY = {"num_format": "d mmm yyyy", "align": "left", "indent": 1}


class Styles:
    def __init__(self, book: Any) -> None:
        self._made = cache(lambda items: book.add_format({"valign": "top", **dict(items)}))

    def __call__(self, **style: Any) -> Any:
        return self._made(tuple(sorted(style.items())))

    def text(self, **style: Any) -> Any:
        """It stays text when someone edits the cell, too."""
        return self(**{"text_wrap": True, "quote_prefix": True, "align": "left"} | style)


def number_format(digits: int, *, percent: bool = False) -> str:
    return "#,##0" + ("." + "0" * digits) * bool(digits) + "%" * percent


def height_of(text: str, width: float, size: float = 11) -> float:
    """In points, in cells of a width in digits."""
    return min(measure.lines(text, (width - 1) / _PER_EM * 11 / size) * size * 1.36, 409)


def paragraph(sheet: Any, row: int, last: int, width: float, text: str, style: Any, first: int = 0) -> None:
    """Across the columns up to `last`, and as high as it needs."""
    sheet.merge_range(row, first, row, last, "", style)
    sheet.write_string(row, first, text, style)
    sheet.set_row(row, height_of(text, width, style.font_size) + 2)


def link(sheet: Any, row: int, column: int, name: str, styles: Styles, text: str = "") -> None:
    quoted = name.replace("'", "''")
    sheet.write_url(row, column, f"internal:'{quoted}'!A1", styles(font_color=theme.BLUE, underline=1), text or name)


def set_up(sheet: Any) -> None:
    sheet.hide_gridlines(2)
    sheet.set_tab_color(theme.GREEN)
    sheet.set_paper(9)
    sheet.set_margins(0.5, 0.5, 0.6, 0.7)
    sheet.set_footer("&L&A&RPage &P of &N")
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


class Page:
    """It links back to the sheet that is its `home`, if any. `end` is the first row below its tables."""

    def __init__(self, book: Any, styles: Styles, content: Sheet, source: str, home: str = CONTENTS) -> None:
        self.name, self.table, self._styles = content.name, content.table, styles
        self.sheet = book.add_worksheet(self.name)
        self._first = Block(self.sheet, styles, content, HEADER)
        blocks = [self._first]
        for other in content.below:
            blocks.append(Block(self.sheet, styles, other, blocks[-1].end + HEADER))
        self._widths = list(map(max, zip_longest(*(block.needs for block in blocks), fillvalue=0)))
        self.end, width = blocks[-1].end, sum(self._widths)
        set_up(self.sheet)
        self._heading(0, content.finding, f"{source}. {content.note}".strip())
        if home:
            link(self.sheet, HEADER - 1, 0, home, styles)
        for other, block in zip(content.below, blocks[1:], strict=True):
            self._heading(block.top - 2, other.finding, other.note)
        for block in blocks:
            block.write(has_filter=not (content.formulas or content.below))
        if not content.below:
            self.sheet.freeze_panes(HEADER + 1, int(width > 170))
            self.sheet.repeat_rows(HEADER)
        self.sheet.repeat_columns(0)
        is_kept_whole = (content.formulas or content.grouped) and self._first.lines <= _MOST_LINES
        self.sheet.fit_to_pages(math.ceil(width / _PER_PAGE), int(bool(is_kept_whole)))
        if width > 120 and not content.below:
            self.sheet.set_landscape()
        if content.paged:
            self._break_pages()

    def cells(self, column: int) -> list[Any]:
        """A column's values, as a chart names them."""
        return [self.name, *self._first.cells(column)]

    def total(self, column: int) -> str:
        """A formula for another sheet, which no filter moves."""
        return f"=SUM('{self.name}'!{xl_range(*self._first.cells(column))})"

    def add_chart(self, chart: Any, title: str) -> None:
        self.sheet.insert_chart(self.end + 1, 0, chart, {"description": title, "object_position": 2})
        if self.end <= _ONE_PAGE:
            self.sheet.fit_to_pages(1, 1)
        else:
            self.sheet.set_h_pagebreaks([self.end + 1])

    def _break_pages(self) -> None:
        """Wherever the first column changes."""
        firsts = self.table.column(0)
        breaks = [HEADER + 1 + at for at in range(1, len(firsts)) if firsts[at] != firsts[at - 1]]
        self.sheet.set_h_pagebreaks(breaks[:_MOST_BREAKS])
        self.sheet.set_portrait()

    def _heading(self, top: int, finding: str, note: str) -> None:
        widths = [*self._widths, spare] if (spare := _LEAST_TITLE - sum(self._widths)) > 0 else self._widths
        for at, width in enumerate(widths):
            self.sheet.set_column(at, at, width)
        last = next(at for at in range(1, len(widths)) if sum(widths[: at + 1]) >= _LEAST_TITLE - 0.01)
        styles = self._styles.text(bold=True, font_size=13), self._styles.text(font_color=theme.FAINT, font_size=10)
        for row, text in enumerate((finding, note)):
            paragraph(self.sheet, top + row, last, sum(widths[: last + 1]), text, styles[row])


class Block:
    """A table with its headers in the row `top`. `end` is the first row below it, and `needs` its columns' widths."""

    def __init__(self, sheet: Any, styles: Styles, content: Sheet, top: int) -> None:
        self.sheet, self._styles, self._content, self.table, self.top = sheet, styles, content, content.table, top
        self._labels, self._rows, self._shown = self.table.labels, self.table.cells(), self.table.shown()
        self.needs = [self._width(label, [row[at] for row in self._shown]) for at, label in enumerate(self._labels)]
        self.end = top + 1 + max(len(self._rows), 1) + bool(self.table.totals and self._rows)

    @property
    def lines(self) -> int:
        return sum(1 + max(text.count("\n") for text in row) for row in self._shown)

    def write(self, *, has_filter: bool) -> None:
        self._table(has_filter=has_filter)
        self._body()

    def cells(self, column: int) -> list[int]:
        """A column's first and last value."""
        return [self.top + 1, column, self.top + max(len(self._rows), 1), column]

    def _sum(self, column: int) -> float:
        return math.fsum(row[column] or 0 for row in self._rows) / (
            100 if self.table.is_percent(self._labels[column]) else 1
        )

    def _width(self, label: str, cells: list[str]) -> float:
        """A header may wrap, and leaves room for its filter button. A total may have more digits than any cell."""
        header = (
            max(min(measure.ems(label), max(measure.ems(label) / 1.6, 7)), *map(measure.ems, label.split(" "))) + 1.2
        )
        lines = {line for cell in cells for line in cell.split("\n")}
        body = max(map(measure.ems, lines), default=0) + 1.5 * (label in self.table.totals)
        return min(max(header, body, 4) * _PER_EM + 2, _WIDEST)

    def _style(self, label: str, **more: Any) -> Any:
        if label not in self.table.digits:
            return self._styles.text(indent=int(label != self._labels[0]), **more)
        return self._styles(
            num_format=number_format(self.table.digits[label], percent=self.table.is_percent(label)), **more
        )

    def _table(self, *, has_filter: bool) -> None:
        columns = []
        for at, label in enumerate(self._labels):
            align = (
                {"align": "right", "indent": 2 * has_filter} if label in self.table.digits else {"indent": int(at > 0)}
            )
            column = {
                "header": label.removesuffix(" (%)") if self.table.is_percent(label) else label,
                "header_format": self._styles.text(bold=True, bg_color=theme.GREEN, font_color="white", **align),
            }
            if label in self.table.totals and self._rows:
                formula = f"=SUBTOTAL(109,{xl_range(*self.cells(at))})"
                column |= {"total_function": formula, "total_value": self._sum(at)}
            columns.append(column)
        has_totals = bool(self.table.totals and self._rows)
        columns[0] |= {"total_string": "Total"} if has_totals else {}
        options = {"columns": columns, "total_row": has_totals, "style": "Table Style Light 1"}
        options |= {"autofilter": has_filter, "banded_rows": has_filter and not self._content.grouped}
        stem = re.sub(r"\W", "", self._content.name.title())
        stem = f"Sheet{self.sheet.index}" if self._content.grouped else stem  # a crew's name may be anything
        self.sheet.add_table(self.top, 0, self.end - 1, len(columns) - 1, options | {"name": f"{stem}Table"})
        for at, (label, column) in enumerate(zip(self._labels, columns, strict=True) if has_totals else ()):
            style = self._style(label, bold=True, top=1)
            if "total_function" in column:
                self.sheet.write_formula(self.end - 1, at, column["total_function"], style, column["total_value"])
            else:
                self.sheet.write(self.end - 1, at, column.get("total_string"), style)
        heights = (height_of(label, width - 3) for label, width in zip(self._labels, self.needs, strict=True))
        self.sheet.set_row(self.top, max(heights) + 2)

    def _body(self) -> None:
        content = self._content
        for number, (values, texts) in enumerate(zip(self._rows, self._shown, strict=True)):
            row, look = self.top + 1 + number, {}
            if number in self.table.bold:
                look = {"bold": True, "top": 1, "bg_color": _WASH}
            elif content.grouped and number and values[0] != self._rows[number - 1][0]:
                look = {"top": 1, "top_color": theme.GREY}
            for at, (label, value) in enumerate(zip(self._labels, values, strict=True)):
                style = self._style(label, **look)
                if formula := content.formulas.get((number, at)):
                    self.sheet.write_formula(row, at, formula, style, value or 0)
                elif value in (None, ""):
                    if look:
                        self.sheet.write_blank(row, at, None, style)
                elif label in self.table.digits:
                    self.sheet.write_number(row, at, value / (100 if self.table.is_percent(label) else 1), style)
                elif isinstance(value, date):
                    self.sheet.write_datetime(row, at, value, self._styles(**_DAY, **look))
                elif at and (fill := content.fills.get(value)):
                    paint = {"bg_color": fill, "font_color": theme.ink_on(fill)}
                    self.sheet.write_string(row, at, value, self._style(label, border=1, border_color="white", **paint))
                else:
                    self.sheet.write_string(row, at, value, style)
            cells = zip(texts, self.needs, strict=True)
            if wrapped := [text for text, width in cells if width == _WIDEST or "\n" in text]:
                self.sheet.set_row(row, max(height_of(text, _WIDEST - 1) for text in wrapped))
