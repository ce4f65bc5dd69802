"""Revenue, costs and CO₂, item by item."""

from itertools import accumulate
from typing import Literal

import plotly.graph_objects as go

from engine.plan import Plan
from engine.report.exhibits import Chart, Series
from engine.report.plan import frames, scope
from engine.report.style import theme, words


def breakdown(plan: Plan, name: Literal["revenue", "costs", "emissions"], *, zeros: bool = True) -> Chart:
    """The largest item first. Items of 0 are never listed for a company's own chain, which lacks many of them."""
    zeros = zeros and not scope.is_advanced(plan.scenario)
    table, lines = frames.table(plan, name), getattr(plan, name)
    order = sorted((at for at, line in enumerate(lines) if zeros or line.amount), key=lambda at: -lines[at].amount)
    colours = theme.cargo_colours(plan.scenario)
    each = [colours[lines[at].item] for at in order if name == "revenue"]
    if any(line.amount < 0 for line in lines):
        each = [theme.BLUE if lines[at].amount < 0 else theme.ORANGE for at in order]
    total = sum(max(line.amount, 0) for line in lines) or 1
    shares = [words.percent(lines[at].amount / total) if lines[at].amount >= 0 else "" for at in order]
    title = {"revenue": "Expected revenue by product", "costs": "Costs", "emissions": "CO₂ by source"}[name]
    unit, colour = ("kg", theme.GREY) if name == "emissions" else (plan.scenario.currency, theme.ORANGE)
    return Chart(title, unit, table._replace(frame=table.frame.iloc[order]), [Series(1, colour, each, shares)])


def waterfall(plan: Plan) -> go.Figure:
    """From expected revenue, through each cost, to profit. A gain in stock value is a step up."""
    assert plan.objectives is not None
    costs = {words.cost(line): -line.amount for line in plan.costs if abs(line.amount) >= 0.5}
    revenue = sum(line.amount for line in plan.revenue)
    steps = {"Revenue": revenue, **costs, "Profit": plan.objectives.profit}
    chart = theme.figure(x=plan.scenario.currency, height=max(370, 23 * len(steps) + 60))
    chart.add_waterfall(
        **theme.WATERFALL,
        y=list(steps),
        x=list(steps.values()),
        measure=["absolute", *["relative"] * len(costs), "absolute"],
        text=[words.number(amount) for amount in steps.values()],
        increasing_marker_color=theme.BLUE,
        totals_marker_color=theme.GREEN,
        connector_line={"color": theme.PALE, "width": 1},
    )
    levels = list(accumulate(costs.values(), initial=revenue))
    low, high = min(0, *levels), max(levels)
    room = (high - low) * 0.17 or 1
    chart.update_xaxes(range=[low - room * (min(levels) < room), high + room], nticks=5)
    return chart.update_yaxes(autorange="reversed", showgrid=False, dtick=1)
