"""Lanes and trucks (Eq 5, 46-53, 58-63, 66-77)."""

import math
from collections import defaultdict

from engine.model.builder import Expression, Key, Model
from engine.model.tiers import add_tier_pricing


def add(model: Model) -> None:
    chain = model.chain
    loads: dict[Key, list[Expression]] = defaultdict(list)
    most_loads: dict[Key, float] = defaultdict(float)
    for key, flow in model.variables["flow"].items():
        lane, period = chain.lanes[key[:3]], key[-1]
        if lane.truck is None:
            model.charge(flow, cost=lane.cost, co2=lane.co2)
            continue
        payload = chain.trucks[lane.truck].payload
        most = flow.ub / payload
        if chain.settings.whole_loads:
            most = max(math.ceil(most - 1e-9), 1)
            trips = model.variable("loads", key, most)
            model.rule("payload", key, flow <= min(payload, flow.ub) * trips)
        else:
            trips = flow * (1 / payload)
        model.charge(trips, cost=lane.cost, co2=lane.co2)
        loads[lane.truck, period].append(trips)
        most_loads[lane.truck, period] += most

    for key, all_trips in loads.items():
        truck, tiers = chain.trucks[key[0]], chain.truck_tiers(key[0])
        if truck.haulier:
            continue
        needed = max(math.ceil(most_loads[key] / truck.loads_per_truck - 1e-9), 1) - truck.owned
        if needed <= 0:
            continue
        # Idle trucks can pay, but only to reach a tier.
        most = min(truck.max_hired, max([needed, *(t.threshold for t in tiers if t.threshold <= truck.max_hired)]))
        hired, _ = add_tier_pricing(model, "hire", key, tiers, most)
        fleet = model.variable("hired", key, most)
        model.rule("hired_trucks", key, fleet == hired)
        hired = fleet
        each = min(truck.loads_per_truck, most_loads[key])
        units = 1 / min(each, 1)  # with a vast payload, the loads are small enough for a solver to drop
        model.rule("fleet", key, units * sum(all_trips) <= units * (truck.loads_per_truck * truck.owned + each * hired))
