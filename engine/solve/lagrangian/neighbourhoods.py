"""Better plans near a plan: a few of its whole numbers are set free at a time, and HiGHS solves the small MIP."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor

import numpy as np

from engine.solve import highs
from engine.solve.lagrangian.layout import Layout
from engine.solve.matrix import Floats, Mask

_AT_ONCE = 4  # fixed, so that the plan does not depend on the number of cores
K=dict(nodes=30)


def improve(
    layout: Layout, x: Floats, relaxed: Floats, span: int, slack: float, pool: Executor, should_stop: Callable[[], bool]
) -> Iterator[Floats]:
    """Free each run of `span` periods in turn, and yield every better point. `layout` may be elastic."""
    m, periods = layout.matrix, layout.periods
    horizon = highs.Relaxation(m, should_stop)
    whole = np.flatnonzero(m.whole).astype(np.int32)

    def value_of(point: Floats) -> float:
        horizon.limit(whole, np.round(point[whole]), np.round(point[whole]))
        return horizon.solve()

    def search(free: Mask, columns: Mask, point: Floats) -> Floats | None:
        if should_stop():
            return None
        part = m.part(columns, m.rows_of(columns), point)
        found = highs.solve_mip(
            part, threads=1, start=point[columns], should_stop=lambda _: should_stop(),
            mip_max_nodes=K["nodes"], mip_rel_gap=0.0, mip_abs_gap=slack / len(periods), mip_allow_restart=False, mip_pscost_minreliable=1,
        ).x  # fmt: skip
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
            searches.append((free, pool.submit(search, free, (free | near) & lanes, x)))
        for free, future in searches:
            found = future.result()
            if found is not None and (merged := value_of(np.where(free, found, x))) > value + 1e-9 * abs(value):
                value, x = merged, horizon.point()
                yield x
