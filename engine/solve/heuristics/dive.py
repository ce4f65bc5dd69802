"""From a relaxation to whole numbers, many at a time, since a forest has too many to try each both ways."""

import math
from dataclasses import replace

import numpy as np

from engine.model.variables import Rank
from engine.solve import highs
from engine.solve.heuristics.repair import DeadEnd
from engine.solve.highs import Clock, Interrupted
from engine.solve.matrix import Floats, Ints
from engine.solve.submodel import Submodel
from engine.solve.variable_bounds import MergedRelaxation

Choice = tuple[Ints, Floats, Floats]  # columns, and their new bounds

_WHOLE = 1e-6
_MATTERS = 0.002  # of the score
_SLIVER = 0.05


class Dive:
    """Loads stay fractions. Each step leaves the best point so far in `x`."""

    def __init__(self, model: Submodel, clock: Clock) -> None:
        self.model, self.clock = model, clock
        self.lp = MergedRelaxation(model, clock)
        self._solve()

    @property
    def whole_point(self) -> Floats:
        return self.model.whole_point(self.x)

    def columns(self, *ranks: Rank) -> Ints:
        return np.flatnonzero(self.model.is_a(*ranks)).astype(np.int32)

    def round(self, *ranks: Rank, care: int) -> None:
        """The nearest to whole first, one in `care` at a time. A single one is tried both ways."""
        columns, lp = self.columns(*ranks), self.lp
        while (distance := np.abs(self.x[columns] - self.x[columns].round())).max(initial=0) > _WHOLE:
            left = columns[np.argsort(distance, kind="stable")][np.count_nonzero(distance <= _WHOLE) :]
            size = math.ceil(len(left) / care)
            while True:
                batch, x = left[:size], self.x[left[:size]]
                near, far = (
                    (batch, np.where(up, np.ceil(x), lp.lower[batch]), np.where(up, lp.upper[batch], np.floor(x)))
                    for up in (x % 1 > 0.5, x % 1 <= 0.5)
                )
                if self._take_best([near, far] if size == 1 else [near]):
                    break
                if size == 1:
                    raise DeadEnd
                size //= 2

    def round_up(self, *ranks: Rank) -> None:
        """All in one step, which is quick and wasteful."""
        columns = self.columns(*ranks)
        for sliver in (_SLIVER, _WHOLE):
            whole = np.ceil(self.x[columns] - sliver)
            if self._take_best([(columns, whole, whole)]):
                return
        self.round(*ranks, care=2)

    def round_fleets(self, cargo: Ints, random: np.random.Generator | None = None) -> None:
        """A cargo's periods at once, since stock evens out what each has too much or too little. Then truck by truck.

        `cargo` has a number for each fleet's column of the whole model. With `random`, each call tries other fleets.
        """
        columns, m = self.columns(Rank.FLEET), self.model.matrix
        cargo = cargo[self.model.origin[columns]]
        for own in sorted((columns[cargo == c] for c in np.unique(cargo)), key=lambda own: self.x[own].sum()):
            x = self.x[own]
            sums = (np.diff(np.floor(np.cumsum(x) + first), prepend=0) for first in (0.5, 0.9))
            usual = np.array([*sums, x.round(), np.ceil(x - 0.2), np.floor(x)])
            if random:
                usual = np.floor(x + random.random((2, 1)) + random.uniform(-0.3, 0.3, (2, len(x))) * (x > _SLIVER))
            fleets = np.unique(usual.clip(0, m.upper[own]), axis=0)
            if not self._take_best([(own, fleet, fleet) for fleet in fleets]):
                self.round_up(Rank.FLEET)
        for column in np.tile(columns, 2):
            worth = self.lp.lp.prices()[1][column]
            trucks = round(self.x[column]) + np.sign([worth])
            if abs(worth) > _MATTERS * abs(self.value) and m.lower[column] <= trucks[0] <= m.upper[column]:
                self._take_best([(np.array([column], np.int32), trucks, trucks)], self.value)

    def price_fleets(self) -> None:
        """Each fleet's tier follows from its size. One below the smallest tier grows to it."""
        m, fleets = self.model.matrix, self.model.is_a(Rank.FLEET)
        hires = self.model.is_a(Rank.HIRE_TIER, Rank.HIRE) | fleets
        x = np.where(fleets, self.x.round(), self.x)
        rows = m.rows_of(hires & ~fleets)
        for sized in (m.fixed(fleets, x), replace(m, lower=np.where(fleets, x, m.lower))):
            if (found := highs.solve_mip(sized.part(hires, rows, x), mip_rel_gap=0.0).x) is not None:
                break
        if found is None or not self._take_best(
            [(np.flatnonzero(hires).astype(np.int32), found.round(), found.round())]
        ):
            raise DeadEnd

    def hold(self, whole_point: Floats, *ranks: Rank) -> None:
        columns = self.columns(*ranks)
        values = whole_point[self.model.origin[columns]].round()
        self.lp.limit(columns, values, values)
        self._solve()

    def _take_best(self, choices: list[Choice], least: float = -math.inf) -> bool:
        """Of several bounds on the same columns, if it is worth more than `least`."""
        lp, columns = self.lp, choices[0][0]
        stay, start = (columns, lp.lower[columns], lp.upper[columns]), lp.lp.basis()
        best, basis = stay, start
        for choice in choices:
            if self.clock.is_over:
                raise Interrupted
            if choice is not choices[0]:
                lp.lp.return_to(start)
            lp.limit(*choice)
            if (value := lp.solve()) > least:
                least, best, basis = value, choice, lp.lp.basis()
        if best is not choices[-1]:
            lp.limit(*best)
            lp.lp.return_to(basis)
        self._solve()
        return best is not stay

    def _solve(self) -> None:
        self.value = self.lp.solve()
        if self.value == -math.inf:
            raise DeadEnd
        self.x = self.lp.point()
