"""Neighbourhoods of a plan whose leases are settled. Whole loads are hard on HiGHS, so each frees only a few dozen."""

from collections.abc import Callable
from functools import partial

import numpy as np

from engine.model.ranks import Rank
from engine.solve.lagrangian.neighbourhood_search import Ground, View
from engine.solve.lagrangian.submodel import Layout
from engine.solve.matrix import Floats, Mask

_FREED = 40  # whole numbers, at a size of 1
_REACH = 1.5  # periods
_PLACES, _CARGO = slice(2), slice(2, 3)
_STEPS = 12  # from row to row

Order = Callable[[Layout, View, Mask], Floats]  # lowest for the columns to free first, among those that are open


def ground(layout: Layout) -> Ground:
    orders: list[Order] = [_by_period, _by_rows]
    if layout.is_a(Rank.LOADS).any():
        orders += [partial(_by_end, _CARGO), partial(_by_end, _PLACES)]
    return Ground([partial(_columns, layout, order) for order in orders], lambda x: np.ones(len(x), bool))


def _columns(layout: Layout, order: Order, view: View, size: float) -> Mask:
    """The quantities of their periods and the next on either side move too."""
    whole, loads = layout.matrix.whole, layout.is_a(Rank.LOADS)
    is_open = (layout.lane < 0) | np.isin(layout.lane, layout.lane[(view.x > 1e-7) | (view.share > 1e-7)])
    turn = np.where(whole & is_open, order(layout, view, is_open), np.inf)
    free = np.zeros(len(turn), bool)
    free[np.argsort(turn, kind="stable")[: round(_FREED * size)]] = True
    free &= turn < np.inf
    has_no_load = np.isin(layout.flow, layout.flow[loads & ~free & (view.x < 0.5)])
    near = layout.in_periods(*np.unique([layout.period[free] + step for step in (-1, 0, 1)]))
    columns: Mask = free | ~whole & is_open & ~has_no_load & near
    return columns


def _by_period(layout: Layout, view: View, _: Mask) -> Floats:
    """Nearest to a moment in the horizon."""
    moment = view.random.uniform(-0.5, layout.period.max() + 0.5)
    distance: Floats = np.abs(layout.period - moment) + view.random.random(len(view.x)) / 100
    return distance


def _by_end(columns: slice, layout: Layout, view: View, is_open: Mask) -> Floats:
    """The loads of one cargo or place after another, in a few periods."""
    draws = view.random.permutation(layout.ends.max() + 1)[layout.ends[layout.lane, columns]].min(axis=1)
    distance = _by_period(layout, view, is_open)
    return np.where((layout.lane < 0) | (distance > _REACH), np.inf, draws + distance / _REACH)


def _by_rows(layout: Layout, view: View, is_open: Mask) -> Floats:
    """Nearest to one whole number, through rows of random length. A row of many columns tends to be longer."""
    m, random = layout.matrix, view.random
    entries = is_open[m.columns] & ~layout.is_budget[m.rows]
    rows, columns, count = m.rows[entries], m.columns[entries], len(m.row_lower)
    length = random.exponential(size=count) * np.log2(np.maximum(np.bincount(rows, minlength=count), 2))
    distance = np.full(len(view.x), np.inf)
    distance[np.argmax(random.random(len(view.x)) + m.whole * (1 + (view.x > 0.5)))] = 0
    for _ in range(_STEPS):
        reached = np.full(count, np.inf)
        np.minimum.at(reached, rows, distance[columns])
        np.minimum.at(distance, columns, (reached + length)[rows])
    return distance
