"""The small pictures beside a solve: a demand's target, and the score closing in on its bound."""

from collections.abc import Sequence

import plotly.graph_objects as go

from engine.report.style import theme, words
from engine.scenario.chain import demand_target
from engine.scenario.schema import Settings
from engine.scenario.values import Trapezoid

_PHASES = {
    "relax": "while finding a limit",
    "construct": "while making a first plan",
    "improve": "while improving the plan",
    "direct": "while searching the whole model",
}


def target_picture(quantity: Trapezoid, settings: Settings) -> go.Figure:
    """One fuzzy demand, and where α and λ put its target."""
    target = demand_target(quantity, settings)
    chart = theme.figure(height=72)
    outline = {"mode": "lines", "fill": "tozeroy", "line": {"color": theme.GREY, "width": 1}, "fillcolor": theme.PALE}
    chart.add_scatter(x=list(quantity), y=[0, 1, 1, 0], **outline)
    chart.add_scatter(x=[target, target], y=[0, 1.15], mode="lines", line={"color": theme.GREEN, "width": 3})
    label = {"showarrow": False, "yanchor": "bottom"}
    chart.add_annotation(x=target, y=1.05, text=f"<b>target {words.number(target)} m³</b>", xanchor="right", **label)
    if quantity.highest > quantity.lowest:
        chart.add_annotation(x=(quantity.likely_from + quantity.likely_to) / 2, y=0.15, text="likely", **label)
    margin = (quantity.highest - quantity.lowest) * 0.08 or 1
    ends = [quantity.lowest, quantity.highest]
    chart.update_xaxes(range=[ends[0] - margin, ends[1] + margin], showgrid=False, zeroline=False, automargin=False)
    chart.update_xaxes(tickvals=ends, ticktext=[words.number(end) for end in ends])
    chart.update_yaxes(visible=False, range=[0, 1.75])
    clear = "rgba(0,0,0,0)"
    margins = {"l": 4, "r": 4, "t": 0, "b": 18}
    return chart.update_layout(showlegend=False, margin=margins, paper_bgcolor=clear, plot_bgcolor=clear, font_size=12)


def closing_in(steps: Sequence[tuple[float, float | None, float, float, str]], currency: str, height: int) -> go.Figure:
    """The best score and the bound, from a job's steps. The scale ignores the wild first moments."""
    seconds, scores, bounds, _, phases = zip(*steps, strict=True)
    hover = {"customdata": [_PHASES.get(phase, "") for phase in phases], "hovertemplate": "%{y:,.0f} %{customdata}"}
    chart = theme.figure(x="Seconds", y=f"Score ({currency})", height=height)
    for name, values, colour in (("Proven limit", bounds, theme.ORANGE), ("Best plan", scores, theme.GREEN)):
        line = {"shape": "hv", "color": colour}
        chart.add_scatter(x=seconds, y=values, name=name, mode="lines", line=line, **hover)
        chart.add_scatter(
            x=seconds[-1:], y=values[-1:], mode="markers", marker_color=colour, showlegend=False, hoverinfo="skip"
        )
    high, low = bounds[-1], bounds[-1] if scores[-1] is None else scores[-1]
    room = max(high - low, 0.015 * abs(high), 1)
    return chart.update_yaxes(range=[low - room, high + 2 * room], nticks=5).update_xaxes(rangemode="tozero")
