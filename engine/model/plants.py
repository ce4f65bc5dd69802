"""Plants (Eq 27-41, 64)."""

import math

from engine.model.builder import Expression, Model, ceiling
from engine.model.ceilings import whole_part
from engine.scenario.cargoes import BYPRODUCT
from engine.scenario.schema import Plant


def add(model: Model) -> None:
    for plant in model.chain.plants.values():
        stock: Expression = plant.opening_stock
        for period in model.chain.periods:
            key = plant.id, period
            made = model.sent(plant.id, plant.product, period)
            stock = _stock(model, plant, period, stock, made)
            _capacity(model, plant, period, made)
            model.rule("byproduct", key, model.sent(plant.id, BYPRODUCT, period) <= plant.byproduct_ratio * made)
            heat = sum(each * model.received(plant.id, fuel, period) for fuel, each in model.chain.heat.items())
            model.rule("energy", key, plant.energy_per_unit * made == heat)
            model.charge(made, cost=plant.unit_cost, co2=plant.co2_per_unit)


def _stock(model: Model, plant: Plant, period: str, before: Expression, made: Expression) -> Expression:
    """Closing stock: a part in the plant's own room, and a dearer part in extra room."""
    key = plant.id, period
    intake = model.received(plant.id, model.chain.cargoes.intakes[plant.id][0], period)
    most = ceiling(before) + ceiling(intake)
    stored = model.variable("stored", key, min(plant.storage, most))
    extra_room = model.variable("extra_room", key, min(plant.extra_storage, most - plant.storage))
    model.rule("stock_balance", key, stored + extra_room == before + intake - made * (1 / plant.recovery))
    model.charge(stored, cost=plant.holding_cost)
    model.charge(extra_room, cost=plant.holding_cost + plant.extra_storage_cost)
    return stored + extra_room


def _capacity(model: Model, plant: Plant, period: str, made: Expression) -> None:
    key, share = (plant.id, period), model.chain.share(plant.id, period)
    if not share:
        return  # a shut plant has no outgoing flows
    useful = model.ceilings[period].made[plant.id] / share - plant.capacity
    if step := plant.extra_capacity_step:
        most = min(whole_part(plant.extra_capacity / step), math.ceil(useful / step - 1e-9))
        steps = model.variable("extra_steps", key, most, whole=True)
        extra = min(step, useful) * steps
        model.charge(steps, cost=step * plant.extra_capacity_cost)
    else:
        extra = model.variable("extra", key, min(plant.extra_capacity, useful))
        model.charge(extra, cost=plant.extra_capacity_cost)
    model.rule("capacity", key, made <= share * (plant.capacity + extra))
