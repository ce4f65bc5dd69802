"""The order of work: a hasty plan, the relaxation, a plan guided by it, and then local search beside the proof."""

import math
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.model.ranks import Rank
from engine.plan.plan import relative_gap
from engine.solve.forest import starts
from engine.solve.forest.labels import Forest
from engine.solve.forest.offers import Offers
from engine.solve.forest.operators import ground
from engine.solve.forest.pricing import roots
from engine.solve.forest.proof import period_bounds
from engine.solve.forest.root import Root
from engine.solve.highs import Interrupted, NumericalError
from engine.solve.lagrangian.layout import Layout
from engine.solve.lagrangian.local import Local
from engine.solve.lagrangian.repair import DeadEnd
from engine.solve.matrix import Floats
from engine.solve.search import Search

_MANY_LEASES, _MANY_VISITS = 20, 150
_SMALL = 2500  # columns, which the direct method may well solve exactly
_WITHIN_REACH = 0.015  # of the gap, by the periods' bound


def suits(layout: Layout) -> bool:
    m = layout.matrix
    leases, visits = (np.count_nonzero(layout.is_a(rank) & (m.lower < m.upper)) for rank in (Rank.LEASE, Rank.VISIT))
    return bool((leases > _MANY_LEASES or visits > _MANY_VISITS) and layout.is_a(Rank.VISIT, Rank.PLACEMENT).any())


def run(search: Search, layout: Layout) -> None:
    """Returns early where the direct method should take over."""
    with ThreadPoolExecutor(search.cores) as pool, ThreadPoolExecutor(1) as aside:
        work = _Work(search, layout, pool)
        try:
            with suppress(Interrupted, NumericalError):
                work.run(aside)
        finally:
            work.has_ended = True


class _Work:
    """Also the clock of its threads, which end with it."""

    def __init__(self, search: Search, layout: Layout, pool: Executor) -> None:
        self.search, self.layout, self.pool = search, layout, pool
        self.forest = forest = Forest.of(layout, search.compiled, search.scenario)
        self.fractional = replace(forest.matrix, whole=forest.matrix.whole & ~forest.layout.is_a(Rank.LOADS))
        self.size = len(layout.rank)
        self.has_ended = False
        self.roots = roots(layout, forest, self)

    @property
    def seconds_left(self) -> float:
        return self.search.seconds_left

    @property
    def is_over(self) -> bool:
        return self.has_ended or self.search.is_over

    def run(self, aside: Executor) -> None:
        search, forest = self.search, self.forest
        coming = aside.submit(self.next_root)
        points = self.first(lambda: starts.hasty(forest, self)) if search.x is None else [self.elastic(search.x)]
        if (root := coming.result()) is None:
            return
        search.prove(root.bound)
        if self.is_over:
            return
        coming, relaxed = aside.submit(self.next_root), self.elastic(root.x)
        points += self.first(lambda: starts.guided(forest, relaxed, self))
        if points:
            best = max(points, key=self.fractional.value)
            local = Local(ground(forest), self.fractional, best, relaxed, self.pool, self)
            offers = Offers(search, forest, local, self.pool, self)
            try:
                self.improve(local, offers, root, coming, aside)
            finally:
                offers.finish()

    def elastic(self, x: Floats) -> Floats:
        return np.append(x, np.zeros(len(self.forest.site) - self.size))

    def first(self, start: Callable[[], Floats]) -> list[Floats]:
        try:
            x = start()
        except DeadEnd:
            return []
        self.search.offer(x[: self.size])
        return [x]

    def next_root(self) -> Root | None:
        return next(self.roots, None)

    def improve(self, local: Local, offers: Offers, root: Root, coming: Future[Root | None], aside: Executor) -> None:
        """The periods' bound waits for the last root, and local search has that one's core afterwards."""
        search, proofs, is_last = self.search, 0, False
        is_small = self.size < _SMALL * (4 if search.options.gap < 1e-3 else 1)
        while not self.is_over and local.stalls < (2 if is_small else 12 if search.x is None else math.inf):
            offers.keep_up()
            if not is_last and coming.done():
                if closer := coming.result():
                    search.prove(closer.bound)
                    root, local.share, coming = closer, self.elastic(closer.x), aside.submit(self.next_root)
                is_last = closer is None
            if is_last and not self.is_over and self.is_time_to_prove(local, proofs):
                self.prove(root, whole_jobs=proofs > 0)
                proofs += 1
            local.step(search.cores + is_last)

    def is_time_to_prove(self, local: Local, proofs: int) -> bool:
        """A better plan comes first, unless the proof may end the solve or half the time has gone."""
        search = self.search
        if proofs:
            return proofs == 1 and local.stalls >= 2
        is_near = search.x is not None and relative_gap(search.score, search.bound) < search.options.gap + _WITHIN_REACH
        return is_near or local.stalls > 0 or search.seconds_left < search.seconds

    def prove(self, root: Root, *, whole_jobs: bool) -> None:
        for bound in period_bounds(self.layout, root, self.pool, self, whole_jobs=whole_jobs):
            if math.isfinite(bound):
                self.search.prove(bound)
            if self.is_over:
                return
