"""A tighter bound than the master's: the hub with its whole trucks, trains, tiers and roads, and the forest as cuts.

Any prices of the master give a Benders cut, which limits what the sites can gain for the wood and hours that the hub
asks of them.
"""

from dataclasses import replace

import numpy as np

from engine.solve.bounds.master import Master
from engine.solve.matrix import Floats, Matrix


def with_cuts(master: Master, all_prices: list[Floats]) -> Matrix:
    """The first prices are in the objective. A last column is how far the other cuts lower it."""
    hub, linked = master.hub.matrix, master.matrix
    is_link = np.arange(len(linked.row_lower)) >= len(hub.row_lower)
    (gain, offset), *others = (linked.priced(prices * is_link) for prices in all_prices)
    m = replace(hub, gain=gain, offset=offset).with_columns(-np.ones(1), np.zeros(1), np.full(1, np.inf))
    for other, constant in others:
        m = m.with_row(np.append(gain - other, -1) / hub.unit, (constant - offset) / hub.unit)
    return m
