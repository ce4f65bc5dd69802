"""The schedule as a picture: all crews over the periods, or one crew's periods hour by hour."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from textwrap import wrap
from typing import NamedTuple

import plotly.graph_objects as go

from engine.plan import Plan
from engine.report.plan import scope
from engine.report.plan.schedule import Crew, Stop
from engine.report.screen import HATCH
from engine.report.style import measure, theme
from engine.report.style.theme import text, texts

MOST_CREWS = 80
_SHADES, _DIMMED, _MOVE = (theme.GREEN, "#9fcdb7"), (theme.PALE, "#e9ede8"), theme.INK
_MOST_TICKS = 14


class _Block(NamedTuple):
    """A stop's place in the picture. `per_hour` is the length of an hour."""

    row: int
    start: float
    per_hour: float
    stop: Stop
    rented: bool


def overview(plan: Plan, crews: Sequence[Crew], found: str | None = None) -> go.Figure:
    """A row per crew and a column per period. Where a crew moves, a full column is all the hours that it has."""
    periods, blocks = plan.scenario.periods, []
    column = {period: at for at, period in enumerate(periods)}
    for row, crew in enumerate(crews):
        for clock, stop in _clocked(crew):
            full = crew.machine.regular_hours + crew.machine.overtime_hours if crew.machine.moves else stop.hours
            per_hour = 0.96 / full
            blocks.append(_Block(row, column[stop.period] - 0.48 + clock * per_hour, per_hour, stop, crew.rented))
    pitch = min(56, max(22, 300 // len(crews)))
    label = _two_lines if pitch >= 36 and scope.has_moves(plan.scenario) else text
    chart = _drawn(plan, blocks, [crew.name for crew in crews], pitch, found, label)
    ticks = range(0, len(periods), math.ceil(len(periods) / _MOST_TICKS))
    labels = texts(measure.shortened(periods[at], 24) for at in ticks)
    chart.update_xaxes(tickvals=list(ticks), ticktext=labels, range=[-0.5, len(periods) - 0.5], showgrid=False)
    if scope.has_moves(plan.scenario):
        borders = [at + 0.5 for at in range(len(periods) - 1)]
        chart.update_xaxes(minor={"tickmode": "array", "tickvals": borders, "showgrid": True, "gridcolor": theme.PALE})
    return chart


def one_crew(plan: Plan, crew: Crew, found: str | None = None) -> go.Figure:
    """A row per period, with the hours along it."""
    row = {period: at for at, period in enumerate(plan.scenario.periods)}
    blocks = [_Block(row[stop.period], clock, 1, stop, rented=False) for clock, stop in _clocked(crew)]
    chart = _drawn(plan, blocks, plan.scenario.periods, min(44, max(24, 280 // len(row))), found)
    return chart.update_xaxes(title_text="Hours into the period", rangemode="tozero")


def _clocked(crew: Crew) -> Iterator[tuple[float, Stop]]:
    """Each stop, after the hours of its period that went before it."""
    for _, stops in groupby(crew.stops, lambda stop: stop.period):
        clock = 0.0
        for stop in stops:
            yield clock, stop
            clock += stop.hours


def _drawn(
    plan: Plan,
    blocks: list[_Block],
    rows: Sequence[str],
    pitch: int,
    found: str | None,
    label: Callable[[str], str] = text,
) -> go.Figure:
    chart = theme.figure(height=pitch * len(rows) + 90)
    colours, key = _colours(plan, blocks, found)
    bars = {"orientation": "h", "width": 0.88}
    for name, colour in key.items():  # a key of its own, which is never hatched
        chart.add_bar(x=[None], y=[None], name=text(measure.shortened(name, 44)), marker_color=colour, **bars)
    chart.add_bar(
        showlegend=False,
        y=[block.row for block in blocks],
        base=[block.start + block.stop.move_hours * block.per_hour for block in blocks],
        x=[(block.stop.hours - block.stop.move_hours) * block.per_hour for block in blocks],
        marker={"color": colours, "pattern": {"shape": ["/" if block.rented else "" for block in blocks], **HATCH}},
        text=[label(block.stop.site) for block in blocks],
        textfont_color=list(map(theme.ink_on, colours)),
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        hoverinfo="text",
        hovertext=[_hover(block.stop) for block in blocks],
        **bars,
    )
    if moves := [block for block in blocks if block.stop.move_hours]:
        lengths = [block.stop.move_hours * block.per_hour for block in moves]
        places = {"y": [block.row for block in moves], "base": [block.start for block in moves], "x": lengths}
        chart.add_bar(name="Move", marker_color=_MOVE, hoverinfo="skip", **places, **bars)
    labels = texts(measure.shortened(name, 40) for name in rows)
    chart.update_yaxes(tickvals=list(range(len(rows))), ticktext=labels, range=[len(rows) - 0.5, -0.5], showgrid=False)
    chart.update_yaxes(type="linear", zeroline=False).update_xaxes(type="linear", zeroline=False)
    chart.update_layout(legend_itemclick=False, legend_itemdoubleclick=False)
    return chart.update_layout(barmode="overlay", showlegend=True, uniformtext={"mode": "hide", "minsize": 10})


def _colours(plan: Plan, blocks: list[_Block], found: str | None) -> tuple[list[str], dict[str, str]]:
    """Each block's colour, and their key. Many sites take turns in two shades, and the one looked for stands out."""
    sites = [block.stop.site for block in blocks]
    if not found and not scope.has_many_sites(plan.scenario):
        key = {site: colour for site, colour in theme.site_colours(plan.scenario).items() if site in sites}
        return [key[site] for site in sites], key
    shades = _DIMMED if found else _SHADES
    runs = enumerate(groupby(sites))
    colours = [theme.ORANGE if site == found else shades[turn % 2] for turn, (_, run) in runs for site in run]
    return colours, {found: theme.ORANGE} if found else {"A site": shades[0], "The next site": shades[1]}


def _two_lines(name: str) -> str:
    lines = wrap(name, len(name) * 2 // 3 + 1, break_long_words=False)
    return "<br>".join(texts(filter(None, (lines[0], " ".join(lines[1:])))))


def _hover(stop: Stop) -> str:
    parts = {"moving": stop.move_hours, "overtime": stop.overtime_hours}
    of_which = ", ".join(f"{hours:,.1f} {name}" for name, hours in parts.items() if hours)
    hours = f"{stop.hours:,.1f} h ({of_which})" if of_which else f"{stop.hours:,.1f} h"
    return text(f"{stop.site}, {stop.period}: {hours}, {stop.volume:,.0f} m³")
