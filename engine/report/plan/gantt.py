"""The schedule as a Gantt chart, described once. `timeline.py` draws it on a page, and `slides/gantt.py` on a slide."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from engine.analysis.bottlenecks import FULL
from engine.plan import Plan
from engine.report.plan import schedule, scope
from engine.report.plan.schedule import Crew, Stay
from engine.report.style import measure, theme, words
from engine.scenario import dates
from engine.scenario.chain import chain_of

MOVE, AWAY = ("Move", theme.INK), ("Not available", "#e9ede8")  # each a name in the key, and a colour
_DEADLINE, _PLACED = ("Has a deadline", theme.ORANGE), ("Placed by hand", theme.BLUE)
_WHOLE, _PART = ("Cut in full", theme.GREEN), ("Cut in part", "#9fcdb7")
_CHIPPED, _OTHER = ("Chipping", "#ddcc77"), ("Other sites", theme.PALE)
_OF_WHICH = {"moving": "move_hours", "overtime": "overtime_hours"}
LONGEST, CALLOUT_LINES = 18, 3  # the letters of a name; the lines below a row
_MOST_TICKS, _UPRIGHT = 14, 1.25  # the second is the ems that an upright name takes


class Bar(NamedTuple):
    """`start` and `end` count periods from 0. `meaning` is what its colour stands for."""

    row: int
    start: float
    end: float
    meaning: str
    colour: str
    label: str = ""
    note: str = ""


class Callout(NamedTuple):
    """The name of a thin bar, below it on one of `CALLOUT_LINES`. Its arrow is at `at`, which may be its right end."""

    row: int
    line: int
    at: float
    text: str
    ends_there: bool


class Gantt(NamedTuple):
    """`marks` lie over the bars. `frozen` counts the frozen periods."""

    rows: Sequence[str]
    bars: Sequence[Bar]
    marks: Sequence[Bar]
    ticks: Sequence[tuple[float, str]]
    periods: range
    frozen: int

    @property
    def key(self) -> dict[str, str]:
        return {bar.meaning: bar.colour for bar in (*self.bars, *self.marks)}

    def is_thin(self, bar: Bar, ems: float) -> bool:
        """Whether not even an upright name fits, where all periods together are so many ems wide."""
        return (bar.end - bar.start) * ems / len(self.periods) < _UPRIGHT

    def callouts(self, ems: float) -> list[Callout]:
        """As many as fit without covering each other."""
        found, free = [], defaultdict[tuple[int, int], float](float)  # by row and line: where the last one ends
        for bar in (bar for bar in self.bars if self.is_thin(bar, ems)):
            name, at = measure.shortened(bar.label, LONGEST), (bar.start + bar.end) / 2
            length = (measure.ems(name) + 1) * len(self.periods) / ems
            is_last = at + length > self.periods.stop
            start = at - length * is_last
            if lines := [line for line in range(CALLOUT_LINES) if free[bar.row, line] <= start]:
                free[bar.row, lines[0]] = start + length
                found.append(Callout(bar.row, lines[0], at, f"{name}↑" if is_last else f"↑{name}", is_last))
        return found


def by_crew(plan: Plan, crews: Sequence[Crew], found: str | None = None, periods: range | None = None) -> Gantt:
    """A row for each crew. The site that is `found` stands out."""
    periods = periods or range(len(plan.scenario.periods))
    stays = [(row, crew, stay) for row, crew in enumerate(crews) for stay in _within(crew, periods)]
    return _gantt(plan, [crew.name for crew in crews], crews, stays, found, periods)


def by_stay(plan: Plan, crew: Crew, found: str | None = None, periods: range | None = None) -> Gantt:
    """One crew, with a row for each site in turn. The row has the name, so its bar says when."""
    periods = periods or range(len(plan.scenario.periods))
    own = _within(crew, periods)
    rows, stays = [f"{stay.number}. {stay.site}" for stay in own], [(row, crew, stay) for row, stay in enumerate(own)]
    chart = _gantt(plan, rows, [crew] * len(own), stays, found, periods)
    said = [f"{schedule.when(stay)}, {words.number(stay.volume)} m³" for stay in own]
    return chart._replace(bars=[bar._replace(label=text) for bar, text in zip(chart.bars, said, strict=True)])


def _within(crew: Crew, periods: range) -> list[Stay]:
    return [s for s in crew.stays if s.stops[-1].end > periods.start and s.stops[0].start < periods.stop]


def _gantt(
    plan: Plan,
    rows: Sequence[str],
    owners: Sequence[Crew],
    stays: Sequence[tuple[int, Crew, Stay]],
    found: str | None,
    periods: range,
) -> Gantt:
    chain, meanings, bars, marks = chain_of(plan.scenario), _meanings(plan, found), [], []
    for row, crew, stay in stays:
        meaning = meanings[stay.site]
        if not found and scope.has_many_sites(plan.scenario) and meaning != _DEADLINE:
            is_placed = any((crew.machine.id, stay.site, stop.period) in chain.placed for stop in stay.stops)
            meaning = _PLACED if is_placed else _CHIPPED if crew.machine.kind == "chipper" else meaning
        start, end = max(stay.stops[0].start, periods.start), min(stay.stops[-1].end, periods.stop)
        bars.append(Bar(row, start, end, *meaning, stay.site, _note(stay)))
        for stop in (stop for stop in stay.stops if stop.move_hours and int(stop.start) in periods):
            marks.append(
                Bar(row, stop.start, stop.start + (stop.end - stop.start) * stop.move_hours / stop.hours, *MOVE)
            )
    for row, crew in enumerate(owners):
        marks += [Bar(row, at, at + 1, *AWAY) for at in periods if not chain.share(crew.machine.id, chain.periods[at])]
    return Gantt(rows, bars, marks, _ticks(plan, periods), periods, len(chain.frozen))


def _meanings(plan: Plan, found: str | None) -> dict[str, tuple[str, str]]:
    """By site. A few have their colours on the map, and many are told apart by what becomes of them."""
    if found:
        return {use.site: _OTHER for use in plan.sites} | {found: (found, theme.ORANGE)}
    if not scope.has_many_sites(plan.scenario):
        return {site: (site, colour) for site, colour in theme.site_colours(plan.scenario).items()}
    meanings = {use.site: _WHOLE if use.share_used >= FULL else _PART for use in plan.sites}
    return meanings | {site.id: _DEADLINE for site in plan.scenario.sites if site.cut_by}


def _note(stay: Stay) -> str:
    parts = {name: sum(getattr(s, field) for s in stay.stops) for name, field in _OF_WHICH.items()}
    of_which = ", ".join(f"{hours:,.1f} {name}" for name, hours in parts.items() if hours)
    hours = f"{stay.hours:,.1f} h ({of_which})" if of_which else f"{stay.hours:,.1f} h"
    moved = f", {stay.move_km:,.1f} km from the last site" if stay.move_km else ""
    return f"{stay.site}, {schedule.when(stay)}: {hours}, {stay.volume:,.0f} m³{moved}"


def _ticks(plan: Plan, periods: range) -> list[tuple[float, str]]:
    """Names in the middle of their periods, or dates at the start of their days."""
    names, days = plan.scenario.periods, dates.borders(plan.scenario)
    shown = periods[:: math.ceil(len(periods) / _MOST_TICKS)]
    if not days:
        return [(at + 0.5, names[at]) for at in shown]
    ticks: list[tuple[float, str]] = []
    year = 0
    for at in shown:
        length = (days[at + 1] - days[at]).days
        is_close = len(periods) <= 3 and length <= 31
        for day in range(0, length - 3, 7) if is_close and length > 7 else [0]:
            when = days[at] + timedelta(days=day)
            ticks.append((at + day / length, words.day(when, year=when.year != year)))
            year = when.year
    return ticks
