"""A plain chart as Plotly draws it."""

from textwrap import wrap

import plotly.graph_objects as go

from engine.report.exhibits import Chart, distinct
from engine.report.style import measure, theme

_HATCH = {"fillmode": "overlay", "fgcolor": "white", "fgopacity": 0.8, "solidity": 0.25, "size": 9}


def bars(chart: Chart, height: int = 330) -> go.Figure:
    """Bars that lie on their side take more than `height` where they need it."""
    upright = chart.style == "columns"
    longest = 24 if upright else 44
    names = distinct(measure.shortened(name, longest) for name in chart.table.column(0))
    labels = theme.texts(names) if upright else [_wrapped(name) for name in names]
    columns = [[value or 0 for value in chart.table.column(series.column)] for series in chart.series]
    if upright:
        figure = theme.figure(y=chart.unit, height=height)
    else:
        lines = 1 + any("<br>" in label for label in labels)
        figure = theme.figure(x=chart.unit, height=max(height, (8 + 15 * lines) * len(names) + 70))
    across, along = ("x", "y") if upright else ("y", "x")
    for series, values in zip(chart.series, columns, strict=True):
        figure.add_bar(
            **{across: labels, along: values},
            orientation="v" if upright else "h",
            name=theme.text(measure.shortened(chart.table.labels[series.column], 40)),
            marker_color=list(series.each) or series.colour,
            marker_pattern={"shape": "/" if series.hatched else "", **_HATCH},
            text=theme.texts(series.notes),
            textfont_color=theme.INK if chart.style == "bars" else theme.ink_on(series.colour),
            hovertemplate=f"%{{{across}}}: %{{{along}:,.0f}}<extra>%{{fullData.name}}</extra>",
        )
    rows, amounts = figure.layout[f"{across}axis"], figure.layout[f"{along}axis"]
    spare = max(3 - len(names), 0) / 2  # or a lone bar fills the chart
    ends = [-0.5 - spare, len(names) - 0.5 + spare]
    rows.update(type="category", showgrid=False, range=ends if upright else ends[::-1])
    if chart.style == "bars":
        figure.update_traces(textposition="outside", cliponaxis=False)
        amounts.update(range=chart.reach if any(chart.reach) else [0, 1], nticks=4)
        return figure.update_layout(barmode="group", bargap=0.4, showlegend=len(columns) > 1)
    figure.update_traces(textposition="inside", insidetextanchor="middle", textangle=0)
    tallest = max(map(sum, zip(*columns, strict=True)), default=0)
    are_few_counts = 1 <= tallest <= 8 and all(value == round(value) for values in columns for value in values)
    amounts.update(range=[0, tallest * 1.06 if tallest >= 0.01 else 10], dtick=1 if are_few_counts else None)
    return figure.update_layout(showlegend=True, uniformtext={"mode": "hide", "minsize": 11})


def _wrapped(name: str) -> str:
    """Spaces at the end, which tell equal names apart, are kept."""
    return "<br>".join(theme.texts(wrap(name, 24, drop_whitespace=False)))
