"""Plants (Eq 27-41, 64)."""

import math

from engine.model.builder import Expression, Model, ceiling
from engine.model.ceilings import whole_part
from engine.scenario.cargoes import BYPRODUCT
from engine.scenario.schema import Plant

Stocks = dict[str, Expression]  # by cargo


def add(model: Model) -> None:
    for plant in model.chain.plants.values():
        stocks: Stocks = {cargo: feed.opening_stock for cargo, feed in model.chain.intakes[plant.id].items()}
        for period in model.chain.periods:
            key = plant.id, period
            made = model.sent(plant.id, plant.product, period)
            stocks = _stocks(model, plant, period, stocks, made)
            _capacity(model, plant, period, made)
            model.rule("byproduct", key, model.sent(plant.id, BYPRODUCT, period) <= plant.byproduct_ratio * made)
            heat = sum(each * model.received(plant.id, fuel, period) for fuel, each in model.chain.heat.items())
            model.rule("energy", key, plant.energy_per_unit * made == heat)
            model.charge(made, cost=plant.unit_cost, co2=plant.co2_per_unit)


def _stocks(model: Model, plant: Plant, period: str, before: Stocks, made: Expression) -> Stocks:
    """Each closing stock: a part in the plant's own room, and a dearer part in extra room."""
    stored, extra_room = {}, {}
    for cargo, used in _used(model, plant, period, made).items():
        key = plant.id, cargo, period
        intake = model.received(*key)
        most = ceiling(before[cargo]) + ceiling(intake)
        stored[cargo] = model.variable("stored", key, min(plant.storage, most))
        beyond = most - plant.storage if len(before) == 1 else most  # the others may fill its own room
        extra_room[cargo] = model.variable("extra_room", key, min(plant.extra_storage, beyond))
        model.rule("stock_balance", key, stored[cargo] + extra_room[cargo] == before[cargo] + intake - used)
        model.charge(stored[cargo], cost=plant.holding_cost)
        model.charge(extra_room[cargo], cost=plant.holding_cost + plant.extra_storage_cost)
    for name, parts, room in (("own_room", stored, plant.storage), ("bought_room", extra_room, plant.extra_storage)):
        if ceiling(total := sum(parts.values())) > room:
            model.rule(name, (plant.id, period), total <= room)
    return {cargo: stored[cargo] + extra_room[cargo] for cargo in before}


def _used(model: Model, plant: Plant, period: str, made: Expression) -> Stocks:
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
