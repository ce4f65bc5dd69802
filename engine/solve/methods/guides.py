"""Guides for the crews' lists: the master's point, with more and more of the hub's whole numbers settled."""

import math

import numpy as np

from engine.model.variables import Rank
from engine.plan.tables import Figures
from engine.solve.bounds.master import Master
from engine.solve.matrix import Floats, Ints
from engine.solve.parameters import PARAMETERS
from engine.solve.points import whole_numbers_of
from engine.solve.stands import Guide

_WHOLE = 0.01
_BOTH_WAYS = 4  # of the largest choices


def with_whole_builds(master: Master) -> Guide:
    """Roads and open places are rounded, the nearest to whole first. The most doubtful are tried both ways."""
    columns = np.flatnonzero(master.hub.rank == Rank.BUILD).astype(np.int32)
    while (distance := np.abs(master.x[columns] - master.x[columns].round())).max(initial=0) > _WHOLE:
        is_open = distance > _WHOLE
        left = columns[is_open][np.argsort(distance[is_open])]
        if master.is_large:
            _value_with(master, left, master.x[left].round())
        elif len(left) > _BOTH_WAYS:
            batch = left[: math.ceil((len(left) - _BOTH_WAYS) / 2)]
            _value_with(master, batch, master.x[batch].round())
        else:
            without, built = (_value_with(master, left[:1], np.array([way])) for way in (0.0, 1.0))
            if without > built:
                _value_with(master, left[:1], np.zeros(1))
    return master.guide()


def like(master: Master, plan: Figures, *ranks: Rank) -> Guide:
    """With a plan's own trucks, trains or the like, so that the next lists suit them."""
    columns = np.flatnonzero(np.isin(master.hub.rank, ranks)).astype(np.int32)
    _value_with(master, columns, whole_numbers_of(plan, master.hub, master.stands.chain)[columns])
    return master.guide()


def _value_with(master: Master, columns: Ints, values: Floats) -> float:
    master.limit(columns, values, values)
    for _ in master.rounds(PARAMETERS.close_gap, 2 if master.is_large else 8):
        pass
    return master.value
