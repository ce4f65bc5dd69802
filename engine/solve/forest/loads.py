"""Whole loads for a plan whose leases, jobs and orders are settled."""

import numpy as np

from engine.model.ranks import Rank
from engine.solve.forest.labels import Forest
from engine.solve.highs import Clock
from engine.solve.lagrangian.repair import Style, repair
from engine.solve.matrix import Floats

_NEGLIGIBLE = 0.0005  # of the score
_AS_HIRED = (Rank.LOADS,)  # suits a few dear trucks
_HIRED_ANEW = (Rank.LOADS, Rank.FLEET, Rank.HIRE, Rank.HIRE_TIER)


def with_whole_loads(forest: Forest, x: Floats, reserve: float, clock: Clock) -> list[Floats]:
    """A point for each choice of trucks. If rounding from the first period runs out of room, the last goes first."""
    layout, found = forest.layout, []
    for free in (_AS_HIRED, _HIRED_ANEW):
        part = layout.part(forest.in_use(x) & (~forest.matrix.whole | layout.is_a(*free)), x)
        for backwards in (False, True):
            style = Style(backwards, False, _NEGLIGIBLE * abs(forest.matrix.value(x)), reserve)
            if (point := repair(part, style, clock)) is not None:
                found.append(part.whole_point(np.where(part.matrix.whole, point.round(), point)))
                break
    return found
