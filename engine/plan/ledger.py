"""Every cost of a plan, priced once. The totals, the income statement and the margins all read these entries."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from engine.plan.books import Books
from engine.plan.tables import Entry, Figures, Line
from engine.scenario.cargoes import CHIPS, PELLETS
from engine.scenario.costs import COSTS

Entries = Iterator[Entry]

_DUST = 1e-7  # what is left where a stock rises and falls by the same amount
HOLDING = {"sites": "roadside_stock", "plants": "holding", "terminals": "terminal_stock"}


def entries(b: Books, tables: Figures) -> tuple[Entry, ...]:
    """`tables` has all but the money."""
    parts = (_sites, _machines, _stores, _plants, _haulage, _sales, _fixed)
    return tuple(entry for part in parts for entry in part(b, tables) if entry.amount)


def totals(ledger: tuple[Entry, ...]) -> tuple[Line, ...]:
    sums: dict[str, float] = defaultdict(float)
    for entry in ledger:
        sums[entry.item] += entry.amount
    listed = (item for item, cost in COSTS.items() if cost.is_always_listed or abs(sums[item]) > _DUST)
    return tuple(Line(item, sums[item]) for item in listed)


def _sites(b: Books, tables: Figures) -> Entries:
    for site in tables.leases:
        yield Entry("leases", site, None, b.chain.sites[site].lease_cost)
    for road in tables.roads:
        yield Entry("roads", road.road, None, road.cost)
    for (site, kind, period), cut in b.output.items():
        if kind == "harvester":
            yield Entry("stumpage", site, period, cut * b.chain.sites[site].cut_cost)
    for d in b.decisions.discards:
        yield Entry("discarding", d.site, d.period, d.quantity * (b.chain.settings.discard_cost or 0), d.assortment)


def _machines(b: Books, tables: Figures) -> Entries:
    """A unit's rent is shared among its sites by hours, and a move among the units that share the visit."""
    for a in tables.assignments:
        m, day = b.chain.machines[a.machine], b.units[a.machine, a.unit, a.period]
        hours = sum(other.hours for other in day)
        costs = {
            "regular_hours": a.regular_hours * m.regular_cost,
            "overtime": a.overtime_hours * m.overtime_price,
            "machine_rent": m.rent * (a.hours / hours if hours else 1 / len(day)) if a.rented else 0,
            "moves": m.move_cost / len(b.visits[a.machine, a.site, a.period]) if m.moves and not a.carries_on else 0,
            "travel": a.working_hours * m.travel_cost * b.chain.home_km(a.machine, a.site),
        }
        for item, amount in costs.items():
            yield Entry(item, a.site, a.period, amount, CHIPS if m.kind == "chipper" else "", machine=m.id)


def _stores(b: Books, tables: Figures) -> Entries:
    before = {period: earlier for earlier, period in pairwise(b.chain.periods)}
    for row in tables.stocks:
        store = b.chain.stores[row.place]
        yield Entry(HOLDING[store.kind], row.place, row.period, row.stock * store.holding_cost, row.cargo)
        if value := b.chain.stock_values.get(row.cargo):
            earlier = before.get(row.period)
            opening = b.stock(row.place, row.cargo, earlier) if earlier else store.opening[row.cargo]
            yield Entry("stock_value", row.place, row.period, (opening - row.stock) * value, row.cargo)


def _plants(b: Books, tables: Figures) -> Entries:
    for row in tables.production:
        plant = b.chain.plants[row.plant]
        yield Entry("production", plant.id, row.period, row.made * plant.unit_cost)
        yield Entry("extra_capacity", plant.id, row.period, row.extra_capacity * plant.extra_capacity_cost)
        yield Entry("extra_storage", plant.id, row.period, row.extra_room * plant.extra_storage_cost)


def _haulage(b: Books, tables: Figures) -> Entries:
    """Hired trucks are shared among their flows by loads, and trains by quantity."""
    prices = {(order.supplier, order.period): order.price for order in tables.orders}
    fleets = {(fleet.cargo, fleet.period): fleet for fleet in tables.trucks}
    per_unit = {(d.origin, d.destination, d.period): d.cost / d.quantity for d in tables.departures if d.quantity}
    for f in tables.flows:
        lane, loads = b.lane(f), f.loads or 0
        if lane.truck:
            fleet = fleets[lane.truck, f.period]
            costs = {"transport": loads * lane.cost, "hired_trucks": fleet.cost * loads / (fleet.loads or 1)}
        elif lane.by_train:
            costs = {"trains": f.quantity * per_unit.get((f.origin, f.destination, f.period), 0)}
        else:
            bought = "pellets" if f.cargo == PELLETS else "bought_wood"
            costs = {"transport": f.quantity * lane.cost, bought: f.quantity * prices.get((f.origin, f.period), 0)}
        if terminal := b.chain.terminals.get(f.destination):
            costs["handling"] = f.quantity * terminal.handling_cost
        for item, amount in costs.items():
            yield Entry(item, f.origin, f.period, amount, f.cargo, f.destination)
    for fleet in tables.trucks:
        if not fleet.loads:
            yield Entry("hired_trucks", "", fleet.period, fleet.cost, fleet.cargo)
    for d in tables.departures:
        if not d.quantity:
            yield Entry("trains", d.origin, d.period, d.cost, to=d.destination)


def _sales(b: Books, tables: Figures) -> Entries:
    for row in tables.demand:
        yield Entry("penalties", row.customer, row.period, row.penalty, row.product)
    for use in tables.quotas:
        yield Entry("quota_penalties", use.quota, use.last, use.penalty)


def _fixed(b: Books, tables: Figures) -> Entries:
    for period in b.chain.periods:
        yield Entry("overhead", "", period, b.chain.settings.overhead)
        for machine in b.chain.machines.values():
            yield Entry("machine_fixed", machine.id, period, machine.owned * machine.fixed_cost)
        for place in tables.open:
            item = "plant_fixed" if place in b.chain.plants else "terminal_fixed"
            yield Entry(item, place, period, b.chain.facilities[place].fixed_cost)
