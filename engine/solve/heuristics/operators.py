"""Neighbourhoods of a plan. A new way to improve one is a function here, and its name in OPERATORS."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from engine.model.variables import ONCE, Rank
from engine.solve.compiled import NONE
from engine.solve.forest import Forest
from engine.solve.heuristics.neighbourhood_search import SearchSpace, View
from engine.solve.matrix import Floats, Ints, Mask

_REACH = 4  # periods
_FEW_JOBS = 3  # a site with no more may move whole


@dataclass(eq=False)
class Harvest:
    """A plan as an operator sees it. `share` is how much the relaxation uses each column."""

    forest: Forest
    x: Floats
    share: Floats
    random: np.random.Generator

    @cached_property
    def working(self) -> Mask:
        return self.forest.is_job & (self.x > 0.5)

    @cached_property
    def harvests(self) -> Ints:
        return np.flatnonzero(self.working & (self.forest.shift != NONE)).astype(np.int32)

    def pick(self, weights: Floats, count: float) -> Mask:
        """Some of those with a weight, the heavier the likelier."""
        order = np.argsort(self.random.exponential(size=len(weights)) / np.maximum(weights, 1e-300))[: round(count)]
        return np.isin(np.arange(len(weights)), order) & (weights > 0)

    def idle_sites(self, jobs: Mask, count: float) -> Mask:
        """Among the sites of these jobs, and most likely those that the relaxation works."""
        f = self.forest
        liked = f.table(self.share * f.is_job).sum(axis=1).clip(0, 1)
        return self.pick((liked + 0.03) * (f.sites_of(jobs) & ~f.sites_of(self.working)), count)

    def in_shifts(self, shifts: Ints, busy: Mask, idle: float) -> Mask:
        """Any of these shifts may take any of the `busy` sites, or some idle ones. Chippers may follow."""
        f = self.forest
        jobs = np.isin(f.shift, shifts)
        sites = busy | self.idle_sites(jobs, idle)
        jobs |= f.is_job & (f.shift == NONE) & np.isin(f.period, shifts % f.periods)
        is_small = np.bincount(f.site[self.harvests], minlength=f.sites) <= _FEW_JOBS
        return jobs & f.on(sites) | self.working & f.on(sites & is_small)

    def trading(self, shifts: Ints, size: float) -> Mask:
        """The same with their own sites. Shifts of many machines count for several."""
        f = self.forest
        machines = np.bincount(f.shift[self.harvests], minlength=f.shift.max() + 1)[shifts]
        shifts = shifts[np.cumsum(machines) - machines < 9 * size]
        busy = f.sites_of(np.isin(f.shift, shifts) & self.working)
        return self.in_shifts(shifts, self.pick(busy.astype(float), 10 * size), 3 * size)

    def near(self, shift: int, reach: float) -> Floats:
        """A weight for each shift that is at work, which falls with its distance in periods."""
        f = self.forest
        weights = np.zeros(f.shift.max() + 1)
        weights[f.shift[f.shift != NONE]] = 0.1
        weights[f.shift[self.harvests]] = 1
        return weights / (1 + np.abs(np.arange(len(weights)) % f.periods - shift % f.periods) / reach) ** 2

    def any_shift(self) -> int:
        shifts = (
            self.forest.shift[self.harvests] if len(self.harvests) else self.forest.shift[self.forest.shift != NONE]
        )
        return int(self.random.choice(shifts))

    def hub(self, periods: Ints) -> Mask:
        f = self.forest
        return f.is_hub & f.matrix.whole & np.isin(f.period, periods)

    def some_periods(self, count: float) -> Ints:
        count = min(max(round(count), 1), self.forest.periods)
        first = np.clip(self.random.integers(1 - count, self.forest.periods), 0, self.forest.periods - count)
        return np.arange(first, first + count, dtype=np.int32)


def swap_sites(plan: Harvest, size: float) -> Mask:
    """A few shifts trade their sites."""
    first = plan.any_shift()
    others = np.flatnonzero(plan.pick(plan.near(first, 3), 2 * size))
    return plan.trading(np.append(first, others[others != first]), size)


def join_visits(plan: Harvest, size: float) -> Mask:
    """Shifts that share a site, which one of them could take whole."""
    f, jobs = plan.forest, plan.harvests
    shared = jobs[np.bincount(f.site[jobs])[f.site[jobs]] > 1]
    if not len(shared):
        return swap_sites(plan, size)
    shifts = f.shift[[plan.random.choice(shared)]]
    while len(shifts) < max(round(3 * size), 2):
        linked = np.setdiff1d(
            f.shift[jobs[np.isin(f.site[jobs], f.site[jobs[np.isin(f.shift[jobs], shifts)]])]], shifts
        )
        if not len(linked):
            weights = plan.near(shifts[0], 3)
            weights[shifts] = 0
            linked = np.flatnonzero(plan.pick(weights, 1)).astype(np.int32)
        if not len(linked):
            break
        shifts = np.append(shifts, plan.random.choice(linked))
    return plan.trading(shifts, size)


def replace_sites(plan: Harvest, size: float) -> Mask:
    """A site or two give up their shifts, for a choice among many idle ones."""
    f, jobs = plan.forest, plan.harvests
    if not len(jobs):
        return swap_sites(plan, size)
    visits = np.bincount(f.site[jobs], minlength=f.sites)
    busy = plan.pick((visits > 0) / np.maximum(visits, 1), 1)
    if visits[busy].sum() == 1:
        busy |= plan.pick((visits == 1) * 1.0, 1)
    shifts = np.unique(f.shift[jobs[busy[f.site[jobs]]]])
    if len(shifts) <= _FEW_JOBS:
        busy = f.sites_of(np.isin(f.shift, shifts) & plan.working)
    return plan.in_shifts(shifts, busy, max(24 * size / len(shifts), 1))


def replan_period(plan: Harvest, size: float) -> Mask:
    """A period or two, with their crews, trucks and orders."""
    f, periods = plan.forest, plan.some_periods(size)
    shifts = np.unique(f.shift[(f.shift != NONE) & np.isin(f.period, periods)])
    return plan.in_shifts(shifts, f.sites_of(np.isin(f.shift, shifts) & plan.working), 2 * size) | plan.hub(periods)


def rehire(plan: Harvest, size: float) -> Mask:
    """The crews, trucks and orders of several periods, and which of their jobs to keep."""
    periods = plan.some_periods(4 * size)
    return plan.hub(periods) | plan.working & np.isin(plan.forest.period, periods)


OPERATORS = swap_sites, join_visits, replace_sites, replan_period, rehire


def search_space(forest: Forest) -> SearchSpace:
    """What an operator frees is solved with its sites' leases, and with the quantities around it."""
    is_quantity, is_once = forest.model.is_a(Rank.QUANTITY, Rank.LOADS), forest.model.is_a(*ONCE)

    def columns(operator: Callable[[Harvest, float], Mask], view: View, size: float) -> Mask:
        free = operator(Harvest(forest, *view), size)
        return forest.around(view.x, free) & (free | is_once | is_quantity)

    def wider(operator: Callable[[Harvest, float], Mask], view: View, size: float) -> Mask:
        """With the quantities of nearby periods too, so that stock can make up for a truck or a crew less."""
        chosen = columns(operator, view, size)
        periods = np.unique(forest.period[chosen & ~is_quantity & ~is_once])
        near = np.isin(forest.period, periods[:, None] + np.arange(-_REACH, _REACH + 1))
        return chosen | near & forest.in_use(view.x) & is_quantity

    operators = [partial(columns, operator) for operator in OPERATORS]
    return SearchSpace([*operators, partial(wider, rehire), partial(wider, replan_period)], forest.in_use)
