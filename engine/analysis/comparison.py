"""One plan set beside another."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from engine.analysis import sides
from engine.plan.plan import Plan, carried_over
from engine.plan.tables import Line, Objectives
from engine.scenario.editing.differences import Difference, differences
from engine.scenario.editing.what_ifs import on_scales_of, with_budgets

_NOTICEABLE = 0.005  # of a supplier's share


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


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """`after` has its social shortfall on the base's scales. The lines of `bridge` sum to the change in profit."""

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

    @property
    def difference(self) -> sides.Difference | None:
        return sides.difference(self.base, self.other)


def compare(base: Plan, other: Plan) -> Comparison:
    """Both must have objectives."""
    alike = with_budgets(on_scales_of(base.scenario, other.scenario), {"social": None})
    after = carried_over(other.to_data(), alike).objectives
    assert base.objectives is not None
    assert after is not None
    old_money, new_money = _money(base), _money(other)
    old_sites, new_sites = _placements(base), _placements(other)
    old_shares, new_shares = _shares(base), _shares(other)
    order = {period: at for at, period in enumerate((*other.scenario.periods, *base.scenario.periods))}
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
            for key in sorted(old_sites | new_sites, key=lambda key: (key[0], order[key[1]]))
            if old_sites.get(key) != new_sites.get(key)
        ],
        shares=[
            Share(name, old_shares.get(name, 0), new_shares.get(name, 0))
            for name in old_shares | new_shares
            if abs(old_shares.get(name, 0) - new_shares.get(name, 0)) >= _NOTICEABLE
        ],
    )


def _money(plan: Plan) -> dict[str, float]:
    return {"revenue": sum(line.amount for line in plan.revenue)} | {line.item: -line.amount for line in plan.costs}


def _placements(plan: Plan) -> dict[tuple[str, str], tuple[str, ...]]:
    """Machines of one row are alike, so it is no move when two of them trade places."""
    sites = defaultdict(list)
    for work in plan.assignments:
        sites[work.machine, work.period].append(work.site)
    return {key: tuple(sorted(names)) for key, names in sites.items()}


def _shares(plan: Plan) -> dict[str, float]:
    shares: dict[str, float] = defaultdict(float)
    totals: dict[str, float] = defaultdict(float)
    for order in plan.orders:
        totals[order.cargo] += order.quantity
    for order in plan.orders:
        shares[order.supplier] += order.quantity / totals[order.cargo]
    return shares
