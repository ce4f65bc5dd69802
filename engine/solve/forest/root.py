"""A bound on every lease set at once: all rows are priced, at prices from the relaxation."""

from dataclasses import dataclass

import numpy as np

from engine.model.ranks import Rank
from engine.solve import highs
from engine.solve.forest.variable_bounds import Gates
from engine.solve.highs import Clock
from engine.solve.lagrangian.submodel import Layout
from engine.solve.matrix import Floats


@dataclass(frozen=True, eq=False)
class Root:
    """`x` lies amid the relaxation's best points, so it shows every choice that is about as good as the best."""

    x: Floats
    prices: Floats
    bound: float


def solve_root(layout: Layout, clock: Clock) -> Root | None:
    """The prices are rough, and those of a smaller program. The bound is computed from them on the model itself."""
    m, gates = layout.matrix, Gates.of(layout)
    merged = gates.merged(m)
    columns = ~np.isin(np.arange(len(m.gain)), gates.quantity)
    rows = merged.may_bind
    presolve = not layout.is_a(Rank.VISIT).any()  # with visits it removes little, and what it leaves is denser
    found = highs.solve_roughly(merged.part(columns, rows, np.zeros(len(m.gain))), clock, presolve=presolve)
    if found is None:
        return None
    x, prices = np.zeros(len(m.gain)), np.zeros(len(rows))
    x[columns], prices[rows] = found
    x[gates.quantity] = x[gates.gate] * gates.width
    prices = m.valid(prices)
    prices[gates.row] = np.maximum(m.priced(prices)[0][gates.quantity], 0)
    return Root(np.clip(x, m.lower, m.upper), prices, m.bound_at(prices))
