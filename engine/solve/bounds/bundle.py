"""Multiplier updates by a box-step bundle method.

Every point that a period's MIP has produced is a cutting plane on that period's part of the bound. The next prices
minimise the planes' sum within a box around the best prices so far. The linear program solved is the dual of that:
mix each period's points, and buy or sell room in the tying rows at the prices on the box's edges.
"""

import math

import numpy as np

from engine.solve.highs import Relaxation
from engine.solve.matrix import Floats, Ints, Matrix

_FIRST_BOX = 0.005  # as a share of each price


class Bundle:
    def __init__(self, ties: Matrix, period: Ints, prices: Floats) -> None:
        """`ties` has the objective, every column, and only the rows that are priced."""
        self.ties, self._period = ties, period
        self._planes: list[tuple[int, float, Floats]] = []
        self._best = math.inf
        self._box = _FIRST_BOX
        self.centre = ties.valid(prices)

    def add(self, period: int, point: Floats) -> None:
        x = np.zeros(len(self._period))
        x[self._period == period] = point
        self._planes.append((period, float(self.ties.gain @ x), self.ties.activity(x)))

    def observe(self, prices: Floats, bound: float) -> None:
        """Move and widen the box where prices gave a better bound, and otherwise shrink it."""
        if bound < self._best:
            self._box *= 1.5 if self._best < math.inf else 1
            self.centre, self._best = prices, bound
        else:
            self._box *= 0.6

    def step(self) -> Floats:
        m, count = self.ties, len(self.centre)
        periods = np.unique(self._period)
        if not count or {period for period, _, _ in self._planes} != set(periods.tolist()):
            return self.centre
        width = self._box * (np.abs(self.centre) + 1e-5 * m.row_worth)
        mixes = np.array([[*activity, *(periods == period)] for period, _, activity in self._planes]).T
        room = np.eye(count + len(periods), count)
        table = np.hstack([mixes, -room, room])
        rows, columns = np.nonzero(np.abs(table) > 1e-8)
        master = Relaxation(
            Matrix(
                gain=np.concatenate(
                    [[gain for _, gain, _ in self._planes], -(self.centre + width), self.centre - width]
                ),
                offset=0.0,
                lower=np.zeros(table.shape[1]),
                upper=np.full(table.shape[1], np.inf),
                whole=np.zeros(table.shape[1], bool),
                row_lower=np.concatenate([m.row_lower, np.ones(len(periods))]),
                row_upper=np.concatenate([m.row_upper, np.ones(len(periods))]),
                rows=rows.astype(np.int32),
                columns=columns.astype(np.int32),
                values=table[rows, columns],
                unit=m.unit,
            )
        )
        return self.centre if master.solve() == -math.inf else m.valid(master.prices()[0][:count])
