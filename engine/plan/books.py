"""Running totals of a set of decisions, which the audit's checks and figures both read."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from engine.plan.decisions import Assignment, Decisions, Extra, Flow
from engine.scenario.chain import Chain
from engine.scenario.lanes import Lane
from engine.scenario.schema import Quota

TOLERANCE = 1e-6

Totals = defaultdict[tuple[str, ...], float]


def exceeds(value: float, limit: float, size: float = 0.0) -> bool:
    """Whether `value` is above `limit` by more than rounding, in sums of about `size`."""
    return not value <= limit + TOLERANCE + 1e-9 * max(abs(value), abs(limit), size)


class Balance(NamedTuple):
    """One cargo of one store in one period. `stock` is what is left, which may break a rule."""

    added: float
    taken: float
    stock: float
    handled: float  # in all periods so far, which sizes the rounding


class Books:
    def __init__(self, chain: Chain, decisions: Decisions) -> None:
        self.chain = chain
        self.decisions = decisions
        self.hired = {(hire.cargo, hire.period): hire.hired for hire in decisions.hires}
        self._extras = {(extra.plant, extra.period): extra for extra in decisions.extras}

        self.output: Totals = defaultdict(float)  # by site, machine kind and period
        self.units: dict[tuple[str, int, str], list[Assignment]] = defaultdict(list)  # by machine, unit and period
        self.visits: dict[tuple[str, str, str], list[Assignment]] = defaultdict(list)  # by machine, site and period
        for a in decisions.assignments:
            self.output[a.site, chain.machines[a.machine].kind, a.period] += self.volume(a)
            self.units[a.machine, a.unit, a.period].append(a)
            self.visits[a.machine, a.site, a.period].append(a)

        self.sent: Totals = defaultdict(float)  # by place, cargo and period
        self.received: Totals = defaultdict(float)
        self.loads: Totals = defaultdict(float)  # by row of trucks and period
        self.railed: Totals = defaultdict(float)  # by origin, destination and period
        self.departures: dict[tuple[str, ...], int] = {
            (d.origin, d.destination, d.period): d.departures for d in decisions.departures
        }
        for flow in decisions.flows:
            self.sent[flow.origin, flow.cargo, flow.period] += flow.quantity
            self.received[flow.destination, flow.cargo, flow.period] += flow.quantity
            if truck := self.lane(flow).truck:
                self.loads[truck, flow.period] += flow.loads or 0
            elif self.lane(flow).by_train:
                self.railed[flow.origin, flow.destination, flow.period] += flow.quantity

        ends = (end for f in decisions.flows if f.quantity > TOLERANCE for end in (f.origin, f.destination))
        self.active = {*ends, *(a.site for a in decisions.assignments)}  # the places with any work or traffic

        self.open = [
            name for name, place in chain.facilities.items() if place.open == "always" or name in decisions.open
        ]

        self.discarded: Totals = defaultdict(float)
        self.discarded |= {(d.site, d.assortment, d.period): d.quantity for d in decisions.discards}
        self.used: Totals = defaultdict(float, {(u.plant, u.cargo, u.period): u.quantity for u in decisions.uses})
        for (plant, feeds), period in product(chain.intakes.items(), chain.periods):
            if len(feeds) == 1:
                self.used |= {(plant, c, period): self.made(plant, period) / f.recovery for c, f in feeds.items()}
        self.felled: Totals = defaultdict(float)  # by site, assortment and period
        for (site, kind, period), cut in self.output.items():
            if kind == "harvester":
                self.felled |= {(site, name, period): part.share * cut for name, part in chain.yields[site].items()}
        self.downgraded: Totals = defaultdict(float)  # by site, assortment and period
        self.regraded: Totals = defaultdict(float)  # the same wood, under the assortment that it becomes
        for g in decisions.downgrades:
            self.downgraded[g.site, g.assortment, g.period] += g.quantity
            self.regraded[g.site, g.becomes, g.period] += g.quantity
        added = _sum(self.received, self.felled, self.regraded)
        taken = _sum(self.sent, self.used, self.discarded, self.downgraded)
        self.balances = dict(self._balances(added, taken))

    def _balances(self, added: Totals, taken: Totals) -> Iterator[tuple[tuple[str, str, str], Balance]]:
        """All that are not empty throughout a period. Rounding beyond a limit is not carried forward."""
        active = {key[0] for key in (*added, *taken)}
        for place, store in self.chain.stores.items():
            for cargo, before in store.opening.items():
                handled = before
                for period in self.chain.periods if before or place in active else ():
                    key = place, cargo, period
                    more, less = added.get(key, 0.0), taken.get(key, 0.0)
                    stock, handled = before + more - less, handled + more + less
                    if before or more or less:
                        yield key, Balance(more, less, stock, handled)
                    before = self._within(place, stock)

    def _within(self, place: str, stock: float) -> float:
        return min(stock, self.chain.stores[place].room) if stock > 1e-9 else 0.0

    def stock(self, place: str, cargo: str, period: str) -> float:
        """At the period's close, without rounding beyond its limits."""
        balance = self.balances.get((place, cargo, period))
        return self._within(place, balance.stock) if balance else 0.0

    def total_stock(self, place: str, period: str) -> float:
        return sum(self.stock(place, cargo, period) for cargo in self.chain.stores[place].opening)

    def measured(self, quota: Quota, periods: tuple[str, ...]) -> float:
        places, cargo = self.chain.places_of(quota), quota.cargo
        keys = [(place, cargo or "harvester", period) for place in places for period in periods]
        if quota.measure == "stock":
            return sum(self.stock(*key) if cargo else self.total_stock(key[0], key[2]) for key in keys)
        totals = self.received if quota.measure == "delivered" else self.felled if cargo else self.output
        return sum(totals.get(key, 0.0) for key in keys)

    def volume(self, a: Assignment) -> float:
        return self.chain.output_rate(a.machine, a.site, a.period) * a.working_hours

    def cut(self, site: str) -> float:
        return sum(self.output[site, "harvester", period] for period in self.chain.periods)

    def intake(self, plant: str, period: str) -> float:
        return sum(self.received[plant, cargo, period] for cargo in self.chain.intakes[plant])

    def made(self, plant: str, period: str) -> float:
        return self.sent[plant, self.chain.plants[plant].product, period]

    def ordered(self, supplier: str, period: str) -> float:
        return self.sent[supplier, self.chain.suppliers[supplier].cargo, period]

    def lane(self, flow: Flow) -> Lane:
        return self.chain.lanes[flow.origin, flow.destination, flow.cargo]

    def extra(self, plant: str, period: str) -> Extra:
        return self._extras.get((plant, period)) or Extra(plant, period, 0.0, 0.0)


def _sum(*parts: Totals) -> Totals:
    found: Totals = defaultdict(float)
    for part in parts:
        for key, amount in part.items():
            found[key] += amount
    return found
