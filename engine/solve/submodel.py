"""The compiled model, with each column and row labelled by family and period."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.model.objectives import SOCIAL_UNITS
from engine.model.variables import LANE, ONCE, Rank
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.solve.compiled import NONE, Compiled
from engine.solve.matrix import Floats, Ints, Mask, Matrix

SHARED = NONE  # the period of a lease, a site's volume or a budget

_OVER_BUDGET = 1000


@dataclass(frozen=True, eq=False)
class Submodel:
    """All of the model, or a part. `origin` is each column's place in the whole, and `rest` holds the others."""

    matrix: Matrix
    rank: Ints
    period: Ints
    lease: Ints  # the column in the whole model of the lease that a column depends on, or -1
    flow: Ints  # for a flow or its loads, the flow's column in the whole model, or -1
    lane: Ints  # for a flow by truck or its loads, a number that is the same in every period, or -1
    ends: Ints  # for each of those numbers, others for its origin, destination and cargo
    row_period: Ints
    is_elastic: Mask
    budget: Floats  # for a budget row, the budget in the row's units
    origin: Ints
    rest: Floats

    @classmethod
    def of(cls, compiled: Compiled, scenario: Scenario) -> "Submodel":
        budgets = {f"{name}_budget": limit or 0.0 for name, limit in scenario.budgets}
        budgets["social_budget"] *= SOCIAL_UNITS
        variables, rules = compiled.variables, compiled.rules
        trucked = {ends: i for i, (ends, lane) in enumerate(chain_of(scenario).lanes.items()) if lane.truck}
        all_ends = np.array(list(chain_of(scenario).lanes), dtype=str)
        return cls(
            matrix=compiled.matrix,
            rank=compiled.rank,
            period=compiled.counted("period", scenario.periods),
            lease=compiled.lease,
            flow=compiled.sharing(LANE, compiled.named("flow")),
            lane=compiled.numbered(LANE[:-1], trucked),
            ends=np.unique(all_ends, return_inverse=True)[1].reshape(-1, 3).astype(np.int32),
            row_period=compiled.row_period,
            is_elastic=compiled.is_elastic,
            budget=np.array([budgets.get(name, 0.0) for name, _ in rules], dtype=float),
            origin=np.arange(len(variables), dtype=np.int32),
            rest=np.zeros(len(variables)),
        )

    @cached_property
    def periods(self) -> list[int]:
        return sorted(set(self.period.tolist()) - {SHARED})

    def is_a(self, *ranks: Rank) -> Mask:
        return np.isin(self.rank, ranks)

    def in_periods(self, *periods: int) -> Mask:
        """The columns of these periods, and those that belong to none."""
        return np.isin(self.period, (*periods, SHARED))

    def needed(self) -> Mask:
        """The columns of the rules that doing nothing would break, such as a placement or an opening stock."""
        m = self.matrix
        broken = m.broken(np.zeros(len(m.gain))) & ~self.is_elastic
        return np.bincount(m.columns[broken[m.rows]], minlength=len(m.gain)) > 0

    def elastic(self) -> "Submodel":
        """With a last column for each elastic row, which buys room in it at a price that dwarfs the score."""
        m, rows = self.matrix, np.flatnonzero(self.is_elastic)
        count = len(rows)
        room = m.with_columns(-_OVER_BUDGET * m.row_worth[rows], np.zeros(count), np.full(count, np.inf))
        none = np.full(count, SHARED, np.int32)
        return replace(
            self,
            matrix=room.with_entries(rows, len(m.gain) + np.arange(count), -np.ones(count)),
            rank=np.concatenate([self.rank, np.full(count, Rank.QUANTITY, np.int32)]),
            lease=np.concatenate([self.lease, none]),
            period=np.concatenate([self.period, none]),
            flow=np.concatenate([self.flow, none]),
            lane=np.concatenate([self.lane, none]),
        )

    def reserving(self, share: float) -> Matrix:
        """With a share of every budget held back."""
        m = self.matrix
        return replace(m, row_upper=m.row_upper - share * self.budget)

    def whole_point(self, x: Floats) -> Floats:
        point = self.rest.copy()
        point[self.origin] = x[: len(self.origin)]
        return point

    def rows_kept(self, columns: Mask, x: Floats) -> Mask:
        """A row without any of these columns stays only if it is broken."""
        return self.matrix.rows_of(columns) | self.matrix.broken(x)

    def part(self, columns: Mask, x: Floats) -> "Submodel":
        """Only these columns, with the others held at `x`."""
        rows = self.rows_kept(columns, x)
        return Submodel(
            matrix=self.matrix.part(columns, rows, x),
            rank=self.rank[columns],
            period=self.period[columns],
            lease=self.lease[columns],
            flow=self.flow[columns],
            lane=self.lane[columns],
            ends=self.ends,
            row_period=self.row_period[rows],
            is_elastic=self.is_elastic[rows],
            budget=self.budget[rows],
            origin=self.origin[columns],
            rest=self.whole_point(x),
        )

    def under(self, lower: Floats, upper: Floats) -> "Submodel":
        """The whole model with its leases between these bounds, less all that an unleased site rules out."""
        leases = self.is_a(*ONCE)
        low, high = self.matrix.lower.copy(), self.matrix.upper.copy()
        low[leases], high[leases] = lower, upper
        high[(self.lease >= 0) & (high[self.lease] == 0)] = 0
        return replace(self, matrix=replace(self.matrix, lower=low, upper=high)).part(low < high, low)

    def without_plain_loads(self) -> "Submodel":
        """The same relaxation, but smaller: loads that only their payload row holds up are replaced by their flow."""
        m, size = self.matrix, len(self.rank)
        holds_up = self.is_a(Rank.LOADS)[m.columns] & (m.values < 0)
        plain = np.bincount(m.columns[holds_up], minlength=size) == 1
        payload = holds_up & plain[m.columns]
        per_flow = np.ones(size)
        per_flow[m.columns[payload]] = -1 / m.values[payload]
        merged = m.substituted(np.where(plain, self.flow, np.arange(size)), per_flow, ~np.isin(m.rows, m.rows[payload]))
        return replace(self, matrix=merged).part(~plain, np.zeros(size))

    def on_lanes_of(self, *points: Floats) -> Mask:
        """Every column but those of the lanes that none of these points uses."""
        size = len(self.origin)
        used = self.flow[:size][np.any([x[:size] > 1e-7 for x in points], axis=0)]
        return (self.flow < 0) | np.isin(self.flow, used)

    def narrowed(self, whole_point: Floats) -> "Submodel":
        """With every truck lane closed that this point of the whole model uses in no period."""
        used = self.lane[: len(self.origin)][whole_point[self.origin] > 1e-7]
        closed = (self.lane >= 0) & ~np.isin(self.lane, used)
        return replace(self, matrix=self.matrix.fixed(closed, np.zeros(len(closed))))
