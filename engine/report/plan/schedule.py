"""Each crew's sites in working order, as a foreman reads them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import cycle
from typing import NamedTuple

from engine.plan import Plan, timing
from engine.plan.tables import Stint
from engine.report.exhibits import distinct, table_of
from engine.report.plan import frames, scope
from engine.report.plan.frames import Table
from engine.report.style import theme, words
from engine.scenario.chain import chain_of
from engine.scenario.schema import Machine

_MOST_IN_A_CELL = 8


class Stop(NamedTuple):
    """One crew on one site in one period. `hours` include the move. `start` and `end` count periods from 0."""

    crew: str
    period: str
    order: int
    site: str
    hours: float
    move_hours: float
    overtime_hours: float
    volume: float
    carries_on: bool
    move_km: float | None
    first_day: str | None
    last_day: str | None
    start: float
    end: float


class Stay(NamedTuple):
    """A crew's time on one site until it leaves, over one period or several. `number` counts along its route."""

    crew: str
    number: int
    site: str
    periods: str
    first_day: str | None
    last_day: str | None
    move_km: float | None
    hours: float
    volume: float
    stops: list[Stop]


class Crew(NamedTuple):
    """One unit of a row of machines."""

    name: str
    machine: Machine
    rented: bool
    stops: list[Stop]

    @property
    def km(self) -> float:
        """Of the moves whose length is known."""
        return sum(stop.move_km or 0 for stop in self.stops)

    @property
    def stays(self) -> list[Stay]:
        runs: list[list[Stop]] = []
        for stop in self.stops:
            if runs and _continues(runs[-1][-1], stop):
                runs[-1].append(stop)
            else:
                runs.append([stop])
        return [_stay(number, run) for number, run in enumerate(runs, 1)]


def _continues(before: Stop, stop: Stop) -> bool:
    """Under one go, a crew carries on over a holiday too."""
    return before.site == stop.site and (stop.carries_on or int(stop.start) == int(before.start) + 1)


def _stay(number: int, run: list[Stop]) -> Stay:
    first, last = run[0], run[-1]
    when = words.span(first.period, last.period), first.first_day, last.last_day
    work = sum(stop.hours for stop in run), sum(stop.volume for stop in run)
    return Stay(first.crew, number, first.site, *when, first.move_km, *work, run)


def crews(plan: Plan, idle: int = 0) -> list[Crew]:
    """Those at work, and of each row's first `idle` owned machines also those that are not."""
    stints, found = defaultdict(list), []
    position = {period: at for at, period in enumerate(plan.scenario.periods)}
    timed = timing.spans(chain_of(plan.scenario), plan.assignments)
    spans = {(a.machine, a.unit, a.period, a.site): span for a, span in timed.items()}

    def stop(crew: str, s: Stint) -> Stop:
        hours = s.move_hours + s.working_hours, s.move_hours, s.overtime_hours
        start, end = (position[s.period] + share for share in spans[s.machine, s.unit, s.period, s.site])
        arrival = s.carries_on, s.move_km
        return Stop(crew, s.period, s.order, s.site, *hours, s.volume, *arrival, s.first_day, s.last_day, start, end)

    for stint in sorted(plan.schedule, key=lambda stint: (position[stint.period], stint.order)):
        stints[stint.machine, stint.unit].append(stint)
    for machine in plan.scenario.machines:
        units = {unit for name, unit in stints if name == machine.id} | set(range(1, min(machine.owned, idle) + 1))
        found += [(machine, unit) for unit in sorted(units)]
    return [
        Crew(name, machine, unit > machine.owned, [stop(name, stint) for stint in stints[machine.id, unit]])
        for name, (machine, unit) in zip(distinct(_name(*key) for key in found), found, strict=True)
    ]


def colours(plan: Plan) -> dict[str, str]:
    """By crew, the same on every map."""
    return dict(zip((crew.name for crew in crews(plan)), cycle(theme.CREW_COLOURS), strict=False))


def _name(machine: Machine, unit: int) -> str:
    """A crew that has a row to itself needs no number."""
    is_alone = machine.moves and machine.owned + machine.rentable == 1
    name = machine.id if is_alone else f"{machine.id} {unit}"
    return f"{name} (rented)" if unit > machine.owned else name


def stops(plan: Plan, crew: str | None = None, site: str | None = None) -> list[Stop]:
    """None matches any."""
    return [
        stop for each in crews(plan) if crew in (None, each.name) for stop in each.stops if site in (None, stop.site)
    ]


def table(plan: Plan, crew: str | None = None, site: str | None = None) -> Table:
    return frames.headed(plan.scenario, "schedule", stops(plan, crew, site))


def stays_table(plan: Plan, shown: Sequence[Crew]) -> Table:
    return frames.headed(plan.scenario, "stays", [stay for crew in shown for stay in crew.stays])


def basis(plan: Plan) -> str:
    """Blank where there are no dates."""
    return "Days are estimates: a crew's hours are spread evenly over each period." * scope.has_dates(plan.scenario)


def when(stay: Stay) -> str:
    """By date, where there are dates."""
    if stay.first_day is None or stay.last_day is None:
        return stay.periods
    return words.span(*(words.day(date.fromisoformat(day), year=False) for day in (stay.first_day, stay.last_day)))


def grid(plan: Plan) -> Table:
    """A crew to a row and a period to a column. A cell has a line for each site."""
    rows = []
    for crew in crews(plan):
        sites = defaultdict(list)
        for stop in crew.stops:
            sites[stop.period].append(stop.site)
        cells = ("\n".join(words.first_few(sites[period], _MOST_IN_A_CELL)) or None for period in plan.scenario.periods)
        rows.append((crew.name, *cells, sum(stop.hours for stop in crew.stops)))
    *labels, hours = distinct(["Machine", *plan.scenario.periods, "In all (h)"])
    return table_of(labels, {hours: 0}, rows, totals=[hours])


def finding(plan: Plan, crew: str | None, site: str | None) -> str:
    """Of one crew, one site, or both."""
    if not (found := stops(plan, crew, site)):
        return f"{crew or 'No crew'} {'does not work' if crew else 'works'} on {site}."
    hours, volume = sum(stop.hours for stop in found), sum(stop.volume for stop in found)
    work = f"{words.count(round(hours), 'hour')} for {words.number(volume)} m³"
    if site is None:
        return f"{crew} works {words.count(len({stop.site for stop in found}), words.site(plan.scenario))}: {work}."
    names = words.some(list(dict.fromkeys(stop.crew for stop in found)), 3)
    worked = {stop.period for stop in found}
    periods = words.some([period for period in plan.scenario.periods if period in worked], 4)
    return f"{site} is worked by {names} in {periods}: {work}."
