"""The pictures of a plan and its solve that are no plain bars, and that only the pages show."""

from collections.abc import Sequence

import plotly.graph_objects as go

from engine.plan import Plan
from engine.report.screen import HATCH
from engine.report.style import theme, words
from engine.report.style.theme import text, texts
from engine.scenario.chain import demand_target
from engine.scenario.schema import Settings
from engine.scenario.values import Trapezoid

MOST_UNITS = 80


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


def closing_in(steps: Sequence[tuple[float, float | None, float]], currency: str, height: int) -> go.Figure:
    """The best score and the bound, from (seconds, score, bound). The scale ignores the wild first moments."""
    seconds, scores, bounds = zip(*steps, strict=True)
    chart = theme.figure(x="Seconds", y=f"Score ({currency})", height=height)
    for name, values, colour in (("Proven limit", bounds, theme.ORANGE), ("Best plan", scores, theme.GREEN)):
        line = {"shape": "hv", "color": colour}
        chart.add_scatter(x=seconds, y=values, name=name, mode="lines", line=line, hovertemplate="%{y:,.0f}")
        chart.add_scatter(
            x=seconds[-1:], y=values[-1:], mode="markers", marker_color=colour, showlegend=False, hoverinfo="skip"
        )
    high, low = bounds[-1], bounds[-1] if scores[-1] is None else scores[-1]
    room = max(high - low, 0.015 * abs(high), 1)
    return chart.update_yaxes(range=[low - room, high + 2 * room], nticks=5).update_xaxes(rangemode="tozero")


def assignments(plan: Plan) -> go.Figure:
    """A row per machine and a column per period, coloured by site. Rented machines are hatched."""
    scenario = plan.scenario
    order = {machine.id: number for number, machine in enumerate(scenario.machines)}
    used = {(a.machine, a.unit): a.rented for a in plan.assignments}
    owned = {(m.id, unit): False for m in scenario.machines for unit in range(1, min(m.owned, 12) + 1)}
    units = sorted(owned | used, key=lambda key: (order[key[0]], key[1]))[:MOST_UNITS]
    row_of = {key: number for number, key in enumerate(units)}
    column_of = {period: number for number, period in enumerate(scenario.periods)}
    chart = theme.figure(height=min(48, max(22, 300 // max(len(units), 1))) * len(units) + 80)
    for site, colour in theme.site_colours(scenario).items():
        work = [a for a in plan.assignments if a.site == site and (a.machine, a.unit) in row_of]
        if not work:
            continue
        chart.add_bar(x=[None], y=[None], name=text(site), marker_color=colour, orientation="h")  # an unhatched key
        chart.add_bar(
            orientation="h",
            showlegend=False,
            y=[row_of[a.machine, a.unit] for a in work],
            base=[column_of[a.period] - 0.48 for a in work],
            x=[0.96] * len(work),
            width=0.88,
            marker_color=colour,
            marker_pattern={"shape": ["/" * a.rented for a in work], **HATCH},
            textfont_color=theme.ink_on(colour),
            text=[text(site)] * len(work),
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            hoverinfo="text",
            hovertext=[
                text(f"{site}, {a.period}: {a.regular_hours:,.0f} h regular, {a.overtime_hours:,.0f} h overtime")
                for a in work
            ],
        )
    labels = [f"{name} {unit}" + " (rented)" * used.get((name, unit), False) for name, unit in units]
    plain = {"showgrid": False, "zeroline": False, "type": "linear"}
    chart.update_yaxes(tickvals=list(row_of.values()), ticktext=texts(labels), range=[len(units) - 0.5, -0.5], **plain)
    chart.update_xaxes(tickvals=list(column_of.values()), ticktext=texts(column_of), **plain)
    chart.update_xaxes(range=[-0.5, len(column_of) - 0.5])
    return chart.update_layout(barmode="overlay", showlegend=True, legend_itemclick=False, legend_itemdoubleclick=False)
