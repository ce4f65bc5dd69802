"""Years that could happen: crisp scenarios drawn from a fuzzy one."""

import math
import random
from collections import defaultdict
from collections.abc import Callable
from functools import partial

from engine.scenario import Scenario, from_data
from engine.scenario.editing.knock_on import lower_commitment
from engine.scenario.values import Trapezoid


def quantile(value: Trapezoid, share: float) -> float:
    low, start, end, high = value
    width = high - low + end - start  # twice the area, at a height of 1
    area = share * width
    if area < start - low:
        return low + math.sqrt(area * (start - low))
    if width - area < high - end:
        return high - math.sqrt((width - area) * (high - end))
    return (area + low + start) / 2


def years(scenario: Scenario, count: int, seed: int) -> list[Scenario]:
    chance = random.Random(seed)
    shares: dict[tuple[str, str], list[float]] = defaultdict(
        lambda: [(stratum + chance.random()) / count for stratum in chance.sample(range(count), count)]
    )

    def drawn(year: int, source: tuple[str, str], value: Trapezoid) -> float:
        return quantile(value, shares[source][year])

    return [_crisp(scenario, partial(drawn, year)) for year in range(count)]


def likely(scenario: Scenario) -> Scenario:
    """Every fuzzy value at the middle of its likely range."""
    return _crisp(scenario, lambda _, value: (value.likely_from + value.likely_to) / 2)


def _crisp(scenario: Scenario, choose: Callable[[tuple[str, str], Trapezoid], float]) -> Scenario:
    data, buys = scenario.to_data(), {customer.id: customer.product for customer in scenario.customers}
    for table, field in (("demand", "quantity"), ("products", "price"), ("machines", "rate")):
        for row in data[table]:
            source = row.get("product", buys[row["customer"]]) if table == "demand" else row["id"]
            row[field] = choose((table, source), Trapezoid(*row[field]))
    for row in data["demand"]:
        lower_commitment(row)
        if "price" in row:  # it moves with its product's
            row["price"] = choose(("products", row.get("product", buys[row["customer"]])), Trapezoid(*row["price"]))
    return from_data(data)
