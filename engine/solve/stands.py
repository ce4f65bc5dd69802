"""A forest's sites, machines and hauls as arrays, for work that must be quick on thousands of stands.

The axes are named k for rows of machines, s for sites, t for periods, a for kinds of wood and m for markets.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.plan.tables import Figures
from engine.scenario.cargoes import CHIPS, RESIDUE
from engine.scenario.chain import Chain, regional_weight
from engine.scenario.schema import Quota
from engine.solve.matrix import Floats, Mask


class Stands:
    """A *market* is a place and a kind of wood that some site can send there. Residue and chips are the last kinds."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.sites, self.machines = list(chain.sites.values()), list(chain.machines.values())
        self.woods = [*chain.cargoes.assortments, RESIDUE, CHIPS]
        self.s, self.k, self.t, self.a = (
            {name: number for number, name in enumerate(names)}
            for names in (chain.sites, chain.machines, chain.periods, self.woods)
        )
        self._read_sites()
        self._read_machines()
        self._read_hauls()

    def of_sites(self, field: str) -> Floats:
        return np.array([getattr(site, field) for site in self.sites], float)

    def of_machines(self, field: str) -> Floats:
        return np.array([getattr(machine, field) for machine in self.machines], float)

    def _shares(self, numbers: dict[str, int]) -> Floats:
        found = np.ones((len(numbers), len(self.t)))
        for row in self.chain.scenario.availability:
            if row.item in numbers:
                found[numbers[row.item], self.t[row.period]] = row.share
        return found

    def _read_sites(self) -> None:
        chain = self.chain
        self.yields, self.opening = np.zeros((2, len(self.s), len(self.a)))  # [s, a]
        for site, parts in chain.yields.items():
            for name, part in parts.items():
                self.yields[self.s[site], self.a[name]], self.opening[self.s[site], self.a[name]] = part
        self.yields[:, self.a[RESIDUE]] = self.of_sites("residue_ratio")
        self.site_share = self._shares(self.s)  # [s, t]
        self.is_closed = np.zeros(self.site_share.shape, bool)
        for site, period in chain.closed_roads:
            self.is_closed[self.s[site], self.t[period]] = True
        placed = {site for _, site, _ in chain.placed}
        self.is_leased: Mask = np.array([site.must_be_leased or site.id in placed for site in self.sites])
        self.weight = np.array([regional_weight(site) for site in self.sites])

    def counts_in(self, quota: Quota) -> Floats:
        """[s, a]: 1 for the sites and assortments that a quota on the cut or the stock covers."""
        counts = np.zeros(self.yields.shape)
        sites = [self.s[place] for place in self.chain.places_of(quota) if place in self.s]
        counts[sites, self.a[quota.cargo] if quota.cargo in self.a else slice(0 if quota.cargo else -2)] = 1
        return counts

    @cached_property
    def cut_quotas(self) -> list[tuple[Quota, Floats]]:
        """Each with what a m³ of each site counts for."""
        quotas = (quota for quota in self.chain.scenario.quotas if quota.measure == "cut")
        return [(quota, (self.counts_in(quota) * self.yields).sum(axis=1)) for quota in quotas]

    def _read_machines(self) -> None:
        chain = self.chain
        self.is_harvester: Mask = np.array([machine.kind == "harvester" for machine in self.machines])
        self.share = self._shares(self.k)  # [k, t]
        count = self.of_machines("owned") + self.of_machines("rentable")
        self.hours = (
            self.share * (count * (self.of_machines("regular_hours") + self.of_machines("overtime_hours")))[:, None]
        )
        self.km = np.array(
            [[chain.home_km(m.id, s) if m.lat is not None else 0.0 for s in self.s] for m in self.machines]
        )
        self.full_rate = np.array([[chain.rate[k] * chain.factor(k, s) for s in self.s] for k in self.k])  # [k, s]
        rate = self.full_rate[:, :, None] * self.site_share
        volume = np.array([site.volume * (site.lease != "never") for site in self.sites])
        self.output = np.where(self.is_harvester[:, None], 1, self.of_sites("waste_ratio")) * volume  # [k, s], at most
        may_work = (self.hours > 0)[:, None, :] & (rate > 0) & (self.output > 0)[:, :, None]
        may_work &= (self.km <= np.array([np.inf if m.max_km is None else m.max_km for m in self.machines])[:, None])[
            ..., None
        ]
        may_work &= ~(self.of_machines("moves") > 0)[:, None, None] | (self.output[:, :, None] >= rate * (1 - 1e-9))
        self.is_placed = np.zeros(rate.shape, bool)
        for k, s, t in chain.placed:
            self.is_placed[self.k[k], self.s[s], self.t[t]] = True
        may_work[:, :, : len(chain.frozen)] &= self.is_placed[:, :, : len(chain.frozen)]
        for site in (site for site in self.sites if site.cut_by):
            may_work[:, self.s[site.id], self.t[site.cut_by or ""] + 1 :] = False
        self.rate = np.where(may_work, rate, 0.0)  # [k, s, t], and 0 where there is no job
        reach = (self.rate * self.hours[:, None, :])[self.is_harvester].sum(axis=(0, 2))
        self.volume = np.minimum(volume, reach)  # [s]: the most that can be cut

    @property
    def has_only_crews(self) -> bool:
        """Whether every harvester moves, and some can work."""
        return bool(self.of_machines("moves")[self.is_harvester].all() and self.rate[self.is_harvester].any())

    def work_in(self, plan: Figures) -> tuple[Floats, Floats]:
        """A plan's output [k, s, t], and its hours [k, t]."""
        cut, hours = np.zeros(self.rate.shape), np.zeros(self.hours.shape)
        for a in plan.assignments:
            job = self.k[a.machine], self.s[a.site], self.t[a.period]
            cut[job] += (a.regular_hours + a.overtime_hours - a.move_hours) * self.rate[job]
            hours[job[0], job[2]] += a.regular_hours + a.overtime_hours
        return cut, hours

    def _read_hauls(self) -> None:
        """Cost and CO₂ are for a m³, and the cost is infinite where there is no lane."""
        chain = self.chain
        lanes = [lane for lane in chain.lanes.values() if lane.origin in chain.sites]
        self.markets = list(dict.fromkeys((lane.destination, lane.cargo) for lane in lanes))
        number = {market: m for m, market in enumerate(self.markets)}
        self.haul_cost, self.haul_co2 = (
            np.full((len(self.s), len(number)), np.inf),
            np.zeros((len(self.s), len(number))),
        )
        for lane in lanes:
            if payload := chain.trucks[lane.truck or ""].payload:
                at = self.s[lane.origin], number[lane.destination, lane.cargo]
                self.haul_cost[at], self.haul_co2[at] = lane.cost / payload, lane.co2 / payload


@dataclass(frozen=True, eq=False)
class Guide:
    """What a relaxation tells a search for crews' lists. Values are in the goal's unit, before the crews' time."""

    cut: Floats  # [k, s, t]: the relaxation's own
    hours: Floats  # [k, t], with the moves
    margin: Floats  # [k, s, t], for a m³
    lease: Floats  # [s]
    is_open: Mask  # [s]: whether its roads are built
    costs: dict[str, Floats]  # [k, t], for each of crew_regular, crew_overtime, rented and moves_made
    price: float  # of a usual m³ of wood
