"""The second, lexicographic stage: of the plans that score as well as the best, one that is lowest in the rest."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.model.variables import Rank
from engine.solve import highs
from engine.solve.goals import units_of
from engine.solve.matrix import Floats
from engine.solve.points import whole_numbers_of
from engine.solve.search import Search

_HAIR = 1e-10
_SIZE = 1e4  # of each objective, so that its coefficients stay clear of the solver's tolerances
_EXACT_GAP = 1e-4
_FEW_LOADS = 400
_NUDGE = 1e-4  # of the objective's unit: enough for HiGHS to see, and too little to buy anything


@dataclass
class _AfterTheProof:
    search: Search

    @property
    def seconds_left(self) -> float:
        return self.search.seconds_left

    @property
    def is_over(self) -> bool:
        return self.search.must_end


def break_ties(search: Search) -> None:
    """In a large model with a gap, only the quantities move: to prove more would take as long as a gap of 0."""
    if (found := search.best.objectives) is None:
        return
    m, gain = search.matrix, np.zeros(len(search.matrix.gain))
    m = m.with_row(-m.gain / m.unit, (m.offset - search.score + _HAIR * max(abs(search.score), 1)) / m.unit)
    for name in search.goal.ties:
        (rates, constant), value = search.compiled.objectives[name], getattr(found, name)
        weight = _SIZE / max(abs(value), abs(constant), 1)
        m, gain = m.with_row(weight * rates, weight * (value - constant)), gain - weight * rates
    m = replace(m, gain=gain, offset=0.0, unit=1.0)

    def offer(whole_numbers: Floats) -> Floats | None:
        x = highs.solve_mip(m.fixed(m.whole, whole_numbers.round()).relaxed()).x
        if x is not None:
            search.offer(x, wins_ties=True)
        return x

    x = offer(whole_numbers_of(search.best, search.compiled, search.chain))
    if (search.is_small or search.options.gap < _EXACT_GAP) and not search.must_end:
        other = highs.solve_mip(m, clock=_AfterTheProof(search), start=x, mip_rel_gap=search.options.gap).x
        if other is not None and m.value(other) > (-math.inf if x is None else m.value(x) + 1e-4):
            offer(other)


def drop_needless_downgrades(search: Search) -> None:
    """Downgrading is free, so a solver may do it for no reason. Of equal plans, take one that does least, and late."""
    if (found := search.best.objectives) is None or not search.best.downgrades:
        return
    m, compiled, periods = search.matrix, search.compiled, search.scenario.periods
    if search.must_end and search.is_restricted and len(m.gain) > highs.LARGE_COLUMNS:
        return
    for name in search.goal.ties:
        rates, constant = compiled.objectives[name]
        m = m.with_row(units_of(name) * rates, units_of(name) * (getattr(found, name) - constant))
    earliness = 1 - compiled.counted("period", periods) / len(periods)
    m = replace(m, gain=m.gain - _NUDGE * m.unit * compiled.named("downgraded") * (1 + earliness / 2))
    x = whole_numbers_of(search.best, compiled, search.chain).round()
    if (point := highs.solve_mip(m.fixed(m.whole, x).relaxed()).x) is None:
        return
    search.offer(point, wins_ties=True)
    loads = compiled.rank == Rank.LOADS
    if search.best.downgrades and 0 < np.count_nonzero(loads) <= _FEW_LOADS:  # a load might go as what it is
        options: dict[str, Any] = {"mip_rel_gap": 0.0, "mip_abs_gap": _NUDGE * m.unit / 100, "mip_max_nodes": 200}
        other = highs.solve_mip(m.fixed(m.whole & ~loads, x), clock=_AfterTheProof(search), start=point, **options).x
        if other is not None and (other := highs.solve_mip(m.fixed(m.whole, other.round()).relaxed()).x) is not None:
            search.offer(other, wins_ties=True)
