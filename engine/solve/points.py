"""Between a solver's point and a plan's decisions."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.model.builder import Key
from engine.plan.crews import Crew
from engine.plan.decisions import Assignment, Decisions
from engine.plan.settle import settle
from engine.plan.tables import Figures
from engine.scenario.chain import Chain
from engine.solve.compiled import Compiled
from engine.solve.matrix import Floats

_NOISE = 1e-9


class Visit(NamedTuple):
    machine: str
    site: str
    period: str
    carries_on: bool


def schedule_values(visits: Iterable[Visit | Assignment]) -> dict[tuple[str, Key], float]:
    """The whole numbers that state a schedule, whose visits are in each crew's order."""
    values: dict[tuple[str, Key], float] = {}
    last = {}
    for v in visits:
        key = last[v.machine, v.period] = v.machine, v.site, v.period
        values["visit", key] = values["lease", (v.site,)] = 1
        values["carry", key] = max(v.carries_on, values.get(("carry", key), 0))
    return values | {("ends", key): 1 for key in last.values()}


def decisions_at(x: Floats, compiled: Compiled, chain: Chain) -> Decisions:
    values: dict[str, dict[Key, float]] = defaultdict(dict)
    for column in np.flatnonzero(x > _NOISE).tolist():
        name, key = compiled.variables[column]
        values[name][key] = float(x[column])
    crews = {
        key: Crew(round(count), values["regular"].get(key, 0.0) + values["overtime"].get(key, 0.0))
        for key, count in values["placed"].items()
        if round(count)
    }
    for key in (key for key, count in values["visit"].items() if round(count)):
        crews[key] = Crew(1, 1 + values["further_hours"].get(key, 0.0), values["carry"].get(key, 0.0) > 0.5)
    return settle(chain, crews, values["flow"], values["discarded"], values["used"], values["downgraded"])


def whole_numbers_of(plan: Figures, compiled: Compiled, chain: Chain) -> Floats:
    """A plan's leases, crews, loads, tiers and steps, as far as this model has them. It may be another scenario's."""
    values: dict[tuple[str, Key], float] = defaultdict(float)
    values |= {("lease", (site,)): 1 for site in plan.leases}
    values |= {("open", (place,)): 1 for place in plan.open}
    values |= {("road", (row.road,)): 1 for row in plan.roads}
    values |= {("departures", (d.origin, d.destination, d.period)): d.departures for d in plan.departures}
    values |= {("loads", (f.origin, f.destination, f.cargo, f.period)): f.loads or 0 for f in plan.flows}
    values |= {("order_tier", (order.tier - 1, order.supplier, order.period)): 1 for order in plan.orders}
    for a in plan.assignments:
        values["placed", (a.machine, a.site, a.period)] += 1
        values["at_work", (a.machine, a.period)] = max(values["at_work", (a.machine, a.period)], a.unit)
    values |= schedule_values(plan.assignments)
    for fleet in plan.trucks:
        if fleet.tier:
            key = fleet.tier - 1, fleet.cargo, fleet.period
            values["hire_tier", key], values["hire_quantity", key] = 1, fleet.hired
            values["hired", key[1:]] = fleet.hired
    for row in plan.production:
        if row.plant in chain.plants and (step := chain.plants[row.plant].extra_capacity_step):
            values["extra_steps", (row.plant, row.period)] = row.extra_capacity / step
    x: Floats = np.array([values.get(variable, 0.0) for variable in compiled.variables], dtype=float)
    np.clip(x, compiled.matrix.lower, compiled.matrix.upper, out=x)
    return x
