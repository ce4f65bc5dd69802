"""Neighbourhoods of a plan whose leases are settled. Whole loads are hard on HiGHS, so each frees only a few dozen."""

from collections.abc import Callable
from functools import partial

import numpy as np

from engine.model.variables import Rank
from engine.solve.heuristics.neighbourhood_search import SearchSpace, View
from engine.solve.matrix import Floats, Mask
from engine.solve.submodel import Submodel

_FREED = 40  # whole numbers, at a size of 1
_REACH = 1.5  # periods
_PLACES, _CARGO = slice(2), slice(2, 3)
_STEPS = 12  # from row to row

Order = Callable[[Submodel, View, Mask], Floats]  # lowest for the columns to free first, among those that are open


def search_space(model: Submodel) -> SearchSpace:
    orders: list[Order] = [_by_period, _by_rows]
    if model.is_a(Rank.LOADS).any():
        orders += [partial(_by_end, _CARGO), partial(_by_end, _PLACES)]
    return SearchSpace([partial(_columns, model, order) for order in orders], lambda x: np.ones(len(x), bool))


def _columns(model: Submodel, order: Order, view: View, size: float) -> Mask:
    """The quantities of their periods and the next on either side move too."""
    whole, loads = model.matrix.whole, model.is_a(Rank.LOADS)
    is_open = (model.lane < 0) | np.isin(model.lane, model.lane[(view.x > 1e-7) | (view.share > 1e-7)])
    turn = np.where(whole & is_open, order(model, view, is_open), np.inf)
    free = np.zeros(len(turn), bool)
    free[np.argsort(turn, kind="stable")[: round(_FREED * size)]] = True
    free &= turn < np.inf
    has_no_load = np.isin(model.flow, model.flow[loads & ~free & (view.x < 0.5)])
    near = model.in_periods(*np.unique([model.period[free] + step for step in (-1, 0, 1)]))
    columns: Mask = free | ~whole & is_open & ~has_no_load & near
    return columns


def _by_period(model: Submodel, view: View, _: Mask) -> Floats:
    """Nearest to a moment in the horizon."""
    moment = view.random.uniform(-0.5, model.period.max() + 0.5)
    distance: Floats = np.abs(model.period - moment) + view.random.random(len(view.x)) / 100
    return distance


def _by_end(columns: slice, model: Submodel, view: View, is_open: Mask) -> Floats:
    """The loads of one cargo or place after another, in a few periods."""
    draws = view.random.permutation(model.ends.max() + 1)[model.ends[model.lane, columns]].min(axis=1)
    distance = _by_period(model, view, is_open)
    return np.where((model.lane < 0) | (distance > _REACH), np.inf, draws + distance / _REACH)


def _by_rows(model: Submodel, view: View, is_open: Mask) -> Floats:
    """Nearest to one whole number, through rows of random length. A row of many columns tends to be longer."""
    m, random = model.matrix, view.random
    entries = is_open[m.columns] & ~model.is_elastic[m.rows]
    rows, columns, count = m.rows[entries], m.columns[entries], len(m.row_lower)
    length = random.exponential(size=count) * np.log2(np.maximum(np.bincount(rows, minlength=count), 2))
    distance = np.full(len(view.x), np.inf)
    distance[np.argmax(random.random(len(view.x)) + m.whole * (1 + (view.x > 0.5)))] = 0
    for _ in range(_STEPS):
        reached = np.full(count, np.inf)
        np.minimum.at(reached, rows, distance[columns])
        np.minimum.at(distance, columns, (reached + length)[rows])
    return distance
