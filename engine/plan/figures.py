"""Every figure of a plan, computed from its decisions."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from engine.plan.books import TOLERANCE, Books
from engine.plan.tables import (
    Delivery,
    Figures,
    Fleet,
    Intake,
    Line,
    Objectives,
    Order,
    Production,
    Roadside,
    SiteUse,
    Stint,
    Stock,
)
from engine.scenario.cargoes import ETHANOL, MDF, PELLETS
from engine.scenario.chain import Chain, Tier, regional_weight


def compute_figures(b: Books) -> Figures:
    """The decisions must have passed the checks: an order below every tier, for one, has no price."""
    chain, d = b.chain, b.decisions
    sites, orders, trucks = tuple(_sites(b)), tuple(_orders(b)), tuple(_trucks(b))
    production, demand = tuple(_production(b)), tuple(_demand(b))
    roadside = tuple(_roadside(b))
    work = [(a, chain.machines[a.machine]) for a in d.assignments]
    milling = [(row, chain.plants[row.plant]) for row in production]
    trips = [((f.loads or 0) if b.lane(f).truck else f.quantity, b.lane(f)) for f in d.flows]
    costs = {
        "leases": sum(site.lease_cost for site in sites if site.leased),
        "regular_hours": sum(a.regular_hours * m.regular_cost for a, m in work),
        "overtime": sum(a.overtime_hours * m.overtime_price for a, m in work),
        "machine_rent": sum(chain.machines[a.machine].rent for a, *_ in b.units.values() if a.rented),
        "production": sum(row.made * p.unit_cost for row, p in milling),
        "holding": sum(row.stock * p.holding_cost for row, p in milling),
        "extra_storage": sum(row.extra_room * p.extra_storage_cost for row, p in milling),
        "extra_capacity": sum(row.extra_capacity * p.extra_capacity_cost for row, p in milling),
        "pellets": sum(order.cost for order in orders if order.cargo == PELLETS),
        "hired_trucks": sum(fleet.cost for fleet in trucks),
        "transport": sum(count * lane.cost for count, lane in trips),
    }
    costs |= _if_any(
        moves=sum(chain.machines[name].move_cost for name, _, _ in b.visits if chain.machines[name].moves),
        stumpage=sum(site.cut * chain.sites[site.site].cut_cost for site in sites),
        roadside_stock=sum(row.stock * chain.sites[row.site].holding_cost for row in roadside),
        discarding=sum(row.discarded for row in roadside) * (chain.settings.discard_cost or 0),
        bought_wood=sum(order.cost for order in orders if order.cargo != PELLETS),
        penalties=sum(row.penalty for row in demand),
    )
    emissions = {
        "harvesters": sum(a.hours * m.co2_per_hour for a, m in work if m.kind == "harvester"),
        "chippers": sum(a.hours * m.co2_per_hour for a, m in work if m.kind == "chipper"),
        "sawmills": sum(row.made * p.co2_per_unit for row, p in milling if p.id in chain.cargoes.sawmills),
        "mdf_plants": sum(row.made * p.co2_per_unit for row, p in milling if p.product == MDF),
        "ethanol_plants": sum(row.made * p.co2_per_unit for row, p in milling if p.product == ETHANOL),
        "trucks": sum(count * lane.co2 for count, lane in trips if lane.truck),
        "pellet_freight": sum(count * lane.co2 for count, lane in trips if lane.cargo == PELLETS),
    }
    usual = {*chain.cargoes.sawmills, *(p.id for p in chain.plants.values() if p.product in (MDF, ETHANOL))}
    emissions |= _if_any(
        other_plants=sum(row.made * p.co2_per_unit for row, p in milling if p.id not in usual),
        wood_freight=sum(count * lane.co2 for count, lane in trips if not lane.truck and lane.cargo != PELLETS),
    )
    revenue, worst_revenue = _revenue(b, demand)
    profit, worst_profit = sum(revenue.values()) - sum(costs.values()), worst_revenue - sum(costs.values())
    sales = [(row, chain.sales[row.customer, row.product, row.period]) for row in demand]
    uncovered = sum(sale.shortage_penalty * (sale.quantity.highest - sale.target) for _, sale in sales)
    gamma = chain.settings.gamma
    objectives = Objectives(
        score=(1 - gamma) * profit + gamma * worst_profit - chain.settings.delta * uncovered,
        profit=profit,
        worst_profit=worst_profit,
        co2=float(sum(emissions.values())),
        social=_social(b, orders),
        lost_demand=float(sum(sale.shortage_penalty * row.lost for row, sale in sales)),
    )
    return Figures(
        objectives=objectives,
        leases=d.leases,
        assignments=d.assignments,
        schedule=tuple(_schedule(b)),
        flows=d.flows,
        sites=sites,
        stocks=tuple(_stocks(b)),
        roadside=roadside,
        orders=orders,
        trucks=trucks,
        production=production,
        intakes=tuple(_intakes(b)),
        demand=demand,
        revenue=_lines(revenue),
        costs=_lines(costs),
        emissions=_lines(emissions),
    )


def _if_any(**amounts: float) -> dict[str, float]:
    """An item that the paper's chain lacks is listed only where a plan has some of it."""
    return {item: amount for item, amount in amounts.items() if amount}


def _lines(amounts: dict[str, float]) -> tuple[Line, ...]:
    return tuple(Line(item, float(amount)) for item, amount in amounts.items())


def _denoised(amount: float) -> float:
    return amount if amount > 1e-9 else 0.0


def _sites(b: Books) -> Iterator[SiteUse]:
    leases = set(b.decisions.leases)
    for site in b.chain.sites.values():
        leased, cut = site.id in leases, b.cut(site.id)
        used = cut / site.volume if site.volume else 0.0
        yield SiteUse(site.id, leased, site.lease_cost, site.volume, cut, used)


def _schedule(b: Books) -> Iterator[Stint]:
    for (machine, unit, period), work in b.units.items():
        for order, a in enumerate(work, 1):
            hours = a.move_hours, _denoised(a.working_hours), a.overtime_hours
            yield Stint(machine, unit, a.rented, period, order, a.site, *hours, _denoised(b.volume(a)))


def _stocks(b: Books) -> Iterator[Stock]:
    for key, balance in b.balances.items():
        yield Stock(*key, balance.added, balance.taken, b.stock(*key))


def _roadside(b: Books) -> Iterator[Roadside]:
    for key in b.balances:
        if key[0] in b.chain.sites:
            yield Roadside(*key, b.felled[key], b.sent[key], b.discarded[key], b.stock(*key))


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


def _production(b: Books) -> Iterator[Production]:
    for plant, period in product(b.chain.plants.values(), b.chain.periods):
        extra = b.extra(plant.id, period)
        yield Production(
            plant=plant.id,
            product=plant.product,
            period=period,
            intake=b.intake(plant.id, period),
            made=b.made(plant.id, period),
            own_capacity=b.chain.share(plant.id, period) * plant.capacity,
            capacity=b.chain.share(plant.id, period) * (plant.capacity + extra.extra_capacity),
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


def _revenue(b: Books, demand: tuple[Delivery, ...]) -> tuple[dict[str, float], float]:
    """Expected revenue by product, and all revenue at the lowest demand and prices."""
    expected: dict[str, float] = defaultdict(float)
    worst = 0.0
    for row in demand:
        usual, lowest = revenue_of(b.chain, row)
        expected[row.product] += usual
        worst += lowest
    return expected, worst


def revenue_of(chain: Chain, row: Delivery) -> tuple[float, float]:
    """As expected, and at the lowest demand and price."""
    sale, optimism = chain.sales[row.customer, row.product, row.period], chain.settings.lambda_
    r1, r2, r3, r4 = (
        price * (sale.salvage * row.shipped + (1 - sale.salvage) * min(row.shipped, wanted))
        for price, wanted in zip(sale.price, sale.quantity, strict=True)
    )
    return (1 - optimism) / 2 * (r1 + r2) + optimism / 2 * (r3 + r4), r1


def _social(b: Books, orders: tuple[Order, ...]) -> float:
    chain, jobs, development = b.chain, 0.0, 0.0
    for a in b.decisions.assignments:
        machine, site = chain.machines[a.machine], chain.sites[a.site]
        jobs += a.working_hours * machine.jobs_per_hour * site.unemployment
        hours = machine.regular_hours + machine.overtime_hours
        development += regional_weight(site) * ((a.working_hours / hours if hours else 0) if machine.moves else 1)
    development = sum((regional_weight(chain.suppliers[order.supplier]) for order in orders), development)
    terms = ((jobs, chain.jobs_scale), (development, chain.development_scale))
    return float(sum(1 - achieved / scale for achieved, scale in terms if scale))
