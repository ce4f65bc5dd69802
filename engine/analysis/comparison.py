"""One plan set beside another."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple

from engine.analysis import sides
from engine.plan.plan import Plan, carried_over
from engine.plan.tables import Line, Objectives
from engine.scenario import Scenario
from engine.scenario.editing.differences import Difference, differences
from engine.scenario.editing.what_ifs import on_scales_of, with_budgets

_NOTICEABLE = 0.005  # of a supplier's share

Mismatch = Literal["periods", "currency", "version"]


class Placement(NamedTuple):
    """The sites of one row of machines in one period, a site for each machine at work."""

    machine: str
    period: str
    before: tuple[str, ...]
    after: tuple[str, ...]


class Share(NamedTuple):
    """A supplier's part of all that is bought of its cargo."""

    supplier: str
    before: float
    after: float


class Delivered(NamedTuple):
    """All that the customers get of one product."""

    product: str
    before: float
    after: float


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """`after` has its social shortfall on the base's scales. The lines of `bridge` sum to the change in profit.

    `placements` and `deliveries` are those of the `periods` that both plans have.
    A `mismatch` says why their totals cannot be set against each other.
    """

    base: Plan
    other: Plan
    before: Objectives
    after: Objectives
    inputs: list[Difference]
    bridge: list[Line]
    leases_added: list[str]
    leases_dropped: list[str]
    placements: list[Placement]
    shares: list[Share]
    periods: list[str]
    deliveries: list[Delivered]
    mismatch: Mismatch | None

    @property
    def difference(self) -> sides.Difference | None:
        return None if self.mismatch else sides.difference(self.base, self.other)


def mismatch(a: Scenario, b: Scenario) -> Mismatch | None:
    if set(a.periods) != set(b.periods):
        return "periods"
    return "currency" if a.currency != b.currency else None


def compare(base: Plan, other: Plan, *, is_other_version: bool = False) -> Comparison:
    """Both must have objectives. `is_other_version` says that their inputs differ by edits, and not by a what-if."""
    after = other.objectives
    if base.scenario != other.scenario:
        alike = with_budgets(on_scales_of(base.scenario, other.scenario), {"social": None})
        after = carried_over(other.to_data(), alike).objectives
    assert base.objectives is not None
    assert after is not None
    old_money, new_money = _money(base), _money(other)
    old_sites, new_sites = _placements(base), _placements(other)
    old_shares, new_shares = _shares(base), _shares(other)
    periods = [period for period in other.scenario.periods if period in base.scenario.periods]
    old_sales, new_sales = _deliveries(base, periods), _deliveries(other, periods)
    return Comparison(
        base=base,
        other=other,
        before=base.objectives,
        after=after,
        inputs=differences(base.scenario, other.scenario),
        bridge=[Line(item, new_money.get(item, 0) - old_money.get(item, 0)) for item in old_money | new_money],
        leases_added=[site for site in other.leases if site not in base.leases],
        leases_dropped=[site for site in base.leases if site not in other.leases],
        placements=[
            Placement(*key, old_sites.get(key, ()), new_sites.get(key, ()))
            for key in product(sorted({machine for machine, _ in old_sites | new_sites}), periods)
            if old_sites.get(key) != new_sites.get(key)
        ],
        shares=[
            Share(name, old_shares.get(name, 0), new_shares.get(name, 0))
            for name in old_shares | new_shares
            if abs(old_shares.get(name, 0) - new_shares.get(name, 0)) >= _NOTICEABLE
        ],
        periods=periods,
        deliveries=[Delivered(name, old_sales.get(name, 0), new_sales.get(name, 0)) for name in old_sales | new_sales],
        mismatch=mismatch(base.scenario, other.scenario) or ("version" if is_other_version else None),
    )


def _money(plan: Plan) -> dict[str, float]:
    return {"revenue": sum(line.amount for line in plan.revenue)} | {line.item: -line.amount for line in plan.costs}


def _placements(plan: Plan) -> dict[tuple[str, str], tuple[str, ...]]:
    """Machines of one row are alike, so it is no move when two of them trade places."""
    sites = defaultdict(list)
    for work in plan.assignments:
        sites[work.machine, work.period].append(work.site)
    return {key: tuple(sorted(names)) for key, names in sites.items()}


def _deliveries(plan: Plan, periods: list[str]) -> dict[str, float]:
    shipped: dict[str, float] = defaultdict(float)
    for row in plan.demand:
        if row.period in periods:
            shipped[row.product] += row.shipped
    return shipped


def _shares(plan: Plan) -> dict[str, float]:
    shares: dict[str, float] = defaultdict(float)
    totals: dict[str, float] = defaultdict(float)
    for order in plan.orders:
        totals[order.cargo] += order.quantity
    for order in plan.orders:
        shares[order.supplier] += order.quantity / totals[order.cargo]
    return shares
