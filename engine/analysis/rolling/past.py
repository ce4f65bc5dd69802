"""What the periods that have passed used up, and left behind."""

from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

from engine.analysis.sides import audited_under
from engine.plan import Plan
from engine.plan.tables import Figures, Stint
from engine.scenario import Scenario
from engine.scenario.chain import Chain, chain_of
from engine.scenario.editing.what_ifs import on_scales_of
from engine.scenario.problems import did_you_mean, refusal, shown
from engine.scenario.schema import Budgets, Quota

DATED = ("demand", "availability", "supplier_tiers", "placements")  # the tables whose rows may name a period


@dataclass(frozen=True, kw_only=True)
class Past:
    """Figures as they were planned, until actual ones replace them."""

    periods: tuple[str, ...]
    cut: dict[str, float]  # by site
    stocks: dict[tuple[str, str], float]  # by store and wood
    delivered: dict[str, float]  # by running quota on deliveries
    co2: float
    lost_demand: float
    social: float  # on the scales of all periods
    visits: tuple[Stint, ...]  # of the harvesters, as planned for these periods and the later ones
    hauled: frozenset[str]  # the sites that were not to be cut, and gave wood from their stock
    open: tuple[str, ...]  # plants and terminals
    also_worked: frozenset[str] = frozenset()  # sites that count as worked whatever their cut

    @cached_property
    def worked(self) -> set[str]:
        return {site for site, cut in self.cut.items() if tidy(cut)} | self.also_worked


def tidy(amount: float) -> float:
    """Without the noise of floating point, and not below 0."""
    return round(max(amount, 0), 9)


def running_quotas(chain: Chain, through: str) -> list[Quota]:
    """Those on a sum over periods of which some have passed, and some have not."""
    return [q for q in chain.scenario.quotas if any(through in window[:-1] for window in chain.windows(q))]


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
    early = _without_obligations(scenario, periods)
    chain, figures = chain_of(scenario), audited_under(early, during(plan, periods))
    assert figures.objectives is not None
    held = {(row.place, row.cargo): row.stock for row in figures.stocks if row.period == through}
    closed = chain.facilities.keys() - plan.open
    stores = {place: store for place, store in chain.stores.items() if store.room and place not in closed}
    stocks = {(place, wood): held.get((place, wood), 0.0) for place, store in stores.items() for wood in store.opening}
    cut = {row.site: row.cut for row in figures.sites}
    return Past(
        periods=periods,
        cut=cut,
        stocks=stocks,
        delivered={q.id: _delivered(chain, q, figures) for q in running_quotas(chain, through) if q.measure != "cut"},
        co2=figures.objectives.co2,
        lost_demand=figures.objectives.lost_demand,
        social=figures.objectives.social,
        visits=tuple(visit for visit in plan.schedule if chain.machines[visit.machine].kind == "harvester"),
        hauled=frozenset(f.origin for f in figures.flows if f.origin in cut and not cut[f.origin]),
        open=plan.open,
    )


def with_volumes(past: Past, old: Scenario, expected: Scenario, found: Scenario) -> Past:
    """The past that leaves the volumes `found` on the worked sites, where this one leaves those `expected`."""
    before, planned, actual = (chain_of(scenario).sites for scenario in (old, expected, found))
    differing = (site for site in past.worked & actual.keys() if actual[site].volume != planned[site].volume)
    cut = {site: tidy(before[site].volume - actual[site].volume) for site in differing}
    return replace(past, cut=past.cut | cut, also_worked=frozenset(past.worked))


def _without_obligations(scenario: Scenario, periods: tuple[str, ...]) -> Scenario:
    """Its first periods, without the rules that the later ones may help to keep."""
    changes = {name: tuple(r for r in getattr(scenario, name) if r.period in (None, *periods)) for name in DATED}
    sites = tuple(site.model_copy(update={"cut_by": None}) for site in scenario.sites)
    settings = scenario.settings.model_copy(update={"frozen_through": None})
    freed = {"budgets": Budgets(), "quotas": (), "sites": sites, "settings": settings}
    return on_scales_of(scenario, scenario.model_copy(update={"periods": periods, **changes, **freed}))


def _delivered(chain: Chain, quota: Quota, figures: Figures) -> float:
    periods = chain.span(quota.first, quota.last)
    flows = (f for f in figures.flows if (f.destination, f.cargo) == (quota.place, quota.cargo))
    return sum(flow.quantity for flow in flows if flow.period in periods)
