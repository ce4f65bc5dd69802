"""What a gap is worth in CO₂. Under a steep budget, a gap of several percent can be a sliver of that budget."""

import math
from dataclasses import replace

import numpy as np

from engine.model.variables import Rank
from engine.solve import highs
from engine.solve.compiled import Compiled
from engine.solve.highs import Clock

_SIZE = 1e4  # of the objective, so that its coefficients stay clear of the solver's tolerances
_BUDGET = "co2_budget", ("all",)


def co2_to_spare(compiled: Compiled, score: float, clock: Clock) -> float:
    """The most CO₂, in kg, that any plan with at least this score can leave unused of its budget.

    It is the bound of a search in which loads may be fractions, so it holds wherever the clock ends that.
    """
    if _BUDGET not in compiled.rules:
        return math.inf
    m, row = compiled.matrix, compiled.rules.index(_BUDGET)
    emits = np.bincount(m.columns[m.rows == row], m.values[m.rows == row], len(m.gain)).astype(float)
    weight = _SIZE / max(abs(m.row_upper[row]), 1)
    m = m.with_row(-m.gain / m.unit, (m.offset - score) / m.unit)
    m = replace(m, gain=-weight * emits, offset=weight * m.row_upper[row], unit=1.0)
    m = replace(m, whole=m.whole & (compiled.rank != Rank.LOADS))
    return max(highs.solve_mip(m, clock=clock, **highs.NO_HEURISTICS).bound / weight, 0)
