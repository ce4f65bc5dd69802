"""Rows that no plan with whole loads can break, and that tell a relaxation what the last, part load costs.

Where at most k full loads and a remainder r can move, the load after the kth carries only r. This is mixed-integer
rounding: quantity <= k * payload + r * (loads - k).
"""

from collections import defaultdict

from engine.model.builder import Expression, Key, Model
from engine.scenario.cargoes import BYPRODUCT


def add(model: Model) -> None:
    chain = model.chain
    ends: dict[Key, list[tuple[Expression, Expression]]] = defaultdict(list)
    for key, loads in model.variables["loads"].items():
        origin, destination, cargo, period = key
        if destination in chain.customers:
            ends[destination, cargo, period].append((model.variables["flow"][key], loads))
        if origin in chain.plants:
            ends[origin, cargo, period].append((model.variables["flow"][key], loads))
    for key, lanes in ends.items():
        place, cargo, period = key
        most, beyond = _limit(model, place, cargo, period)
        payload = chain.trucks[chain.cargoes.fleet_of(cargo)].payload
        full, remainder = divmod(most, payload)
        if 0.01 * payload < remainder < 0.99 * payload and most < sum(flow.ub for flow, _ in lanes) + 1e-9:
            quantity, loads = map(sum, zip(*lanes, strict=True))
            model.rule("last_load", key, quantity - beyond <= full * payload + remainder * (loads - full))


def _limit(model: Model, place: str, cargo: str, period: str) -> tuple[float, Expression]:
    """The most that a customer takes or a plant sends, and what extra capacity adds to that."""
    chain = model.chain
    if place in chain.customers:
        return chain.target(place, cargo, period), 0
    plant = chain.plants[place]
    ratio = chain.share(place, period) * (plant.byproduct_ratio if cargo == BYPRODUCT else 1)
    extra = model.variables["extra"].get((place, period), 0)
    extra += plant.extra_capacity_step * model.variables["extra_steps"].get((place, period), 0)
    return ratio * plant.capacity, ratio * extra
