"""The order of work: a hasty plan, the relaxation, a plan guided by it, and then local search beside the proof."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.model.variables import Rank
from engine.solve.bounds.periods import period_bounds
from engine.solve.bounds.pricing import roots
from engine.solve.bounds.root import Root
from engine.solve.forest import Forest
from engine.solve.heuristics import neighbourhoods, starts
from engine.solve.heuristics.incumbents import Incumbents
from engine.solve.heuristics.neighbourhood_search import NeighbourhoodSearch
from engine.solve.heuristics.operators import search_space
from engine.solve.heuristics.repair import DeadEnd
from engine.solve.highs import Interrupted, NumericalError
from engine.solve.matrix import Floats
from engine.solve.parameters import PARAMETERS
from engine.solve.search import Search
from engine.solve.stage import Stage
from engine.solve.submodel import Submodel

_MOVES_BETWEEN = 20


def suits(model: Submodel) -> bool:
    m = model.matrix
    leases, visits = (np.count_nonzero(model.is_a(rank) & (m.lower < m.upper)) for rank in (Rank.LEASE, Rank.VISIT))
    return bool(
        (leases > PARAMETERS.many_leases or visits > PARAMETERS.many_visits)
        and model.is_a(Rank.VISIT, Rank.PLACEMENT).any()
    )


def seed(search: Search) -> None:
    """A hasty plan for the direct method: on a forest, HiGHS spends minutes on cuts before it looks for one."""
    size = len(search.matrix.gain)
    if (
        search.x is None
        and size >= PARAMETERS.small_columns
        and suits(model := Submodel.of(search.compiled, search.scenario))
    ):
        with suppress(Interrupted, NumericalError, DeadEnd):
            search.offer(starts.hasty(Forest.of(model, search.compiled, search.scenario), search)[:size])


def run(search: Search, model: Submodel) -> None:
    """Returns early where the direct method should take over."""
    with ThreadPoolExecutor(search.cores) as pool, ThreadPoolExecutor(1) as aside, Stage(search) as stage:
        _Run(search, stage, model, pool).run(aside)


class _Run:
    """One run of the search. Its threads stop when its stage ends."""

    def __init__(self, search: Search, stage: Stage, model: Submodel, pool: Executor) -> None:
        self.search, self.stage, self.model, self.pool = search, stage, model, pool
        self.forest = forest = Forest.of(model, search.compiled, search.scenario)
        self.fractional = replace(forest.matrix, whole=forest.matrix.whole & ~forest.model.is_a(Rank.LOADS))
        self.size = len(model.rank)
        self.is_small = not search.is_restricted and self.size < PARAMETERS.small_columns * (
            4 if search.options.gap < PARAMETERS.exact_gap else 1
        )
        self.has_loads = bool(model.is_a(Rank.LOADS).any())
        self.has_fleets = bool(model.is_a(Rank.FLEET).any())
        self.for_loads = PARAMETERS.whole_loads * search.options.seconds
        self.roots = self.tighter_roots()

    def run(self, aside: Executor) -> None:
        search, forest = self.search, self.forest
        search.phase = "construct" if search.x is None else "improve"
        coming = aside.submit(self.next_root)
        points = [] if search.x is None else [self.elastic(search.x)]
        if search.x is None or not search.best.assignments:
            points += self.first(lambda: starts.hasty(forest, self.stage))
        if (root := coming.result()) is None:
            return
        self.prove(root.bound)
        if self.stage.is_over:
            return
        coming, relaxed = aside.submit(self.next_root), self.elastic(root.x)
        if search.x is None or not (search.is_restricted and search.is_within(PARAMETERS.good_start)):
            points += self.first(lambda: starts.guided(forest, relaxed, self.stage))
        if points:
            search.phase = "improve"
            best = max(points, key=self.fractional.value)
            local = NeighbourhoodSearch(search_space(forest), self.fractional, best, relaxed, self.pool, self.stage)
            incumbents = Incumbents(search, forest, local, self.pool, self.stage)
            try:
                self.improve(local, incumbents, root, coming, aside)
            finally:
                incumbents.finish()
            if self.has_loads and search.x is not None and not self.is_small:
                self.polish(self.elastic(search.x), local.x)

    def prove(self, bound: float) -> None:
        """A restricted model's bound says nothing of the plans that it leaves out."""
        if not self.search.is_restricted:
            self.search.prove(bound)

    def polish(self, x: Floats, fractional: Floats) -> None:
        """Local search among the best plan's own jobs, with whole loads."""
        columns = self.forest.in_use(x)
        part = self.forest.model.part(columns, x)
        local = NeighbourhoodSearch(
            neighbourhoods.search_space(part), part.matrix, x[columns], fractional[columns], self.pool, self.stage
        )
        while not self.stage.is_over:
            local.step(self.search.cores + 1)
            if (self.stage.is_over or local.moves % _MOVES_BETWEEN == 0) and local.value > self.search.score:
                self.search.offer(part.whole_point(local.x)[: self.size])

    def elastic(self, x: Floats) -> Floats:
        return np.append(x, np.zeros(len(self.forest.site) - self.size))

    def first(self, start: Callable[[], Floats]) -> list[Floats]:
        try:
            x = start()
        except DeadEnd:
            return []
        self.search.offer(x[: self.size])
        return [x]

    def tighter_roots(self) -> Iterator[Root]:
        """The relaxation's, and last the same with the periods' bound. One core is left for the plans."""
        root = None
        for root in roots(self.model, self.forest, self.stage):
            yield root
        if root and not self.search.is_restricted:
            with ThreadPoolExecutor(max(self.search.cores - 1, 1)) as pool:
                bound = min(period_bounds(self.model, root, pool, self.stage, whole_jobs=False))
            yield replace(root, bound=bound if math.isfinite(bound) else root.bound)

    def next_root(self) -> Root | None:
        return next(self.roots, None)

    def improve(
        self,
        local: NeighbourhoodSearch,
        incumbents: Incumbents,
        root: Root,
        coming: Future[Root | None],
        aside: Executor,
    ) -> None:
        """Once the bounds are in, local search has their core too. When it stalls, dearer steps are tried."""
        search, is_last, has_whole_jobs, rivals = self.search, False, False, 0
        while not self.stage.is_over and local.stalls < self.patience():
            if not is_last and coming.done():
                if tighter := coming.result():
                    self.prove(tighter.bound)
                    root, local.share, coming = tighter, self.elastic(tighter.x), aside.submit(self.next_root)
                is_last = tighter is None
                continue
            if is_last and self.has_loads and not self.is_small and search.seconds_left < self.for_loads:
                incumbents.round_now()
                return
            incumbents.keep_up()
            if is_last and local.stalls >= 2 and not has_whole_jobs:
                has_whole_jobs = True
                self.prove_with_whole_jobs(root)
            elif has_whole_jobs and self.has_fleets and rivals < 2 * (local.stalls - 1):
                rivals += 1
                self.try_other_fleets(local, np.random.default_rng(rivals))
            else:
                local.step(search.cores + is_last)

    def patience(self) -> float:
        """The stalls after which the direct method takes over."""
        if self.is_small:
            return 2
        return 12 if self.search.x is None else math.inf

    def try_other_fleets(self, local: NeighbourhoodSearch, random: np.random.Generator) -> None:
        """A few dear trucks shape the whole plan, so no small move gets from one good fleet to another."""
        with suppress(DeadEnd):
            x = starts.guided(self.forest, local.share, self.stage, random)
            rival = NeighbourhoodSearch(local.search_space, local.matrix, x, local.share, self.pool, self.stage)
            while not (rival.stalls or self.stage.is_over):
                rival.step(self.search.cores + 1)
            if rival.value > local.value:
                local.start_from(rival.x)

    def prove_with_whole_jobs(self, root: Root) -> None:
        if self.search.is_restricted:
            return
        for bound in period_bounds(self.model, root, self.pool, self.stage, whole_jobs=True):
            if math.isfinite(bound):
                self.search.prove(bound)
            if self.stage.is_over:
                return
