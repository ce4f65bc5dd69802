"""What a tornado can change: paths, and costs that span several fields."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from engine.plan import Plan
from engine.scenario import Scenario, from_data, scale_values
from engine.scenario.costs import COSTS, DRIVERS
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
TITLES = DEFAULTS | {"demand.price": "Prices, contracts included"} | {name: d.title for name, d in DRIVERS.items()}
GROUPS = {name: driver.paths for name, driver in DRIVERS.items() if driver.paths != (name,)}
_OFTEN_LARGE = ("production", "regular_hours", "transport", "stumpage", "leases", "pellets", "hired_trucks")
_MOST_COSTS, _LARGE = 7, 0.02  # of all costs


def usual(scenario: Scenario | None, paths: tuple[str, ...] = tuple(DEFAULTS)) -> tuple[str, ...]:
    """The command's default. Where customers have prices of their own, the products' alone would miss those."""
    has_own = scenario is not None and any(row.price for row in scenario.demand)
    return tuple("demand.price" if has_own and path == "products.price" else path for path in paths)


def largest(scenario: Scenario | None, plan: Plan | None) -> tuple[str, ...]:
    """Demand, prices, machine rates, and what drives the plan's largest costs."""
    costs: dict[str, float] = defaultdict(float, {COSTS[item].driver.name: float(not plan) for item in _OFTEN_LARGE})
    for line in plan.costs if plan else ():
        costs[COSTS[line.item].driver.name] += abs(line.amount)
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
    for table, field in (path.split(".") for path in GROUPS[group]):
        yield from ((row, field) for row in data.get(table, ()) if row.get(field) is not None)
