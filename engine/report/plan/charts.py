"""The charts of one plan."""

from collections import Counter
from collections.abc import Sequence
from textwrap import wrap

import plotly.graph_objects as go

from engine.plan import Plan
from engine.report.style import theme, words
from engine.report.style.theme import text, texts
from engine.scenario.chain import demand_target
from engine.scenario.schema import Settings
from engine.scenario.values import Trapezoid

MOST_UNITS = 80
_HATCH = {"fillmode": "overlay", "fgcolor": "white", "fgopacity": 0.4, "solidity": 0.25, "size": 9}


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
            marker_pattern={"shape": ["/" * a.rented for a in work], **_HATCH},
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


def hours(plan: Plan, kind: str) -> go.Figure:
    machines = {machine.id for machine in plan.scenario.machines if machine.kind == kind}
    work = [a for a in plan.assignments if a.machine in machines]
    chart = theme.by_period(plan.scenario, "Hours", height=185)
    theme.stack(chart, "Regular", theme.GREEN, ((a.period, a.regular_hours) for a in work))
    theme.stack(chart, "Overtime", theme.ORANGE, ((a.period, a.overtime_hours) for a in work))
    return chart


def orders(plan: Plan) -> go.Figure:
    chart = theme.by_period(plan.scenario, "Pellets (t)")
    for supplier, colour in theme.supplier_colours(plan.scenario).items():
        if rows := [order for order in plan.orders if order.supplier == supplier]:
            labels = [f"{words.percent(order.share)} · tier {order.tier}" for order in rows]
            style = {"text": labels, "textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
            style["textfont_color"] = theme.ink_on(colour)
            theme.stack(chart, supplier, colour, ((order.period, order.quantity) for order in rows), **style)
    return chart.update_layout(uniformtext={"mode": "hide", "minsize": 11})


def supplier_shares(plan: Plan) -> go.Figure:
    colours = theme.supplier_colours(plan.scenario)
    tonnes = {name: sum(order.quantity for order in plan.orders if order.supplier == name) for name in colours}
    total = sum(tonnes.values())
    return _ranking({name: (amount, colours[name]) for name, amount in tonnes.items()}, total, "Pellets (t)")


def trucks(plan: Plan, period: str) -> go.Figure:
    fleets = [(words.title(fleet.cargo), fleet) for fleet in plan.trucks if fleet.period == period]
    chart = theme.figure(y="Trucks").update_layout(showlegend=True)
    theme.stack(chart, "Owned, at work", theme.GREEN, ((name, f.owned - f.idle_owned) for name, f in fleets))
    theme.stack(chart, "Hired, at work", theme.BLUE, ((name, f.hired - f.idle_hired) for name, f in fleets))
    theme.stack(chart, "Hired, idle to reach a tier", "#9ccbe8", ((name, f.idle_hired) for name, f in fleets))
    theme.stack(chart, "Owned, idle", theme.PALE, ((name, f.idle_owned) for name, f in fleets))
    for name, fleet in fleets:
        if fleet.tier:
            chart.add_annotation(
                x=name, y=fleet.owned + fleet.hired, text=f"tier {fleet.tier}", showarrow=False, yshift=10
            )
    most = max((fleet.owned + fleet.hired for fleet in plan.trucks), default=0)
    return chart.update_yaxes(range=[0, most * 1.12 + 0.2], dtick=1 if most <= 8 else None)


def output(plan: Plan, product: str) -> go.Figure:
    rows = [row for row in plan.production if row.product == product]
    chart = theme.by_period(plan.scenario, "m³", height=270)
    colour = theme.CARGO_COLOURS[product]
    own = [min(row.made, row.own_capacity) for row in rows]
    theme.stack(chart, "Made", colour, zip((row.period for row in rows), own, strict=True))
    if any(row.extra_capacity for row in rows):
        beyond = ((row.period, row.made - made) for row, made in zip(rows, own, strict=True))
        theme.stack(chart, "With extra", colour, beyond, marker_pattern={"shape": "/", **_HATCH, "fgopacity": 0.8})
    theme.stack(chart, "Unused", theme.PALE, ((row.period, max(row.capacity - row.made, 0)) for row in rows))
    return chart


def stock(plan: Plan, product: str) -> go.Figure:
    rows = [row for row in plan.production if row.product == product]
    chart = theme.by_period(plan.scenario, "m³", height=270)
    theme.stack(chart, "Own room", theme.CARGO_COLOURS["logs"], ((r.period, r.stock - r.extra_room) for r in rows))
    theme.stack(chart, "Extra room", "#c9a27a", ((row.period, row.extra_room) for row in rows))
    return chart if any(row.stock >= 1 for row in rows) else chart.update_yaxes(range=[0, 10])


def demand(plan: Plan, product: str) -> go.Figure:
    rows = [row for row in plan.demand if row.product == product]
    chart = theme.by_period(plan.scenario, "m³", height=270)
    theme.stack(chart, "Met", theme.CARGO_COLOURS[product], ((row.period, row.shipped) for row in rows))
    theme.stack(chart, "Lost", theme.INK, ((row.period, row.lost) for row in rows))
    return chart


def waterfall(plan: Plan) -> go.Figure:
    """From expected revenue, through each cost, to profit."""
    assert plan.objectives is not None
    costs = {words.title(line.item): -line.amount for line in plan.costs if line.amount >= 0.5}
    revenue = sum(line.amount for line in plan.revenue)
    steps = {"Revenue": revenue, **costs, "Profit": plan.objectives.profit}
    chart = theme.figure(x=plan.scenario.currency, height=370)
    chart.add_waterfall(
        orientation="h",
        y=list(steps),
        x=list(steps.values()),
        measure=["absolute", *["relative"] * len(costs), "absolute"],
        text=[words.number(amount) for amount in steps.values()],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="y+text",
        decreasing_marker_color=theme.ORANGE,
        totals_marker_color=theme.GREEN,
        connector_line={"color": theme.PALE, "width": 1},
    )
    low = min(plan.objectives.profit, 0)
    room = (revenue - low) * 0.17 or 1
    chart.update_xaxes(range=[low - room * (plan.objectives.profit < room), revenue + room], nticks=5)
    return chart.update_yaxes(autorange="reversed", showgrid=False, dtick=1)


def emissions(plan: Plan) -> go.Figure:
    tonnes = Counter({words.title(line.item): line.amount for line in plan.emissions if line.amount})
    bars = {name: (float(amount), theme.GREY) for name, amount in tonnes.most_common()}
    return _ranking(bars, sum(tonnes.values()), "kg CO₂").update_layout(height=370)


def _ranking(bars: dict[str, tuple[float, str]], total: float, unit: str) -> go.Figure:
    """Horizontal bars, each labelled with its share of the total."""
    amounts = [amount for amount, _ in bars.values()]
    chart = theme.figure(x=unit, height=max(330, 22 * len(bars)))
    chart.add_bar(
        orientation="h",
        y=["<br>".join(texts(wrap(name, 22))) for name in bars],
        x=amounts,
        width=0.6,
        marker_color=[colour for _, colour in bars.values()],
        text=[words.percent(amount / total if total else 0) for amount in amounts],
        textposition="outside",
        cliponaxis=False,
        hovertemplate="%{y}: %{x:,.0f}<extra></extra>",
    )
    chart.update_xaxes(range=[0, max(amounts, default=0) * 1.2 or 1], nticks=4)
    return chart.update_yaxes(type="category", autorange="reversed", showgrid=False)
