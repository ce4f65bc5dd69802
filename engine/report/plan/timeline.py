"""A Gantt chart as Plotly draws it."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from engine.report.plan.gantt import AWAY, CALLOUT_LINES, LONGEST, Bar, Gantt
from engine.report.style import measure, theme
from engine.report.style.theme import text, texts

MOST_CREWS = 80
_WIDTH, _FONT, _LINE = 860, 10, 12  # pixels: of all periods, of a name's letters, and of a line of callouts
_WORDS = {"mode": "text", "hoverinfo": "skip", "showlegend": False}
_TALLEST = 800  # pixels, for all rows together, up to which names may stand upright


def by_crew(chart: Gantt) -> go.Figure:
    """A name that does not fit along its bar stands upright in it, or else below it."""
    ems, rows = _WIDTH / _FONT, len(chart.rows)
    callouts = chart.callouts(ems) if _TALLEST // rows >= 2 * _LINE * CALLOUT_LINES else []
    below = _LINE * max((callout.line + 1 for callout in callouts), default=0)
    names, upright = [], 0.0
    for bar in chart.bars:
        room, name = (bar.end - bar.start) * ems / len(chart.periods), measure.shortened(bar.label, LONGEST)
        names.append("" if chart.is_thin(bar, ems) else bar.label if measure.ems(bar.label) < room else name)
        if measure.ems(names[-1]) > room:
            upright = max(upright, measure.ems(name) * _FONT + 6)
    pitch = max(min(56, max(22, 300 // rows)), min(round(upright) + below + 4, _TALLEST // rows))
    filled = 1 - (below + 4) / pitch
    figure = _drawn(chart, pitch, filled)
    figure.add_bar(
        **_places(chart.bars, filled),
        marker_color="rgba(0,0,0,0)",
        text=texts(names),
        textfont={"color": [theme.ink_on(bar.colour) for bar in chart.bars], "size": _FONT + 1},
        textposition="inside",
        insidetextanchor="middle",
        hoverinfo="skip",
        showlegend=False,
    )
    figure.add_scatter(
        x=[callout.at + (0.3 if callout.ends_there else -0.3) * len(chart.periods) / ems for callout in callouts],
        y=[callout.row + filled / 2 + (callout.line + 0.5) * _LINE / pitch for callout in callouts],
        text=texts(callout.text for callout in callouts),
        textposition=["middle left" if callout.ends_there else "middle right" for callout in callouts],
        textfont_size=_FONT,
        **_WORDS,
    )
    return figure.update_yaxes(range=[rows - filled / 2, -filled / 2 - 0.02])


def by_stay(chart: Gantt) -> go.Figure:
    """Each bar's words stand beside it, on the side that has more room."""
    figure, middle = _drawn(chart, 22, 0.8), (chart.periods.start + chart.periods.stop) / 2
    is_early = [bar.start + bar.end < 2 * middle for bar in chart.bars]
    return figure.add_scatter(
        x=[bar.end if early else bar.start for bar, early in zip(chart.bars, is_early, strict=True)],
        y=[bar.row for bar in chart.bars],
        text=[f" {text(bar.label)} " for bar in chart.bars],
        textposition=["middle right" if early else "middle left" for early in is_early],
        textfont_size=12,
        **_WORDS,
    )


def _places(bars: Sequence[Bar], filled: float) -> dict[str, Any]:
    return {
        "y": [bar.row for bar in bars],
        "base": [bar.start for bar in bars],
        "x": [bar.end - bar.start for bar in bars],
        "orientation": "h",
        "width": filled,
    }


def _drawn(chart: Gantt, pitch: int, filled: float) -> go.Figure:
    """`pitch` is a row's pixels, and `filled` the share of them that a bar takes."""
    figure = theme.figure(height=pitch * len(chart.rows) + 90)
    for name, colour in chart.key.items():
        figure.add_bar(x=[None], y=[None], name=text(measure.shortened(name, 44)), marker_color=colour, orientation="h")
    figure.add_bar(
        **_places(chart.bars, filled),
        marker={"color": [bar.colour for bar in chart.bars], "line": {"color": "white", "width": 1}},
        hoverinfo="text",
        hovertext=texts(bar.note for bar in chart.bars),
        showlegend=False,
    )
    marks = {
        "color": [bar.colour for bar in chart.marks],
        "opacity": [0.7 if (bar.meaning, bar.colour) == AWAY else 1 for bar in chart.marks],
    }
    figure.add_bar(**_places(chart.marks, filled), marker=marks, hoverinfo="skip", showlegend=False)
    first, end = chart.periods.start, chart.periods.stop
    if chart.frozen > first:
        line = {"color": theme.BLUE, "dash": "dash", "width": 2}
        figure.add_vline(min(chart.frozen, end), line=line, opacity=1, name="Frozen until here", showlegend=True)
    places, labels = zip(*chart.ticks, strict=True)
    figure.update_xaxes(tickvals=places, ticktext=texts(measure.shortened(label, 24) for label in labels))
    borders = {"tickmode": "array", "tickvals": list(chart.periods), "showgrid": True, "gridcolor": theme.PALE}
    is_dated = places[0] == first
    figure.update_xaxes(range=[first, end], showgrid=is_dated, gridcolor=theme.PALE, minor=borders, side="top")
    rows = texts(measure.shortened(name, 40) for name in chart.rows)
    figure.update_yaxes(tickvals=list(range(len(rows))), ticktext=rows, range=[len(rows) - 0.5, -0.5], showgrid=False)
    figure.update_yaxes(type="linear", zeroline=False).update_xaxes(type="linear", zeroline=False)
    legend = {"itemclick": False, "itemdoubleclick": False, "yref": "container", "y": 1, "yanchor": "top"}
    return figure.update_layout(
        barmode="overlay", showlegend=True, legend=legend, uniformtext={"mode": "hide", "minsize": 8}
    )
