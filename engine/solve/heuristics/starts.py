"""First plans, with fractional loads."""

import numpy as np

from engine.model.variables import ONCE, Rank
from engine.solve.forest import Forest
from engine.solve.heuristics.dive import Dive
from engine.solve.heuristics.repair import DeadEnd
from engine.solve.highs import Clock
from engine.solve.kernel import around, even_shares, kernel
from engine.solve.matrix import Floats, Mask

_JOBS = Rank.VISIT, Rank.PLACEMENT
_QUICK_COLUMNS = 7000  # a dive takes about the square of its size


def hasty(forest: Forest, clock: Clock) -> Floats:
    """Needs no relaxation of the whole: each site is offered a job or two, anywhere."""
    dive = _dive(forest, kernel(forest, even_shares(forest), 1), clock)
    dive.round(Rank.CREW, care=2)
    dive.round_up(*_JOBS)
    dive.round_up(*ONCE, Rank.FLEET)
    return finished(dive)


def guided(forest: Forest, relaxed: Floats, clock: Clock, random: np.random.Generator | None = None) -> Floats:
    """Leases, then jobs, and the trucks last, among the choices that the relaxation likes.

    With `random` the trucks come first instead, and differ from call to call.
    """
    care = 4 if forest.model.is_a(Rank.VISIT).any() else 10
    columns = kernel(forest, relaxed, 2.5)
    dive = _dive(forest, columns, clock)
    if np.count_nonzero(columns) > _QUICK_COLUMNS:
        x = dive.whole_point
        columns &= around(forest, x, forest.is_job & (x > 1e-6))
        dive = _dive(forest, columns, clock)
    if random:
        dive.round_fleets(forest.fleet, random)
    dive.round(Rank.BUILD, care=2 * care)
    dive.round(Rank.LEASE, care=care)
    x = dive.whole_point
    leased = forest.is_hub | forest.on(x[forest.is_lease] > 0.5)
    dive = _dive(forest, leased if np.count_nonzero(leased) < _QUICK_COLUMNS else leased & columns, clock)
    dive.hold(x, *ONCE)
    if random:
        dive.hold(x, Rank.FLEET)
    dive.round(Rank.CREW, care=care)
    dive.round(*_JOBS, Rank.CREW, care=care)
    dive.round(Rank.ORDER_TIER, Rank.STEP, Rank.DEPARTURES, care=care)
    if len(dive.columns(Rank.FLEET)):
        dive.round_fleets(forest.fleet)
    return finished(dive)


def _dive(forest: Forest, columns: Mask, clock: Clock) -> Dive:
    """In all columns, if a placement or an opening stock needs more than these."""
    try:
        return Dive(forest.model.part(columns, np.zeros(len(columns))), clock)
    except DeadEnd:
        return Dive(forest.model, clock)


def finished(dive: Dive) -> Floats:
    if len(dive.columns(Rank.FLEET)):
        dive.price_fleets()
    dive.round(*(rank for rank in Rank if rank not in (Rank.QUANTITY, Rank.LOADS)), care=3)
    return dive.whole_point
