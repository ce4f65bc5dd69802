"""Whole loads for a plan whose leases, jobs and orders are settled."""

import numpy as np

from engine.model.variables import Rank
from engine.solve.forest import Forest
from engine.solve.heuristics.repair import Style, repair
from engine.solve.highs import Clock
from engine.solve.matrix import Floats

_NEGLIGIBLE = 0.0005  # of the score
WAYS = (Rank.LOADS,), (Rank.LOADS, Rank.FLEET, Rank.HIRE, Rank.HIRE_TIER)  # the first suits a few dear trucks


def with_whole_loads(forest: Forest, x: Floats, free: tuple[Rank, ...], reserve: float, clock: Clock) -> Floats | None:
    """If rounding from the first period runs out of room, the last goes first."""
    model = forest.model
    part = model.part(forest.in_use(x) & (~forest.matrix.whole | model.is_a(*free)), x)
    for backwards in (False, True):
        style = Style(backwards, False, _NEGLIGIBLE * abs(forest.matrix.value(x)), reserve)
        if (point := repair(part, style, clock)) is not None:
            return part.whole_point(np.where(part.matrix.whole, point.round(), point))
    return None
