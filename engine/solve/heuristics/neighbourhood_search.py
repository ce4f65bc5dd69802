"""Large neighbourhood search: an operator frees a few whole numbers of a plan, and HiGHS solves the small MIP."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.solve import highs
from engine.solve.highs import Clock
from engine.solve.matrix import Floats, Mask, Matrix
from engine.solve.parameters import PARAMETERS

_BRIEF: dict[str, Any] = highs.NO_HEURISTICS | {"mip_allow_cut_separation_at_nodes": False}
_SETTLE_EVERY = 10


class View(NamedTuple):
    """`share` is a point of the relaxation, which shows what else is worth using."""

    x: Floats
    share: Floats
    random: np.random.Generator


Operator = Callable[[View, float], Mask]  # the columns to solve again, for a size of about 1


class SearchSpace(NamedTuple):
    """How to search one kind of model. `in_use` gives the columns whose quantities a plan may need."""

    operators: Sequence[Operator]
    in_use: Callable[[Floats], Mask]


@dataclass
class OperatorStats:
    """How an operator has done lately, and the size at which its MIPs are still quick."""

    operator: Operator
    size: float = 0.8
    gain: float = 0.0
    work: float = 0.0
    tries: float = 0.0


class Move(NamedTuple):
    stats: OperatorStats
    columns: Mask
    before: Floats
    run: Future[highs.Outcome]


class NeighbourhoodSearch:
    """`x` is the best point of `matrix`. Moves are taken in the order in which they began, whichever ends first."""

    def __init__(
        self, search_space: SearchSpace, matrix: Matrix, x: Floats, share: Floats, pool: Executor, clock: Clock
    ) -> None:
        self.search_space, self.matrix, self.pool, self.clock = search_space, matrix, pool, clock
        self.x, self.share = x, share
        self.moves, self.stalls, self._last_gain = 0, 0, 0
        self._all_stats = [OperatorStats(operator) for operator in search_space.operators]
        self._running: deque[Move] = deque()
        self._random = np.random.default_rng(0)
        self.start_from(x)

    @property
    def value(self) -> float:
        return self.matrix.value(self.x)

    def start_from(self, x: Floats) -> None:
        self._running.clear()
        self.x = np.where(self.matrix.whole, x.round(), x)
        self._settle()

    def step(self, at_once: int) -> None:
        while len(self._running) < at_once:
            self._running.append(self._begin())
        before = self.value
        self._take(self._running.popleft())
        self.moves += 1
        if self.moves % _SETTLE_EVERY == 0:
            self._settle()
        if self.value - before > 5 * PARAMETERS.small_gain * abs(before):
            self._last_gain = self.moves
        elif self.moves - self._last_gain >= PARAMETERS.stall_moves:
            self.stalls, self._last_gain = self.stalls + 1, self.moves

    @property
    def _effort(self) -> float:
        """Each stall allows larger moves."""
        return float(min(1.3**self.stalls, 20))

    def _begin(self) -> Move:
        stats = self._choose()
        m = self.matrix
        columns = stats.operator(View(self.x, self.share, self._random), stats.size) & (m.lower < m.upper)
        options: dict[str, Any] = _BRIEF | {
            "mip_abs_gap": PARAMETERS.small_gain * abs(self.value),
            "mip_max_nodes": round(PARAMETERS.move_nodes * self._effort),
        }
        part = m.part(columns, m.rows_of(columns), self.x)
        run = self.pool.submit(highs.solve_mip, part, start=self.x[columns], clock=self.clock, **options)
        return Move(stats, columns, self.x, run)

    def _choose(self) -> OperatorStats:
        """Each operator's share of the work follows its gain for work, and none is ever dropped."""
        all_stats = self._all_stats
        if (number := self.moves + len(self._running)) < len(all_stats) or not all(stats.tries for stats in all_stats):
            return all_stats[number % len(all_stats)]
        rates = np.array([stats.gain / stats.work for stats in all_stats])
        weights = (rates + 0.3 * rates.mean() + 1e-100) * [stats.tries / stats.work for stats in all_stats]
        return all_stats[self._random.choice(len(all_stats), p=weights / weights.sum())]

    def _take(self, move: Move) -> None:
        outcome, stats, m, before = move.run.result(), move.stats, self.matrix, self.value
        if outcome.x is not None:
            found = move.before.copy()
            found[move.columns] = np.where(m.whole[move.columns], outcome.x.round(), outcome.x)
            if m.value(found) > m.value(move.before) + 1e-9 * abs(before):
                self._merge(found, move)
        stats.gain = 0.85 * stats.gain + min(self.value - before, 0.01 * abs(self.value))
        stats.work = 0.85 * stats.work + (outcome.iterations + 500) * (np.count_nonzero(move.columns) + 100)
        stats.tries = 0.85 * stats.tries + 1
        is_quick = outcome.ending == "solved" and outcome.iterations < PARAMETERS.move_iterations * self._effort
        stats.size = min(max(stats.size * (1.06 if is_quick else 0.88), 0.4), 20)

    def _merge(self, found: Floats, move: Move) -> None:
        """Other moves may have changed the plan meanwhile."""
        m = self.matrix
        added = self.x + (found - move.before)
        both: Floats | None = added
        if move.before is not self.x and not m.holds(added):
            columns = (move.columns | (self.x != move.before)) & ~m.whole
            both = self._best_quantities(np.where(found != move.before, found, self.x), columns)
        self.x = max((x for x in (self.x, found, both) if x is not None), key=m.value)

    def _settle(self) -> None:
        """The best quantities in all periods at once."""
        x = self._best_quantities(self.x, self.search_space.in_use(self.x) & ~self.matrix.whole)
        if x is not None and (self.matrix.value(x) > self.value or not self.matrix.holds(self.x)):
            self.x = x

    def _best_quantities(self, x: Floats, columns: Mask) -> Floats | None:
        m = self.matrix
        found = highs.solve_mip(m.part(columns, m.rows_of(columns) | m.broken(x), x), clock=self.clock)
        if found.x is None:
            return None
        x = x.copy()
        x[columns] = found.x
        return x
