"""A bound on every lease set at once: all rows are priced, at prices from the relaxation."""

from dataclasses import dataclass

import numpy as np

from engine.model.variables import Rank
from engine.solve import highs
from engine.solve.highs import Clock
from engine.solve.matrix import Floats
from engine.solve.submodel import Submodel
from engine.solve.variable_bounds import VariableBounds


@dataclass(frozen=True, eq=False)
class Root:
    """`x` lies amid the relaxation's best points, so it shows every choice that is about as good as the best."""

    x: Floats
    prices: Floats
    bound: float


def solve_root(model: Submodel, clock: Clock) -> Root | None:
    """The prices are rough, and those of a smaller program. The bound is computed from them on the model itself."""
    m, bounds = model.matrix, VariableBounds.of(model)
    merged = bounds.merged(m)
    columns = ~np.isin(np.arange(len(m.gain)), bounds.quantity)
    rows = merged.may_bind
    presolve = not model.is_a(Rank.VISIT).any()  # with visits it removes little, and what it leaves is denser
    found = highs.solve_roughly(merged.part(columns, rows, np.zeros(len(m.gain))), clock, presolve=presolve)
    if found is None:
        return None
    x, prices = np.zeros(len(m.gain)), np.zeros(len(rows))
    x[columns], prices[rows] = found
    x[bounds.quantity] = x[bounds.indicator] * bounds.width
    prices = m.valid(prices)
    prices[bounds.row] = np.maximum(m.priced(prices)[0][bounds.quantity], 0)
    return Root(np.clip(x, m.lower, m.upper), prices, m.bound_at(prices))
