"""The whole model. A new family of rules is one module and one entry in RULES."""

from pyomo.common.gc_manager import PauseGC

from engine.model import (
    demand,
    leases,
    machines,
    moves,
    objectives,
    obligations,
    one_go,
    opening,
    placements,
    plants,
    roads,
    rounding,
    sites,
    stores,
    suppliers,
    terminals,
    trains,
    trucks,
)
from engine.model.builder import Model
from engine.scenario.chain import Chain, chain_of
from engine.scenario.schema import Scenario

RULES = (
    leases,
    roads,
    machines,
    moves,
    placements,
    sites,
    one_go,
    plants,
    terminals,
    stores,
    suppliers,
    trucks,
    trains,
    opening,
    rounding,
    demand,
    obligations,
    objectives,
)


def build(scenario: Scenario) -> Model:
    return build_for(chain_of(scenario))


def build_for(chain: Chain) -> Model:
    with PauseGC():
        model = Model(chain)
        for family in RULES:
            family.add(model)
    return model
