"""A smaller linear program for the same model, in which a visit or a load is paid for by the unit.

A *variable upper bound* lets a whole number, its *indicator*, admit a quantity: a visit its hours, a load its flow.
Left to itself, a relaxation raises an indicator only as far as its quantity needs. So the two become one column, the
row between them goes, and what is left is several times quicker to solve.
"""

from dataclasses import dataclass

import numpy as np

from engine.model.variables import Rank
from engine.solve.highs import Clock, Relaxation
from engine.solve.matrix import Floats, Ints, Matrix
from engine.solve.submodel import Submodel


@dataclass(frozen=True, eq=False)
class VariableBounds:
    """Each `row` says that a `quantity` is at most `width` times its `indicator`."""

    row: Ints
    indicator: Ints
    quantity: Ints
    width: Floats

    @classmethod
    def of(cls, model: Submodel) -> "VariableBounds":
        m, size = model.matrix, len(model.rank)
        entries = np.bincount(m.rows, minlength=len(m.row_lower))[m.rows]
        held_up = np.bincount(m.columns[m.values < 0], minlength=size) > 1  # loads in a `last_load` row too
        forced = np.bincount(m.columns[entries == 1], minlength=size) > 0  # a visit that the manager has placed
        may_be_indicator = (model.is_a(Rank.VISIT) | model.is_a(Rank.LOADS) & ~held_up) & ~forced
        in_pair = (entries == 2) & (m.row_upper == 0)[m.rows] & (m.row_lower == -np.inf)[m.rows]
        indicator = in_pair & (m.values < 0) & may_be_indicator[m.columns]
        quantity = in_pair & (m.values == 1) & ~m.whole[m.columns]
        rows = np.intersect1d(m.rows[indicator], m.rows[quantity])
        indicator, quantity = (mask & np.isin(m.rows, rows) for mask in (indicator, quantity))
        return cls(rows, m.columns[indicator], m.columns[quantity], -m.values[indicator])

    def merged(self, m: Matrix) -> Matrix:
        """Each indicator carries its full quantity. Its row is empty, and so is one that ties it to a lease."""
        column, factor = np.arange(len(m.gain)), np.ones(len(m.gain))
        column[self.quantity], factor[self.quantity] = self.indicator, self.width
        is_indicator = np.isin(np.arange(len(m.gain)), self.indicator)
        pairs = m.rows_of(is_indicator) & (np.bincount(m.rows, minlength=len(m.row_lower)) == 2)
        to_whole = np.bincount(m.rows, m.whole[m.columns], len(m.row_lower)) == 2
        dropped = pairs & to_whole & (m.row_upper == 0) & (m.row_lower == -np.inf)
        dropped[self.row] = True
        return m.substituted(column, factor, ~dropped[m.rows])


class MergedRelaxation:
    """A Relaxation to dive in. An indicator is paid for in full up to its lower bound, and by the unit beyond that."""

    def __init__(self, model: Submodel, clock: Clock) -> None:
        m, size = model.matrix, len(model.rank)
        self.lower, self.upper = m.lower.copy(), m.upper.copy()
        self._bounds = bounds = VariableBounds.of(model)
        self._number = np.full(size, -1)
        self._number[bounds.indicator] = np.arange(len(bounds.indicator))
        merged, count = bounds.merged(m), len(bounds.indicator)
        beyond = self._number[merged.columns] >= 0
        wide = m.with_columns(merged.gain[bounds.indicator], np.zeros(count), np.zeros(count))
        wide = wide.with_entries(
            merged.rows[beyond], size + self._number[merged.columns[beyond]], merged.values[beyond]
        )
        rows = ~np.isin(np.arange(len(m.row_lower)), bounds.row) & m.may_bind
        self.lp = Relaxation(wide.part(np.ones(size + count, bool), rows, np.zeros(size + count)), clock)
        self.limit(bounds.indicator, m.lower[bounds.indicator], m.upper[bounds.indicator])

    def limit(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> None:
        self.lower[columns], self.upper[columns] = lower, upper
        self.lp.limit(columns, lower, upper)
        numbers = self._number[columns][self._number[columns] >= 0]
        indicator, quantity = self._bounds.indicator[numbers], self._bounds.quantity[numbers]
        paid = self.lower[indicator]
        self.lp.limit(indicator, paid, paid)
        self.lp.limit(quantity, 0, np.minimum(self.upper[quantity], paid * self._bounds.width[numbers]))
        self.lp.limit((len(self.lower) + numbers).astype(np.int32), 0, self.upper[indicator] - paid)

    def solve(self) -> float:
        return self.lp.solve()

    def point(self) -> Floats:
        x, beyond = np.split(self.lp.point(), [len(self.lower)])
        x[self._bounds.indicator] += beyond
        x[self._bounds.quantity] += beyond * self._bounds.width
        return x
