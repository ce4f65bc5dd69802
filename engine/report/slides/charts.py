"""Native PowerPoint charts, each with its own small workbook to edit."""

import io
import math
from collections.abc import Sequence
from typing import Any

import xlsxwriter
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.util import Pt

from engine.report.excel.pages import number_format
from engine.report.exhibits import Chart, Scatter, distinct, round_step
from engine.report.slides.canvas import Box, Slide, colour, paint, plain
from engine.report.style import measure, theme

_KINDS = {
    "bars": XL_CHART_TYPE.BAR_CLUSTERED,
    "stacked": XL_CHART_TYPE.BAR_STACKED,
    "columns": XL_CHART_TYPE.COLUMN_STACKED,
}
_MOST_BARS, _PER_BAR = 18, 20  # enough for revenue and every cost; and the points of height that each needs
_CAPTION, _NARROW = 22, 450


def _framed(slide: Slide, box: Box, title: str, kind: Any, data: Any, size: int) -> Any:
    slide.text(box._replace(height=_CAPTION), [title], 15, bold=True)
    frame = slide.shapes.add_chart(
        kind, *box._replace(top=box.top + _CAPTION, height=box.height - _CAPTION).lengths, data
    )
    frame.name, drawn = plain(title), frame.chart
    drawn.has_title, drawn.has_legend = False, len(data) > 1
    drawn.font.size, drawn.font.color.rgb = Pt(size), colour(theme.INK)
    if drawn.has_legend:
        drawn.legend.position, drawn.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
    return drawn


def bars(slide: Slide, box: Box, chart: Chart) -> None:
    rows = len(chart.table.frame)
    shown = rows if chart.style == "columns" else min(rows, _MOST_BARS, int(box.height // _PER_BAR))
    data: Any = CategoryChartData(number_format="#,##0")
    longest = 14 if chart.style == "columns" else int(box.width / 11)
    names = distinct(plain(measure.shortened(name, longest)) for name in chart.table.frame.iloc[:shown, 0])
    columns = [(plain(chart.table.labels[s.column]), chart.table.column(s.column)[:shown]) for s in chart.series]
    data.categories = names
    for name, values in columns:
        data.add_series(name, values)
    title = chart.caption + f", the first {shown} of {rows}" * (shown < rows)
    drawn = _framed(slide, box, title, _KINDS[chart.style], data, 13 if shown * len(columns) <= 12 else 11)
    plot = drawn.plots[0]
    _store(drawn, list(zip(["", *names], *([name, *values] for name, values in columns), strict=True)))
    plot.gap_width, plot.vary_by_categories = 45, False
    for series, each in zip(chart.series, plot.series, strict=True):
        paint(each.format.fill, series.colour)
        each.invert_if_negative = False
        for at, code in enumerate(series.each[:shown]):
            paint(each.points[at].format.fill, code)
        for point in each._element.xpath("c:dPt"):  # or PowerPoint draws a negative one white
            point.insert(1, point.makeelement(each._element.xpath("c:invertIfNegative")[0].tag, val="0"))
    _axis(drawn.category_axis, grid=False)
    _axis(drawn.value_axis, grid=chart.style != "bars")
    drawn.category_axis.reverse_order = chart.style != "columns"
    (low, high), is_narrow = chart.reach, box.width < _NARROW
    room = 0.3 * (high - low) * (is_narrow and low < 0)  # for a label left of its bar
    drawn.value_axis.minimum_scale = low - room  # or an axis of close values leaves out 0
    if chart.style == "stacked":
        drawn.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.HIGH
        longest_bar = max(map(sum, zip(*(values for _, values in columns), strict=True)))
        drawn.value_axis.major_unit = step = round_step(max(longest_bar * (1.4 if is_narrow else 1), 5))
        drawn.value_axis.maximum_scale = step * max(math.ceil(longest_bar / step - 1e-6), 1)
    if chart.style == "bars":
        drawn.value_axis.visible, plot.has_data_labels = False, True
        drawn.value_axis.maximum_scale = high + room
        plot.data_labels.show_value, plot.data_labels.position = True, XL_LABEL_POSITION.OUTSIDE_END
        plot.data_labels.number_format, plot.data_labels.number_format_is_linked = "#,##0", False
        plot.data_labels._element.get_or_add_txPr().bodyPr.set("wrap", "none")  # or a long number may break in two


def scatter(slide: Slide, box: Box, chart: Scatter) -> None:
    data: Any = XyChartData()
    pairs, stored = list(zip(*map(chart.table.column, chart.axes), strict=True)), []
    for name, _, rows in chart.groups:
        series = data.add_series(name)
        for row in rows:
            series.add_data_point(*pairs[row])
        stored += [(None, name), *(pairs[row] for row in rows), (None, None)]
    drawn = _framed(slide, box, chart.title, XL_CHART_TYPE.XY_SCATTER, data, 13)
    _store(drawn, stored)
    for at, (dots, (_, code, _)) in enumerate(zip(drawn.plots[0].series, chart.groups, strict=True)):
        dots.marker.style, dots.marker.size = XL_MARKER_STYLE.CIRCLE, 17 if at else 9
        paint(dots.marker.format.fill, code)
        dots.marker.format.line.fill.background()
    for point, label in zip(drawn.plots[0].series[0].points, chart.labels, strict=True):
        if label:
            point.data_label.text_frame.text = plain(label)
            point.data_label.position = XL_LABEL_POSITION.ABOVE if label.isdigit() else XL_LABEL_POSITION.BELOW
            point.data_label.text_frame.word_wrap = False
    for axis, column in zip((drawn.category_axis, drawn.value_axis), chart.axes, strict=True):
        _axis(axis, grid=True, digits=chart.table.digits[heading := chart.table.labels[column]])
        axis.minimum_scale, axis.maximum_scale, axis.major_unit = chart.span(column)
        axis.axis_title.text_frame.text = plain(measure.shortened(heading, 50))
        axis.tick_labels.font.size, font = Pt(11), axis.axis_title.text_frame.paragraphs[0].runs[0].font
        font.size, font.bold = Pt(13), False


def _axis(axis: Any, *, grid: bool, digits: int = 0) -> None:
    axis.has_major_gridlines, axis.major_tick_mark = grid, XL_TICK_MARK.NONE
    axis.tick_label_position, axis.format.line.color.rgb = XL_TICK_LABEL_POSITION.LOW, colour(theme.PALE)
    if grid:
        axis.major_gridlines.format.line.color.rgb = colour("#e9ede8")
        axis.tick_labels.number_format, axis.tick_labels.number_format_is_linked = number_format(digits), False


def _store(drawn: Any, rows: Sequence[Sequence[Any]]) -> None:
    """In place of the library's workbook, which makes a formula of any name that starts with "="."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.set_column(0, len(rows[0]), 24)
        for row, values in enumerate(rows):
            for at, value in enumerate(values):
                (sheet.write_string if isinstance(value, str) else sheet.write)(row, at, value)
    drawn.part.chart_workbook.update_from_xlsx_blob(content.getvalue())
