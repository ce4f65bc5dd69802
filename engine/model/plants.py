"""Plants (Eq 36-41, 64)."""

import math

from engine.model.builder import Expression, Model
from engine.model.ceilings import whole_part
from engine.scenario.cargoes import BYPRODUCT
from engine.scenario.schema import Plant


def add(model: Model) -> None:
    for plant, period in model.each(model.chain.plants):
        key = plant.id, period
        made = model.sent(plant.id, plant.product, period)
        for cargo, used in _used(model, plant, period, made).items():
            model.changes[plant.id, cargo, period].append(-used)
        _capacity(model, plant, period, made)
        model.rule("byproduct", key, model.sent(plant.id, BYPRODUCT, period) <= plant.byproduct_ratio * made)
        heat = sum(each * model.received(plant.id, fuel, period) for fuel, each in model.chain.heat.items())
        model.rule("energy", key, plant.energy_per_unit * made == heat)
        model.charge(made, cost=plant.unit_cost, co2=plant.co2_per_unit)


def _used(model: Model, plant: Plant, period: str, made: Expression) -> dict[str, Expression]:
    feeds, most = model.chain.intakes[plant.id], model.ceilings[period].made[plant.id]
    if len(feeds) == 1:
        return {cargo: made * (1 / feed.recovery) for cargo, feed in feeds.items()}
    used = {cargo: model.variable("used", (plant.id, cargo, period), most / f.recovery) for cargo, f in feeds.items()}
    model.rule("recovery", (plant.id, period), made == sum(f.recovery * used[cargo] for cargo, f in feeds.items()))
    return used


def _capacity(model: Model, plant: Plant, period: str, made: Expression) -> None:
    key, share = (plant.id, period), model.chain.share(plant.id, period)
    if not share:
        return  # a shut plant has no outgoing flows
    useful = model.ceilings[period].made[plant.id] / share - plant.capacity
    if step := plant.extra_capacity_step:
        most = min(whole_part(plant.extra_capacity / step), math.ceil(useful / step - 1e-9))
        steps = model.variable("extra_steps", key, most)
        extra = min(step, useful) * steps
        model.charge(steps, cost=step * plant.extra_capacity_cost)
    else:
        extra = model.variable("extra", key, min(plant.extra_capacity, useful))
        model.charge(extra, cost=plant.extra_capacity_cost)
    model.rule("capacity", key, made <= share * (plant.capacity + extra))
