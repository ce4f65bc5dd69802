"""Naming the machines: from each row's counts and hours to assignments of numbered units, in working order."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from engine.plan.books import TOLERANCE
from engine.plan.decisions import Assignment
from engine.scenario.chain import Chain
from engine.scenario.lanes import distance
from engine.scenario.schema import Machine

_SLIVER = TOLERANCE / 10  # of an hour: too little to hand to the next unit


class Crew(NamedTuple):
    """The machines of one row on one site in one period, and their working hours together."""

    machines: int
    hours: float


Crews = Mapping[tuple[str, str, str], Crew]  # by machine, site and period
_Work = Mapping[str, dict[str, Crew]]  # one row's, by period and then site


def assignments(chain: Chain, crews: Crews) -> Iterator[Assignment]:
    work: dict[str, dict[str, dict[str, Crew]]] = defaultdict(lambda: defaultdict(dict))
    for (name, site, period), crew in crews.items():
        work[name][period][site] = crew
    for machine in chain.machines.values():
        yield from (_moving if machine.moves else _staying)(chain, machine, work[machine.id])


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


def _moving(chain: Chain, machine: Machine, work: _Work) -> Iterator[Assignment]:
    """Lay the visits end to end over equal units. A visit starts with its move, and a unit ends in overtime."""
    here = None
    for period, following in zip(chain.periods, (*chain.periods[1:], None), strict=True):
        visits = {site: machine.move_hours + crew.hours for site, crew in work[period].items()}
        if not (total := sum(visits.values())):
            continue
        share = chain.share(machine.id, period)
        count = _machines_for(total, machine, share)
        each, unit, clock = total / count, 1, 0.0
        for here in _route(chain, list(visits), here, work[following] if following else {}):  # noqa: B020
            left, move = visits[here], machine.move_hours
            while left:
                if unit < count and clock >= each - _SLIVER:
                    unit, clock = unit + 1, 0.0
                hours = left if unit == count or clock + left <= each + _SLIVER else each - clock
                regular, moving = min(max(share * machine.regular_hours - clock, 0), hours), min(move, hours)
                yield Assignment(
                    machine.id, unit, unit > machine.owned, here, period, regular, _rest(hours, regular), moving
                )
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


def _route(chain: Chain, sites: list[str], start: str | None, continued: Mapping[str, Crew]) -> Iterator[str]:
    """Always the nearest site next, but for one that the row works in the next period too, which comes last."""
    last = next((site for site in reversed(sites) if site in continued and site != start), None)
    left, here = [site for site in sites if site != last], start or sites[0]
    while left:
        origin = chain.sites[here]
        here = min(left, key=lambda site: (site != origin.id, distance(origin, chain.sites[site])))
        left.remove(here)
        yield here
    if last:
        yield last
