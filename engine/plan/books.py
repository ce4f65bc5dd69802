"""Running totals of a set of decisions, which the audit's checks and figures both read."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from engine.plan.decisions import Assignment, Decisions, Extra, Flow
from engine.scenario.chain import Chain
from engine.scenario.lanes import Lane

TOLERANCE = 1e-6

Totals = defaultdict[tuple[str, ...], float]


def exceeds(value: float, limit: float, size: float = 0.0) -> bool:
    """Whether `value` is above `limit` by more than rounding, in sums of about `size`."""
    return not value <= limit + TOLERANCE + 1e-9 * max(abs(value), abs(limit), size)


class Pile(NamedTuple):
    """One assortment at a site's roadside in one period. `stock` is what is left, which may break a rule."""

    site: str
    assortment: str
    period: str
    cut: float
    shipped: float
    discarded: float
    stock: float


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
        for flow in decisions.flows:
            self.sent[flow.origin, flow.cargo, flow.period] += flow.quantity
            self.received[flow.destination, flow.cargo, flow.period] += flow.quantity
            if truck := self.lane(flow).truck:
                self.loads[truck, flow.period] += flow.loads or 0

        self.used: Totals = defaultdict(float, {(u.plant, u.cargo, u.period): u.quantity for u in decisions.uses})
        self.stocks: Totals = defaultdict(float)  # by plant, cargo and period, at its close
        self.handled: Totals = defaultdict(float)  # by plant and period: all wood so far, which sizes the rounding
        for plant, feeds in chain.intakes.items():
            for cargo, (recovery, handled) in feeds.items():
                used = 0.0
                for period in chain.periods:
                    key = plant, cargo, period
                    if len(feeds) == 1:
                        self.used[key] = self.made(plant, period) / recovery
                    handled, used = handled + self.received[key], used + self.used[key]
                    self.stocks[key] = handled - used
                    self.handled[plant, period] += handled

        self.piles = list(self._piles())

    def _piles(self) -> Iterator[Pile]:
        """All that are not empty throughout a period. Rounding beyond a limit is not carried forward."""
        discarded = {(d.site, d.assortment, d.period): d.quantity for d in self.decisions.discards}
        active = {site for site, _, _ in (*self.output, *self.sent, *discarded)}
        for site, parts in self.chain.yields.items():
            for name, (share, before) in parts.items():
                for period in self.chain.periods if before or site in active else ():
                    key = site, name, period
                    cut = share * self.output.get((site, "harvester", period), 0.0)
                    shipped, left = self.sent.get(key, 0.0), discarded.get(key, 0.0)
                    stock = before + cut - shipped - left
                    if before or cut or shipped or left:
                        yield Pile(*key, cut, shipped, left, stock)
                    before = min(stock, self.chain.sites[site].storage) if stock > 1e-9 else 0.0

    def volume(self, a: Assignment) -> float:
        return self.chain.output_rate(a.machine, a.site, a.period) * a.working_hours

    def cut(self, site: str) -> float:
        return sum(self.output[site, "harvester", period] for period in self.chain.periods)

    def intake(self, plant: str, period: str) -> float:
        return sum(self.received[plant, cargo, period] for cargo in self.chain.intakes[plant])

    def stock(self, plant: str, period: str) -> float:
        return sum(self.stocks[plant, cargo, period] for cargo in self.chain.intakes[plant])

    def made(self, plant: str, period: str) -> float:
        return self.sent[plant, self.chain.plants[plant].product, period]

    def ordered(self, supplier: str, period: str) -> float:
        return self.sent[supplier, self.chain.suppliers[supplier].cargo, period]

    def lane(self, flow: Flow) -> Lane:
        return self.chain.lanes[flow.origin, flow.destination, flow.cargo]

    def extra(self, plant: str, period: str) -> Extra:
        return self._extras.get((plant, period)) or Extra(plant, period, 0.0, 0.0)
