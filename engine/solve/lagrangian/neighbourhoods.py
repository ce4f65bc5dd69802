"""Better plans near a plan: a few of its whole numbers are set free at a time, and HiGHS solves the small MIP."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from engine.model.ranks import Rank
from engine.solve import highs
from engine.solve.highs import Clock
from engine.solve.lagrangian.layout import Layout
from engine.solve.matrix import Floats, Mask

_AT_ONCE = 4  # fixed, so that the plan does not depend on the number of cores
_NODES = 30  # a limit on nodes, unlike one on time, gives the same plan on every run
_BRIEF: dict[str, Any] = {
    "threads": 1,
    "mip_max_nodes": _NODES,
    "mip_rel_gap": 0.0,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
}


def improve(
    layout: Layout, x: Floats, relaxed: Floats, span: int, slack: float, pool: Executor, clock: Clock
) -> Iterator[Floats]:
    """Free each run of `span` periods in turn, and yield every better point. `layout` may be elastic."""
    m, periods = layout.matrix, layout.periods
    horizon = highs.Relaxation(m, clock)
    whole = np.flatnonzero(m.whole).astype(np.int32)

    def value_of(point: Floats) -> float:
        horizon.limit(whole, np.round(point[whole]), np.round(point[whole]))
        return horizon.solve()

    def search(columns: Mask, point: Floats) -> Floats | None:
        if clock.is_over:
            return None
        part = m.part(columns, m.rows_of(columns), point)
        options: dict[str, Any] = _BRIEF | {"mip_abs_gap": slack / len(periods)}
        found = highs.solve_mip(part, start=point[columns], clock=clock, **options).x
        if found is None:
            return None
        point = point.copy()
        point[columns] = found
        return point

    if (value := value_of(x)) == -math.inf:
        return
    x = horizon.point()
    runs = [periods[first : first + span] for first in range(len(periods) - span + 1)]
    runs = runs[::2] + runs[1::2]
    for first in range(0, len(runs), _AT_ONCE):
        lanes = layout.on_lanes_of(x, relaxed)
        searches = []
        for run in runs[first : first + _AT_ONCE]:
            free = layout.in_periods(*run)
            near = layout.in_periods(run[0] - 1, run[-1] + 1) & ~m.whole
            searches.append((free, pool.submit(search, (free | near) & lanes, x)))
        for free, future in searches:
            found = future.result()
            if found is not None and (merged := value_of(np.where(free, found, x))) > value + 1e-9 * abs(value):
                value, x = merged, horizon.point()
                yield x


def restructure(layout: Layout, start: Floats | None, slack: float, clock: Clock) -> highs.Outcome:
    """Free every period at once, but with fractional loads. Its bound holds for whole loads too."""
    m = replace(layout.matrix, whole=layout.matrix.whole & ~layout.is_a(Rank.LOADS))
    options: dict[str, Any] = _BRIEF | {"mip_max_nodes": 10 * _NODES, "mip_abs_gap": slack, "mip_allow_restart": True}
    return highs.solve_mip(m, start=start, clock=clock, **options)
