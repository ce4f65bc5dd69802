"""Column generation, for a relaxation too large to solve whole. Most jobs and lanes are never used."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.solve.bounds.root import Root, solve_root
from engine.solve.compiled import NONE
from engine.solve.forest import Forest
from engine.solve.highs import Clock, Interrupted, NumericalError, Relaxation
from engine.solve.kernel import even_shares, kernel
from engine.solve.matrix import Floats
from engine.solve.submodel import Submodel

_SLOW = 60_000  # columns
_FIRST_SAMPLE = 40_000
_SITES_AT_ONCE = 25
_ROUNDS = 5
_USABLE, _CLOSE = 0.05, 0.001  # of the bound


def roots(model: Submodel, forest: Forest, clock: Clock) -> Iterator[Root]:
    """Ever closer ones. A sample of the jobs gives prices, and each site's best answer to them joins the sample."""
    size, nothing = len(model.rank), np.zeros(len(forest.site))
    if size > _SLOW:
        columns = kernel(forest, even_shares(forest), 7)
        if np.count_nonzero(columns) > _FIRST_SAMPLE:
            columns = kernel(forest, even_shares(forest), 3)
        for number in range(_ROUNDS):
            sample = forest.model.part(columns, nothing)
            if (found := solve_root(sample, clock)) is None:
                break
            prices = np.zeros(len(model.row_period))
            prices[forest.model.rows_kept(columns, nothing)] = found.prices
            wanted, prices = _by_site(forest, prices, clock)
            bound = model.matrix.bound_at(prices)
            apart = (bound - found.bound) / max(abs(bound), 1)
            if apart < _USABLE or number:
                yield Root(sample.whole_point(found.x)[:size], prices, bound)
            if apart < _CLOSE or number == _ROUNDS - 1:
                return
            columns |= wanted > 1e-9
            jobs = forest.is_job & columns
            columns |= forest.with_hours(jobs) | forest.wood(forest.table(jobs) > 0)
    if found := solve_root(model, clock):
        yield found


def _by_site(forest: Forest, prices: Floats, clock: Clock) -> tuple[Floats, Floats]:
    """With the shared rows priced, each site is a small program. Gives their points, and prices for all rows."""
    m = forest.matrix
    site, other = np.full(len(prices), NONE), np.full(len(prices), forest.sites)
    np.maximum.at(site, m.rows, forest.site[m.columns])
    np.minimum.at(other, m.rows, forest.site[m.columns])
    site[site != other] = NONE
    prices, x, nothing = np.where(site == NONE, prices, 0), np.zeros(len(m.gain)), np.zeros(len(m.gain))
    priced = replace(m, gain=m.priced(prices)[0])
    for first in range(0, forest.sites, _SITES_AT_ONCE):
        if clock.is_over:
            raise Interrupted
        columns, rows = ((first <= of) & (of < first + _SITES_AT_ONCE) for of in (forest.site, site))
        lp = Relaxation(priced.part(columns, rows, nothing), solver="simplex")
        if lp.solve() == -np.inf:
            raise NumericalError
        x[columns], prices[rows] = lp.point(), lp.prices()[0]
    return x, m.valid(prices)
