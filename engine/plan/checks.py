"""Every rule of the model, stated again on plain numbers. Nothing here is shared with `engine.model`."""

import math
from collections import Counter, defaultdict
from itertools import product

from engine.plan import crew_checks, network_checks, obligation_checks
from engine.plan.books import TOLERANCE, Books, Totals
from engine.plan.decisions import Decisions
from engine.plan.tables import Objectives
from engine.plan.violations import Found, at_most, equal, is_whole, unless
from engine.scenario.cargoes import BYPRODUCT, CHIPS, RESIDUE
from engine.scenario.chain import Chain


def check_form(chain: Chain, d: Decisions) -> Found:
    """The decisions name things that exist, once each, in amounts that are finite and not negative."""
    rows: list[tuple[bool, str, tuple[object, ...], tuple[float, ...]]] = [
        *((a.machine in chain.machines and a.site in chain.sites, a.period, ("machine", a.machine, a.unit, a.site),
           (a.regular_hours, a.overtime_hours, a.move_hours)) for a in d.assignments),
        *((True, f.period, ("flow", f.origin, f.destination, f.cargo), (f.quantity, f.loads or 0)) for f in d.flows),
        *((h.cargo in chain.trucks, h.period, ("hire", h.cargo), (h.hired,)) for h in d.hires),
        *((e.plant in chain.plants, e.period, ("extra", e.plant), (e.extra_capacity, e.extra_room)) for e in d.extras),
        *((x.assortment in chain.yields.get(x.site, ()), x.period, ("discard", x.site, x.assortment), (x.quantity,))
          for x in d.discards),
        *((u.cargo in chain.intakes.get(u.plant, ()), u.period, ("use", u.plant, u.cargo), (u.quantity,))
          for u in d.uses),
        *(((t.origin, t.destination) in chain.trains, t.period, ("train", t.origin, t.destination), (t.departures,))
          for t in d.departures),
        *((g.assortment in chain.yields.get(g.site, ()), g.period, ("downgrade", g.site, g.assortment), (g.quantity,))
          for g in d.downgrades),
    ]  # fmt: skip
    periods = set(chain.periods)
    for known, period, key, amounts in rows:
        yield from unless(known and period in periods, "known names", *key, period)
        yield from unless(all(0 <= amount < math.inf for amount in amounts), "no negative amounts", *key, period)
    chosen = (d.leases, set(chain.sites)), (d.roads, set(chain.roads)), (d.open, set(chain.facilities))
    once = [(name, name in known) for names, known in chosen for name in names]
    for name, known in once:
        yield from unless(known, "known names", name)
    for key, count in Counter([(*key, period) for _, period, key, _ in rows] + [(name,) for name, _ in once]).items():
        yield from unless(count == 1, "once per period", *key)
    for g in d.downgrades:
        yield from unless(chain.cargoes.downgrades.get(g.assortment) == g.becomes, "downgrade", g.site, g.assortment)
    for f in d.flows:
        yield from unless((f.origin, f.destination, f.cargo) in chain.lanes, "open lane", f.origin, f.destination)


def check_rules(books: Books) -> Found:
    chain = (_leases, _machines, _visits, _placements, _sites, _stores, _plants, _suppliers, _trucks, _demand)
    for family in (*chain, crew_checks.one_go, *obligation_checks.CHECKS, *network_checks.CHECKS):
        yield from family(books)


def check_budgets(chain: Chain, objectives: Objectives) -> Found:
    targets = sum(sale.shortage_penalty * sale.target for sale in chain.sales.values())
    for name, budget in chain.scenario.budgets:
        if budget is not None:
            size = targets if name == "lost_demand" else 0.0
            yield from at_most(getattr(objectives, name), budget, f"{name} budget", size=size)


def _leases(b: Books) -> Found:
    leased = set(b.decisions.leases)
    for site in b.chain.sites.values():
        yield from unless(site.lease != ("never" if site.id in leased else "always"), "fixed lease", site.id)
        yield from at_most(b.cut(site.id), site.volume, "site volume", site.id)
    for a in b.decisions.assignments:
        yield from unless(a.site in leased, "leased site", a.machine, a.site)


def _machines(b: Books) -> Found:
    for where, work in b.units.items():
        name, unit, period = where
        machine, share = b.chain.machines[name], b.chain.share(name, period)
        regular, overtime = sum(a.regular_hours for a in work), sum(a.overtime_hours for a in work)
        yield from unless(unit in range(1, machine.owned + machine.rentable + 1), "machine count", *where)
        yield from unless(all(a.rented == (unit > machine.owned) for a in work), "rented unit", *where)
        yield from unless(machine.moves or len(work) == 1, "one site", *where)
        yield from at_most(regular, share * machine.regular_hours, "regular hours", *where)
        yield from at_most(overtime, share * machine.overtime_hours, "overtime hours", *where)
        yield from at_most(share * max(machine.min_hours, 1), regular + overtime, "minimum hours", *where)


def _visits(b: Books) -> Found:
    for where, work in b.visits.items():
        name, site, period = where
        machine = b.chain.machines[name]
        yield from unless(b.chain.share(name, period) > 0 and b.chain.share(site, period) > 0, "availability", *where)
        yield from unless(b.chain.factor(name, site) > 0, "site rate", *where)
        if machine.max_km is not None:
            yield from at_most(b.chain.home_km(name, site), machine.max_km, "distance from home", *where)
        moving = sum(a.move_hours for a in work)
        yield from equal(
            moving, machine.move_hours if machine.moves and not work[0].carries_on else 0, "move hours", *where
        )
        for a in work:
            yield from at_most(a.move_hours, a.hours, "move hours", *where)
        if machine.moves:
            yield from at_most(1, sum(a.working_hours for a in work), "working hour", *where)


def _placements(b: Books) -> Found:
    for row in b.chain.scenario.placements:
        where = row.machine, row.site, row.period
        work = b.visits.get(where, [])
        yield from unless(bool(work), "placement", *where)
        yield from at_most(row.hours, sum(a.working_hours for a in work), "placement hours", *where)


def _sites(b: Books) -> Found:
    for site, period in product(b.chain.sites.values(), b.chain.periods):
        where = site.id, period
        cut, chipped = b.output[site.id, "harvester", period], b.output[site.id, "chipper", period]
        yield from at_most(b.sent[site.id, RESIDUE, period], site.residue_ratio * cut, "residue", *where)
        yield from at_most(chipped, site.waste_ratio * cut, "waste", *where)
        yield from at_most(b.sent[site.id, CHIPS, period], chipped, "chips shipped", *where)
    for d in b.decisions.discards:
        yield from unless(not d.quantity or b.chain.settings.discard_cost is not None, "discarding", d.site, d.period)
    for f in b.decisions.flows:
        yield from unless((f.origin, f.period) not in b.chain.closed_roads, "closed road", f.origin, f.period)


def _stores(b: Books) -> Found:
    stocks: Totals = defaultdict(float)
    handled: Totals = defaultdict(float)
    for (place, cargo, period), balance in b.balances.items():
        yield from at_most(0, balance.stock, "stock", place, cargo, period, size=balance.handled)
        stocks[place, period] += max(balance.stock, 0)
        handled[place, period] += balance.handled
    for where, stock in stocks.items():
        room = b.chain.stores[where[0]].storage + b.extra(*where).extra_room
        yield from at_most(stock, room, "storage", *where, size=handled[where])


def _plants(b: Books) -> Found:
    for plant, period in product(b.chain.plants.values(), b.chain.periods):
        where = plant.id, period
        made, extra, feeds = b.made(*where), b.extra(*where), b.chain.intakes[plant.id]
        recovered = sum(feed.recovery * b.used[plant.id, cargo, period] for cargo, feed in feeds.items())
        yield from equal(made, recovered, "recovery", *where)
        yield from at_most(extra.extra_room, plant.extra_storage, "extra storage", *where)
        yield from at_most(made, b.chain.share(*where) * (plant.capacity + extra.extra_capacity), "capacity", *where)
        yield from at_most(extra.extra_capacity, plant.extra_capacity, "extra capacity", *where)
        if plant.extra_capacity_step:
            yield from unless(is_whole(extra.extra_capacity / plant.extra_capacity_step), "whole steps", *where)
        yield from at_most(b.sent[plant.id, BYPRODUCT, period], plant.byproduct_ratio * made, "by-product", *where)
        heat = sum(each * b.received[plant.id, fuel, period] for fuel, each in b.chain.heat.items())
        yield from equal(plant.energy_per_unit * made, heat, "energy", *where)


def _suppliers(b: Books) -> Found:
    for supplier, period in product(b.chain.suppliers.values(), b.chain.periods):
        where = supplier.id, period
        if order := b.ordered(*where):
            yield from at_most(order, b.chain.share(*where) * supplier.capacity, "supplier capacity", *where)
            reached = any(order >= tier.threshold - TOLERANCE for tier in b.chain.supplier_tiers(*where))
            yield from unless(reached, "minimum order", *where)


def _trucks(b: Books) -> Found:
    for f in b.decisions.flows:
        where = f.origin, f.destination, f.period
        if carrier := b.lane(f).truck:
            loads = f.loads or 0
            yield from at_most(f.quantity, b.chain.trucks[carrier].payload * loads, "payload", *where)
            yield from unless(is_whole(loads) or not b.chain.settings.whole_loads, "whole loads", *where)
    for (cargo, truck), period in product(b.chain.trucks.items(), b.chain.periods):
        hired = b.hired.get((cargo, period), 0)
        if truck.haulier:
            yield from unless(not hired, "most hired", cargo, period)
            continue
        room = truck.loads_per_truck * (truck.owned + hired)
        yield from at_most(b.loads[cargo, period], room, "fleet", cargo, period)
        yield from unless(hired in range(truck.max_hired + 1), "most hired", cargo, period)
        reached = any(hired >= tier.threshold for tier in b.chain.truck_tiers(cargo))
        yield from unless(reached or not hired, "fewest hired", cargo, period)


def _demand(b: Books) -> Found:
    for where, shipped in b.received.items():
        if where[0] in b.chain.customers:
            yield from at_most(shipped, b.chain.target(*where), "demand target", *where)
