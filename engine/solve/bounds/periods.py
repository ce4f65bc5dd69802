"""A tighter bound than the relaxation's: only what ties the periods together is priced."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from engine.model.variables import ONCE
from engine.solve.bounds.dual import Dual
from engine.solve.bounds.root import Root
from engine.solve.highs import Clock
from engine.solve.submodel import SHARED, Submodel


def period_bounds(model: Submodel, root: Root, pool: Executor, clock: Clock, *, whole_jobs: bool) -> Iterator[float]:
    """The rows that tie a job to its lease are priced too, so the bound holds for every lease set at once.

    Most of what it gains comes from whole trucks, crews and tiers. Whole jobs take several times as long.
    """
    m = model.matrix
    links = m.rows_of(model.is_a(*ONCE)) & (model.row_period != SHARED)
    gain, offset = m.priced(root.prices * links)
    priced = replace(m, gain=gain, offset=offset, whole=m.whole & (whole_jobs | (model.lease < 0)))
    unlinked = priced.part(np.ones(len(gain), bool), ~links, np.zeros(len(gain)))
    model = replace(model, matrix=unlinked, row_period=model.row_period[~links])
    dual = Dual(model, pool, clock, (root.x, root.prices[~links]))
    return dual.tighten(nodes=300 if whole_jobs else 50, slack=3e-4 * abs(root.bound))
