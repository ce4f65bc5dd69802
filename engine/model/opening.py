"""Plants and terminals that the plan may open. The cost of one that is always open is a standing cost."""

from itertools import product

from engine.model.builder import Model, ceiling


def add(model: Model) -> None:
    """A place that receives nothing can do nothing. Its outgoing flows are limited too, for the relaxation's sake."""
    chain = model.chain
    for place in (place for place in chain.facilities.values() if place.open == "auto"):
        is_open = model.variable("open", (place.id,), 1)
        model.charge(is_open, cost=len(chain.periods) * place.fixed_cost)
        for cargo, period in product(chain.cargoes.takes[place.id], chain.periods):
            received = model.received(place.id, cargo, period)
            if most := min(ceiling(received), model.ceilings[period].need(place.id, cargo)):
                model.rule("open_to_receive", (place.id, cargo, period), received <= most * is_open)
    for key, flow in model.variables["flow"].items():
        if (is_open := model.variables["open"].get(key[:1])) is not None:
            model.rule("open_to_send", key, flow <= flow.ub * is_open)
