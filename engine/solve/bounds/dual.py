"""The Lagrangian bound of one lease set.

Only site volumes, budgets and carried stock tie the periods together. Each period gets its own copy of the stock it
opens with. The rows that equate the copies, and the volumes and budgets, are then priced instead of enforced, which
leaves one small MIP per period. At any prices, the sum of their bounds is a bound on the whole. Loads may be fractions
in these MIPs: given the model's `last_load` rows, whole loads take longer and bound no better in so few nodes.
"""

import math
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.variables import Rank
from engine.solve import highs
from engine.solve.bounds.bundle import Bundle
from engine.solve.highs import Clock
from engine.solve.matrix import Floats, Ints, Mask, Matrix
from engine.solve.submodel import SHARED, Submodel


class Dual:
    def __init__(
        self, model: Submodel, pool: Executor, clock: Clock, start: tuple[Floats, Floats] | None = None
    ) -> None:
        """`start` is a point and the rows' prices, at or near the relaxation's optimum."""
        self._pool, self._clock = pool, clock
        m = model.matrix
        self.relaxed, duals = start or _relaxed(m, clock)
        duals = m.valid(duals)
        self.bound = m.bound_at(duals)

        row_period = model.row_period[m.rows]
        carried = (row_period != SHARED) & (row_period != model.period[m.columns])
        pairs = np.column_stack([m.columns[carried], row_period[carried]])
        copies, copy = np.unique(pairs, axis=0, return_inverse=True)
        stocks = copies[:, 0]
        self._source = np.concatenate([np.arange(len(m.gain)), stocks])
        self._split = _with_copies(m, carried, stocks, copy)
        self._period = np.concatenate([model.period, copies[:, 1]])
        self._row_period = np.concatenate([model.row_period, np.full(len(stocks), SHARED)])
        self._is_load = model.is_a(Rank.LOADS)[self._source]
        self._periods = np.unique(self._period).tolist()

        shared = self._row_period == SHARED
        charges = np.bincount(copy, (m.values * duals[m.rows])[carried], len(stocks))
        self._duals = np.concatenate([duals, -charges])
        ties = self._split.part(np.ones(len(self._period), bool), shared, np.zeros(len(self._period)))
        self._bundle = Bundle(ties, self._period, self._duals[shared])

    def add_plan(self, x: Floats) -> None:
        """A plan is a point of every period's MIP, and steadies the next prices."""
        for period in self._periods:
            self._bundle.add(period, x[self._source][self._period == period])

    def tighten(self, *, nodes: int, slack: float, step: bool = False) -> Iterator[float]:
        """Solve every period once, in parallel, and yield the best bound after each.

        The first call uses the relaxation's duals as prices, and a later `step` takes a bundle step from the best
        prices so far. The periods' MIPs may stop after so many `nodes`, or within `slack` in all.
        """
        prices = self._bundle.step() if step else self._bundle.centre
        gain, constant = self._bundle.ties.priced(prices)
        priced = replace(self._split, gain=gain, offset=0.0, whole=self._split.whole & ~self._is_load)
        # The columns of no period are a part too, but one without rows: all of theirs are priced already.
        rows = [(self._row_period == t) & (t != SHARED) for t in self._periods]
        parts = [
            priced.part(self._period == t, own, np.zeros(len(gain))) for t, own in zip(self._periods, rows, strict=True)
        ]
        options = highs.NO_HEURISTICS | {"mip_max_nodes": nodes, "mip_abs_gap": slack / len(parts)}
        runs = [self._pool.submit(self._solve, part, options) for part in parts]
        # The relaxation's duals bound the periods that are not yet solved.
        bounds = [part.bound_at(self._duals[own]) for part, own in zip(parts, rows, strict=True)]
        return self._collect(runs, bounds, prices, constant)

    def _collect(
        self, runs: list[Future[tuple[float, list[Floats]]]], bounds: list[float], prices: Floats, constant: float
    ) -> Iterator[float]:
        for number, (period, run) in enumerate(zip(self._periods, runs, strict=True)):
            bound, points = run.result()
            bounds[number] = min(bounds[number], bound)
            for point in points:
                self._bundle.add(period, point)
            self.bound = min(self.bound, constant + sum(bounds) if bound > -math.inf else bound)
            yield self.bound
        self._bundle.observe(prices, constant + sum(bounds))

    def _solve(self, part: Matrix, options: dict[str, Any]) -> tuple[float, list[Floats]]:
        points: list[Floats] = []
        if self._clock.is_over:
            return math.inf, points
        outcome = highs.solve_mip(part, on_solution=points.append, clock=self._clock, **options)
        if outcome.ending == "infeasible":  # a verdict that closes a whole lease set is worth a second opinion
            outcome = highs.solve_mip(part, clock=self._clock, presolve="off", **options)
        return outcome.bound, [*points[-3:-1], *([] if outcome.x is None else [outcome.x])]


def _relaxed(m: Matrix, clock: Clock) -> tuple[Floats, Floats]:
    lp = highs.Relaxation(m, clock)
    if lp.solve() == -math.inf:
        raise highs.NumericalError  # the tree found a point in this very relaxation
    return lp.point(), lp.prices()[0]


def _with_copies(m: Matrix, carried: Mask, stocks: Ints, copy: NDArray[np.intp]) -> Matrix:
    """The same problem, in which the carried entries use a copy of their column, tied to it by a new row."""
    size, count = len(m.gain), len(stocks)
    columns = m.columns.copy()
    columns[carried] = size + copy
    moved = replace(m, columns=columns).with_columns(np.zeros(count), m.lower[stocks], m.upper[stocks])
    ties = len(m.row_lower) + np.repeat(np.arange(count), 2)
    return replace(
        moved,
        row_lower=np.concatenate([m.row_lower, np.zeros(count)]),
        row_upper=np.concatenate([m.row_upper, np.zeros(count)]),
    ).with_entries(ties, np.column_stack([size + np.arange(count), stocks]).ravel(), np.tile([1.0, -1.0], count))
