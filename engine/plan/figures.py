"""Every figure of a plan, computed from its decisions."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

from engine.plan import ledger, timing
from engine.plan.books import TOLERANCE, Books
from engine.plan.decisions import Assignment
from engine.plan.objectives import emissions, objectives, revenue
from engine.plan.tables import (
    BuiltRoad,
    Delivery,
    Figures,
    Fleet,
    Intake,
    Order,
    Production,
    QuotaUse,
    Roadside,
    Shipment,
    SiteUse,
    Stint,
    Stock,
    TerminalUse,
)
from engine.scenario import dates
from engine.scenario.chain import Tier
from engine.scenario.lanes import distance


def compute_figures(b: Books) -> Figures:
    """The decisions must have passed the checks: an order below every tier, for one, has no price."""
    d = b.decisions
    tables = Figures(
        leases=d.leases,
        assignments=d.assignments,
        schedule=tuple(_schedule(b)),
        flows=d.flows,
        sites=tuple(_sites(b)),
        stocks=tuple(_stocks(b)),
        roadside=tuple(_roadside(b)),
        orders=tuple(_orders(b)),
        trucks=tuple(_trucks(b)),
        production=tuple(_production(b)),
        intakes=tuple(_intakes(b)),
        demand=tuple(_demand(b)),
        quotas=tuple(_quotas(b)),
        roads=tuple(_roads(b)),
        terminals=tuple(_terminals(b)),
        departures=tuple(_departures(b)),
        downgrades=d.downgrades,
        open=tuple(b.open),
    )
    entries = ledger.entries(b, tables)
    tables = replace(tables, ledger=entries, costs=ledger.totals(entries), emissions=emissions(b))
    return replace(tables, revenue=revenue(b.chain, tables), objectives=objectives(b, tables))


def _denoised(amount: float) -> float:
    return amount if amount > 1e-9 else 0.0


def _sites(b: Books) -> Iterator[SiteUse]:
    leases = set(b.decisions.leases)
    for site in b.chain.sites.values():
        leased, cut = site.id in leases, b.cut(site.id)
        used = cut / site.volume if site.volume else 0.0
        yield SiteUse(site.id, leased, site.lease_cost, site.volume, cut, used)


def _roads(b: Books) -> Iterator[BuiltRoad]:
    for road in b.decisions.roads:
        cuts = [cut for site in b.chain.behind[road] if (cut := b.cut(site))]
        yield BuiltRoad(road, b.chain.roads[road].cost, len(cuts), float(sum(cuts)))


def _schedule(b: Books) -> Iterator[Stint]:
    km, days = _move_km(b), _days(b)
    for (machine, unit, period), work in b.units.items():
        for order, a in enumerate(work, 1):
            hours, volume = (a.move_hours, _denoised(a.working_hours), a.overtime_hours), _denoised(b.volume(a))
            yield Stint(
                machine, unit, a.rented, period, order, a.site, *hours, volume, a.carries_on, km[a], *days.get(a, ())
            )


def _days(b: Books) -> dict[Assignment, tuple[str, ...]]:
    """Empty where the periods have no dates."""
    periods = dict(zip(b.chain.periods, pairwise(dates.borders(b.chain.scenario)), strict=False))
    spans = timing.spans(b.chain, b.decisions.assignments) if periods else {}
    return {a: tuple(map(str, timing.days(span, *periods[a.period]))) for a, span in spans.items()}


def _move_km(b: Books) -> dict[Assignment, float | None]:
    chain, found = b.chain, {}
    last = {(crew, 1): chain.machines[crew].start_site for crew in chain.crews}
    turn = {period: number for number, period in enumerate(chain.periods)}
    for a in sorted(b.decisions.assignments, key=lambda a: turn[a.period]):
        here, there = chain.sites.get(last.get((a.machine, a.unit)) or ""), chain.sites[a.site]
        is_known = here and (here is there or None not in (here.lat, there.lat))
        found[a] = distance(here, there) * chain.settings.road_factor if here and is_known else None
        last[a.machine, a.unit] = a.site
    return found


def _stocks(b: Books) -> Iterator[Stock]:
    for key, balance in b.balances.items():
        yield Stock(*key, balance.added, balance.taken, b.stock(*key))


def _roadside(b: Books) -> Iterator[Roadside]:
    for key in b.balances:
        if key[0] in b.chain.sites:
            yield Roadside(
                *key, b.felled[key], b.sent[key], b.discarded[key], b.stock(*key), b.downgraded[key], b.regraded[key]
            )


def _terminals(b: Books) -> Iterator[TerminalUse]:
    for key in b.balances:
        if key[0] in b.chain.terminals:
            yield TerminalUse(*key, b.received[key], b.sent[key], b.stock(*key))


def _orders(b: Books) -> Iterator[Order]:
    for period in b.chain.periods:
        ordered = {(row.id, row.cargo): b.ordered(row.id, period) for row in b.chain.suppliers.values()}
        totals: dict[str, float] = defaultdict(float)
        for (_, cargo), quantity in ordered.items():
            totals[cargo] += quantity
        for (supplier, cargo), quantity in ordered.items():
            if quantity:
                tiers = b.chain.supplier_tiers(supplier, period)
                price, number = _order_price(tiers, quantity)
                saving = (tiers[0].price - price) * quantity
                share = quantity / totals[cargo]
                yield Order(supplier, period, quantity, share, number, price, price * quantity, saving, cargo)


def _order_price(tiers: list[Tier], quantity: float) -> tuple[float, int]:
    """The price and number of the tier that an order falls in; on a threshold, of the cheaper one."""
    ends = [tier.threshold for tier in tiers[1:]] + [math.inf]
    return min(
        (tier.price, number)
        for number, (tier, end) in enumerate(zip(tiers, ends, strict=True), 1)
        if tier.threshold - TOLERANCE <= quantity <= end + TOLERANCE
    )


def _trucks(b: Books) -> Iterator[Fleet]:
    for (cargo, truck), period in product(b.chain.trucks.items(), b.chain.periods):
        loads, hired = b.loads[cargo, period], b.hired.get((cargo, period), 0)
        if truck.haulier:
            yield Fleet(cargo, period, loads, 0, 0, 0, 0, None, None, 0.0, haulier=True)
            continue
        busy = math.ceil((loads - TOLERANCE) / truck.loads_per_truck) if loads > TOLERANCE else 0
        idle = max(truck.owned + hired - busy, 0)
        reached = [tier for tier in b.chain.truck_tiers(cargo) if hired >= tier.threshold]
        price = reached[-1].price if reached else None
        idle_hired = min(idle, hired)
        cost = hired * (price or 0.0)
        yield Fleet(
            cargo, period, loads, truck.owned, hired, idle - idle_hired, idle_hired, len(reached) or None, price, cost
        )


def _departures(b: Books) -> Iterator[Shipment]:
    for d in b.decisions.departures:
        train, key = b.chain.trains[d.origin, d.destination], (d.origin, d.destination, d.period)
        yield Shipment(*key, d.departures, b.railed[key], d.departures * train.cost, d.departures * train.co2)


def _production(b: Books) -> Iterator[Production]:
    for plant, period in product(b.chain.plants.values(), b.chain.periods):
        extra, share = b.extra(plant.id, period), b.chain.share(plant.id, period) if plant.id in b.open else 0.0
        yield Production(
            plant=plant.id,
            product=plant.product,
            period=period,
            intake=b.intake(plant.id, period),
            made=b.made(plant.id, period),
            own_capacity=share * plant.capacity,
            capacity=share * (plant.capacity + extra.extra_capacity),
            extra_capacity=extra.extra_capacity,
            stock=b.total_stock(plant.id, period),
            extra_room=extra.extra_room,
        )


def _intakes(b: Books) -> Iterator[Intake]:
    for plant, feeds in b.chain.intakes.items():
        for key in product([plant], feeds, b.chain.periods):
            yield Intake(*key, b.received[key], b.used[key], b.stock(*key))


def _demand(b: Books) -> Iterator[Delivery]:
    for customer in b.chain.customers:
        for key in product([customer], b.chain.cargoes.takes[customer], b.chain.periods):
            if sale := b.chain.sales.get(key):
                shipped = b.received[key]
                lost, short = _denoised(sale.target - shipped), _denoised(sale.committed - shipped)
                yield Delivery(*key, sale.target, shipped, lost, sale.committed, short, short * sale.penalty)


def _quotas(b: Books) -> Iterator[QuotaUse]:
    for q in b.chain.scenario.quotas:
        for window in b.chain.windows(q):
            amount = b.measured(q, window)
            beyond = max((q.least or 0) - amount, 0 if q.most is None else amount - q.most)
            outside = _denoised(beyond) if q.penalty else 0.0
            limits = window[0], window[-1], q.least, q.most
            yield QuotaUse(q.id, q.measure, *limits, amount, outside, outside * (q.penalty or 0))
