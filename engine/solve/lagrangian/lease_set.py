"""The steps that close the gap of one lease set, cheapest first."""

import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import replace

import numpy as np

from engine.model.ranks import Rank
from engine.plan.plan import relative_gap
from engine.solve.highs import Interrupted
from engine.solve.lagrangian.dual import Dual
from engine.solve.lagrangian.layout import Layout
from engine.solve.lagrangian.neighbourhoods import improve, restructure
from engine.solve.lagrangian.repair import Style, repair
from engine.solve.lagrangian.tree import Node
from engine.solve.matrix import Floats
from engine.solve.search import Search

_FIRST_RESERVE = 0.0015
_WIDE_GAP = 0.02
_SMALL_COLUMNS = 5000  # below this, work on the whole horizon at once is affordable

FirstBound = tuple[Dual, Iterator[float]]


def first_bound(layout: Layout, pool: Executor, search: Search, allowance: float, nodes: int = 1) -> FirstBound:
    """Start a lease set's periods at the relaxation's duals."""
    dual = Dual(layout, pool, search)
    return dual, dual.tighten(nodes=nodes, slack=allowance / 10)


class LeaseSet:
    """One lease set's bound and best point. Results are taken in a fixed order, whichever thread ends first."""

    def __init__(self, node: Node, layout: Layout, search: Search, pool: Executor, prove: Callable[[], None]) -> None:
        self.node, self.layout, self.search, self.pool, self.prove = node, layout, search, pool, prove
        self.elastic = layout.elastic()
        self.allowance = search.options.gap * max(abs(node.bound), 1)
        self.reserve = _FIRST_RESERVE
        self.best: Floats | None = None
        self.value = -math.inf

    def steps(self, begun: Future[FirstBound] | None = None) -> Iterator[None]:
        """`begun` is this set's first bound, where that was started earlier."""
        is_small = len(self.layout.origin) < _SMALL_COLUMNS
        quick = Style(backwards=True, machines_first=is_small, negligible=0.3 * self.allowance, reserve=0)
        careful = quick._replace(negligible=0)
        styles = [
            quick,
            careful._replace(backwards=False, machines_first=not is_small),
            careful._replace(backwards=False),
            careful._replace(machines_first=not is_small),
        ]

        # With a plan in hand the bound alone may close this set, so it comes first and has every core.
        narrow = None if is_small or self.node.point is None else self.elastic.narrowed(self.node.point)
        first = [self.start_repair(styles.pop(0), narrow)] if self.search.x is None else []
        nodes = 30 if first else 1
        self.dual, bounds = (
            begun.result() if begun else first_bound(self.layout, self.pool, self.search, self.allowance, nodes)
        )
        self.finish(first, bounds)
        yield
        self.finish([self.start_repair(style, narrow if style is quick else None) for style in styles[:2]])
        yield
        self.finish(
            [self.start_repair(style) for style in styles[2:]], self.dual.tighten(nodes=1000, slack=self.allowance / 50)
        )
        yield
        # The whole horizon takes long and closes little, so a wide gap goes to the single periods first.
        is_wide = self.search.x is not None and relative_gap(self.search.score, self.node.bound) > _WIDE_GAP
        if is_small and not is_wide:
            self.restructure(careful)
            yield
        for span in (1, 2):
            while self.best is not None and span <= len(self.layout.periods):
                before = self.value
                for x in improve(
                    self.elastic, self.best, self.dual.relaxed, span, self.allowance / 20, self.pool, self.search
                ):
                    self.keep(x)
                yield
                if not self.is_progress(self.value - before):
                    break
            while True:
                before = self.node.bound
                for _ in range(3):
                    self.finish([], self.dual.tighten(nodes=1000, slack=self.allowance / 50, step=True))
                yield
                if not self.is_progress(before - self.node.bound):
                    break
            if is_small and is_wide and span == 1:
                self.restructure(careful)
                yield

    def restructure(self, style: Style) -> None:
        """Take the crews, tiers and steps of the best plan with fractional loads, and round the rest again."""
        size = len(self.layout.origin)
        start = None if self.best is None or self.best[size:].any() else self.best[:size]
        outcome = restructure(self.layout, start, self.allowance / 5, self.search)
        self.finish([], [outcome.bound] * math.isfinite(outcome.bound))
        if outcome.x is not None and self.search.is_open(self.node.bound):
            x = np.concatenate([outcome.x.round(), np.zeros(len(self.elastic.rank) - size)])
            kept = self.elastic.matrix.whole & ~self.elastic.is_a(Rank.HIRE, Rank.FLEET, Rank.LOADS)
            both = (
                self.elastic.matrix.fixed(kept, x),
                self.elastic.matrix.fixed(kept | self.elastic.is_a(Rank.HIRE), x),
            )
            self.finish([self.start_repair(style, replace(self.elastic, matrix=matrix)) for matrix in both])

    def is_progress(self, gain: float) -> bool:
        """Whether a step closed enough of what is left to be worth another of its kind."""
        return gain > 0.05 * max(self.node.bound - max(self.value, self.search.score) - self.allowance, 1e-9)

    def start_repair(self, style: Style, layout: Layout | None = None) -> Future[Floats | None]:
        return self.pool.submit(repair, layout or self.elastic, style._replace(reserve=self.reserve), self.search)

    def finish(self, repairs: list[Future[Floats | None]], bounds: Iterable[float] = ()) -> None:
        over_budget = []
        for future in repairs:
            if (x := future.result()) is not None:
                over_budget.append(x[len(self.layout.origin) :].any())
                self.keep(x)
        if over_budget:
            self.reserve *= 3 if all(over_budget) else 0.7
        for bound in bounds:
            self.end_if_proven()
            self.node.bound = min(self.node.bound, bound)
            self.prove()

    def end_if_proven(self) -> None:
        """The proof cuts the threads short at no fixed moment, so what they found must not change the result."""
        if self.search.is_proven:
            raise Interrupted

    def keep(self, x: Floats) -> None:
        self.end_if_proven()
        if (value := self.elastic.matrix.value(x)) > self.value:
            self.best, self.value = x, value
            self.dual.add_plan(x)
        self.search.offer(self.layout.whole_point(x))
