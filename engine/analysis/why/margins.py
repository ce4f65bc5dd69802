"""Where a plan's money is made."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from operator import add
from typing import NamedTuple

from engine.analysis.why.tracing import PENALTIES, Entry, Name, Other, Trace
from engine.plan import Plan

_NOTHING = 1e-7
_MONEY = ("revenue", "own_cost", "joint_cost")


class Margin(NamedTuple):
    """A line that is not `allocated` holds what belongs to none of the others. `cost` includes `joint_cost`."""

    name: str
    revenue: float
    cost: float
    profit: float
    allocated: bool
    joint_cost: float


class Delivered(NamedTuple):
    """What one unit fetches and costs at a customer's gate, over all periods. `cost` includes `joint_cost`."""

    customer: str
    product: str
    quantity: float
    price: float
    cost: float
    joint_cost: float


@dataclass(frozen=True)
class Margins:
    """Each breakdown, by period, product, customer and site, sums to the profit."""

    by: dict[str, list[Margin]]
    delivered: list[Delivered]


def margins(plan: Plan) -> Margins:
    trace = Trace(plan)
    by = {"period": _lines((name, *money) for name, money in trace.by_period.items())}
    for view in ("product", "customer", "site"):
        lines = _lines((getattr(e, view), e.revenue, e.own_cost, e.joint_cost) for e in trace.entries)
        shown = (line for line in lines if max(abs(line.revenue), abs(line.cost)) > _NOTHING)
        by[view] = sorted(shown, key=lambda line: (not line.allocated, -line.profit))
    sales: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in trace.entries:
        if isinstance(entry.customer, str) and isinstance(entry.product, str) and entry.site != PENALTIES:
            sales[entry.customer, entry.product].append(entry)
    delivered = []
    for key, parts in sales.items():
        if (size := sum(e.quantity for e in parts)) > 1e-6:
            price, own, joint = (sum(getattr(e, name) for e in parts) / size for name in _MONEY)
            delivered.append(Delivered(*key, size, price, own + joint, joint))
    return Margins(by, delivered)


def _lines(parts: Iterable[tuple[Name, float, float, float]]) -> list[Margin]:
    """From revenues, own costs and joint costs."""
    totals: dict[Name, tuple[float, ...]] = defaultdict(lambda: (0.0, 0.0, 0.0))
    for name, *amounts in parts:
        totals[name] = tuple(map(add, totals[name], amounts))
    lines = []
    for name, (revenue, own, joint) in totals.items():
        label, is_allocated = (name.name, False) if isinstance(name, Other) else (name, True)
        if is_allocated or revenue or own or joint:
            lines.append(Margin(label, revenue, own + joint, revenue - own - joint, is_allocated, joint))
    return lines
