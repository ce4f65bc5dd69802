"""A Gantt chart in native shapes."""

from typing import Any

from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN

from engine.report.plan.gantt import LONGEST, Bar, Gantt
from engine.report.slides.canvas import WIDEST_FONT, Box, Slide, inscribe
from engine.report.style import measure, theme

MOST_ROWS = 4  # on a slide, so that names can stand upright
_NAMES, _AXIS, _KEY, _TALLEST = 100, 18, 22, 90  # points for the rows' names, the ticks, the key and a row
_FONT, _LINE = 8, 9


def draw(slide: Slide, box: Box, chart: Gantt) -> None:
    before, left, top = len(slide.shapes), box.left + _NAMES, box.top + _KEY + _AXIS
    pitch = min((box.height - _KEY - _AXIS) / len(chart.rows), _TALLEST)
    per_period, bottom = (box.width - _NAMES) / len(chart.periods), top + pitch * len(chart.rows)

    ems = (box.width - _NAMES) / _FONT
    callouts = chart.callouts(ems)
    high = pitch - 4 - _LINE * max((callout.line + 1 for callout in callouts), default=0)

    def across(at: float) -> float:
        return left + (at - chart.periods.start) * per_period

    def place(bar: Bar) -> Box:
        return Box(across(bar.start), top + bar.row * pitch + 2, (bar.end - bar.start) * per_period, high)

    _key(slide, box, chart)
    for border in range(chart.periods.start, chart.periods.stop + 1):
        slide.line((across(border), top), (across(border), bottom), theme.PALE, 0.5)
    room = min((box.width - _NAMES) / len(chart.ticks), 80)
    for at, label in chart.ticks:
        slide.text(Box(across(at) - room / 2, top - _AXIS, room, 14), [label], 10, theme.FAINT, align=PP_ALIGN.CENTER)
    for row, name in enumerate(chart.rows):
        slide.text(Box(box.left, top + row * pitch, _NAMES - 6, pitch), [name], 12, anchor=MSO_ANCHOR.MIDDLE)
    for bar in chart.bars:
        shape = slide.shape(MSO_SHAPE.RECTANGLE, place(bar), bar.colour, "white", 0.5)
        if not chart.is_thin(bar, ems):
            _name(shape, place(bar), bar)
    for callout in callouts:
        wide = measure.ems(callout.text) * _FONT
        x = across(callout.at) + (3 - wide if callout.ends_there else -3)
        below = Box(x, top + callout.row * pitch + 2 + high + callout.line * _LINE, wide, _LINE)
        inscribe(slide.shapes.add_textbox(*below.lengths), callout.text, _FONT, theme.INK, bold=False)
    for mark in chart.marks:
        slide.shape(MSO_SHAPE.RECTANGLE, place(mark), mark.colour)
    if chart.frozen:
        slide.line((across(chart.frozen), top), (across(chart.frozen), bottom), theme.BLUE, 1.5, dashed=True)
    slide.shapes.add_group_shape(list(slide.shapes)[before:]).name = "Schedule"


def _name(shape: Any, box: Box, bar: Bar) -> None:
    """Along the bar, or else upright."""
    name = measure.shortened(bar.label, LONGEST)
    is_upright = measure.ems(name) * _FONT * WIDEST_FONT > box.width
    while measure.ems(name) * _FONT * 0.9 > max(box.width, box.height) and len(name) > 3:
        name = measure.shortened(bar.label, len(name) - 1)
    inscribe(shape, name, _FONT, theme.ink_on(bar.colour), bold=False)
    if is_upright and box.height > box.width:
        shape.text_frame._bodyPr.set("vert", "vert270")


def _key(slide: Slide, box: Box, chart: Gantt) -> None:
    """A site's own colour needs no key, since its bars are named."""
    x, named = box.left + _NAMES, {bar.label for bar in chart.bars}
    for name, colour in ((name, colour) for name, colour in chart.key.items() if name not in named):
        wide = measure.ems(name) * 13
        slide.shape(MSO_SHAPE.RECTANGLE, Box(x, box.top + 2, 10, 10), colour)
        slide.text(Box(x + 14, box.top, wide, 14), [name], 11, theme.FAINT, anchor=MSO_ANCHOR.MIDDLE)
        x += wide + 22
