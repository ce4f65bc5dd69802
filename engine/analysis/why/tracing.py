"""Following each cost with the wood, from where it arises to the sale that it serves."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.plan import Plan
from engine.plan.decisions import Flow
from engine.plan.objectives import revenue_of
from engine.scenario.cargoes import BYPRODUCT, CHIPS, FUELS, RESIDUE
from engine.scenario.chain import chain_of

_DUST = 1e-9


class Other(NamedTuple):
    """A line that is no site, product, customer or period, whatever those are called."""

    name: str


BOUGHT, OPENING = Other("Bought wood"), Other("Opening stock at plants")
LEASES, IDLE = Other("Leases"), Other("Leases of sites not cut")
DISCARDED, LEFT = Other("Discarded wood"), Other("Wood left in stock")
UNUSED, PENALTIES = Other("Work and hires that serve no sale"), Other("Contract penalties")

Name = str | Other


class Entry(NamedTuple):
    """A part of the profit. `site` is where its wood came from."""

    site: Name
    product: Name
    customer: Name
    quantity: float
    revenue: float
    cost: float


@dataclass
class _Lot:
    """Goods that are mixed: their quantity and their cost so far, each by the wood's origin."""

    quantity: dict[Name, float] = field(default_factory=lambda: defaultdict(float))
    cost: dict[Name, float] = field(default_factory=lambda: defaultdict(float))

    @property
    def size(self) -> float:
        return sum(self.quantity.values())

    def add(self, other: "_Lot", recovery: float = 1) -> None:
        for origin, quantity in other.quantity.items():
            self.quantity[origin] += recovery * quantity
        for origin, cost in other.cost.items():
            self.cost[origin] += cost

    def take(self, quantity: float) -> "_Lot":
        share, taken = min(quantity / size, 1) if (size := self.size) > 0 else 0, _Lot()
        for ours, theirs in ((self.quantity, taken.quantity), (self.cost, taken.cost)):
            for origin in ours:
                theirs[origin] = share * ours[origin]
                ours[origin] -= theirs[origin]
        return taken


class Trace:
    """`entries` sum to the profit. So do `by_period`'s revenues less its costs, which fall where they arise."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._chain = plan, chain_of(plan.scenario)
        self._lots: dict[tuple[str, str], _Lot] = defaultdict(_Lot)  # by place and cargo
        self._prices = {(order.supplier, order.period): order.price for order in plan.orders}
        self._fleets = {(fleet.cargo, fleet.period): fleet for fleet in plan.trucks}
        self._spent = 0.0  # in the period at hand
        self.entries: list[Entry] = []
        self.by_period: dict[Name, tuple[float, float]] = {}
        self._open()
        for period in self._chain.periods:
            self._spent, flows = 0.0, [flow for flow in plan.flows if flow.period == period]
            self._fell(period)
            self._haul(flow for flow in flows if flow.origin not in self._chain.plants)
            self._keep_roadside(period)
            self._mill(period, flows)
            self._haul(flow for flow in flows if flow.origin in self._chain.plants)
            self.by_period[period] = self._sell(period), self._spent
        self.by_period[LEASES] = 0.0, sum(site.lease_cost for site in plan.sites if site.leased)
        for lot in self._lots.values():
            self._write_off(lot, LEFT)

    def _open(self) -> None:
        for site, parts in self._chain.yields.items():
            for name, part in parts.items():
                self._lots[site, name].quantity[site] += part.opening_stock
        for plant, feeds in self._chain.intakes.items():
            for cargo, feed in feeds.items():
                self._lots[plant, cargo].quantity[OPENING] += feed.opening_stock
        self._lease = {row.site: row.lease_cost / row.cut for row in self._plan.sites if row.cut}  # per m³
        idle = (row for row in self._plan.sites if row.leased and not row.cut)
        self.entries += [Entry(row.site, IDLE, IDLE, 0, 0, row.lease_cost) for row in idle]

    def _charge(self, cost: float, *lots: _Lot, site: Name = UNUSED) -> None:
        """By quantity."""
        self._spent += cost
        if (size := sum(lot.size for lot in lots)) <= _DUST:
            self.entries.append(Entry(site, UNUSED, UNUSED, 0, 0, cost))
            return
        for lot in lots:
            for origin, quantity in lot.quantity.items():
                lot.cost[origin] += cost * quantity / size

    def _write_off(self, lot: _Lot, why: Other) -> None:
        self.entries += [Entry(origin, why, why, 0, 0, cost) for origin, cost in lot.cost.items()]
        lot.quantity.clear()
        lot.cost.clear()

    def _fell(self, period: str) -> None:
        """The assortments bear the felling, the stumpage and the lease. Chips bear the chipping."""
        chain, work = self._chain, [a for a in self._plan.assignments if a.period == period]
        costs: dict[tuple[str, str], float] = defaultdict(float)  # by site and kind of machine
        cuts: dict[str, float] = defaultdict(float)
        for a in work:
            m = chain.machines[a.machine]
            unit = sum(b.hours for b in work if (b.machine, b.unit) == (a.machine, a.unit))
            sharing = sum((b.machine, b.site) == (a.machine, a.site) for b in work)
            costs[a.site, m.kind] += a.regular_hours * m.regular_cost + a.overtime_hours * m.overtime_price
            costs[a.site, m.kind] += m.rent * a.hours / unit if a.rented else 0
            costs[a.site, m.kind] += m.move_cost / sharing if m.moves else 0
            if m.kind == "harvester":
                cuts[a.site] += chain.output_rate(a.machine, a.site, period) * a.working_hours
        for f in self._plan.flows:
            if f.period == period and f.origin in chain.sites and f.cargo in (RESIDUE, CHIPS):
                self._lots[f.origin, f.cargo].quantity[f.origin] += f.quantity
        for (site, kind), cost in costs.items():
            if kind == "chipper":
                self._charge(cost, self._lots[site, CHIPS], site=site)
                continue
            felled, cut = _Lot(), cuts[site]
            felled.quantity[site], felled.cost[site] = cut, cut * self._lease.get(site, 0)
            self._charge(cost + cut * chain.sites[site].cut_cost, felled, site=site)
            for name, part in chain.yields[site].items():
                self._lots[site, name].add(felled.take(part.share * cut))

    def _freight(self, flow: Flow) -> float:
        """The lane's cost, and its share of the hired trucks by loads. From a supplier, the price too."""
        lane = self._chain.lanes[flow.origin, flow.destination, flow.cargo]
        if lane.truck is None:
            return flow.quantity * (lane.cost + self._prices.get((flow.origin, flow.period), 0))
        fleet = self._fleets[lane.truck, flow.period]
        return (flow.loads or 0) * (lane.cost + (fleet.cost / fleet.loads if fleet.loads else 0))

    def _haul(self, flows: Iterable[Flow]) -> None:
        """Fuel is left to the plant that burns it."""
        for flow in flows:
            if flow.cargo in FUELS and flow.destination in self._chain.plants:
                continue
            if flow.origin in self._chain.suppliers:
                self._lots[flow.origin, flow.cargo].quantity[BOUGHT] += flow.quantity
            load = self._lots[flow.origin, flow.cargo].take(flow.quantity)
            self._charge(self._freight(flow), load)
            self._lots[flow.destination, flow.cargo].add(load)

    def _keep_roadside(self, period: str) -> None:
        for row in (row for row in self._plan.roadside if row.period == period):
            pile = self._lots[row.site, row.assortment]
            left = pile.take(row.discarded)
            self._charge(row.discarded * (self._chain.settings.discard_cost or 0), left, site=row.site)
            self._write_off(left, DISCARDED)
            self._charge(row.stock * self._chain.sites[row.site].holding_cost, pile, site=row.site)

    def _mill(self, period: str, flows: list[Flow]) -> None:
        """The product bears the wood used, the milling and the fuel. By-product bears nothing but its haul."""
        used = {(row.plant, row.cargo): row.used for row in self._plan.intakes if row.period == period}
        for row in (row for row in self._plan.production if row.period == period):
            plant, feeds = self._chain.plants[row.plant], self._chain.intakes[row.plant]
            made = self._lots[plant.id, plant.product]
            for cargo, feed in feeds.items():
                made.add(self._lots[plant.id, cargo].take(used[plant.id, cargo]), feed.recovery)
            fuel = sum(self._freight(f) for f in flows if f.destination == plant.id and f.cargo in FUELS)
            self._charge(fuel + row.made * plant.unit_cost + row.extra_capacity * plant.extra_capacity_cost, made)
            keeping = row.stock * plant.holding_cost + row.extra_room * plant.extra_storage_cost
            self._charge(keeping, *(self._lots[plant.id, cargo] for cargo in feeds))
            if made.size > _DUST:
                self._lots[plant.id, BYPRODUCT] = _Lot()
                for origin, quantity in made.quantity.items():
                    self._lots[plant.id, BYPRODUCT].quantity[origin] = plant.byproduct_ratio * quantity

    def _sell(self, period: str) -> float:
        """Gives the period's revenue."""
        total = 0.0
        for row in (row for row in self._plan.demand if row.period == period):
            sold, revenue = self._lots.pop((row.customer, row.product), _Lot()), revenue_of(self._chain, row)[0]
            shares = {origin: part / sold.size for origin, part in sold.quantity.items()} if sold.size > 0 else {}
            for origin, share in (shares or {UNUSED: 1}).items():
                figures = share * row.shipped, share * revenue, sold.cost[origin]
                self.entries.append(Entry(origin, row.product, row.customer, *figures))
            self.entries.append(Entry(PENALTIES, row.product, row.customer, 0, 0, row.penalty))
            total, self._spent = total + revenue, self._spent + row.penalty
        self._charge(sum(fleet.cost for fleet in self._plan.trucks if fleet.period == period and not fleet.loads))
        return total
