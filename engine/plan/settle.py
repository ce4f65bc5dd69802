"""From a solver's counts and quantities to decisions.

Roads, loads, hires and extras are set to the cheapest that carry the quantities, so a plan that was stopped early,
or in which something is free, holds nothing needless.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

from engine.plan.books import TOLERANCE, Books
from engine.plan.crews import Crew, Crews, assignments
from engine.plan.decisions import Decisions, Departure, Discard, Downgrade, Extra, Flow, Hire, Use
from engine.plan.tables import Figures
from engine.scenario.chain import Chain

_SLACK = TOLERANCE / 2

Amounts = Mapping[tuple[str, ...], float]


def settle(
    chain: Chain, crews: Crews, quantities: Amounts, discarded: Amounts, used: Amounts, downgraded: Amounts
) -> Decisions:
    """Each of the amounts is keyed by the names in its decision."""
    work = tuple(assignments(chain, crews))
    worked = {a.site for a in work}
    leases = tuple(site.id for site in chain.sites.values() if site.id in worked or site.must_be_leased)
    discards = tuple(Discard(site, name, period, amount) for (site, name, period), amount in discarded.items())
    uses = tuple(Use(plant, cargo, period, amount) for (plant, cargo, period), amount in used.items())
    downgrades = tuple(
        Downgrade(site, name, chain.cargoes.downgrades[name], period, amount)
        for (site, name, period), amount in downgraded.items()
        if name in chain.cargoes.downgrades
    )
    flows = tuple(_flows(chain, quantities))
    decisions = Decisions(leases, work, flows, discards=discards, uses=uses, downgrades=downgrades)
    books = Books(chain, decisions)
    needed = {road for place in books.active for road in chain.roads_to.get(place, ())}
    return replace(
        decisions,
        hires=tuple(_hires(books)),
        extras=tuple(_extras(books)),
        roads=tuple(road for road in chain.roads if road in needed),
        open=tuple(name for name in chain.facilities if name in books.active),
        departures=tuple(_departures(books)),
    )


def settle_again(chain: Chain, plan: Figures) -> Decisions:
    """A plan's crews and quantities under another scenario that has the same names and lanes."""
    crews: dict[tuple[str, str, str], Crew] = defaultdict(lambda: Crew(0, 0.0))
    for a in plan.assignments:
        machines, hours, _ = crews[a.machine, a.site, a.period]
        crews[a.machine, a.site, a.period] = Crew(machines + 1, hours + a.working_hours, a.carries_on)
    for (name, site, period), crew in crews.items():
        if crew.carries_on and not _was_at(chain, crews, name, site, period):
            crews[name, site, period] = crew._replace(carries_on=False)
    flows = (f for f in plan.flows if (f.origin, f.destination, f.cargo) in chain.lanes)
    return settle(
        chain,
        crews,
        {(f.origin, f.destination, f.cargo, f.period): f.quantity for f in flows},
        {(row.site, row.assortment, row.period): row.discarded for row in plan.roadside if row.discarded},
        {(row.plant, row.cargo, row.period): row.used for row in plan.intakes},
        {(row.site, row.assortment, row.period): row.quantity for row in plan.downgrades},
    )


def _was_at(chain: Chain, crews: Crews, name: str, site: str, period: str) -> bool:
    """Whether a crew stood on a site before this period."""
    if period not in (periods := chain.crews.get(name, ())):
        return False
    turn = periods.index(period)
    return (name, site, periods[turn - 1]) in crews if turn else site == chain.machines[name].start_site


def _steps(amount: float, step: float) -> int:
    return math.ceil((amount - _SLACK) / step) if amount > _SLACK and step else 0


def _flows(chain: Chain, quantities: Amounts) -> Iterator[Flow]:
    for (origin, destination, cargo, period), quantity in quantities.items():
        loads: float | None = None
        if truck := chain.lanes[origin, destination, cargo].truck:
            payload = chain.trucks[truck].payload
            loads = _steps(quantity, payload) if chain.settings.whole_loads else quantity / payload
        yield Flow(origin, destination, cargo, period, quantity, loads)


def _departures(b: Books) -> Iterator[Departure]:
    for (origin, destination, period), quantity in b.railed.items():
        if count := _steps(quantity, b.chain.trains[origin, destination].payload):
            yield Departure(origin, destination, period, count)


def _hires(b: Books) -> Iterator[Hire]:
    for (cargo, truck), period in product(b.chain.trucks.items(), b.chain.periods):
        loads = b.loads[cargo, period]
        carries = loads * truck.payload > _SLACK  # however small a part of a load that is
        needed = max(_steps(loads, truck.loads_per_truck), int(carries)) - truck.owned
        if needed > 0 and not truck.haulier:
            tiers = b.chain.truck_tiers(cargo)
            ends = [tier.threshold - 1 for tier in tiers[1:]] + [truck.max_hired]
            offers = [
                (count * tier.price, count)
                for tier, end in zip(tiers, ends, strict=False)
                if (count := max(needed, int(tier.threshold))) <= min(end, truck.max_hired)
            ]
            yield Hire(cargo, period, min(offers)[1] if offers else needed)


def _extras(b: Books) -> Iterator[Extra]:
    for plant, period in product(b.chain.plants.values(), b.chain.periods):
        share = b.chain.share(plant.id, period)
        capacity = b.made(plant.id, period) / share - plant.capacity if share else 0.0
        if plant.extra_capacity_step:
            capacity = _steps(capacity, plant.extra_capacity_step) * plant.extra_capacity_step
        room = b.total_stock(plant.id, period) - plant.storage
        capacity, room = (
            min(amount, most) if amount > _SLACK else 0.0
            for amount, most in ((capacity, plant.extra_capacity), (room, plant.extra_storage))
        )
        if capacity or room:
            yield Extra(plant.id, period, capacity, room)
