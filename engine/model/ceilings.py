"""The most that each quantity can be in any plan, worked out from the data.

These are the model's only big numbers, so an "unlimited" capacity of 1e12 never becomes a coefficient.
"""

import math
from collections import defaultdict

from engine.scenario.cargoes import BYPRODUCT, CHIPS, RESIDUE
from engine.scenario.chain import Chain
from engine.scenario.lanes import Lane
from engine.scenario.schema import Machine, Site


def whole_part(number: float) -> int:
    """The floor, forgiving a hair of rounding: 0.3 / 0.1 is 3."""
    return math.floor(number + 1e-9)


class Ceilings:
    """The ceilings of one period."""

    def __init__(self, chain: Chain, period: str) -> None:
        self.chain, self.period = chain, period
        self._fleet_hours = {m.id: self._working_hours(m) for m in chain.machines.values()}
        wanted: dict[tuple[str, str], float] = defaultdict(float)
        for origin, destination, cargo in chain.lanes:
            wanted[origin, cargo] += chain.target(destination, cargo, period)
        self.made = {
            p.id: min(chain.share(p.id, period) * (p.capacity + p.extra_capacity), wanted[p.id, p.product])
            for p in chain.plants.values()
        }
        self._outlet: dict[tuple[str, str], float] = defaultdict(float)
        needs = {key: self._need(lane) for key, lane in chain.lanes.items()}
        for (origin, _, cargo), need in needs.items():
            self._outlet[origin, cargo] += need
        self.cut = {
            s.id: min(s.volume, self._room(s), self._fleet_output("harvester", s.id)) if s.lease != "never" else 0.0
            for s in chain.sites.values()
        }
        self.chipped = {
            s.id: min(s.waste_ratio * self.cut[s.id], self._fleet_output("chipper", s.id)) for s in chain.sites.values()
        }
        self.flow = {key: min(self._supply(lane), needs[key], self._haul(lane)) for key, lane in chain.lanes.items()}

    def hours(self, machine: Machine, site: str) -> float:
        """The most working hours of all machines of a row on a site."""
        output = (self.cut if machine.kind == "harvester" else self.chipped)[site]
        rate = self.chain.output_rate(machine.id, site, self.period)
        return min(self._fleet_hours[machine.id], output / rate if rate else math.inf)

    def at_roadside(self, site: str, assortment: str) -> float:
        """Before any is shipped."""
        row, (share, opening_stock) = self.chain.sites[site], self.chain.yields[site][assortment]
        before = opening_stock if self.period == self.chain.periods[0] else row.storage
        return min(before + share * self.cut[site], opening_stock + share * row.volume) if row.lease != "never" else 0

    def _room(self, site: Site) -> float:
        """The cut at which one of its assortments has nowhere to go."""
        if self.chain.settings.discard_cost is not None:
            return math.inf
        parts = self.chain.yields[site.id].items()
        return min((self._outlet[site.id, name] + site.storage) / part.share for name, part in parts if part.share)

    def _working_hours(self, m: Machine) -> float:
        hours = (m.owned + m.rentable) * self.chain.share(m.id, self.period) * (m.regular_hours + m.overtime_hours)
        return max(hours - m.move_hours, 0) if m.moves else hours

    def _fleet_output(self, kind: str, site: str) -> float:
        rows = (m.id for m in self.chain.machines.values() if m.kind == kind)
        return sum(self.chain.output_rate(row, site, self.period) * self._fleet_hours[row] for row in rows)

    def _supply(self, lane: Lane) -> float:
        chain, origin, cargo = self.chain, lane.origin, lane.cargo
        if supplier := chain.suppliers.get(origin):
            return chain.share(origin, self.period) * supplier.capacity
        if plant := chain.plants.get(origin):
            return self.made[origin] * (plant.byproduct_ratio if cargo == BYPRODUCT else 1)
        if cargo == CHIPS:
            return self.chipped[origin]
        if cargo == RESIDUE:
            return chain.sites[origin].residue_ratio * self.cut[origin]
        return self.at_roadside(origin, cargo)

    def _need(self, lane: Lane) -> float:
        plant, heat = self.chain.plants.get(lane.destination), self.chain.heat.get(lane.cargo)
        if (lane.origin, self.period) in self.chain.closed_roads:
            return 0.0
        if plant is None:
            return self.chain.target(lane.destination, lane.cargo, self.period)
        if heat is None:
            return (
                self.made[plant.id] / self.chain.intakes[plant.id][lane.cargo].recovery
                + plant.storage
                + plant.extra_storage
            )
        return plant.energy_per_unit * self.made[plant.id] / heat if heat else math.inf

    def _haul(self, lane: Lane) -> float:
        if lane.truck is None:
            return math.inf
        payload = self.chain.trucks[lane.truck].payload
        return payload * self.chain.most_loads(lane.truck) if payload else 0.0
