"""Native Excel charts, drawn from the cells of a table."""

from typing import Any

from engine.report.excel.pages import HEADER, Page, number_format
from engine.report.exhibits import Chart, Scatter, Series
from engine.report.plan.frames import Table
from engine.report.style import theme

WIDTH = 690  # pixels
_MOST_BARS = 40
_GRID = {"visible": True, "line": {"color": "#e9ede8"}}


def add(book: Any, page: Page, content: Table | Chart | Scatter) -> None:
    """Below the page's table, if there is anything to draw."""
    if isinstance(content, Scatter):
        page.add_chart(scatter(book, page, content), content.title)
    elif isinstance(content, Chart) and any(content.reach):
        if content.style == "columns":
            page.add_chart(columns(book, page, content), content.caption)
        elif len(content.table.frame) <= _MOST_BARS:
            page.add_chart(bars(book, page, content), content.caption)


def columns(book: Any, page: Page, chart: Chart) -> Any:
    drawn = _chart(book, "column", chart.caption, has_legend=len(chart.series) > 1, subtype="stacked")
    for series in chart.series:
        drawn.add_series(_series(page, series))
    drawn.set_y_axis({"num_format": number_format(0), "major_gridlines": _GRID, "min": 0})
    drawn.set_size({"width": WIDTH, "height": 340})
    return drawn


def _series(page: Page, series: Series) -> dict[str, Any]:
    return {
        "name": [page.name, HEADER, series.column],
        "categories": page.cells(0),
        "values": page.cells(series.column),
        "fill": {"color": series.colour},
        "points": [{"fill": {"color": colour}} for colour in series.each],
        "gap": 45,
    }


def bars(book: Any, page: Page, chart: Chart, height: int = 24) -> Any:
    """They lie on their side. `height` is what each bar takes."""
    is_stacked = chart.style != "bars"
    drawn = _chart(
        book, "bar", chart.caption, has_legend=len(chart.series) > 1, subtype="stacked" if is_stacked else ""
    )
    is_percent = page.table.is_percent(chart.table.labels[chart.series[0].column])
    shown = number_format(0, percent=is_percent)
    for series in chart.series:
        labels = None if is_stacked else {"value": True, "num_format": shown, "position": "outside_end"}
        drawn.add_series(_series(page, series) | {"data_labels": labels})
    drawn.set_y_axis({"reverse": True, "label_position": "low", "interval_unit": 1, "major_tick_mark": "none"})
    low, high = (end / (100 if is_percent else 1) for end in chart.reach)
    if is_stacked:
        drawn.set_x_axis({"num_format": shown, "major_gridlines": _GRID, "label_position": "high", "min": 0})
    else:
        drawn.set_x_axis({"visible": False, "major_gridlines": {"visible": False}, "min": low, "max": high})
    per_row = 2 if is_stacked else len(chart.series)
    drawn.set_size({"width": WIDTH, "height": 75 + height * per_row * max(len(page.table.frame), 6)})
    return drawn


def scatter(book: Any, page: Page, chart: Scatter) -> Any:
    drawn = _chart(book, "scatter", chart.title, has_legend=True)
    labels = [{"value": _literal(label)} if label else {"delete": True} for label in chart.labels]
    for at, (name, colour, rows) in enumerate(chart.groups):
        x, y = ([page.name, HEADER + 1 + rows.start, column, HEADER + rows.stop, column] for column in chart.axes)
        marker = {"type": "circle", "size": 14 if at else 7, "fill": {"color": colour}, "border": {"none": True}}
        named = {} if at else {"data_labels": {"value": True, "position": "above", "custom": labels}}
        drawn.add_series({"name": name, "categories": x, "values": y, "marker": marker, **named})
    for set_axis, column in zip((drawn.set_x_axis, drawn.set_y_axis), chart.axes, strict=True):
        shown = number_format(chart.table.digits[chart.table.labels[column]])
        axis = {"num_format": shown, "major_gridlines": _GRID, "label_position": "low"}
        low, high, step = chart.span(column)
        set_axis(axis | {"min": low, "max": high, "major_unit": step, "name": [page.name, HEADER, column]})
    drawn.set_size({"width": WIDTH + 120, "height": 400})
    return drawn


def _chart(book: Any, kind: str, title: str, *, has_legend: bool, subtype: str = "") -> Any:
    drawn = book.add_chart({"type": kind, "subtype": subtype} if subtype else {"type": kind})
    drawn.set_title({"name": _literal(title), "name_font": {"size": 12, "color": theme.INK}})
    drawn.set_chartarea({"border": {"color": theme.PALE}})
    drawn.set_legend({"position": "top"} if has_legend else {"none": True})
    return drawn


def _literal(text: str) -> str:
    """XlsxWriter would read x!A1 as a cell."""
    return text.replace("!", "!\u2060")
