"""The lanes that a scenario implies, with their distances and costs."""

from collections import defaultdict
from functools import lru_cache

import pandas as pd

from engine.report.plan.frames import Table
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.scenario.lanes import Lane


@lru_cache(maxsize=2)
def lanes(scenario: Scenario) -> Table:
    """A row for each open lane and carrier, with all the cargoes that it takes. The frame is shared."""
    chain = chain_of(scenario)
    alike: dict[tuple[str, str, str | None], list[Lane]] = defaultdict(list)
    for lane in chain.lanes.values():
        alike[lane.origin, lane.destination, lane.truck].append(lane)
    rows = []
    for (origin, destination, truck), own in alike.items():
        lane, unit = own[0], chain.unit(own[0].cargo)
        if lane.by_train:
            train = chain.trains[origin, destination]
            per, cost, co2, payload = "departure", train.cost, train.co2, train.payload
        else:
            per, payload = ("truck load", chain.trucks[truck].payload) if truck else (f"{unit} delivered", 1)
            cost, co2 = lane.cost, lane.co2
        cargoes = ", ".join(each.cargo for each in own)
        rows.append((origin, destination, cargoes, lane.km, per, cost, co2, cost / payload if payload else None, unit))
    cost_label, rate_label = f"Cost ({scenario.currency})", f"Cost per unit ({scenario.currency})"
    labels = ["From", "To", "Cargo", "Distance (km)", "Per", cost_label, "CO₂ (kg)", rate_label, "Unit"]
    return Table(pd.DataFrame(rows, columns=labels), {"Distance (km)": 1, cost_label: 2, "CO₂ (kg)": 1, rate_label: 2})
