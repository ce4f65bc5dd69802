"""A wide deck in the dashboard's colours, and text and tables that fit their boxes. Lengths are in points."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import repeat
from typing import Any, NamedTuple

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_CONNECTOR, MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.util import Length, Pt

from engine.report.style import measure, theme

WASH = "#f2f5f1"
NUMBER = "Slide number"  # that shape's name
_TITLE_ONLY = 5
_CALIBRI = 0.9  # of the width that `measure` estimates
WIDEST_FONT = 1.15  # that a viewer without Calibri puts in its place: no word may break there either
_LEADING, _PAD = 1.22, 5


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def lengths(self) -> tuple[Length, ...]:
        return tuple(map(Pt, self))


class Fit(NamedTuple):
    """How text is fitted to its box. A template shrinks the slide afterwards, and text more than boxes.

    So text must be drawn at `smallest` or more, and may count on a box being `wider` and `taller` by these factors.
    """

    smallest: int = 10
    wider: float = 1
    taller: float = 1


_TITLE, _FOOTER, _NUMBER = Box(40, 20, 880, 70), Box(40, 510, 820, 20), Box(870, 510, 50, 20)


def colour(code: str) -> Any:
    return RGBColor(*theme.rgb({"white": "#ffffff", "black": "#000000"}.get(code, code)))


def plain(text: str) -> str:
    """Without the characters that XML cannot hold."""
    return re.sub("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "", text)


def paint(fill: Any, code: str) -> None:
    fill.solid()
    fill.fore_color.rgb = colour(code)


def flatten(shape: Any) -> None:
    """The template's shapes cast a shadow."""
    for effect in shape._element.xpath("p:style/a:effectRef"):
        effect.set("idx", "0")


def new_deck() -> Any:
    """The library's template, made wide, with one layout and the dashboard's palette."""
    deck: Any = Presentation()
    deck.slide_width, deck.slide_height = Pt(960), Pt(540)
    layout = deck.slide_layouts[_TITLE_ONLY]
    for other in [other for other in deck.slide_layouts if other is not layout]:
        deck.slide_layouts.remove(other)
    boxes = (_TITLE, Box(40, 100, 880, 400), Box(760, 510, 100, 20), _FOOTER._replace(width=710), _NUMBER)
    for shape, box in zip(deck.slide_master.placeholders, boxes, strict=True):
        shape.left, shape.top, shape.width, shape.height = box.lengths
    part = deck.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    palette = iter((theme.GREEN, theme.ORANGE, theme.BLUE, theme.GREY, "#e69f00", "#cc79a7"))
    accent = rb'(<a:accent\d><a:srgbClr val=")\w+'
    part._blob = re.sub(accent, lambda found: found[1] + next(palette)[1:].upper().encode(), part.blob)
    return deck


def fill_in(frame: Any, paragraphs: Sequence[str], size: float, ink: str, bold: bool, align: Any) -> None:
    for at, text in enumerate(paragraphs):
        paragraph = frame.add_paragraph() if at else frame.paragraphs[0]
        paragraph.text, paragraph.alignment = plain(text), align
        if len(text) > 30 and _is_right_to_left(text):
            paragraph.alignment = PP_ALIGN.RIGHT
            paragraph._p.pPr.set("rtl", "1")
        paragraph.space_before = Pt(size / 2 if at else 0)
        for font in (paragraph.font, *(run.font for run in paragraph.runs)):
            font.size, font.bold, font.color.rgb = Pt(size), bold, colour(ink)


def inscribe(shape: Any, text: str, size: int, ink: str, *, bold: bool) -> None:
    """On one line, whatever the viewer's font."""
    frame = shape.text_frame
    frame.word_wrap, frame.vertical_anchor = False, MSO_ANCHOR.MIDDLE
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    fill_in(frame, [text], size, ink, bold, PP_ALIGN.CENTER)


def _is_right_to_left(text: str) -> bool:
    directions = set(map(unicodedata.bidirectional, text))
    return "L" not in directions and not directions.isdisjoint(("R", "AL"))


def text_height(text: str, width: float, size: float) -> float:
    return measure.lines(text, max(width, size) / size / _CALIBRI) * size * _LEADING


class Slide:
    def __init__(self, deck: Any, title: str, source: str, layout: Any = None, fit: Fit | None = None) -> None:
        self.fit = fit or Fit()
        self.shapes = deck.slides.add_slide(layout or deck.slide_layouts[0]).shapes
        self._write(self.shapes.title, _TITLE, [title], 28, bold=True, anchor=MSO_ANCHOR.MIDDLE)
        self.text(_FOOTER, [measure.shortened(source, 150)], 10, theme.FAINT)
        self.text(_NUMBER, [str(len(deck.slides))], 10, theme.FAINT, align=PP_ALIGN.RIGHT).name = NUMBER

    def text(self, box: Box, paragraphs: Sequence[str], size: int, ink: str = theme.INK, **style: Any) -> Any:
        """At `size`, or smaller if it must be."""
        if kept := [text for text in paragraphs if text]:
            return self._write(self.shapes.add_textbox(*box.lengths), box, kept, size, ink, **style)
        return None

    def shape(self, kind: Any, box: Box, fill: str, outline: str = "", weight: float = 1) -> Any:
        return self.styled(self.shapes.add_shape(kind, *box.lengths), fill, outline, weight)

    @staticmethod
    def styled(shape: Any, fill: str, outline: str = "", weight: float = 1) -> Any:
        paint(shape.fill, fill)
        flatten(shape)
        if outline:
            shape.line.color.rgb, shape.line.width = colour(outline), Pt(weight)
        else:
            shape.line.fill.background()
        return shape

    def line(
        self, start: tuple[float, float], end: tuple[float, float], code: str, weight: float, *, dashed: bool = False
    ) -> None:
        line = self.shapes.add_connector(MSO_CONNECTOR.STRAIGHT, *map(Pt, (*start, *end)))
        line.line.color.rgb, line.line.width = colour(code), Pt(weight)
        if dashed:
            line.line.dash_style = MSO_LINE.DASH
        flatten(line)

    def card(self, box: Box, label: str, value: str, note: str) -> None:
        self.shape(MSO_SHAPE.RECTANGLE, box, WASH)
        left, width = box.left + 10, box.width - 12
        self.text(Box(left, box.top + 8, width, 18), [label], 13, theme.FAINT)
        self.text(Box(left, box.top + 26, width, 38), [value], 30, bold=True)
        self.text(Box(left, box.top + 64, width, box.height - 68), [note], 13, theme.FAINT)

    def table(
        self, box: Box, rows: Sequence[Sequence[str]], right: Sequence[bool], marked: int = 0, bold: Sequence[int] = ()
    ) -> None:
        """The first row is the header. Rows that do not fit are counted below it. `marked` is a column to shade."""
        smallest, wider, taller = self.fit
        widths = _widened(_widths(box.width, rows), rows, smallest / wider)

        def heights(size: int) -> list[float]:
            rooms = [(w - 2 * _PAD) * wider * _CALIBRI for w in widths]  # a row that grows would cover what is below
            return [(max(map(text_height, row, rooms, repeat(size))) + size * 0.6) / taller for row in rows]

        unbroken = [_unbroken(head, cells) for head, *cells in zip(*rows, strict=True)]
        whole = wider * min(
            (w - 2 * _PAD) / WIDEST_FONT / (min(ems, 8) + 0.1) for w, ems in zip(widths, unbroken, strict=True)
        )
        size = next((n for n in range(18, smallest, -1) if n <= whole and sum(heights(n)) <= box.height), smallest)
        tall = heights(size)
        if sum(tall) > box.height:
            while len(tall) > 2 and sum(tall) > box.height - 18:
                tall.pop()
            more = f"{len(rows) - len(tall):,} more rows are in the workbook."
            self.text(Box(box.left, box.top + sum(tall) + 4, box.width, 14), [more], smallest, theme.FAINT)
        table = self.shapes.add_table(len(tall), len(widths), *box._replace(height=sum(tall)).lengths).table
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        for at, (row, height) in enumerate(zip(table.rows, tall, strict=True)):
            row.height = Pt(height)
            for number, (cell, text) in enumerate(zip(row.cells, rows[at], strict=True)):
                fills = (
                    (theme.BLUE, "#e8f2f9", "#e8f2f9") if marked and number == marked else (theme.GREEN, WASH, "white")
                )
                paint(cell.fill, fills[2 - at % 2 if at else 0])
                cell.margin_left = cell.margin_right = Pt(_PAD)
                cell.margin_top = cell.margin_bottom = Pt(size * 0.25)
                cell.vertical_anchor = MSO_ANCHOR.MIDDLE
                align = PP_ALIGN.RIGHT if right[number] else PP_ALIGN.LEFT
                fill_in(cell.text_frame, [text], size, theme.INK if at else "white", not at or at in bold, align)

    def _write(
        self,
        shape: Any,
        box: Box,
        paragraphs: Sequence[str],
        size: int,
        ink: str = theme.INK,
        *,
        bold: bool = False,
        align: Any = PP_ALIGN.LEFT,
        anchor: Any = MSO_ANCHOR.TOP,
    ) -> Any:
        smallest, wider, taller = self.fit
        size, width = max(size, smallest), box.width * wider / (1.05 if bold else 1)

        def fits() -> bool:
            height = sum(text_height(text, width, size) for text in paragraphs)
            unwrapped = sum(text_height(text, 1e9, size) for text in paragraphs)
            is_least = size == smallest and height == unwrapped  # shortening it would save no line
            return is_least or height + (len(paragraphs) - 1) * size / 2 <= box.height * taller

        while size > smallest and not fits():
            size -= 1
        while not fits() and (longest := max(map(len, paragraphs))) > 8:
            paragraphs = [measure.shortened(text, longest * 9 // 10) for text in paragraphs]
        frame = shape.text_frame
        frame.word_wrap, frame.auto_size, frame.vertical_anchor = True, MSO_AUTO_SIZE.NONE, anchor
        frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
        fill_in(frame, paragraphs, size, ink, bold, align)
        return shape


def _unbroken(header: str, cells: Sequence[str]) -> float:
    """The widest word of a header, or line of a cell."""
    return max(map(measure.ems, (*header.split(" "), *(line for cell in cells for line in cell.split("\n")))))


def _widths(total: float, rows: Sequence[Sequence[str]]) -> list[float]:
    """In proportion to what each column needs, with long texts and headers left to wrap."""
    needs = [
        min(max(measure.ems(header) / 1.8, _unbroken(header, cells)), total / 36) + 1.2
        for header, *cells in zip(*rows, strict=True)
    ]
    return [total * need / sum(needs) for need in needs]


def _widened(widths: Sequence[float], rows: Sequence[Sequence[str]], size: float) -> list[float]:
    """A column too narrow for its longest word at this size takes room from the others."""
    longest = [max(map(measure.ems, " ".join(column).split()), default=0) for column in zip(*rows, strict=True)]
    needs = [(min(ems, 8) + 0.2) * size + 2 * _PAD for ems in longest]
    spare = [width - need for width, need in zip(widths, needs, strict=True)]
    if sum(spare) <= 0:
        return [sum(widths) * need / sum(needs) for need in needs]
    taken = 1 - sum(spare) / sum(each for each in spare if each > 0)
    return [width - each * (taken if each > 0 else 1) for width, each in zip(widths, spare, strict=True)]
