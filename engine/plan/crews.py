"""Naming the machines: from each row's counts and hours to assignments of numbered units, in working order."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from engine.plan.books import TOLERANCE, exceeds
from engine.plan.decisions import Assignment
from engine.plan.routes import route
from engine.scenario.chain import Chain
from engine.scenario.schema import Machine

_SLIVER = TOLERANCE / 10  # of an hour: too little to hand to the next unit


class Crew(NamedTuple):
    """The machines of one row on one site in one period, and their working hours together."""

    machines: int
    hours: float
    carries_on: bool = False


Crews = Mapping[tuple[str, str, str], Crew]  # by machine, site and period
_Work = Mapping[str, dict[str, Crew]]  # one row's, by period and then site


def assignments(chain: Chain, crews: Crews) -> Iterator[Assignment]:
    work: dict[str, dict[str, dict[str, Crew]]] = defaultdict(lambda: defaultdict(dict))
    for (name, site, period), crew in crews.items():
        work[name][period][site] = crew
    unfinished = _unfinished(chain, crews)
    for machine in chain.machines.values():
        if machine.moves:
            yield from _moving(chain, machine, work[machine.id], unfinished)
        else:
            yield from _staying(chain, machine, work[machine.id])


def _unfinished(chain: Chain, crews: Crews) -> set[str]:
    """The stands that a crew may leave only by ending there."""
    cuts: dict[str, float] = defaultdict(float)
    for key, crew in crews.items():
        if key[0] in chain.crews and not chain.sites[key[1]].in_parts:
            cuts[key[1]] += chain.output_rate(*key) * crew.hours
    return {site for site, cut in cuts.items() if exceeds(chain.sites[site].volume, cut)}


def _staying(chain: Chain, machine: Machine, work: _Work) -> Iterator[Assignment]:
    """Share each crew's hours evenly, regular hours first, and keep a unit on its last site where possible."""
    last_site: dict[int, str] = {}
    for period in chain.periods:
        free = [site for site, crew in work[period].items() for _ in range(crew.machines)]
        units = range(1, len(free) + 1)
        placed = {}
        for unit in units:
            if last_site.get(unit) in free:
                placed[unit] = free.pop(free.index(last_site[unit]))
        placed |= zip((unit for unit in units if unit not in placed), free, strict=True)
        last_site |= placed
        for unit in units:
            crew = work[period][placed[unit]]
            hours = crew.hours / crew.machines
            regular = min(hours, chain.share(machine.id, period) * machine.regular_hours)
            yield Assignment(
                machine.id, unit, unit > machine.owned, placed[unit], period, regular, _rest(hours, regular)
            )


def _moving(chain: Chain, machine: Machine, work: _Work, unfinished: set[str]) -> Iterator[Assignment]:
    """Lay the visits end to end over equal units. A visit starts with its move, and a unit ends in overtime."""
    sites = {period: list(work[period]) for period in chain.periods if work[period]}
    carried = {period: site for period in sites for site in sites[period] if work[period][site].carries_on}
    for period, order in route(chain, machine, sites, carried, unfinished).items():
        moves = {site: 0.0 if work[period][site].carries_on else machine.move_hours for site in order}
        visits = {site: moves[site] + work[period][site].hours for site in order}
        if not (total := sum(visits.values())):
            continue
        share = chain.share(machine.id, period)
        count = _machines_for(total, machine, share)
        each, unit, clock = total / count, 1, 0.0
        for here in order:
            left, move, carries_on = visits[here], moves[here], work[period][here].carries_on
            while left:
                if unit < count and clock >= each - _SLIVER:
                    unit, clock = unit + 1, 0.0
                hours = left if unit == count or clock + left <= each + _SLIVER else each - clock
                regular, moving = min(max(share * machine.regular_hours - clock, 0), hours), min(move, hours)
                times = regular, _rest(hours, regular), moving
                yield Assignment(machine.id, unit, unit > machine.owned, here, period, *times, carries_on)
                left, move, clock = left - hours, move - moving, clock + hours


def _rest(hours: float, regular: float) -> float:
    return hours - regular if hours - regular > 1e-11 else 0.0


def _machines_for(hours: float, machine: Machine, share: float) -> int:
    """The cheapest number that can work these hours, and of equals the fewest."""
    regular, most = share * machine.regular_hours, share * (machine.regular_hours + machine.overtime_hours)
    if not most:
        return 1  # for the audit to refuse
    slack = TOLERANCE / 2
    fewest = max(math.ceil((hours - slack) / most), 1)
    limit = min(machine.owned + machine.rentable, math.floor((hours + slack) / (share * max(machine.min_hours, 1))))
    without_overtime = math.ceil((hours - slack) / regular) if regular else fewest

    def cost(count: int) -> float:
        premium = (machine.overtime_price - machine.regular_cost) * max(hours - slack - count * regular, 0)
        return premium + machine.rent * max(count - machine.owned, 0)

    corners = {
        max(min(count, limit), fewest) for count in (fewest, machine.owned, without_overtime - 1, without_overtime)
    }
    return min(sorted(corners), key=cost)
