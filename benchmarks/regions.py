"""Larger forests, grown from a benchmark scenario. Every figure in them is illustrative."""

import random
from collections import defaultdict
from typing import Any

from engine.scenario import Scenario, from_data
from engine.scenario.lanes import cargoes_of, open_lanes

Row = dict[str, Any]

_STANDS_PER_CREW = 35
_GROWS = {
    "plants": ("capacity", "storage"),
    "intakes": ("opening_stock",),
    "demand": ("quantity", "committed"),
    "suppliers": ("capacity",),
    "supplier_tiers": ("min_quantity",),
    "trucks": ("owned", "max_hired"),
    "truck_tiers": ("min_trucks",),
    "terminals": ("storage", "fixed_cost"),
    "quotas": ("least", "most"),
}


def grown(model: Scenario, stands: int, seed: int = 0) -> Scenario:
    """Each stand, road and crew is one of the model's, in a new place. The company grows with the forest."""
    data, draw, factor = model.to_data(), random.Random(seed), stands / len(model.sites)
    places = [(site.lat, site.lon) for site in model.sites]

    def somewhere() -> Row:
        lat, lon = draw.choice(places)[0], draw.choice(places)[1]
        return {"lat": lat, "lon": lon}

    copies: dict[str, list[str]] = defaultdict(list)

    def copy(row: Row, name: str) -> Row:
        copies[row["id"]].append(name)
        return row | {"id": name} | (somewhere() if "lat" in row else {})

    data["sites"] = [copy(draw.choice(data["sites"]), f"Stand {n + 1}") for n in range(stands)]
    crews = round(stands / _STANDS_PER_CREW)
    data["machines"] = [copy(data["machines"][n * len(model.machines) // crews], f"Crew {n + 1}") for n in range(crews)]
    for table, field in (("yields", "site"), ("site_rates", "site"), ("availability", "item")):
        data[table] = [row | {field: name} for row in data[table] for name in copies[row[field]]]
    roads, networks = data.get("roads", []), max(round(factor), 1)
    data["roads"] = [_in_network(road, n, "id", "joins") for road in roads for n in range(networks)]
    data["sites"] = [_in_network(site, draw.randrange(networks), "road") for site in data["sites"]]
    for table, fields in _GROWS.items():
        data[table] = [_times(row, fields, factor) for row in data.get(table, [])]
    data["settings"] = _times(data["settings"], ("overhead",), factor)
    return from_data(data | {"name": f"Region of {stands} stands, seed {seed}"})


def with_buyers(scenario: Scenario, buyers: int, seed: int = 0) -> Scenario:
    """The buyers of logs are split into this many in all, and every lane from a stand has its km listed."""
    data, draw, logs = scenario.to_data(), random.Random(seed), {a.id for a in scenario.assortments}
    old = [row for row in data["customers"] if row["product"] in logs]
    parts = buyers // len(old)
    for row, n in ((row, n) for row in old for n in range(1, parts)):
        moved = {axis: row[axis] + draw.uniform(-0.4, 0.4) for axis in ("lat", "lon")}
        data["customers"].append(row | moved | {"id": f"{row['id']} {n}"})
    names = {row["id"]: ["", *(f" {n}" for n in range(1, parts))] for row in old}
    data["demand"] = [
        _times(row, _GROWS["demand"], 1 / len(ends)) | {"customer": row["customer"] + end}
        for row in data["demand"]
        for ends in [names.get(row["customer"], [""])]
        for end in ends
    ]
    data["quotas"] = [quota for quota in data.get("quotas", []) if quota.get("place") not in names]
    split, stands = from_data(data), {site.id for site in scenario.sites}
    km = {(x.origin, x.destination): x.km for x in open_lanes(split, cargoes_of(split)) if x.origin in stands}
    listed = [{"origin": a, "destination": b, "km": round(d * draw.uniform(0.9, 1.2), 1)} for (a, b), d in km.items()]
    return from_data(data | {"lanes": data.get("lanes", []) + listed})


def _in_network(row: Row, number: int, *fields: str) -> Row:
    return row | {field: f"{row[field]}.{number + 1}" for field in fields if row.get(field)}


def _times(row: Row, fields: tuple[str, ...], factor: float) -> Row:
    def scaled(value: Any) -> Any:
        return [scaled(corner) for corner in value] if isinstance(value, list) else round(factor * value)

    return row | {field: scaled(row[field]) for field in fields if row.get(field)}
