"""How a plan fares in a drawn year: its commitments are held, and the rest is planned again."""

from collections import Counter, deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, count
from typing import Any, NamedTuple

from engine.analysis.study import BUDGETS, Work
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.plan.tables import Objectives
from engine.scenario import Scenario, from_data, limits
from engine.scenario.chain import chain_of
from engine.scenario.editing.what_ifs import with_budgets
from engine.solve.options import Goal
from engine.solve.task import Task

GAP = 0.001
_DETERRENT = 10  # times the highest price, for each m³ of an obligation that is missed


class Year(NamedTuple):
    """`objectives` are None where the plan cannot be carried out. `missed` names the obligations that had to give."""

    objectives: Objectives | None
    missed: tuple[str, ...] = ()


def commitments(plan: Plan) -> Hashable:
    """What a stress test holds of a plan. Plans that agree in it fare alike."""
    work = Counter((each.machine, each.site, each.period) for each in plan.assignments)
    hires = frozenset((fleet.cargo, fleet.period, fleet.hired) for fleet in plan.trucks if fleet.hired)
    built = frozenset((*plan.leases, *plan.open, *(row.road for row in plan.roads)))
    return built, frozenset(work.items()), hires


def stress(work: Work, plans: Sequence[Plan], years: Sequence[Scenario]) -> Iterator[tuple[int, int, Year]]:
    """Gives the numbers of a plan and of a year, and how the one fares in the other.

    Where there is no plan, as few budgets as possible are lifted, and if that is not enough the obligations give too.
    """
    budgets = [name for name in reversed(BUDGETS) if getattr(work.scenario.budgets, name) is not None]
    lifted = [names for size in range(len(budgets) + 1) for names in combinations(budgets, size)]
    attempts = [(names, is_soft) for is_soft in (False, True) for names in lifted]
    options = replace(work.options, gap=min(work.options.gap, GAP), method="direct")
    waiting = deque((number, year, 0) for year in range(len(years)) for number in range(len(plans)))
    obligations = [_obligations(plan) for plan in plans]

    def ask(_: object) -> tuple[tuple[int, int, int], Task] | None:
        if not waiting:
            return None
        number, year, attempt = key = waiting.popleft()
        names, is_soft = attempts[attempt]
        scenario = with_budgets(years[year], dict.fromkeys(names))
        scenario = _softened(scenario, obligations[number]) if is_soft else scenario
        return key, Task(scenario, options, Goal(held=plans[number]), is_patient=False)

    for (number, year, attempt), (plan, *_) in work.pool.as_asked(ask):
        if plan.objectives:
            yield (
                number,
                year,
                _without_penalties(plan, obligations[number]) if attempts[attempt][1] else Year(plan.objectives),
            )
        elif attempt + 1 < (len(attempts) if obligations[number] or work.scenario.settings.one_go else len(lifted)):
            waiting.appendleft((number, year, attempt + 1))
        else:
            yield number, year, Year(None)


class Obligation(NamedTuple):
    """A rule that must hold, as a row of `quotas`."""

    name: str
    quota: dict[str, Any]


def _obligations(plan: Plan) -> dict[str, Obligation]:
    """By their quotas' ids: the hard quotas, the deadlines, and the stands that must be finished in one go."""
    scenario, crews = plan.scenario, chain_of(plan.scenario).crews
    last = {each.machine: each.site for each in plan.assignments if each.period in crews.get(each.machine, ())[-1:]}
    entered = {each.site for each in plan.assignments if each.machine in crews} - set(last.values())
    found = [Obligation(row["id"], row) for row in scenario.to_data().get("quotas", ()) if not row.get("penalty")]
    taken = {quota.id for quota in scenario.quotas}
    ids = (name for number in count() if (name := f"Stand {number}") not in taken)
    for site in scenario.sites:
        whole = {"measure": "cut", "place": site.id, "least": site.volume}
        if site.cut_by:
            found.append(Obligation(f"the deadline of {site.id}", whole | {"id": next(ids), "last": site.cut_by}))
        elif site.id in entered and not site.in_parts:
            found.append(Obligation(f"finishing {site.id}", whole | {"id": next(ids)}))
    return {each.quota["id"]: each for each in found}


def _softened(year: Scenario, obligations: Mapping[str, Obligation]) -> Scenario:
    """Each obligation becomes a quota with a penalty so high that it gives no more than it must."""
    data, highest = year.to_data(), max((sale.price.highest for sale in chain_of(year).sales.values()), default=0)
    penalty = min(_DETERRENT * max(highest, 1), limits.NUMBER)
    data["quotas"] = [row for row in data.get("quotas", ()) if row["id"] not in obligations]
    data["quotas"] += [each.quota | {"penalty": penalty} for each in obligations.values()]
    for site in data["sites"]:
        if site.pop("cut_by", None):
            site["lease"] = "always"
        site["in_parts"] = year.settings.one_go
    for machine in data["machines"]:
        if machine["id"] in chain_of(year).crews:  # in a fast year, it runs out of wood
            machine["min_hours"] = 0
    return from_data(data)


def _without_penalties(plan: Plan, obligations: Mapping[str, Obligation]) -> Year:
    """Audited again without those penalties, which nobody pays."""
    real = tuple(quota for quota in plan.scenario.quotas if quota.id not in obligations)
    figures = carried_over(plan.to_data(), plan.scenario.model_copy(update={"quotas": real}))
    missed = (obligations[row.quota].name for row in plan.quotas if row.quota in obligations and row.outside > 1e-4)
    return Year(figures.objectives, tuple(dict.fromkeys(missed)))
