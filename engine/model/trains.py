"""Trains and ships: whole departures, shared by all the cargoes of a lane."""

import math
from itertools import product

from engine.model.builder import Model, ceiling


def add(model: Model) -> None:
    chain = model.chain
    for (ends, train), period in product(chain.trains.items(), chain.periods):
        carried = sum(model.variables["flow"].get((*ends, cargo, period), 0) for cargo in chain.cargoes.between(*ends))
        if most := ceiling(carried):
            needed = max(math.ceil(most / train.payload - 1e-9), 1)
            departures = model.variable("departures", (*ends, period), min(needed, train.most))
            model.rule("train_payload", (*ends, period), carried <= min(train.payload, most) * departures)
            model.charge(departures, cost=train.cost, co2=train.co2)
