"""Branch and bound on the leases alone. Its nodes cover every lease set, so their highest bound is a proof.

Roads and places that open count as leases here: they too are chosen once, for all periods.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.model.variables import ONCE
from engine.solve.highs import LARGE_COLUMNS, Clock, Relaxation
from engine.solve.matrix import Floats, Mask, Matrix
from engine.solve.submodel import Submodel

_PATIENCE = 600_000_000  # of `Relaxation.work`, before the best-first search dives to a lease set
_MOST_SOLVES = 400
# Each step spent on a lease set discounts its bound, and far more while no step has led to a plan.
_DISCOUNT, _DISCOUNT_WITHOUT_A_PLAN = 0.002, 0.1


@dataclass(eq=False)
class Node:
    """The lease sets between `lower` and `upper`. `leases` and `worth` come from its relaxation, once solved."""

    lower: Floats
    upper: Floats
    bound: float
    leases: Floats | None = None
    worth: Floats | None = None
    point: Floats | None = None  # kept only where it has one lease set
    effort: float = 0  # the steps spent on it, or infinity once there are no more

    @property
    def is_one_set(self) -> bool:
        return self.leases is not None and bool(np.all(self.lower == self.upper))


class Tree:
    def __init__(self, model: Submodel, clock: Clock) -> None:
        self._matrix = m = model.matrix
        self._columns = np.flatnonzero(model.is_a(*ONCE)).astype(np.int32)
        self._small = model.without_plain_loads()
        self._in_lp = np.flatnonzero(self._small.is_a(*ONCE)).astype(np.int32)
        self._lp = Relaxation(self._small.matrix, clock)
        self._clock = clock
        self._solves = 0
        self.nodes = [Node(m.lower[self._columns], m.upper[self._columns], m.box_bound)]

    @property
    def bound(self) -> float:
        return max(node.bound for node in self.nodes)

    def next_set(
        self, is_open: Callable[[float], bool], on_solve: Callable[[], None], *, has_plan: bool
    ) -> Node | None:
        """The most promising open lease set, or one near it where that takes long to find.

        None once none is left to work on, or when there are too many to go through in this way.
        """
        until = self._lp.work + (0 if not has_plan and len(self._matrix.gain) > LARGE_COLUMNS else _PATIENCE)
        discount = _DISCOUNT if has_plan else _DISCOUNT_WITHOUT_A_PLAN
        node = None
        while not self._clock.is_over:
            if node is None or self._lp.work < until or not is_open(node.bound):
                waiting = (node for node in self.nodes if is_open(node.bound) and node.effort < math.inf)
                node = max(
                    waiting, key=lambda node: node.bound - discount * node.effort * abs(node.bound), default=None
                )
            if node is None or node.is_one_set:
                return node
            if node.leases is not None:
                node = self._branch(node)
            elif self._solves < _MOST_SOLVES:
                self._solve(node)
                on_solve()
            else:
                break
        return None

    def what_is_left(self, is_open: Callable[[float], bool]) -> tuple[Matrix, float]:
        """The model with the leases fixed on which all open nodes agree, and the highest bound of the others."""
        m, left = self._matrix, [node for node in self.nodes if is_open(node.bound)] or self.nodes
        lower, upper = m.lower.copy(), m.upper.copy()
        lower[self._columns] = np.min([node.lower for node in left], axis=0)
        upper[self._columns] = np.max([node.upper for node in left], axis=0)
        closed = (node.bound for node in self.nodes if not is_open(node.bound))
        return replace(m, lower=lower, upper=upper), max(closed, default=-math.inf)

    def _solve(self, node: Node) -> None:
        self._solves += 1
        self._lp.limit(self._in_lp, node.lower, node.upper)
        node.bound = self._lp.solve()
        if node.bound > -math.inf:
            x = self._lp.point()
            node.leases, node.worth = x[self._in_lp], self._lp.prices()[1][self._in_lp]
            node.point = None if _fractional(node.leases).any() else self._small.whole_point(x)

    def _branch(self, node: Node) -> Node:
        """Replace a node by its children, and give the one to dive into."""
        assert node.leases is not None
        assert node.worth is not None
        self.nodes.remove(node)
        rounded = np.round(node.leases)
        fractional = _fractional(node.leases)
        if fractional.any():
            site = int(np.argmax(node.leases * fractional))
            self.nodes += [Node(*_with(node.lower, node.upper, site, leased), node.bound) for leased in (0, 1)]
            return self.nodes[-1]
        # The relaxation chose one set. Every other set differs from it at a first site, and loses that site's worth.
        lower, upper = node.lower, node.upper
        for site in (s for s in np.argsort(-np.abs(node.worth), kind="stable") if node.lower[s] < node.upper[s]):
            bound = node.bound - abs(node.worth[site])
            self.nodes.append(Node(*_with(lower, upper, site, 1 - rounded[site]), bound))
            lower, upper = _with(lower, upper, site, rounded[site])
        self.nodes.append(Node(lower, upper, node.bound, rounded, point=node.point))
        return self.nodes[-1]


def _fractional(leases: Floats) -> Mask:
    return np.abs(leases - np.round(leases)) > 1e-7


def _with(lower: Floats, upper: Floats, site: int, leased: float) -> tuple[Floats, Floats]:
    lower, upper = lower.copy(), upper.copy()
    lower[site] = upper[site] = leased
    return lower, upper
