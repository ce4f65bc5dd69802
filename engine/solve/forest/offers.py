"""When the local search's point becomes a plan. An audit, or a rounding of the loads, costs as much as a few moves."""

import math
from concurrent.futures import Executor, Future
from dataclasses import replace

from engine.model.ranks import Rank
from engine.plan.plan import relative_gap
from engine.solve.forest.labels import Forest
from engine.solve.forest.loads import with_whole_loads
from engine.solve.highs import Clock
from engine.solve.lagrangian.local import Local
from engine.solve.matrix import Floats
from engine.solve.search import Search

_MOVES_BETWEEN = 12
_MOVES_TO_ROUND = 3
_LAST_SHARE = 0.12  # of the time, in which one rounding follows another
_FIRST_RESERVE = 0.001  # of each budget, for what whole loads add


class Offers:
    def __init__(self, search: Search, forest: Forest, local: Local, pool: Executor, clock: Clock) -> None:
        self._search, self._local, self._pool, self._clock = search, local, pool, clock
        self._forest = forest
        self._size = len(search.matrix.gain)
        self._has_loads = bool(forest.layout.is_a(Rank.LOADS).any())
        self._reserve = _FIRST_RESERVE
        self._shown, self._shown_at = -math.inf, -_MOVES_BETWEEN
        self._rounding: Future[list[Floats]] | None = None

    def keep_up(self) -> None:
        local, search = self._local, self._search
        if self._rounding and (self._rounding.done() or local.moves >= self._shown_at + _MOVES_TO_ROUND):
            self._take(self._rounding.result())
            self._rounding = None
        if self._rounding or local.value <= self._shown + 1e-6 * abs(local.value):
            return
        if self._has_loads:
            is_urgent = search.seconds_left < _LAST_SHARE * search.options.seconds
        else:
            is_urgent = relative_gap(local.value, search.bound) <= search.options.gap
        if is_urgent or local.moves >= self._shown_at + _MOVES_BETWEEN:
            self._shown, self._shown_at = local.value, local.moves
            if self._has_loads:
                self._rounding = self._pool.submit(with_whole_loads, self._forest, local.x, self._reserve, self._clock)
            else:
                search.offer(local.x[: self._size])

    def finish(self) -> None:
        """With whole loads, the audit rounds each lane up, which stands only if the trucks have room."""
        if self._local.value > self._search.score and not self._search.is_proven:
            self._search.offer(self._local.x[: self._size])

    def _take(self, points: list[Floats]) -> None:
        """Where whole loads break a budget that fractions keep, the search holds more of it back."""
        local = self._local
        for x in points:
            self._search.offer(x[: self._size])
        if points and all(x[self._size :].any() for x in points) and not local.x[self._size :].any():
            self._reserve *= 3
            local.matrix = replace(local.matrix, row_upper=self._forest.layout.reserving(self._reserve).row_upper)
            local.start_from(local.x)
            self._shown = -math.inf
