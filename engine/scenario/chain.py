"""The supply chain that a scenario implies: its figures made crisp, and its rows indexed."""

import math
from collections import defaultdict
from functools import cached_property, lru_cache
from typing import NamedTuple

from engine.scenario.cargoes import BYPRODUCT, LOGS, PELLETS
from engine.scenario.lanes import Lane, cargoes_of, distance, open_lanes, upstream_first
from engine.scenario.links import onward
from engine.scenario.schema import Plant, Quota, Scenario, Settings, Site, Supplier, Terminal, Truck
from engine.scenario.values import Trapezoid


class Tier(NamedTuple):
    threshold: float
    price: float


class Part(NamedTuple):
    """One assortment of a site. A site's shares add up to 1, and one that it gives only by downgrading has none."""

    share: float
    opening_stock: float


class Feed(NamedTuple):
    """One cargo that a plant takes."""

    recovery: float
    opening_stock: float


class Store(NamedTuple):
    """A place that keeps wood from one period to the next. `kind` is the table that it comes from."""

    kind: str
    opening: dict[str, float]  # for every cargo that it can keep
    storage: float
    holding_cost: float
    extra_storage: float = 0.0
    extra_storage_cost: float = 0.0

    @property
    def room(self) -> float:
        return self.storage + self.extra_storage


class Train(NamedTuple):
    """The trains or ships between two places. Cost and CO₂ are for one departure, and `most` is for a period."""

    payload: float
    cost: float
    co2: float
    most: float


class Sale(NamedTuple):
    """A row of demand, with what it leaves blank filled in from its product."""

    quantity: Trapezoid
    target: float
    price: Trapezoid
    salvage: float
    shortage_penalty: float
    committed: float
    penalty: float


def reach(settings: Settings) -> float:
    """How far from the likely value towards the bad extreme the plan goes (Eq 85)."""
    return (settings.alpha - settings.lambda_) / (1 - settings.lambda_)


def demand_target(quantity: Trapezoid, settings: Settings) -> float:
    return quantity.likely_to + reach(settings) * (quantity.highest - quantity.likely_to)


def planned_rate(rate: Trapezoid, settings: Settings) -> float:
    return rate.likely_from - reach(settings) * (rate.likely_from - rate.lowest)


def regional_weight(place: Site | Supplier) -> float:
    return place.economic_value * (1 - place.development)


class Chain:
    """Look-ups into one scenario. It holds data only: no rule of the model is stated here."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.settings = scenario.settings
        self.periods = scenario.periods
        self.sites = {row.id: row for row in scenario.sites}
        self.machines = {row.id: row for row in scenario.machines}
        self.plants = {row.id: row for row in scenario.plants}
        self.terminals = {row.id: row for row in scenario.terminals}
        self.facilities: dict[str, Plant | Terminal] = {**self.plants, **self.terminals}  # what can open or close
        self.customers = {row.id: row for row in scenario.customers}
        self.suppliers = {row.id: row for row in scenario.suppliers}
        self.trucks: dict[str, Truck] = {row.cargo: row for row in scenario.trucks}
        self.products = {row.id: row for row in scenario.products}
        self.stock_values = {row.id: row.stock_value for row in scenario.assortments if row.stock_value}
        self.cargoes = cargoes_of(scenario)
        listed = {site: {LOGS: Part(1, 0)} for site in self.sites} | _yields(scenario)
        self.yields = {
            site: {name: parts.get(name, Part(0, 0)) for name in self.cargoes.yielded[site]}
            for site, parts in listed.items()
        }
        self.intakes = {
            p.id: dict.fromkeys(self.cargoes.intakes[p.id], Feed(p.recovery, p.opening_stock)) for p in scenario.plants
        }
        for intake in (intake for intake in scenario.intakes if intake.plant in self.plants):
            recovery = intake.recovery or self.plants[intake.plant].recovery
            self.intakes[intake.plant][intake.cargo] = Feed(recovery, intake.opening_stock)
        self.roads = {row.id: row for row in scenario.roads}
        joins = {row.id: row.joins for row in scenario.roads}
        self.roads_to = {site.id: onward(site.road, joins) for site in scenario.sites}  # from the site outwards
        self.behind: dict[str, list[str]] = {road: [] for road in self.roads}  # each one's sites
        for name, roads in self.roads_to.items():
            for road in roads:
                self.behind[road].append(name)
        closed = (row for row in scenario.availability if row.road_closed)
        self.closed_roads = {(site, row.period) for row in closed for site in self.behind.get(row.item, [row.item])}
        self.trains = {
            (row.origin, row.destination): Train(
                row.payload, row.cost or 0.0, row.co2 or 0.0, math.inf if row.max_loads is None else row.max_loads
            )
            for row in scenario.lanes
            if row.payload and not row.closed
        }
        self.heat = {BYPRODUCT: self.settings.byproduct_energy, PELLETS: self.settings.pellet_energy}  # by fuel
        self.sales: dict[tuple[str, str, str], Sale] = {}  # by customer, product and period
        for row in scenario.demand:
            product = self.products[row.product or self.customers[row.customer].product]
            self.sales[row.customer, product.id, row.period] = Sale(
                quantity=row.quantity,
                target=demand_target(row.quantity, self.settings),
                price=row.price or product.price,
                salvage=product.salvage,
                shortage_penalty=product.shortage_penalty,
                committed=row.committed,
                penalty=row.penalty,
            )
        self.rate = {row.id: planned_rate(row.rate, self.settings) for row in scenario.machines}
        self.groups: dict[str, list[str]] = {}  # each one's sites
        for site in scenario.sites:
            if site.group:
                self.groups.setdefault(site.group, []).append(site.id)
        self.placed = {(row.machine, row.site, row.period) for row in scenario.placements}
        self.frozen = set(self.span(None, self.settings.frozen_through) if self.settings.frozen_through else ())
        self._home_km: dict[tuple[str, str], float] = {}
        self._factors = {(row.site, row.machine): row.factor for row in scenario.site_rates}
        self._shares = {(row.item, row.period): row.share for row in scenario.availability if row.share is not None}
        self._supplier_tiers = defaultdict(list)
        for tier in sorted(scenario.supplier_tiers, key=lambda tier: tier.min_quantity):
            self._supplier_tiers[tier.supplier, tier.period].append(Tier(max(tier.min_quantity, 1), tier.price))
        self._truck_tiers: dict[str, list[Tier]] = defaultdict(list)
        for hire in sorted(scenario.truck_tiers, key=lambda hire: hire.min_trucks):
            self._truck_tiers[hire.cargo].append(Tier(max(hire.min_trucks, 1), hire.price))

    def span(self, first: str | None, last: str | None) -> tuple[str, ...]:
        """The periods from one to another, both included. None is the plan's own first or last."""
        return self.periods[self.periods.index(first) if first else 0 : self.periods.index(last) + 1 if last else None]

    def windows(self, quota: Quota) -> list[tuple[str, ...]]:
        """The periods of each sum that a quota limits."""
        periods = self.span(quota.first, quota.last)
        return [periods] if quota.is_a_sum else [(period,) for period in periods]

    def places_of(self, quota: Quota) -> list[str]:
        if quota.place is None:
            return list(self.sites if quota.measure == "cut" else self.stores)
        return self.groups.get(quota.place, [quota.place])

    def share(self, item: str, period: str) -> float:
        return self._shares.get((item, period), 1.0)

    def factor(self, machine: str, site: str) -> float:
        return self._factors.get((site, machine), self._factors.get((site, None), 1.0))

    def home_km(self, machine: str, site: str) -> float:
        if (km := self._home_km.get((machine, site))) is None:
            km = distance(self.machines[machine], self.sites[site]) * self.settings.road_factor
            self._home_km[machine, site] = km
        return km

    def is_in_reach(self, machine: str, site: str) -> bool:
        most = self.machines[machine].max_km
        return most is None or self.home_km(machine, site) <= most

    def can_work(self, machine: str, site: str, period: str) -> bool:
        is_available = bool(self.share(machine, period) and self.share(site, period) and self.factor(machine, site))
        is_free = period not in self.frozen or (machine, site, period) in self.placed
        return is_available and is_free and self.is_in_reach(machine, site)

    def sites_for(self, machine: str, period: str) -> list[Site]:
        """Where a row of machines may work."""
        return [s for s in self.sites.values() if s.lease != "never" and self.can_work(machine, s.id, period)]

    def sites_in(self, period: str) -> dict[str, Site]:
        """Those that may have any wood."""
        return self.sites

    def lanes_in(self, period: str) -> dict[tuple[str, str, str], Lane]:
        return self.lanes

    def output_rate(self, machine: str, site: str, period: str) -> float:
        """Per working hour."""
        return self.rate[machine] * self.share(site, period) * self.factor(machine, site)

    def unit(self, cargo: str) -> str:
        """The label on a cargo's quantities. Fuel is weighed, unless its product says otherwise."""
        product = self.products.get(cargo)
        if product and product.unit != "m³":
            return product.unit
        return "t" if cargo in self.heat else "m³"

    def target(self, customer: str, product: str, period: str) -> float:
        sale = self.sales.get((customer, product, period))
        return sale.target if sale else 0.0

    def supplier_tiers(self, supplier: str, period: str) -> list[Tier]:
        """The tiers in force, by rising threshold."""
        return self._supplier_tiers.get((supplier, period)) or self._supplier_tiers.get((supplier, None), [])

    def most_loads(self, cargo: str) -> float:
        """In a period, with every truck that can be hired."""
        truck = self.trucks[cargo]
        return math.inf if truck.haulier else truck.loads_per_truck * (truck.owned + truck.max_hired)

    def truck_tiers(self, cargo: str) -> list[Tier]:
        return self._truck_tiers.get(cargo, [])

    @cached_property
    def crews(self) -> dict[str, tuple[str, ...]]:
        """The rows that work in one go, each with its periods: those in which its own share is above 0."""
        rows = (m.id for m in self.machines.values() if self.settings.one_go and m.kind == "harvester")
        return {name: tuple(period for period in self.periods if self.share(name, period)) for name in rows}

    @cached_property
    def stores(self) -> dict[str, Store]:
        stores = {}
        for s in self.sites.values():
            opening = {name: part.opening_stock for name, part in self.yields[s.id].items()}
            stores[s.id] = Store("sites", opening, s.storage, s.holding_cost)
        for p in self.plants.values():
            opening = {name: feed.opening_stock for name, feed in self.intakes[p.id].items()}
            stores[p.id] = Store("plants", opening, p.storage, p.holding_cost, p.extra_storage, p.extra_storage_cost)
        listed = {(row.plant, row.cargo): row.opening_stock for row in self.scenario.intakes}
        for t in self.terminals.values():
            opening = {name: listed.get((t.id, name), 0.0) for name in self.cargoes.takes[t.id]}
            stores[t.id] = Store("terminals", opening, t.storage, t.holding_cost)
        return stores

    @cached_property
    def lanes(self) -> dict[tuple[str, str, str], Lane]:
        """In the order in which wood moves: the lanes from a terminal come after all that lead to it."""
        listed = ((row.origin, row.destination) for row in self.scenario.lanes if not row.closed)
        turn = {name: number for number, name in enumerate(upstream_first(self.terminals, listed), 1)}
        lanes = sorted(open_lanes(self.scenario, self.cargoes), key=lambda lane: turn.get(lane.origin, 0))
        return {(lane.origin, lane.destination, lane.cargo): lane for lane in lanes}

    @cached_property
    def all_wood(self) -> float:
        """The most that can ever leave the sites."""
        standing = sum(s.volume * (1 + s.residue_ratio + s.waste_ratio) for s in self.sites.values())
        return standing + sum(row.opening_stock for row in self.scenario.yields)

    @cached_property
    def jobs_scale(self) -> float:
        if self.settings.jobs_scale is not None:
            return self.settings.jobs_scale
        jobs = sum(
            (m.owned + m.rentable) * (m.regular_hours + m.overtime_hours) * m.jobs_per_hour
            for m in self.machines.values()
        )
        return len(self.periods) * max(site.unemployment for site in self.sites.values()) * jobs

    @cached_property
    def development_scale(self) -> float:
        if self.settings.development_scale is not None:
            return self.settings.development_scale
        machines = sum(m.owned + m.rentable for m in self.machines.values())
        best_site = max(map(regional_weight, self.sites.values()))
        return len(self.periods) * (machines * best_site + sum(map(regional_weight, self.suppliers.values())))


def _yields(scenario: Scenario) -> dict[str, dict[str, Part]]:
    by_site = defaultdict(list)
    for row in scenario.yields:
        by_site[row.site].append(row)
    totals = {site: sum(row.share for row in rows) for site, rows in by_site.items()}
    return {
        site: {row.assortment: Part(row.share / totals[site], row.opening_stock) for row in rows}
        for site, rows in by_site.items()
    }


def standing_costs(scenario: Scenario) -> float:
    """What every plan pays, whatever it does."""
    machines = sum(machine.owned * machine.fixed_cost for machine in scenario.machines)
    facilities: tuple[Plant | Terminal, ...] = (*scenario.plants, *scenario.terminals)
    always_open = sum(place.fixed_cost for place in facilities if place.open == "always")
    return len(scenario.periods) * (scenario.settings.overhead + machines + always_open)


@lru_cache(maxsize=8)
def chain_of(scenario: Scenario) -> Chain:
    return Chain(scenario)
