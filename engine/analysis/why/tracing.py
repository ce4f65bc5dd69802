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
from engine.scenario.costs import COSTS, Bearer

_DUST = 1e-9


class Other(NamedTuple):
    """A line that is no site, product, customer or period, whatever those are called."""

    name: str


BOUGHT, OPENING = Other("Bought wood"), Other("Opening stock at plants")
IDLE = Other("Leases of sites not cut")
DISCARDED, LEFT = Other("Discarded wood"), Other("Wood left in stock")
UNUSED, PENALTIES = Other("Work and hires that serve no sale"), Other("Contract penalties")
_OPENING = {"plants": OPENING, "terminals": Other("Opening stock at terminals")}

Name = str | Other


class Entry(NamedTuple):
    """A part of the profit. `site` is where its wood came from, and `joint_cost` its share of that site's joint costs.

    `stock_value` is for wood that is left at the end. It is no part of the profit here: the ledger has that.
    """

    site: Name
    product: Name
    customer: Name
    quantity: float
    revenue: float
    own_cost: float
    joint_cost: float = 0.0
    stock_value: float = 0.0


class _Due(NamedTuple):
    """Where in the chain a cost waits for the goods that bear it."""

    bearer: Bearer
    period: str
    place: str
    cargo: str = ""
    to: str = ""

    @classmethod
    def of(cls, flow: Flow) -> "_Due":
        return cls(Bearer.LOAD, flow.period, flow.origin, flow.cargo, flow.destination)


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
    """`entries` sum to the profit. So do `by_period`'s revenues less its costs, which fall where they arise.

    Each cost comes from the plan's ledger, and is taken up by the goods that bear it. What none takes up is a line of
    its own. A site's joint costs, those of getting its trees down, are shared out last, by what its wood was worth.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan, self._chain = plan, chain_of(plan.scenario)
        self._lots: dict[tuple[str, str], _Lot] = defaultdict(_Lot)  # by place and cargo
        self._due: dict[_Due, float] = defaultdict(float)
        self._joint: dict[Name, float] = defaultdict(float)  # by site
        self.entries: list[Entry] = []
        self.by_period: dict[Name, tuple[float, float, float]] = {}  # revenue, own costs and joint costs
        spent = self._read_ledger()
        for place, store in self._chain.stores.items():
            for cargo, stock in store.opening.items():
                self._lots[place, cargo].quantity[_OPENING.get(store.kind, place)] += stock
        turn = {key: number for number, key in enumerate(self._chain.lanes)}
        in_order = sorted(plan.flows, key=lambda flow: turn[flow.origin, flow.destination, flow.cargo])
        for period in self._chain.periods:
            flows = [flow for flow in in_order if flow.period == period]
            self._fell(period, flows)
            self._downgrade(period)
            self._haul(flow for flow in flows if flow.origin not in self._chain.plants)
            self._discard(period)
            self._mill(period, flows)
            self._haul(flow for flow in flows if flow.origin in self._chain.plants)
            self._keep(period)
            self.by_period[period] = self._sell(period), *spent.pop(period, (0.0, 0.0))
        self.by_period |= {line: (0.0, own, joint) for line, (own, joint) in spent.items()}
        for due, cost in self._due.items():
            site = due.place if due.place in self._chain.sites else UNUSED
            self.entries.append(Entry(site, UNUSED, UNUSED, 0, 0, cost))
        for (_, cargo), lot in self._lots.items():
            self._write_off(lot, LEFT, self._chain.stock_values.get(cargo, 0))
        self._share_joint_costs()

    def _read_ledger(self) -> dict[Name, tuple[float, float]]:
        """Gives the own and the joint costs by period, and by item for those of no period."""
        spent: dict[Name, tuple[float, float]] = defaultdict(lambda: (0.0, 0.0))
        cuts = {row.site: row.cut for row in self._plan.sites}
        for entry in self._plan.ledger:
            bearer, line = COSTS[entry.item].bearer, Other(COSTS[entry.item].label)
            sites = self._chain.behind.get(entry.place, [entry.place])
            is_of_felling = bearer is Bearer.SITE or (bearer is Bearer.OUTPUT and not entry.cargo)
            cut = sum(cuts.get(site, 0) for site in sites) if is_of_felling else 0
            own, joint = spent[entry.period or line]
            spent[entry.period or line] = (own, joint + entry.amount) if cut else (own + entry.amount, joint)
            if cut:
                for site in sites:
                    self._joint[site] += entry.amount * cuts[site] / cut
            elif bearer is Bearer.SITE and entry.place in cuts:
                self.entries.append(Entry(entry.place, IDLE, IDLE, 0, 0, entry.amount))
            elif bearer in (Bearer.SITE, Bearer.NOTHING):
                self.entries.append(Entry(line, line, line, 0, 0, entry.amount))
            else:
                self._due[_Due(bearer, entry.period or "", entry.place, entry.cargo, entry.to)] += entry.amount
        return spent

    def _share_joint_costs(self) -> None:
        """By net realisable value: what each part fetches, less its own costs. Failing that, by quantity."""
        parts: dict[Name, list[int]] = defaultdict(list)
        for at, entry in enumerate(self.entries):
            parts[entry.site].append(at)
        for site, cost in self._joint.items():
            own = [self.entries[at] for at in parts[site]]
            values = [max(entry.revenue + entry.stock_value - entry.own_cost, 0) for entry in own]
            weights = values if sum(values) > _DUST else [entry.quantity for entry in own]
            if (total := sum(weights)) > _DUST:
                for at, entry, weight in zip(parts[site], own, weights, strict=True):
                    self.entries[at] = entry._replace(joint_cost=cost * weight / total)
            else:
                self.entries.append(Entry(site, UNUSED, UNUSED, 0, 0, cost))

    def _charge(self, due: _Due, *lots: _Lot) -> None:
        """By quantity, if there is any."""
        if (size := sum(lot.size for lot in lots)) > _DUST:
            cost = self._due.pop(due, 0.0)
            for lot in lots:
                for origin, quantity in lot.quantity.items():
                    lot.cost[origin] += cost * quantity / size

    def _write_off(self, lot: _Lot, why: Other, value: float = 0.0) -> None:
        """`value` is what a unit is still worth."""
        for origin in {**lot.quantity, **lot.cost}:
            quantity = lot.quantity[origin]
            self.entries.append(Entry(origin, why, why, quantity, 0, lot.cost[origin], stock_value=value * quantity))
        lot.quantity.clear()
        lot.cost.clear()

    def _fell(self, period: str, flows: list[Flow]) -> None:
        """Chips bear the chipping."""
        for f in flows:
            if f.origin in self._chain.sites and f.cargo in (RESIDUE, CHIPS):
                self._lots[f.origin, f.cargo].quantity[f.origin] += f.quantity
        cuts: dict[str, float] = defaultdict(float)
        for row in self._plan.roadside:
            if row.period == period:
                cuts[row.site] += row.cut
        for site, cut in cuts.items():
            self._charge(_Due(Bearer.OUTPUT, period, site, CHIPS), self._lots[site, CHIPS])
            for name, part in self._chain.yields[site].items():
                self._lots[site, name].quantity[site] += part.share * cut

    def _downgrade(self, period: str) -> None:
        """The highest grades first, since what they become may be downgraded again."""
        rows = (row for row in self._plan.downgrades if row.period == period)
        for row in sorted(rows, key=lambda row: -len(self._chain.cargoes.grades[row.assortment])):
            self._lots[row.site, row.becomes].add(self._lots[row.site, row.assortment].take(row.quantity))

    def _haul(self, flows: Iterable[Flow]) -> None:
        """Fuel is left to the plant that burns it."""
        for flow in flows:
            if flow.cargo in FUELS and flow.destination in self._chain.plants:
                continue
            if flow.origin in self._chain.suppliers:
                self._lots[flow.origin, flow.cargo].quantity[BOUGHT] += flow.quantity
            load = self._lots[flow.origin, flow.cargo].take(flow.quantity)
            self._charge(_Due.of(flow), load)
            self._lots[flow.destination, flow.cargo].add(load)

    def _discard(self, period: str) -> None:
        for row in (row for row in self._plan.roadside if row.period == period):
            left = self._lots[row.site, row.assortment].take(row.discarded)
            self._charge(_Due(Bearer.DISCARD, period, row.site, row.assortment), left)
            self._write_off(left, DISCARDED)

    def _mill(self, period: str, flows: list[Flow]) -> None:
        """The product bears the wood used, the milling and the fuel. By-product's own cost is its haul."""
        used = {(row.plant, row.cargo): row.used for row in self._plan.intakes if row.period == period}
        for plant in self._chain.plants.values():
            made = self._lots[plant.id, plant.product]
            for cargo, feed in self._chain.intakes[plant.id].items():
                made.add(self._lots[plant.id, cargo].take(used[plant.id, cargo]), feed.recovery)
            self._charge(_Due(Bearer.OUTPUT, period, plant.id), made)
            for flow in flows:
                if flow.destination == plant.id and flow.cargo in FUELS:
                    self._charge(_Due.of(flow), made)
            if made.size > _DUST:
                self._lots[plant.id, BYPRODUCT] = _Lot()
                for origin, quantity in made.quantity.items():
                    self._lots[plant.id, BYPRODUCT].quantity[origin] = plant.byproduct_ratio * quantity

    def _keep(self, period: str) -> None:
        for due in [due for due in self._due if due[:2] == (Bearer.STOCK, period)]:
            cargoes = [due.cargo] if due.cargo else self._chain.stores[due.place].opening
            self._charge(due, *(self._lots[due.place, cargo] for cargo in cargoes))

    def _sell(self, period: str) -> float:
        """Gives the period's revenue."""
        total = 0.0
        for row in (row for row in self._plan.demand if row.period == period):
            sold, revenue = self._lots.pop((row.customer, row.product), _Lot()), revenue_of(self._chain, row)[0]
            shares = {origin: part / sold.size for origin, part in sold.quantity.items()} if sold.size > 0 else {}
            for origin, share in (shares or {UNUSED: 1}).items():
                figures = share * row.shipped, share * revenue, sold.cost[origin]
                self.entries.append(Entry(origin, row.product, row.customer, *figures))
            penalty = self._due.pop(_Due(Bearer.SALE, period, row.customer, row.product), 0.0)
            self.entries.append(Entry(PENALTIES, row.product, row.customer, 0, 0, penalty))
            total += revenue
        return total
