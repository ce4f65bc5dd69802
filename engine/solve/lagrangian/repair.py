"""From a relaxed point to a plan, by rounding one number at a time and looking both ways first.

Machines are rounded over the whole horizon, because they share out the sites' volumes. The rest is rounded in a
window of two periods, where a linear program is small, and the horizon is solved again after each period.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.solve.highs import Interrupted, Relaxation
from engine.solve.lagrangian.layout import Layout
from engine.solve.matrix import Floats, Ints, Mask

_ORDER = ("hire_tier", "hire_quantity", "placed", "order_tier", "extra_steps", "loads")
_CARELESS_SHARE = 0.3  # of the allowance, spread over all roundings


class _DeadEnd(Exception):
    pass


def repair(layout: Layout, allowance: float, backwards: bool, should_stop: Callable[[], bool]) -> Floats | None:
    """A point with whole numbers, or None. It may break a budget, at a price that dwarfs the score.

    A rounding that loses next to nothing of `allowance` is taken without a look at the other way.
    """
    try:
        return _Repair(layout.elastic(), allowance, should_stop).run(layout.periods[:: -1 if backwards else 1])
    except _DeadEnd:
        return None


class _Repair:
    def __init__(self, layout: Layout, allowance: float, should_stop: Callable[[], bool]) -> None:
        self.layout, self.should_stop = layout, should_stop
        self.rank = np.full(len(layout.family), -1)
        for number, family in enumerate(_ORDER):
            self.rank[layout.is_a(family)] = number
        self.horizon = Relaxation(layout.matrix, should_stop)
        self.solve(self.horizon)
        roundings = np.count_nonzero(layout.matrix.whole & (self.horizon.point() > 0))
        self.negligible = _CARELESS_SHARE * allowance / max(roundings, 1)

    def run(self, periods: list[int]) -> Floats:
        layout, horizon = self.layout, self.horizon
        self.dive(horizon, layout.is_a("placed"), self.rank)
        for number, period in enumerate(periods):
            partner = periods[number + 1 if number + 1 < len(periods) else number - 1]
            wanted = layout.matrix.whole & (layout.period == period)
            x = self.round_window(layout.in_periods(period, partner), wanted)
            columns: Ints = np.flatnonzero(wanted).astype(np.int32)
            horizon.limit(columns, np.round(x[columns]), np.round(x[columns]))
            self.solve(horizon)
        return horizon.point()

    def round_window(self, window: Mask, wanted: Mask) -> Floats:
        """First all but the loads; then the loads too, on the lanes in use, so that no part load flees to a new one."""
        layout, x = self.layout, self.horizon.point()
        m = replace(layout.matrix, lower=self.horizon.lower.copy(), upper=self.horizon.upper.copy())
        for with_loads in (False, True):
            columns = window & (m.lower < m.upper)
            now = wanted if with_loads else wanted & ~layout.is_a("loads")
            if with_loads:
                columns &= layout.on_lanes_of(x)
                x[~layout.on_lanes_of(x) & wanted] = 0
            if np.any(np.abs(x - np.round(x))[now] > 1e-6):
                lp = Relaxation(m.part(columns, m.rows_of(columns), x), self.should_stop, presolve="off")
                self.dive(lp, now[columns], self.rank[columns])
                x[columns], m.lower[columns], m.upper[columns] = lp.point(), lp.lower, lp.upper
        return x

    def dive(self, lp: Relaxation, wanted: Mask, rank: Ints) -> None:
        """Bound a program until the wanted columns are whole: the lowest rank first, and in it the nearest to whole."""
        value = self.solve(lp)
        while True:
            if self.should_stop():
                raise Interrupted
            x = lp.point()
            distance = np.abs(x - np.round(x)) * wanted
            column = int(np.argmin(np.where(distance > 1e-6, rank + distance, np.inf)))
            if distance[column] <= 1e-6:
                return
            down, up = (lp.lower[column], math.floor(x[column])), (math.ceil(x[column]), lp.upper[column])
            near, far = (up, down) if x[column] % 1 > 0.5 else (down, up)
            lp.limit_one(column, *near)
            before, value = value, lp.solve()
            if before - value > self.negligible:
                lp.limit_one(column, *far)
                other = lp.solve()
                if other <= value:
                    lp.limit_one(column, *near)
                value = other if other > value else self.solve(lp)

    @staticmethod
    def solve(lp: Relaxation) -> float:
        if (value := lp.solve()) == -math.inf:
            raise _DeadEnd
        return value
