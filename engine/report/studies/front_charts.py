"""The pictures of a Pareto front."""

from collections import defaultdict
from collections.abc import Sequence

import plotly.graph_objects as go

from engine.analysis import prices
from engine.analysis.pareto import Plans, Point
from engine.report.plan.frames import OBJECTIVES
from engine.report.studies import fronts
from engine.report.studies.fronts import Names
from engine.report.style import theme, words
from engine.report.style.measure import shortened


def scatter(
    front: Plans,
    name: str,
    names: Names,
    currency: str,
    chosen: int = 0,
    height: int = 380,
    beside: Sequence[Point] = (),
) -> go.Figure:
    """Profit against one objective. A point's `customdata` is its number. A line joins those that trade it alone."""
    across, up = (fronts.scale(front, each, currency) for each in (name, fronts.measure(front)))
    chart, numbers = theme.figure(x=across.heading, y=up.heading, height=height), fronts.places(front)
    edge, knee = front.along(name), prices.knee(front, name)

    def places(points: Sequence[Point]) -> dict[str, list[float]]:
        return {"x": [across.of(p.objectives) for p in points], "y": [up.of(p.objectives) for p in points]}

    def kind(point: Point) -> tuple[str, str, str]:
        if knee and point is knee.point:
            return "Knee", "star", theme.ORANGE
        if point.status != "optimal":
            return "Wider gap", "circle-open", theme.GREEN
        is_alone = point is edge[0] or point.is_alone_in(name)
        return ("Plan", "circle", theme.GREEN) if is_alone else ("Improves something else", "square", theme.GREY)

    line = {"color": theme.PALE, "width": 2}
    chart.add_scatter(**places(edge), mode="lines", line=line, showlegend=False, hoverinfo="skip")
    groups: dict[tuple[str, str, str], list[Point]] = defaultdict(list)
    for point in (*front.points, *beside):
        groups[kind(point) if point.number > 0 else ("Other option", "diamond", theme.INK)].append(point)
    for (title, symbol, colour), points in groups.items():
        chart.add_scatter(
            **places(points),
            name=title,
            mode="markers+text",
            marker={"symbol": symbol, "color": colour, "size": {"star": 17, "square": 8}.get(symbol, 11)},
            unselected={"marker": {"opacity": 1}, "textfont": {"color": theme.INK}},
            text=[str(numbers.get(p.number, "")) for p in points],
            textposition="bottom center" if symbol == "square" else "top center",
            cliponaxis=False,
            customdata=[p.number for p in points],
            hovertext=[_hover(front, p, names, currency) for p in points],
            hoverinfo="text",
            error_y={
                "array": [p.bound and p.bound - p.objectives.score for p in points],
                "symmetric": False,
                "width": 0,
            },
        )
    shown = sorted((*front.points, *beside), key=lambda point: -getattr(point.objectives, name))
    xs, ys = places(shown).values()
    named = (at for at, point in enumerate(shown) if point.number in names)
    for turn, at in enumerate(named):  # on leaders of three lengths, clear of the numbers and of each other
        drop = (38 + 26 * (turn % 3)) * (1 if ys[at] >= (min(ys) + max(ys)) / 2 else -1)
        text = theme.text(shortened(names[shown[at].number], 24))
        leader = {"ax": 0, "ay": drop, "arrowcolor": theme.GREY, "arrowwidth": 1, "standoff": 8}
        chart.add_annotation(x=xs[at], y=ys[at], text=text, **leader)
    if max(ys) - min(ys) < 1:  # or the axis would magnify rounding
        chart.update_yaxes(range=[min(0, 1.2 * ys[0]), max(1, 1.2 * ys[0])])
    if max(xs) == min(xs):
        chart.update_xaxes(range=[-0.05 * (xs[0] or 1), 2 * xs[0] or 1])
    ring = {"symbol": "circle-open", "size": 25, "color": theme.BLUE, "line": {"width": 2}}
    if marked := [p for p in (*front.points, *beside) if p.number == chosen]:
        chart.add_scatter(**places(marked), name="On screen", mode="markers", marker=ring, hoverinfo="skip")
    return chart.update_layout(showlegend=bool(chosen), hovermode="closest", margin={"t": 24}).update_xaxes(nticks=6)


def enlarged(chart: go.Figure, limit: float | None) -> go.Figure:
    """A scatter for a projector, with a line at a limit on its bottom axis."""
    if limit is not None:
        chart.add_vline(x=limit, line={"color": theme.ORANGE, "dash": "dash"})
    chart.for_each_trace(lambda trace: trace.update(marker_size=trace.marker.size and trace.marker.size + 3))
    chart.update_xaxes(title_font_size=16, nticks=5).update_yaxes(title_font_size=16)
    return chart.update_layout(font_size=16, legend_font_size=15, margin={"r": 30})


def parallel(front: Plans, names: Names, currency: str, chosen: int) -> go.Figure:
    """A line for each plan across the four objectives, each with its best value at the top."""
    chart = theme.figure(height=380)
    ends = {}
    for at, name in enumerate(OBJECTIVES):
        values = sorted((getattr(p.objectives, name) for p in front.points), reverse=name != "profit")
        ends[name] = worst, best = values[0], values[-1]
        for y, value, shift in ((0, worst, -14), (1, best, 14)):
            text = fronts.scale(front, name, currency).number(value)
            chart.add_annotation(x=at, y=y, yshift=shift, text=text, showarrow=False, bgcolor="white")
    colours = {chosen: theme.BLUE}
    for point in sorted(front.points, key=lambda point: point.number in colours):
        chart.add_scatter(
            x=list(range(len(ends))),
            y=[
                (getattr(point.objectives, n) - low) / (high - low) if high != low else 1
                for n, (low, high) in ends.items()
            ],
            name=theme.text(fronts.label(front, point, names)),
            showlegend=point.number in colours,
            mode="lines+markers",
            line={"color": colours.get(point.number, theme.GREY), "width": 3 if point.number in colours else 1},
            hovertext=_hover(front, point, names, currency),
            hoverinfo="text",
        )
    titles = theme.texts(fronts.scale(front, name, currency).heading for name in ends)
    chart.update_xaxes(tickvals=list(range(len(ends))), ticktext=titles, gridcolor=theme.GREY, zerolinecolor=theme.GREY)
    chart.update_yaxes(tickvals=[0, 1], ticktext=["Worst", "Best"], range=[-0.1, 1.1], showgrid=False, zeroline=False)
    return chart.update_xaxes(range=[-0.25, 3.25]).update_layout(hovermode="closest")


def _hover(front: Plans, point: Point, names: Names, currency: str) -> str:
    shown = (fronts.scale(front, name, currency) for name in OBJECTIVES)
    values = (f"{scale.heading}: {scale.number(getattr(point.objectives, scale.name))}" for scale in shown)
    return "<br>".join(theme.texts([fronts.label(front, point, names), *values, f"Gap: {words.gap(point.gap)}"]))
