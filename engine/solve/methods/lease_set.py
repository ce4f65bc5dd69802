"""The steps that close the gap of one lease set, cheapest first."""

import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import replace
from typing import Any

import numpy as np

from engine.model.variables import Rank
from engine.plan.plan import relative_gap
from engine.solve.bounds.dual import Dual
from engine.solve.bounds.lease_tree import Node
from engine.solve.heuristics.neighbourhood_search import NeighbourhoodSearch
from engine.solve.heuristics.neighbourhoods import search_space
from engine.solve.heuristics.repair import Style, repair
from engine.solve.highs import Interrupted, solve_mip
from engine.solve.matrix import Floats
from engine.solve.parameters import PARAMETERS
from engine.solve.search import Search
from engine.solve.submodel import Submodel

_FIRST_RESERVE = 0.0015
_WIDE_GAP = 0.01
_SMALL_COLUMNS = 5000  # below this, work on the whole horizon at once is affordable
_FEW_WHOLE = 400  # numbers, which the direct method closes sooner than a patient search
_AT_ONCE = 3  # moves: fixed, so that the plan does not depend on the number of cores
_MOVES_A_TURN, _STALLS = 60, 8
_BRIEF: dict[str, Any] = {"mip_max_nodes": 300, "mip_rel_gap": 0.0, "mip_pscost_minreliable": 1}

FirstBound = tuple[Dual, Iterator[float]]


def first_bound(model: Submodel, pool: Executor, search: Search, allowance: float, nodes: int = 1) -> FirstBound:
    """Start a lease set's periods at the relaxation's duals."""
    dual = Dual(model, pool, search)
    return dual, dual.tighten(nodes=nodes, slack=allowance / 10)


class LeaseSet:
    """One lease set's bound and best point. Results are taken in a fixed order, whichever thread ends first."""

    def __init__(self, node: Node, model: Submodel, search: Search, pool: Executor, prove: Callable[[], None]) -> None:
        self.node, self.model, self.search, self.pool, self.prove = node, model, search, pool, prove
        self.elastic = model.elastic()
        self.allowance = max(search.options.gap, PARAMETERS.quick_gap * search.is_hurried) * max(abs(node.bound), 1)
        self.reserve = _FIRST_RESERVE
        self.best: Floats | None = None
        self.value = -math.inf

    def steps(self, begun: Future[FirstBound] | None = None) -> Iterator[None]:
        """`begun` is this set's first bound, where that was started earlier."""
        is_small = len(self.model.origin) < _SMALL_COLUMNS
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
        first = [self.start_repair(styles.pop(0), narrow)] if self.search.x is None or self.search.is_hurried else []
        nodes = 30 if first and not self.search.is_hurried else 1
        self.dual, bounds = (
            begun.result() if begun else first_bound(self.model, self.pool, self.search, self.allowance, nodes)
        )
        self.finish(first, bounds)
        yield
        self.finish([self.start_repair(style, narrow if style is quick else None) for style in styles[:2]])
        yield
        self.finish(
            [self.start_repair(style) for style in styles[2:]], self.dual.tighten(nodes=1000, slack=self.allowance / 50)
        )
        yield
        yield from self.close_in(careful if is_small else None)

    def close_in(self, style: Style | None) -> Iterator[None]:
        """Bundle steps and local search take turns, each for as long as it pays. With a `style`, `restructure` too."""
        local, is_falling = None, True
        is_hard = np.count_nonzero(self.model.matrix.whole) > _FEW_WHOLE
        while True:
            if is_falling:
                before = self.node.bound
                for _ in range(2):
                    self.finish([], self.dual.tighten(nodes=1000, slack=self.allowance / 50, step=True))
                is_falling = self.is_progress(before - self.node.bound)
                yield
            # The whole horizon takes long and closes little, so a wide gap goes to local search first.
            is_wide = self.best is not None and relative_gap(self.value, self.node.bound) > _WIDE_GAP
            if style and (not is_wide or (local and local.stalls)):
                self.restructure(style)
                style = None
                yield
            if self.best is not None and not (local and local.stalls >= (_STALLS if is_wide and is_hard else 1)):
                local = self.search_near(self.best, local)
                yield
            elif not is_falling and not style:
                return

    def search_near(self, x: Floats, local: NeighbourhoodSearch | None) -> NeighbourhoodSearch:
        m = self.elastic.matrix
        if local is None:
            relaxed = np.append(self.dual.relaxed, np.zeros(len(x) - len(self.dual.relaxed)))
            local = NeighbourhoodSearch(search_space(self.elastic), m, x, relaxed, self.pool, self.search)
        elif self.value > local.value + 1e-9 * abs(self.value):
            local.start_from(x)
        until, stalls = local.moves + _MOVES_A_TURN, local.stalls
        while local.moves < until and local.stalls == stalls:
            local.step(_AT_ONCE)
            if self.search.is_over:
                raise Interrupted
            if local.value > self.value:
                self.keep(local.x)
        return local

    def restructure(self, style: Style) -> None:
        """Take the crews, tiers and steps of the best plan with fractional loads, and round the rest again.

        That program's bound holds for whole loads too.
        """
        size = len(self.model.origin)
        start = None if self.best is None or self.best[size:].any() else self.best[:size]
        m = replace(self.model.matrix, whole=self.model.matrix.whole & ~self.model.is_a(Rank.LOADS))
        outcome = solve_mip(m, start=start, clock=self.search, mip_abs_gap=self.allowance / 5, **_BRIEF)
        self.finish([], [outcome.bound] if math.isfinite(outcome.bound) else [])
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

    def start_repair(self, style: Style, model: Submodel | None = None) -> Future[Floats | None]:
        return self.pool.submit(repair, model or self.elastic, style._replace(reserve=self.reserve), self.search)

    def finish(self, repairs: list[Future[Floats | None]], bounds: Iterable[float] = ()) -> None:
        over_budget = []
        for future in repairs:
            if (x := future.result()) is not None:
                over_budget.append(x[len(self.model.origin) :].any())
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
        self.search.offer(self.model.whole_point(x))
