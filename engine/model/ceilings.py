"""The most that each quantity can be in any plan, worked out from the data.

These are the model's only big numbers, so an "unlimited" capacity of 1e12 never becomes a coefficient.
"""

import math
from collections import defaultdict

from engine.scenario.cargoes import BYPRODUCT, CHIPS
from engine.scenario.chain import Chain
from engine.scenario.lanes import Lane
from engine.scenario.schema import Machine, Site


def whole_part(number: float) -> int:
    """The floor, forgiving a hair of rounding: 0.3 / 0.1 is 3."""
    return math.floor(number + 1e-9)


def ceilings_by_period(chain: Chain) -> dict[str, "Ceilings"]:
    found = {}
    kept = {(place, cargo): stock for place, store in chain.stores.items() for cargo, stock in store.opening.items()}
    for period in chain.periods:
        found[period] = Ceilings(chain, period, kept)
        kept = {key: min(most, chain.stores[key[0]].room) for key, most in found[period].on_hand.items()}
    return found


class Ceilings:
    """The ceilings of one period. `on_hand` is a store's opening stock of a cargo with all that is added to it."""

    def __init__(self, chain: Chain, period: str, opening: dict[tuple[str, str], float]) -> None:
        self.chain, self.period = chain, period
        self._fleet_hours = {m.id: self._working_hours(m) for m in chain.machines.values()}
        self.jobs = {name: chain.sites_for(name, period) for name in chain.machines}  # each row's sites
        sites, lanes = chain.sites_in(period), chain.lanes_in(period)
        wanted: dict[tuple[str, str], float] = defaultdict(float)
        for origin, destination, cargo in lanes:
            if origin in chain.plants:
                wanted[origin, cargo] += chain.target(destination, cargo, period)
        self.made = {
            p.id: min(chain.share(p.id, period) * (p.capacity + p.extra_capacity), wanted[p.id, p.product])
            for p in chain.plants.values()
        } | {p.id: 0.0 for p in chain.plants.values() if p.open == "never"}
        self._outlet: dict[tuple[str, str], float] = defaultdict(float)
        needs: dict[tuple[str, str], float] = {}
        for origin, destination, cargo in reversed(lanes):
            if (destination, cargo) not in needs:
                needs[destination, cargo] = self.need(destination, cargo)
            self._outlet[origin, cargo] += 0.0 if self._is_blocked(origin) else needs[destination, cargo]
        output = self._fleet_output()
        self.cut = {s.id: min(s.volume, self._room(s), output["harvester", s.id]) for s in sites.values()}
        self.chipped = {s.id: min(s.waste_ratio * self.cut[s.id], output["chipper", s.id]) for s in sites.values()}
        bare = chain.sites.keys() - sites.keys()
        self.on_hand = {key: 0.0 if key[0] in bare else most for key, most in opening.items()}
        for site in sites.values():
            self._add_cut(site)
        self.flow = {}
        for key, lane in lanes.items():
            most = min(self._supply(lane), needs[key[1:]], self._haul(lane))
            if most and not self._is_blocked(lane.origin):
                self.flow[key] = most
                if key[1:] in self.on_hand:
                    self.on_hand[lane.destination, lane.cargo] += most

    def hours(self, machine: Machine, site: str) -> float:
        """The most working hours of all machines of a row on a site."""
        output = (self.cut if machine.kind == "harvester" else self.chipped)[site]
        rate = self.chain.output_rate(machine.id, site, self.period)
        return min(self._fleet_hours[machine.id], output / rate if rate else math.inf)

    def _add_cut(self, site: Site) -> None:
        """An assortment may also have all that can be downgraded to it."""
        parts = self.chain.yields[site.id]
        now, ever = dict.fromkeys(parts, 0.0), dict.fromkeys(parts, 0.0)
        for name, (share, opening_stock) in parts.items():
            for grade in self.chain.cargoes.grades[name]:
                now[grade] += self.on_hand[site.id, name] + share * self.cut[site.id]
                ever[grade] += opening_stock + share * site.volume
        self.on_hand |= {(site.id, name): min(now[name], ever[name]) for name in parts}

    def _room(self, site: Site) -> float:
        """The cut at which one of its assortments has nowhere to go."""
        if self.chain.settings.discard_cost is not None:
            return math.inf
        return min(
            (sum(self._outlet[site.id, grade] for grade in self.chain.cargoes.grades[name]) + site.storage) / part.share
            for name, part in self.chain.yields[site.id].items()
            if part.share
        )

    def _working_hours(self, m: Machine) -> float:
        hours = (m.owned + m.rentable) * self.chain.share(m.id, self.period) * (m.regular_hours + m.overtime_hours)
        return max(hours - m.move_hours, 0) if m.moves and m.id not in self.chain.crews else hours

    def _fleet_output(self) -> dict[tuple[str, str], float]:
        """By kind of machine and site."""
        found: dict[tuple[str, str], float] = defaultdict(float)
        for m in self.chain.machines.values():
            for site in self.jobs[m.id]:
                found[m.kind, site.id] += self.chain.output_rate(m.id, site.id, self.period) * self._fleet_hours[m.id]
        return found

    def _supply(self, lane: Lane) -> float:
        chain, origin, cargo = self.chain, lane.origin, lane.cargo
        if supplier := chain.suppliers.get(origin):
            return chain.share(origin, self.period) * supplier.capacity
        if plant := chain.plants.get(origin):
            return self.made[origin] * (plant.byproduct_ratio if cargo == BYPRODUCT else 1)
        if (origin, cargo) in self.on_hand:
            return self.on_hand[origin, cargo]
        if origin not in chain.sites:  # but all of them as one
            return chain.all_wood
        if cargo == CHIPS:
            return self.chipped[origin]
        return chain.sites[origin].residue_ratio * self.cut[origin]

    def _is_blocked(self, origin: str) -> bool:
        is_shut = origin in self.chain.terminals and not self.chain.share(origin, self.period)
        return is_shut or (origin, self.period) in self.chain.closed_roads

    def need(self, place: str, cargo: str) -> float:
        """The most that a place can receive."""
        chain = self.chain
        if place in chain.facilities and chain.facilities[place].open == "never":
            return 0.0
        if terminal := chain.terminals.get(place):
            share, room = chain.share(place, self.period), terminal.storage + self._outlet[place, cargo]
            return min(room, math.inf if terminal.capacity is None else share * terminal.capacity) if share else 0.0
        if place in chain.customers:
            return chain.target(place, cargo, self.period)
        if (heat := chain.heat.get(cargo)) is None:
            return self.made[place] / chain.intakes[place][cargo].recovery + chain.stores[place].room
        return chain.plants[place].energy_per_unit * self.made[place] / heat if heat else math.inf

    def _haul(self, lane: Lane) -> float:
        if lane.by_train:
            train = self.chain.trains[lane.origin, lane.destination]
            return train.payload * train.most
        if lane.truck is None:
            return math.inf
        payload = self.chain.trucks[lane.truck].payload
        return payload * self.chain.most_loads(lane.truck) if payload else 0.0
