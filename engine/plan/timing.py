"""When in its period each visit is likely to fall. The model knows only hours, so these are estimates."""

import math
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from engine.plan.decisions import Assignment
from engine.scenario.chain import Chain

_ROUNDING = 1e-6  # of a day


def spans(chain: Chain, assignments: Iterable[Assignment]) -> dict[Assignment, tuple[float, float]]:
    """Each one's start and end as shares of its period, move included.

    A unit that moves spreads its regular hours evenly over the period, or all its hours if it works more. Time to
    spare falls last, or else before the visit that it carries on from. A machine that stays takes the whole period.
    """
    work: dict[tuple[str, int, str], list[Assignment]] = defaultdict(list)
    for a in assignments:
        work[a.machine, a.unit, a.period].append(a)
    found = {}
    for (name, unit, period), visits in work.items():
        machine, periods = chain.machines[name], chain.crews.get(name, ())
        hours = sum(a.hours for a in visits)
        full = (max(hours, chain.share(name, period) * machine.regular_hours) if machine.moves else hours) or 1
        clock = 0.0
        for a in visits:
            found[a] = clock / full, (clock + a.hours) / full
            clock += a.hours
        later = periods[periods.index(period) + 1 :] if period in periods else ()
        if later and any(a.carries_on for a in work.get((name, unit, later[0]), ())):
            last = visits[-1]
            found[last] = 0.0 if last.carries_on else 1 - last.hours / full, 1.0
    return found


def days(span: tuple[float, float], start: date, end: date) -> tuple[date, date]:
    """The first and last day of a span, in a period from `start` until the day before `end`."""
    length = (end - start).days
    first = min(math.floor(span[0] * length + _ROUNDING), length - 1)
    last = max(math.ceil(span[1] * length - _ROUNDING) - 1, first)
    return start + timedelta(days=first), start + timedelta(days=last)
