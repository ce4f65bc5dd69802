"""The most that each quantity can be in any plan, worked out from the data.

These are the model's only big numbers, so an "unlimited" capacity of 1e12 never becomes a coefficient.
"""

import math
from collections import defaultdict

from engine.scenario.chain import Chain
from engine.scenario.lanes import Lane
from engine.scenario.schema import Machine, Plant


def whole_part(number: float) -> int:
    """The floor, forgiving a hair of rounding: 0.3 / 0.1 is 3."""
    return math.floor(number + 1e-9)


class Ceilings:
    """The ceilings of one period."""

    def __init__(self, chain: Chain, period: str) -> None:
        self.chain, self.period = chain, period
        wanted: dict[str, float] = defaultdict(float)
        for origin, destination in chain.lanes:
            wanted[origin] += chain.target.get((destination, period), 0.0)
        self.made = {
            p.id: min(chain.share(p.id, period) * (p.capacity + p.extra_capacity), wanted[p.id])
            for p in chain.plants.values()
        }
        room: dict[str, float] = defaultdict(float)
        for lane in chain.lanes.values():
            if lane.cargo == "logs":
                room[lane.origin] += self._intake(chain.plants[lane.destination])
        self.cut = {
            s.id: min(s.volume, room[s.id], self._fleet_output("harvester", s.id)) if s.lease != "never" else 0.0
            for s in chain.sites.values()
        }
        self.chipped = {
            s.id: min(s.waste_ratio * self.cut[s.id], self._fleet_output("chipper", s.id)) for s in chain.sites.values()
        }
        self.flow = {
            key: min(self._supply(lane), self._need(lane), self._haul(lane)) for key, lane in chain.lanes.items()
        }

    def rate(self, machine: Machine, site: str) -> float:
        return self.chain.rate[machine.id] * self.chain.share(site, self.period)

    def hours(self, machine: Machine, site: str) -> float:
        """The most that all machines of a row can work on a site."""
        output, rate = (self.cut if machine.kind == "harvester" else self.chipped)[site], self.rate(machine, site)
        return min(self._fleet_hours(machine), output / rate if rate else math.inf)

    def _fleet_hours(self, m: Machine) -> float:
        return (m.owned + m.rentable) * self.chain.share(m.id, self.period) * (m.regular_hours + m.overtime_hours)

    def _fleet_output(self, kind: str, site: str) -> float:
        return sum(self.rate(m, site) * self._fleet_hours(m) for m in self.chain.machines.values() if m.kind == kind)

    def _intake(self, plant: Plant) -> float:
        return self.made[plant.id] / plant.recovery + plant.storage + plant.extra_storage

    def _supply(self, lane: Lane) -> float:
        chain, origin = self.chain, lane.origin
        match lane.cargo:
            case "logs":
                return self.cut[origin]
            case "residue":
                return chain.sites[origin].residue_ratio * self.cut[origin]
            case "chips":
                return self.chipped[origin]
            case "byproduct":
                return chain.plants[origin].byproduct_ratio * self.made[origin]
            case "pellets":
                return chain.share(origin, self.period) * chain.suppliers[origin].capacity
        return self.made[origin]

    def _need(self, lane: Lane) -> float:
        plant, settings = self.chain.plants.get(lane.destination), self.chain.settings
        if plant is None:
            return self.chain.target.get((lane.destination, self.period), 0.0)
        if lane.cargo in ("logs", "residue"):
            return self._intake(plant)
        heat = settings.pellet_energy if lane.cargo == "pellets" else settings.byproduct_energy
        return plant.energy_per_unit * self.made[plant.id] / heat if heat else math.inf

    def _haul(self, lane: Lane) -> float:
        truck = self.chain.trucks.get(lane.cargo)
        return truck.payload * truck.loads_per_truck * (truck.owned + truck.max_hired) if truck else math.inf
