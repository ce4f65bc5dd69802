"""From a relaxed point to a plan, by rounding one number at a time and looking both ways first.

Each period is rounded in a window with its neighbour, where a linear program is small, and the whole horizon is then
solved again.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.model.variables import Rank
from engine.solve.highs import Clock, Interrupted, NumericalError, Relaxation
from engine.solve.matrix import Floats, Ints, Mask, Matrix
from engine.solve.submodel import Submodel

_TRADED = 0.01  # of a budget
_SPREAD = 0.03  # of its price


class DeadEnd(Exception):
    """No point is left after the roundings so far."""


class Style(NamedTuple):
    """One way to round. Different styles give different plans."""

    backwards: bool  # from the last period to the first
    machines_first: bool  # over the whole horizon, which shares out the sites' volumes better but is slower
    negligible: float  # the loss, over all roundings, that is not worth a look at the other way
    reserve: float  # the share of each budget that is held back at first, and released period by period


def repair(model: Submodel, style: Style, clock: Clock) -> Floats | None:
    """A point of an elastic model with whole numbers, or None."""
    try:
        return _Repair(model, style, clock).run()
    except (DeadEnd, NumericalError):
        return None


class _Repair:
    def __init__(self, model: Submodel, style: Style, clock: Clock) -> None:
        self.model, self.style, self.clock = model, style, clock
        self.matrix = model.reserving(style.reserve)
        self.horizon = Relaxation(self.matrix, clock)
        self.solve(self.horizon)
        roundings = np.count_nonzero(model.matrix.whole & (self.horizon.point() > 0))
        self.negligible = style.negligible / max(int(roundings), 1)

    def run(self) -> Floats:
        model, horizon = self.model, self.horizon
        periods = model.periods[:: -1 if self.style.backwards else 1]
        if self.style.machines_first:
            self.dive(horizon, model.is_a(Rank.PLACEMENT), model.rank)
        for number, period in enumerate(periods):
            partner = periods[number + 1 if number + 1 < len(periods) else number - 1]
            wanted = model.matrix.whole & (model.period == period)
            beyond = max(len(periods) - number - 2, 0) / len(periods)
            x = self.round_window(model.in_periods(period, partner), wanted, beyond)
            columns: Ints = np.flatnonzero(wanted).astype(np.int32)
            horizon.limit(columns, np.round(x[columns]), np.round(x[columns]))
            self.matrix = model.reserving(self.style.reserve * (1 - (number + 1) / len(periods)))
            horizon.limit_rows(model.is_elastic, self.matrix)
            self.solve(horizon)
        return horizon.point()

    def round_window(self, window: Mask, wanted: Mask, beyond: float) -> Floats:
        """First all but the loads; then the loads too, on the lanes in use, so that no part load flees to a new one."""
        model, x = self.model, self.horizon.point()
        m = replace(self.matrix, lower=self.horizon.lower.copy(), upper=self.horizon.upper.copy())
        for with_loads in (False, True):
            columns = window & (m.lower < m.upper)
            now = wanted if with_loads else wanted & ~model.is_a(Rank.LOADS)
            if with_loads:
                in_use = model.on_lanes_of(x)
                columns &= in_use
                x[~in_use & wanted] = 0
            if np.any(np.abs(x - np.round(x))[now] > 1e-6):
                rows = m.rows_of(columns)
                part = self.trading(m.part(columns, rows, x), rows, beyond)
                lp = Relaxation(part, self.clock, presolve="off")
                size = np.count_nonzero(columns)
                self.dive(lp, now[columns], model.rank[columns])
                x[columns], m.lower[columns], m.upper[columns] = lp.point()[:size], lp.lower[:size], lp.upper[:size]
        return x

    def trading(self, part: Matrix, rows: Mask, beyond: float) -> Matrix:
        """A window that may buy and sell some of each budget near its price, for the share of periods `beyond` it."""
        prices = self.horizon.prices()[0][rows]
        traded = np.flatnonzero(self.model.is_elastic[rows] & (prices > 0))
        room, price = _TRADED * beyond * self.model.budget[rows][traded], prices[traded]
        gains = np.concatenate([-price * (1 + _SPREAD), price * (1 - _SPREAD)])
        return part.with_columns(gains, np.zeros(len(gains)), np.tile(room, 2)).with_entries(
            np.tile(traded, 2), len(part.gain) + np.arange(len(gains)), np.repeat([-1.0, 1.0], len(traded))
        )

    def dive(self, lp: Relaxation, wanted: Mask, rank: Ints) -> None:
        """Bound a program until the wanted columns are whole: the lowest rank first, and in it the nearest to whole."""
        value = self.solve(lp)
        while True:
            if self.clock.is_over:
                raise Interrupted
            x = lp.point()[: len(wanted)]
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
            raise DeadEnd
        return value
