"""When the local search's point becomes a plan. An audit, or a rounding of the loads, costs as much as a few moves."""

import math
from concurrent.futures import Executor, Future
from dataclasses import replace

from engine.model.variables import Rank
from engine.plan.plan import relative_gap
from engine.solve.forest import Forest
from engine.solve.heuristics.loads import WAYS, with_whole_loads
from engine.solve.heuristics.neighbourhood_search import NeighbourhoodSearch
from engine.solve.highs import Clock
from engine.solve.matrix import Floats
from engine.solve.parameters import PARAMETERS
from engine.solve.search import Search

_MOVES_BETWEEN = 12


class Incumbents:
    def __init__(
        self, search: Search, forest: Forest, local: NeighbourhoodSearch, pool: Executor, clock: Clock
    ) -> None:
        self._search, self._local, self._pool, self._clock = search, local, pool, clock
        self._forest = forest
        self._size = len(search.matrix.gain)
        self._has_loads = bool(forest.model.is_a(Rank.LOADS).any())
        self._between = max(_MOVES_BETWEEN, 2 * forest.periods * self._has_loads)  # a rounding visits every period
        self._reserve = PARAMETERS.first_reserve
        self._shown, self._shown_at = -math.inf, -self._between
        self._rounding: list[Future[Floats | None]] = []

    def keep_up(self) -> None:
        local, search = self._local, self._search
        if all(run.done() for run in self._rounding):
            self._take()
        if self._rounding or local.value <= self._shown + 1e-6 * abs(local.value):
            return
        is_urgent = not self._has_loads and relative_gap(local.value, search.bound) <= search.options.gap
        if is_urgent or local.moves >= self._shown_at + self._between:
            self._shown, self._shown_at = local.value, local.moves
            if self._has_loads:
                self._round()
            else:
                search.offer(local.x[: self._size])

    def round_now(self) -> None:
        self._take()
        if self._local.value > self._shown + 1e-4 * abs(self._local.value):
            self._round()
            self._take()

    def finish(self) -> None:
        """With whole loads, the audit rounds each lane up, which stands only if the trucks have room."""
        if self._local.value > self._search.score and not self._search.is_proven:
            self._search.offer(self._local.x[: self._size])

    def _round(self) -> None:
        forest, x = self._forest, self._local.x
        self._rounding = [self._pool.submit(with_whole_loads, forest, x, w, self._reserve, self._clock) for w in WAYS]

    def _take(self) -> None:
        """Where whole loads break a budget that fractions keep, the search holds more of it back."""
        local, points = self._local, [x for run in self._rounding if (x := run.result()) is not None]
        self._rounding = []
        for x in points:
            self._search.offer(x[: self._size])
        if points and all(x[self._size :].any() for x in points) and not local.x[self._size :].any():
            self._reserve *= 3
            local.matrix = replace(local.matrix, row_upper=self._forest.model.reserving(self._reserve).row_upper)
            local.start_from(local.x)
            self._shown = -math.inf
