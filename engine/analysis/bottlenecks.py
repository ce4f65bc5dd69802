"""The capacities that a plan uses in full."""

from collections import defaultdict
from collections.abc import Iterator

from engine.analysis.study import Stored
from engine.plan import Plan
from engine.scenario.cargoes import CHIPS, LOGS, PELLETS
from engine.scenario.chain import chain_of

FULL = 0.98  # a plan within its gap stops a little short

Use = tuple[str, str, str, tuple[str, ...], float, float]  # what, name, period, products served, use and limit


class Bottleneck(Stored):
    """A site's volume has no periods, nor has a quota on a sum over several."""

    what: str
    name: str
    periods: tuple[str, ...]


def bottlenecks(plan: Plan, *, only_short: bool) -> tuple[Bottleneck, ...]:
    """With `only_short`, those that serve a product in a period in which some of its demand is lost."""
    short = {(row.product, row.period) for row in plan.demand if row.lost > (1 - FULL) * row.target}
    short |= {(product, "") for product, _ in short}  # in any period
    found: dict[tuple[str, str], list[str]] = defaultdict(list)
    for what, name, period, products, used, most in (*_uses(plan), *_company_uses(plan)):
        if used >= FULL * most and (not only_short or any((product, period) in short for product in products)):
            found[what, name] += [period] if period else []
    sites = [site.site for site in plan.sites if site.leased and site.share_used >= FULL]
    volumes = (Bottleneck(what="volume", name=site, periods=()) for site in sites if short or not only_short)
    return (*volumes, *(Bottleneck(what=w, name=name, periods=tuple(periods)) for (w, name), periods in found.items()))


def _uses(plan: Plan) -> Iterator[Use]:
    chain = chain_of(plan.scenario)
    everything, served = tuple(chain.products), chain.cargoes.served_by
    hours: dict[tuple[str, str], float] = defaultdict(float)
    for a in plan.assignments:
        hours[a.machine, a.period] += a.hours
    for m, period in ((m, period) for m in chain.machines.values() for period in chain.periods):
        most = (m.owned + m.rentable) * chain.share(m.id, period) * (m.regular_hours + m.overtime_hours)
        yield "hours", m.id, period, everything if m.kind == "harvester" else served(CHIPS), hours[m.id, period], most
    for row in (row for row in plan.production if row.plant in plan.open):
        p = chain.plants[row.plant]
        most = chain.share(p.id, row.period) * p.capacity
        step = p.extra_capacity_step
        most += chain.share(p.id, row.period) * ((p.extra_capacity + 1e-9) // step * step if step else p.extra_capacity)
        yield "capacity", p.id, row.period, (p.product,), row.made, most
        if room := p.storage + p.extra_storage:
            yield "storage", p.id, row.period, everything, row.stock, room
    for order in plan.orders:
        most = chain.share(order.supplier, order.period) * chain.suppliers[order.supplier].capacity
        what = "pellets" if order.cargo == PELLETS else "wood"
        yield what, order.supplier, order.period, served(order.cargo), order.quantity, most
    stocks: dict[tuple[str, str], float] = defaultdict(float)
    for pile in plan.roadside:
        stocks[pile.site, pile.period] += pile.stock
    for (site, period), stock in stocks.items():
        if room := chain.sites[site].storage:
            yield "roadside", site, period, everything, stock, room
    for fleet in plan.trucks:
        carried = chain.cargoes.assortments if fleet.cargo == LOGS else (fleet.cargo,)
        yield "trucks", fleet.cargo, fleet.period, served(*carried), fleet.loads, chain.most_loads(fleet.cargo)


def _company_uses(plan: Plan) -> Iterator[Use]:
    """Of terminals, trains, and the upper limits of quotas."""
    chain = chain_of(plan.scenario)
    everything, served = tuple(chain.products), chain.cargoes.served_by
    received: dict[tuple[str, str], float] = defaultdict(float)
    stocks: dict[tuple[str, str], float] = defaultdict(float)
    for row in plan.terminals:
        received[row.terminal, row.period] += row.received
        stocks[row.terminal, row.period] += row.stock
    for (name, period), amount in received.items():
        terminal, products = chain.terminals[name], served(*chain.cargoes.takes[name])
        if terminal.capacity is not None:
            yield "handling", name, period, products, amount, chain.share(name, period) * terminal.capacity
        if terminal.storage:
            yield "yard", name, period, products, stocks[name, period], terminal.storage
    for d in plan.departures:
        train, products = chain.trains[d.origin, d.destination], served(*chain.cargoes.between(d.origin, d.destination))
        yield "trains", f"{d.origin} → {d.destination}", d.period, products, d.quantity, train.payload * train.most
    for use in plan.quotas:
        if use.most is not None:
            yield "quota", use.quota, use.last if use.first == use.last else "", everything, use.amount, use.most
