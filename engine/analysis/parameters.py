"""What a tornado can change: paths, and costs that span several fields."""

from collections.abc import Iterator
from typing import Any

from engine.plan import Plan
from engine.scenario import Scenario, from_data, scale_values
from engine.scenario.editing.paths import numbers_at

PAPER = {
    "trucks.owned[logs]": "Owned log trucks",
    "plants.storage[lumber]": "Storage at sawmills",
    "plants.storage[mdf]": "Storage at MDF plants",
    "plants.storage[ethanol]": "Storage at ethanol plants",
}
_MARKET = {"demand.quantity": "Demand", "products.price": "Prices", "machines.rate": "Machine rates"}
DEFAULTS = {
    **PAPER,
    **_MARKET,
    "sites.lease_cost": "Lease costs",
    "supplier_tiers.price": "Supplier prices",
    "truck_tiers.price": "Truck hire prices",
}
TITLES = DEFAULTS | {
    "demand.price": "Prices, contracts included",
    "plants.unit_cost": "Production costs",
    "machine_hours": "Cost of machine hours",
    "haulage": "Haulage costs",
    "sites.cut_cost": "Stumpage",
    "machines.rent": "Machine rent",
    "machines.move_cost": "Cost of moves",
    "plants.holding_cost": "Holding costs at plants",
    "sites.holding_cost": "Holding costs at roadsides",
    "plants.extra_storage_cost": "Cost of extra storage",
    "plants.extra_capacity_cost": "Cost of extra capacity",
    "settings.discard_cost": "Discard cost",
    "demand.penalty": "Contract penalties",
}
GROUPS = {
    "machine_hours": (("machines", "regular_cost"), ("machines", "overtime_cost")),
    "haulage": (("trucks", "cost_per_km"), ("suppliers", "cost_per_km"), ("lanes", "cost")),
}
_OF_COST = {  # by a plan's item of cost, with those that tend to be large first
    "production": "plants.unit_cost",
    "regular_hours": "machine_hours",
    "overtime": "machine_hours",
    "transport": "haulage",
    "stumpage": "sites.cut_cost",
    "leases": "sites.lease_cost",
    "pellets": "supplier_tiers.price",
    "bought_wood": "supplier_tiers.price",
    "hired_trucks": "truck_tiers.price",
    "machine_rent": "machines.rent",
    "moves": "machines.move_cost",
    "holding": "plants.holding_cost",
    "roadside_stock": "sites.holding_cost",
    "extra_storage": "plants.extra_storage_cost",
    "extra_capacity": "plants.extra_capacity_cost",
    "discarding": "settings.discard_cost",
    "penalties": "demand.penalty",
}
_MOST_COSTS, _LARGE = 7, 0.02  # of all costs


def usual(scenario: Scenario | None, paths: tuple[str, ...] = tuple(DEFAULTS)) -> tuple[str, ...]:
    """The command's default. Where customers have prices of their own, the products' alone would miss those."""
    has_own = scenario is not None and any(row.price for row in scenario.demand)
    return tuple("demand.price" if has_own and path == "products.price" else path for path in paths)


def largest(scenario: Scenario | None, plan: Plan | None) -> tuple[str, ...]:
    """Demand, prices, machine rates, and what drives the plan's largest costs."""
    costs = dict.fromkeys(_OF_COST.values(), 0.0 if plan else 1.0)
    for line in plan.costs if plan else ():
        costs[_OF_COST[line.item]] += line.amount
    ranked = sorted(costs, key=lambda path: -costs[path])[:_MOST_COSTS]
    return usual(scenario, (*_MARKET, *(path for path in ranked if costs[path] > _LARGE * sum(costs.values()))))


def numbers(scenario: Scenario, parameter: str) -> list[float]:
    if parameter not in GROUPS:
        return numbers_at(scenario, parameter)
    return [row[field] for row, field in _cells(scenario.to_data(), parameter)]


def scaled(scenario: Scenario, parameter: str, change: float) -> Scenario:
    """A group's fields change at once, and its blanks follow the fields that they stand for."""
    if parameter not in GROUPS:
        return scale_values(scenario, parameter, change)
    for row, field in _cells(data := scenario.to_data(), parameter):
        row[field] *= 1 + change
    return from_data(data)


def _cells(data: dict[str, Any], group: str) -> Iterator[tuple[dict[str, Any], str]]:
    return ((row, field) for table, field in GROUPS[group] for row in data.get(table, ()) if row.get(field) is not None)
