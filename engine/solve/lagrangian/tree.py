"""Branch and bound on the leases alone. Its nodes cover every lease set, so their highest bound is a proof."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.solve.highs import Relaxation
from engine.solve.lagrangian.layout import Layout
from engine.solve.matrix import Floats

_PATIENCE = 100_000_000  # of `Relaxation.work`, before the best-first search dives to a lease set
_MOST_SOLVES = 1500


@dataclass(eq=False)
class Node:
    """The lease sets between `lower` and `upper`. `leases` and `worth` come from its relaxation, once solved."""

    lower: Floats
    upper: Floats
    bound: float
    leases: Floats | None = None
    worth: Floats | None = None

    @property
    def is_one_set(self) -> bool:
        return self.leases is not None and bool(np.all(self.lower == self.upper))


class Tree:
    def __init__(self, layout: Layout, should_stop: Callable[[], bool], on_bound: Callable[[float], None]) -> None:
        m = layout.matrix
        self._columns = np.flatnonzero(layout.is_a("lease")).astype(np.int32)
        self._lp = Relaxation(m, should_stop)
        self._on_bound = on_bound
        self._solves = 0
        self.nodes = [Node(m.lower[self._columns], m.upper[self._columns], m.box_bound)]

    @property
    def bound(self) -> float:
        return max(node.bound for node in self.nodes)

    def next_set(self, is_open: Callable[[float], bool]) -> Node | None:
        """The lease set with the highest bound, or one near the top where that takes long to find.

        None once no bound is open, or when there are too many lease sets to go through in this way.
        """
        until = self._lp.work + _PATIENCE
        node = None
        while self._solves < _MOST_SOLVES:
            if node is None or self._lp.work < until or not is_open(node.bound):
                node = max(self.nodes, key=lambda node: node.bound)
            if not is_open(node.bound):
                break
            if node.is_one_set:
                return node
            node = self._solve(node) if node.leases is None else self._branch(node)
        return None

    def _solve(self, node: Node) -> Node:
        self._solves += 1
        self._lp.limit(self._columns, node.lower, node.upper)
        node.bound = self._lp.solve()
        if node.bound > -math.inf:
            node.leases, node.worth = self._lp.point()[self._columns], self._lp.prices()[1][self._columns]
        self._on_bound(self.bound)
        return node

    def _branch(self, node: Node) -> Node:
        """Replace a node by its children, and give the one to dive into."""
        assert node.leases is not None
        assert node.worth is not None
        self.nodes.remove(node)
        rounded = np.round(node.leases)
        fractional = np.abs(node.leases - rounded) > 1e-7
        if fractional.any():
            site = int(np.argmax(node.leases * fractional))
            self.nodes += [Node(*_with(node.lower, node.upper, site, leased), node.bound) for leased in (0, 1)]
            return self.nodes[-1]
        # The relaxation chose one set. Every other set differs from it at a first site, and loses that site's worth.
        lower, upper = node.lower, node.upper
        for site in sorted(np.flatnonzero(lower < upper).tolist(), key=lambda site: -abs(node.worth[site])):
            bound = node.bound - abs(node.worth[site])
            self.nodes.append(Node(*_with(lower, upper, site, 1 - rounded[site]), bound))
            lower, upper = _with(lower, upper, site, rounded[site])
        self.nodes.append(Node(lower, upper, node.bound, rounded))
        return self.nodes[-1]


def _with(lower: Floats, upper: Floats, site: int, leased: float) -> tuple[Floats, Floats]:
    lower, upper = lower.copy(), upper.copy()
    lower[site] = upper[site] = leased
    return lower, upper
