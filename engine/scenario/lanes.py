"""Which lanes exist, and what each costs."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import product

from engine.scenario.cargoes import PLACES, Cargoes
from engine.scenario.schema import TABLES, Customer, Machine, Plant, Scenario, Site, Supplier, Terminal

Place = Site | Plant | Customer | Supplier | Terminal

EARTH_RADIUS_KM = 6371.0088


@dataclass(frozen=True)
class Lane:
    """An open lane for one cargo. Cost and CO₂ are per load of `truck`, or per unit where a supplier delivers.

    A lane `by_train` has no truck, cost or CO₂: those of its departures are shared by all its cargoes.
    """

    origin: str
    destination: str
    cargo: str
    truck: str | None
    km: float
    cost: float
    co2: float
    by_train: bool = False


def cargoes_of(scenario: Scenario) -> Cargoes:
    return Cargoes({table: [vars(row) for row in getattr(scenario, table)] for table in TABLES})


def open_lanes(scenario: Scenario, cargoes: Cargoes) -> Iterator[Lane]:
    """Every legal pair that has coordinates or a row, is not closed, and has trucks for its cargo or trains."""
    trucks, places = {truck.cargo: truck for truck in scenario.trucks}, _places(scenario)
    rows = {(row.origin, row.destination): row for row in scenario.lanes}
    mapped, listed = _candidates(scenario, cargoes)
    for a, b, cargo in (*((a, b, cargo) for cargo, *ends in mapped for a, b in product(*ends)), *listed):
        origin, row, truck = places[a], rows.get((a, b)), cargoes.truck_for(a, cargo)
        carrier = origin if isinstance(origin, Supplier) else trucks.get(truck or "")
        if row and row.closed:
            continue
        km = row.km if row and row.km is not None else distance(origin, places[b]) * scenario.settings.road_factor
        if row and row.payload:
            yield Lane(a, b, cargo, None, km, 0.0, 0.0, by_train=True)
            continue
        if carrier is None:
            continue
        loading = 0.0 if isinstance(carrier, Supplier) else carrier.cost_per_load
        cost = row.cost if row and row.cost is not None else loading + km * carrier.cost_per_km
        co2 = row.co2 if row and row.co2 is not None else km * carrier.co2_per_km
        yield Lane(a, b, cargo, truck, km, cost, co2)


def road_pairs(scenario: Scenario) -> list[tuple[str, str]]:
    """The ends of every lane that goes by road, open or closed, in the order of the places' tables."""
    cargoes, places = cargoes_of(scenario), _places(scenario)
    fleets = {None, *(truck.cargo for truck in scenario.trucks)}
    mapped, listed = _candidates(scenario, cargoes)
    closed = ((row.origin, row.destination) for row in scenario.lanes if row.closed)
    listed += [(a, b, cargo) for a, b in closed for cargo in cargoes.between(a, b)]
    reached: dict[str, dict[str, None]] = {name: {} for name in places}
    for cargo, origins, destinations in (*mapped, *((cargo, [a], [b]) for a, b, cargo in listed)):
        for origin in (origin for origin in origins if cargoes.truck_for(origin, cargo) in fleets):
            reached[origin] |= dict.fromkeys(destinations)
    trains = {(row.origin, row.destination) for row in scenario.lanes if row.payload}
    return [(a, b) for a, ends in reached.items() for b in ends if (a, b) not in trains]


def count_lanes(scenario: Scenario) -> int:
    """The lanes that `open_lanes` must look at, counted without listing them."""
    mapped, listed = _candidates(scenario, cargoes_of(scenario))
    return len(listed) + sum(len(origins) * len(destinations) for _, origins, destinations in mapped)


def distance(a: Place | Machine, b: Place) -> float:
    """Great-circle km, or 0 where either end has no coordinates."""
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return 0.0
    return great_circle((a.lat, a.lon), (b.lat, b.lon))


def great_circle(a: tuple[float, float], b: tuple[float, float]) -> float:
    """Km between two (latitude, longitude) points, by the haversine formula."""
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a, *b))
    h = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(max(h, 0.0), 1.0)))


def _places(scenario: Scenario) -> dict[str, Place]:
    return {place.id: place for table in PLACES for place in getattr(scenario, table)}


def _candidates(
    scenario: Scenario, cargoes: Cargoes
) -> tuple[list[tuple[str, list[str], list[str]]], list[tuple[str, str, str]]]:
    """The markets of the places on the map, and the listed lanes with an end that is not or between terminals."""
    on_map = {name for name, place in _places(scenario).items() if place.lat is not None}
    mapped = [
        (cargo, [a for a in origins if a in on_map], [b for b in destinations if b in on_map])
        for cargo, origins, destinations in cargoes.markets()
    ]
    ends = ((row.origin, row.destination) for row in scenario.lanes if not row.closed)
    listed = ((a, b) for a, b in ends if not {a, b} <= on_map or {a, b} <= cargoes.terminals)
    return mapped, [(a, b, cargo) for a, b in listed for cargo in cargoes.between(a, b)]


def upstream_first(terminals: Iterable[str], lanes: Iterable[tuple[str, str]]) -> list[str]:
    """Terminals, each after those that have a lane to it. Raises CycleError for a loop."""
    sources: dict[str, list[str]] = {name: [] for name in terminals}
    for origin, destination in lanes:
        if origin in sources and destination in sources:
            sources[destination].append(origin)
    return list(TopologicalSorter(sources).static_order())
