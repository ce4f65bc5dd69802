"""What the periods that have passed used up, and left behind."""

from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from typing import Any

from engine.analysis.sides import audited_under
from engine.plan import Plan
from engine.plan.tables import Figures
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.scenario.editing.what_ifs import on_scales_of
from engine.scenario.problems import did_you_mean, refusal, shown
from engine.scenario.schema import Budgets

DATED = ("demand", "availability", "supplier_tiers", "placements")  # the tables whose rows may name a period


@dataclass(frozen=True)
class Past:
    """`cut` is by site, and `stocks` by store and then wood. `social` is on the scales of all periods."""

    periods: tuple[str, ...]
    cut: dict[str, float]
    stocks: dict[tuple[str, str], float]
    co2: float
    lost_demand: float
    social: float


def periods_through(scenario: Scenario, last: str) -> tuple[str, ...]:
    if last not in scenario.periods:
        near = (
            did_you_mean(last, scenario.periods) or f" They run from {scenario.periods[0]} to {scenario.periods[-1]}."
        )
        raise refusal(f'There is no period "{shown(last)}".{near}')
    return scenario.periods[: scenario.periods.index(last) + 1]


def during(plan: Plan, periods: Collection[str]) -> Plan:
    """Only the rows of those periods. Its totals are still the whole plan's, so it is for auditing anew."""
    tables = {table.name: getattr(plan, table.name) for table in fields(Figures) if table.name != "objectives"}
    dated = {name: rows for name, rows in tables.items() if rows and hasattr(rows[0], "period")}
    kept: dict[str, Any] = {name: tuple(row for row in rows if row.period in periods) for name, rows in dated.items()}
    return replace(plan, **kept)


def as_planned(plan: Plan, through: str) -> Past:
    """From an audit of those periods alone. Every site is listed, and every open store that has room."""
    scenario, periods = plan.scenario, periods_through(plan.scenario, through)
    rows = {name: tuple(r for r in getattr(scenario, name) if r.period in (None, *periods)) for name in DATED}
    early = on_scales_of(scenario, scenario.model_copy(update={"periods": periods, "budgets": Budgets(), **rows}))
    chain = chain_of(early)
    figures = audited_under(early, during(plan, periods))
    assert figures.objectives is not None
    held = {(row.place, row.cargo): row.stock for row in figures.stocks if row.period == through}
    closed = chain.facilities.keys() - plan.open
    stores = {place: store for place, store in chain.stores.items() if store.room and place not in closed}
    stocks = {(place, wood): held.get((place, wood), 0.0) for place, store in stores.items() for wood in store.opening}
    used = figures.objectives
    cut = {row.site: row.cut for row in figures.sites}
    return Past(periods, cut, stocks, used.co2, used.lost_demand, used.social)
