"""Each crew's sites in working order, as a foreman reads them."""

from collections import defaultdict
from typing import NamedTuple

from engine.plan import Plan
from engine.report.exhibits import distinct, table_of
from engine.report.plan import frames
from engine.report.plan.frames import Table
from engine.report.style import words
from engine.scenario.schema import Machine

_MOST_IN_A_CELL = 8


class Stop(NamedTuple):
    """One crew on one site in one period. `hours` include the move."""

    crew: str
    period: str
    order: int
    site: str
    hours: float
    move_hours: float
    overtime_hours: float
    volume: float


class Crew(NamedTuple):
    """One unit of a row of machines."""

    name: str
    machine: Machine
    rented: bool
    stops: list[Stop]


def crews(plan: Plan, idle: int = 0) -> list[Crew]:
    """Those at work, and of each row's first `idle` owned machines also those that are not."""
    stints, found = defaultdict(list), []
    position = {period: at for at, period in enumerate(plan.scenario.periods)}
    for stint in sorted(plan.schedule, key=lambda stint: (position[stint.period], stint.order)):
        stints[stint.machine, stint.unit].append(stint)
    for machine in plan.scenario.machines:
        units = {unit for name, unit in stints if name == machine.id} | set(range(1, min(machine.owned, idle) + 1))
        found += [(machine, unit) for unit in sorted(units)]
    result = []
    for name, (machine, unit) in zip(distinct(_name(*key) for key in found), found, strict=True):
        stops = [
            Stop(
                name,
                s.period,
                s.order,
                s.site,
                s.move_hours + s.working_hours,
                s.move_hours,
                s.overtime_hours,
                s.volume,
            )
            for s in stints[machine.id, unit]
        ]
        result.append(Crew(name, machine, unit > machine.owned, stops))
    return result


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
        return f"{crew} works {words.count(len({stop.site for stop in found}), 'site')}: {work}."
    names = words.some(list(dict.fromkeys(stop.crew for stop in found)), 3)
    worked = {stop.period for stop in found}
    periods = words.some([period for period in plan.scenario.periods if period in worked], 4)
    return f"{site} is worked by {names} in {periods}: {work}."
