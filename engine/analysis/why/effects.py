"""What a change does to a plan's choices and deliveries."""

from typing import Any

from engine.analysis.study import Stored
from engine.analysis.why.proofs import Proof
from engine.analysis.why.shortfalls import total
from engine.plan import Plan

_NOTICEABLE = 0.01  # of a product's demand


class Effects(Stored):
    """The sites, roads, terminals and plants that a change adds to the plan or drops, and how deliveries move."""

    added: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    deliveries: dict[str, float] = {}
    is_settled: bool = True
    proof: Proof | None = None


def chosen_in(plan: Plan) -> tuple[str, ...]:
    """The sites that it leases, the roads that it builds, and the terminals and plants that are open."""
    return *plan.leases, *(row.road for row in plan.roads), *plan.open


def effects(before: Plan, after: Plan, but: str = "") -> dict[str, Any]:
    """As fields of `Effects`. `but` is the choice that was changed."""
    old, new = chosen_in(before), chosen_in(after)
    products = dict.fromkeys(row.product for row in before.demand)
    moved = {name: total(after, name, "shipped") - total(before, name, "shipped") for name in products}
    return {
        "added": tuple(name for name in new if name not in (*old, but)),
        "dropped": tuple(name for name in old if name not in (*new, but)),
        "deliveries": {p: move for p, move in moved.items() if abs(move) > _NOTICEABLE * total(before, p, "target")},
    }
