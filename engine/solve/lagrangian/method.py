"""The order of work: always on the lease set that holds the bound up, and always the cheapest step not yet tried."""

import math
import os
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from engine.solve import direct
from engine.solve.highs import Interrupted, NumericalError
from engine.solve.lagrangian.dual import Dual
from engine.solve.lagrangian.layout import Layout
from engine.solve.lagrangian.neighbourhoods import improve
from engine.solve.lagrangian.repair import repair
from engine.solve.lagrangian.tree import Node, Tree
from engine.solve.matrix import Floats
from engine.solve.search import Search

def log(s,*a):
    if os.environ.get("V"): print(f"{s.seconds:6.2f} {s.score:.0f} {s.bound:.0f} {(s.bound/s.score-1)*100:.3f}",*a,flush=True)

def run(search: Search) -> None:
    search.method = "lagrangian"
    layout = Layout.of(search.compiled, search.scenario.periods)
    with ThreadPoolExecutor(os.cpu_count()) as pool, suppress(Interrupted, NumericalError):
        _Schedule(search, layout, pool).run()
    log(search,'end')
    direct.run(search)


class _Schedule:
    def __init__(self, search: Search, layout: Layout, pool: Executor) -> None:
        self.search, self.layout, self.pool = search, layout, pool
        self.tree = Tree(layout, self.should_stop, search.prove)

    def should_stop(self) -> bool:
        return self.search.is_over

    def run(self) -> None:
        work: dict[Node, Iterator[None]] = {}
        while not self.search.is_over and (node := self.tree.next_set(self.search.is_open)):
            if node not in work:
                work[node] = self.steps(node)
                log(self.search,'set',np.flatnonzero(node.lower),node.bound,self.tree._solves)
            if next(work[node], StopIteration):
                return
            log(self.search,np.flatnonzero(node.lower),round(node.bound))

    def steps(self, node: Node) -> Iterator[None]:
        search = self.search
        layout = self.layout.under(node.lower, node.upper)
        elastic = layout.elastic()
        allowance = search.options.gap * max(abs(node.bound), 1)
        best: Floats | None = None

        def keep(x: Floats | None) -> None:
            nonlocal best
            if x is not None:
                search.offer(layout.whole_point(x))
                log(search,'  keep',round(elastic.matrix.value(x)),round(layout.matrix.value(x[:len(layout.origin)])))
                if best is None or elastic.matrix.value(x) > elastic.matrix.value(best):
                    best = x
                    dual.add_plan(x)

        def lower(bounds: Iterator[float]) -> None:
            for bound in bounds:
                node.bound = min(node.bound, bound)
                search.prove(self.tree.bound)

        first = self.pool.submit(repair, layout, allowance, True, self.should_stop) if search.x is None else None
        dual = Dual(layout, self.pool, self.should_stop)
        bounds = dual.tighten(nodes=1, slack=allowance / 20, step=False)
        if first:
            keep(first.result())
        lower(bounds)
        yield
        if not first:
            keep(repair(layout, allowance, True, self.should_stop))
            yield
        second = self.pool.submit(repair, layout, 0, False, self.should_stop)
        bounds = dual.tighten(nodes=500, slack=allowance / 20, step=False)
        keep(second.result())
        lower(bounds)
        yield
        for span in (1,1,2):
            if best is not None:
                for x in improve(elastic, best, dual.relaxed, span, allowance / 20, self.pool, self.should_stop):
                    keep(x)
                yield
            for _ in range(4):
                lower(dual.tighten(nodes=500, slack=allowance / 20, step=True))
                yield
        lower(dual.tighten(nodes=500, slack=allowance / 20, step=False, whole_loads=True))
        yield
