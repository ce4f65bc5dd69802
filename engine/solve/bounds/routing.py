"""The best use of a m³ at each roadside in each period, at given prices: sell, keep, downgrade or discard."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.solve.matrix import Floats, Ints
from engine.solve.stands import Stands

KEEP, LEAVE = -1, -2  # beside the numbers of the markets


class Step(NamedTuple):
    """What some lots do in period `t`, each as the kind of `wood` that it has become."""

    t: int
    lots: Ints
    wood: Ints
    action: Ints


class Routing:
    """`value` is by site, kind of wood and period, and minus infinity where the wood has nowhere to go."""

    def __init__(self, stands: Stands, sold: Floats, kept: Floats, left: Floats) -> None:
        """A m³ gains `sold` [s, m, t] in a market, `kept` [s, a, t] in stock, and `left` [a] if it is left behind."""
        self.value = np.broadcast_to(left[:, None], kept.shape).copy()
        self._action = np.full(kept.shape, LEAVE, np.int32)
        for m, (_, cargo) in enumerate(stands.markets):
            a = stands.a[cargo]
            is_better = sold[:, m] > self.value[:, a]
            self.value[:, a][is_better], self._action[:, a][is_better] = sold[:, m][is_better], m
        self._becomes = np.broadcast_to(np.arange(len(left), dtype=np.int32)[:, None], kept.shape).copy()
        cargoes = stands.chain.cargoes
        names = sorted(cargoes.downgrades, key=lambda name: len(cargoes.grades[name]))
        lowest_first = [(stands.a[name], stands.a[cargoes.downgrades[name]]) for name in names]
        later = np.zeros(kept.shape[:2])
        for t in reversed(range(kept.shape[2])):
            now, keeping = self.value[:, :, t], kept[:, :, t] + later
            is_better = keeping > now
            now[is_better], self._action[:, :, t][is_better] = keeping[is_better], KEEP
            for a, lower in lowest_first:
                is_better = now[:, lower] > now[:, a]
                now[is_better, a] = now[is_better, lower]
                self._becomes[is_better, a, t] = self._becomes[is_better, lower, t]
            later = now

    def follow(self, site: Ints, wood: Ints, first: Ints) -> Iterator[Step]:
        """The best routes of lots that come to the roadside in their `first` periods."""
        wood, waiting = wood.copy(), np.zeros(len(site), bool)
        for t in range(self.value.shape[2]):
            waiting |= first == t
            lots = np.flatnonzero(waiting).astype(np.int32)
            wood[lots] = self._becomes[site[lots], wood[lots], t]
            action = self._action[site[lots], wood[lots], t]
            waiting[lots] = action == KEEP
            yield Step(t, lots, wood[lots], action)
