"""Where a plan's money is made."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from engine.analysis.why.tracing import PENALTIES, Entry, Name, Other, Trace
from engine.plan import Plan

_NOTHING = 1e-7


class Margin(NamedTuple):
    """A line that is not `allocated` holds what belongs to none of the others."""

    name: str
    revenue: float
    cost: float
    profit: float
    allocated: bool


class Delivered(NamedTuple):
    """What one unit fetches and costs at a customer's gate, over all periods."""

    customer: str
    product: str
    quantity: float
    price: float
    cost: float


@dataclass(frozen=True)
class Margins:
    """Each breakdown, by period, product, customer and site, sums to the profit."""

    by: dict[str, list[Margin]]
    delivered: list[Delivered]


def margins(plan: Plan) -> Margins:
    trace = Trace(plan)
    by = {"period": _lines((name, *money) for name, money in trace.by_period.items())}
    for view in ("product", "customer", "site"):
        lines = _lines((getattr(entry, view), entry.revenue, entry.cost) for entry in trace.entries)
        shown = (line for line in lines if max(abs(line.revenue), abs(line.cost)) > _NOTHING)
        by[view] = sorted(shown, key=lambda line: (not line.allocated, -line.profit))
    sales: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in trace.entries:
        if isinstance(entry.customer, str) and isinstance(entry.product, str) and entry.site != PENALTIES:
            sales[entry.customer, entry.product].append(entry)
    delivered = [
        Delivered(*key, size, sum(e.revenue for e in parts) / size, sum(e.cost for e in parts) / size)
        for key, parts in sales.items()
        if (size := sum(e.quantity for e in parts)) > 1e-6
    ]
    return Margins(by, delivered)


def _lines(parts: Iterable[tuple[Name, float, float]]) -> list[Margin]:
    revenues: dict[Name, float] = defaultdict(float)
    costs: dict[Name, float] = defaultdict(float)
    for name, revenue, cost in parts:
        revenues[name] += revenue
        costs[name] += cost
    return [
        Margin(name.name if isinstance(name, Other) else name, revenue, cost, revenue - cost, isinstance(name, str))
        for name, revenue in revenues.items()
        if (cost := costs[name]) or revenue or isinstance(name, str)
    ]
