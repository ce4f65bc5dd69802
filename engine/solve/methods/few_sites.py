"""The order of work: the most promising lease set first, and on it the cheapest step not yet tried."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress

from engine.model.variables import ONCE
from engine.solve.bounds.lease_tree import Node, Tree
from engine.solve.highs import Interrupted, NumericalError
from engine.solve.methods import direct, forest
from engine.solve.methods.lease_set import LeaseSet, first_bound
from engine.solve.search import Search
from engine.solve.submodel import Submodel

_STEPS_WITHOUT_A_PLAN = 6


def run(search: Search) -> None:
    """What the decomposition leaves open goes to the direct method, with the leases that it has ruled out fixed."""
    model = Submodel.of(search.compiled, search.scenario)
    if forest.suits(model):
        forest.run(search, model)
        if search.x is None:
            _fall_back(search)
        direct.run(search)
        return
    try:
        tree = Tree(model, search)
    except NumericalError:
        _fall_back(search)
        return
    with ThreadPoolExecutor(search.cores) as pool, suppress(Interrupted, NumericalError):
        _work_through(tree, search, model, pool)
    if search.x is not None:
        search.prove(tree.bound)
        if not search.is_over:
            direct.run(search, *tree.what_is_left(search.is_open))
        return
    if tree.bound == -math.inf:
        direct.doubt_infeasibility(search)
        search.prove(tree.bound)
    _fall_back(search)


def _fall_back(search: Search) -> None:
    if not search.is_over:
        search.method = "direct"
        direct.run(search)


def _work_through(tree: Tree, search: Search, model: Submodel, pool: Executor) -> None:
    def prove() -> None:
        if tree.bound > -math.inf:
            search.prove(tree.bound)

    # An earlier plan's lease set will most likely need its bound, so that starts while the tree has only one core busy.
    begun = {}
    if search.x is not None and search.enough == math.inf:
        leases, allowance = search.x[model.is_a(*ONCE)].round(), search.options.gap * max(abs(search.score), 1)
        begun[tuple(leases)] = pool.submit(first_bound, model.under(leases, leases), pool, search, allowance)

    work: dict[Node, Iterator[None]] = {}
    while not search.is_over and (node := tree.next_set(search.is_open, prove, has_plan=search.x is not None)):
        search.phase = "construct" if search.x is None else "improve"
        if node not in work:
            work[node] = LeaseSet(node, model.under(node.lower, node.upper), search, pool, prove).steps(
                begun.get(tuple(node.lower))
            )
        node.effort += math.inf if next(work[node], StopIteration) else 1
        prove()
        if (
            search.x is None
            and sum(min(tried.effort, _STEPS_WITHOUT_A_PLAN) for tried in work) >= _STEPS_WITHOUT_A_PLAN
        ):
            return
