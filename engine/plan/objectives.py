"""A plan's revenue, emissions and objectives, from its tables."""

from collections import defaultdict

from engine.plan.books import Books
from engine.plan.tables import Delivery, Figures, Line, Objectives, Order
from engine.scenario.cargoes import PELLETS, PLANT_KINDS
from engine.scenario.chain import Chain, regional_weight

_SOURCES = ("harvesters", "chippers", *PLANT_KINDS, "trucks", "pellet_freight")  # listed even where they are 0


def objectives(b: Books, tables: Figures) -> Objectives:
    chain, gamma = b.chain, b.chain.settings.gamma
    cost = sum(line.amount for line in tables.costs)
    revenues = [revenue_of(chain, row) for row in tables.demand]
    profit, worst_profit = sum(usual for usual, _ in revenues) - cost, sum(worst for _, worst in revenues) - cost
    sales = [(row, chain.sales[row.customer, row.product, row.period]) for row in tables.demand]
    uncovered = sum(sale.shortage_penalty * (sale.quantity.highest - sale.target) for _, sale in sales)
    return Objectives(
        score=(1 - gamma) * profit + gamma * worst_profit - chain.settings.delta * uncovered,
        profit=profit,
        worst_profit=worst_profit,
        co2=sum(line.amount for line in tables.emissions),
        social=_social(b, tables.orders),
        lost_demand=float(sum(sale.shortage_penalty * row.lost for row, sale in sales)),
    )


def emissions(b: Books) -> tuple[Line, ...]:
    chain, found = b.chain, defaultdict(float, dict.fromkeys((*_SOURCES, "other_plants"), 0.0))
    for a in b.decisions.assignments:
        machine = chain.machines[a.machine]
        found[f"{machine.kind}s"] += a.hours * machine.co2_per_hour
    for plant in chain.plants.values():
        made = sum(b.made(plant.id, period) for period in chain.periods)
        found[chain.cargoes.plant_kinds[plant.id]] += made * plant.co2_per_unit
    for f in b.decisions.flows:
        if (lane := b.lane(f)).truck:
            found["trucks"] += (f.loads or 0) * lane.co2
        else:
            found["pellet_freight" if f.cargo == PELLETS else "wood_freight"] += f.quantity * lane.co2
    for d in b.decisions.departures:
        found["trains"] += d.departures * chain.trains[d.origin, d.destination].co2
    return tuple(Line(source, amount) for source, amount in found.items() if amount or source in _SOURCES)


def revenue(chain: Chain, tables: Figures) -> tuple[Line, ...]:
    """As expected, by product."""
    found: dict[str, float] = defaultdict(float)
    for row in tables.demand:
        found[row.product] += revenue_of(chain, row)[0]
    return tuple(Line(*line) for line in found.items())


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
