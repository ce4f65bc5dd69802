"""The few columns that a first plan is made from."""

import numpy as np

from engine.solve.compiled import NONE
from engine.solve.forest import Forest
from engine.solve.matrix import Floats, Ints, Mask

_USED = 0.05  # of the most that a site has in any period


def even_shares(forest: Forest) -> Floats:
    """In place of a relaxation: every site is leased, and spread about evenly over its jobs."""
    jobs = np.bincount(forest.site[forest.shift != NONE], minlength=forest.sites)[forest.site]
    about = 1 + np.random.default_rng(0).random(len(jobs)) / 5
    return np.where(forest.is_job, about / np.maximum(jobs, 1), forest.is_lease)


def kernel(forest: Forest, x: Floats, each: float) -> Mask:
    """About `each` jobs for every site that `x` uses and for every shift, drawn by their shares in `x`."""
    share = np.where(forest.is_job, x, 0)
    leased = np.where(forest.is_hub, 0, x[forest.model.lease])
    jobs = share > 0.3
    harvests = forest.shift != NONE
    jobs |= _draw(share * harvests, forest.site, forest.period, each * np.minimum(3 * leased, 1))
    jobs |= _draw(share * harvests, forest.shift, forest.site, np.full(len(x), each))
    jobs |= forest.is_job & ~harvests & (forest.table(jobs) > 0)[forest.site, forest.period]
    return around(forest, x, jobs)


def around(forest: Forest, x: Floats, jobs: Mask) -> Mask:
    """The hub, these jobs, and their wood for as long as `x` keeps it."""
    m, needed = forest.matrix, forest.model.needed()
    jobs = jobs | forest.is_job & needed
    worked = forest.table(jobs) > 0
    in_use = forest.table(x * forest.is_wood)
    in_use = in_use > _USED * in_use.max(axis=1, keepdims=True)
    alive = worked | in_use & (np.cumsum(worked, axis=1) > 0)
    alive[:, 1:] |= worked[:, :-1]
    alive[forest.sites_of(needed & forest.is_wood)] = True
    leases = forest.is_lease & (forest.on(alive.any(axis=1)) | (m.lower > 0))
    return forest.is_hub | leases | forest.with_hours(jobs) | forest.wood(alive)


def _draw(share: Floats, group: Ints, order: Ints, count: Floats) -> Mask:
    """Systematic sampling. Where a group's shares are thin and even, its largest would all fall in the same periods."""
    columns = np.flatnonzero(share > 0)
    columns = columns[np.lexsort((order[columns], group[columns]))]
    total = np.bincount(group[columns], share[columns])[group[columns]]
    chance = np.minimum(count[columns] * np.maximum(total, 1) * share[columns] / total, 1) * np.minimum(total / 0.1, 1)
    drawn = np.zeros(len(share), bool)
    drawn[columns] = np.diff(np.floor(np.cumsum(chance) + 0.5 + 1e-9), prepend=0) > 0
    return drawn
