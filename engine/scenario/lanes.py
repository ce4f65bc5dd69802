"""Which lanes exist, and what each costs."""

import math
from collections import defaultdict
from dataclasses import dataclass

from engine.scenario.schema import Customer, LaneRow, Plant, Scenario, Site, Supplier, Truck

Place = Site | Plant | Customer | Supplier

EARTH_RADIUS_KM = 6371.0088

ROLE_NAMES = {
    "sites": "a site",
    "suppliers": "a supplier",
    "lumber plants": "a sawmill",
    "mdf plants": "an MDF plant",
    "ethanol plants": "an ethanol plant",
    "lumber customers": "a lumber customer",
    "mdf customers": "an MDF customer",
    "ethanol customers": "an ethanol customer",
    "chips customers": "a power station",
}

CARGO_BETWEEN = {
    ("sites", "lumber plants"): "logs",
    ("sites", "mdf plants"): "logs",
    ("sites", "ethanol plants"): "residue",
    ("sites", "chips customers"): "chips",
    ("lumber plants", "lumber customers"): "lumber",
    ("mdf plants", "mdf customers"): "mdf",
    ("ethanol plants", "ethanol customers"): "ethanol",
    ("lumber plants", "mdf plants"): "byproduct",
    ("lumber plants", "ethanol plants"): "byproduct",
    ("suppliers", "lumber plants"): "pellets",
    ("suppliers", "mdf plants"): "pellets",
    ("suppliers", "ethanol plants"): "pellets",
}


@dataclass(frozen=True)
class Lane:
    """An open lane. Cost and CO₂ are per load, and for pellets per tonne."""

    origin: str
    destination: str
    cargo: str
    km: float
    cost: float
    co2: float


def role(table: str, product: str | None) -> str:
    return f"{product} {table}" if table in ("plants", "customers") else table


def open_lanes(scenario: Scenario) -> tuple[Lane, ...]:
    """Every legal pair that has coordinates or a row, is not closed, and has trucks for its cargo."""
    trucks: dict[str, Truck] = {truck.cargo: truck for truck in scenario.trucks}
    by_role = _by_role(scenario)
    places = {place.id: (name, place) for name, group in by_role.items() for place in group}
    mapped = {name: [place.id for place in group if place.lat is not None] for name, group in by_role.items()}
    rows: dict[tuple[str, str], LaneRow | None] = {
        (a, b): None for start, end in CARGO_BETWEEN for a in mapped.get(start, ()) for b in mapped.get(end, ())
    }
    rows.update({(row.origin, row.destination): row for row in scenario.lanes})
    lanes = []
    for (a, b), row in rows.items():
        (start, origin), (end, destination) = places[a], places[b]
        cargo = CARGO_BETWEEN[start, end]
        carrier = origin if isinstance(origin, Supplier) else trucks.get(cargo)
        if carrier is None or (row and row.closed):
            continue
        km = row.km if row and row.km is not None else distance(origin, destination) * scenario.settings.road_factor
        cost = row.cost if row and row.cost is not None else km * carrier.cost_per_km
        co2 = row.co2 if row and row.co2 is not None else km * carrier.co2_per_km
        lanes.append(Lane(a, b, cargo, km, cost, co2))
    return tuple(lanes)


def count_lanes(scenario: Scenario) -> int:
    """The pairs that `open_lanes` must look at, counted without listing them."""
    by_role = _by_role(scenario)
    mapped = {name: {place.id for place in by_role[name] if place.lat is not None} for name in ROLE_NAMES}
    on_map = set().union(*mapped.values())
    listed_only = sum(not {row.origin, row.destination} <= on_map for row in scenario.lanes)
    return listed_only + sum(len(mapped[start]) * len(mapped[end]) for start, end in CARGO_BETWEEN)


def distance(a: Place, b: Place) -> float:
    """Great-circle km, or 0 where either end has no coordinates."""
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return 0.0
    return great_circle((a.lat, a.lon), (b.lat, b.lon))


def great_circle(a: tuple[float, float], b: tuple[float, float]) -> float:
    """Km between two (latitude, longitude) points, by the haversine formula."""
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a, *b))
    h = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(max(h, 0.0), 1.0)))


def _by_role(scenario: Scenario) -> dict[str, list[Place]]:
    groups = defaultdict(list)
    for table in ("sites", "plants", "customers", "suppliers"):
        for place in getattr(scenario, table):
            groups[role(table, getattr(place, "product", None))].append(place)
    return groups
