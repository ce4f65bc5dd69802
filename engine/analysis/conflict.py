"""Which obligations conflict, and how far one of them must give."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from engine.analysis.bottlenecks import Bottleneck, bottlenecks
from engine.analysis.easings import Remedy
from engine.analysis.limits import only, rounded_up
from engine.analysis.study import Outcome, Result, Stored, Study, Work
from engine.plan import Plan
from engine.plan.books import exceeds
from engine.plan.plan import carried_over
from engine.scenario import Scenario
from engine.scenario.editing.differences import differences
from engine.solve.obligations import Infeasibility, Obligation, obligations_of
from engine.solve.options import Goal
from engine.solve.task import Answer, Easing, Task

MOST_EASED = 8  # of a conflict's obligations, each by itself


class Give(Stored):
    """How far one budget must rise if the others stay. `needed` is met by a plan, and none meets less than `least`.

    `needed` is None where no rise is enough, or, unless `proven`, where time ran out.
    """

    budget: float
    needed: float | None = None
    least: float | None = None
    proven: bool
    held_by: tuple[Bottleneck, ...] = ()


class Explanation(Result):
    """No plan meets all of `obligations`, and if they are `minimal`, none of them can be spared.

    Each of `remedies` is enough by itself. No change to one of the `insufficient` obligations alone is.

    The rest is about the budgets, with all else held: each of `conflicts` is a set of them that no plan meets, and
    `data` is a plan that meets `nearest`.
    """

    obligations: tuple[Obligation, ...] = ()
    minimal: bool = False
    remedies: tuple[Remedy, ...] = ()
    insufficient: tuple[Obligation, ...] = ()
    conflicts: tuple[tuple[str, ...], ...] = ()
    gives: dict[str, Give] = {}
    nearest: dict[str, float] = {}
    held_by: tuple[Bottleneck, ...] = ()
    data: dict[str, Any] | None = None

    def plan(self, scenario: Scenario, point: int) -> Plan | None:
        """Point 0 has the nearest budgets, and the remedies count from 1."""
        if 0 < point <= len(self.remedies):
            return carried_over(self.remedies[point - 1].data, self.remedies[point - 1].applied(scenario))
        return None if self.data is None else carried_over(self.data, only(scenario, self.nearest))

    def point_for(self, studied: Scenario, scenario: Scenario) -> int:
        eased = (number for number, r in enumerate(self.remedies, 1) if not differences(r.applied(studied), scenario))
        return next(eased, 0)


class Conflict(Study[Explanation]):
    """For a scenario that is proven infeasible."""

    KIND, RESULT = "conflict", Explanation

    def run(self, work: Work) -> Iterator[Explanation]:
        scenario, options = work.scenario, work.options
        plan, _, cause, _ = work.pool.one(Task(scenario, options, explains=True))
        cause = cause or Infeasibility(() if plan.objectives else obligations_of(scenario))
        found = Explanation(base=Outcome.of(plan), obligations=cause.obligations, minimal=cause.is_minimal)
        if cause.obligations:
            yield found
            if any(kind == "budget" for kind, _ in cause.obligations):
                yield (found := found.model_copy(update=_budgets(work)))
            tried = [obligation for obligation in cause.obligations if obligation.kind != "budget"][:MOST_EASED]
            plans: dict[Obligation, Plan] = {}
            for obligation, answer in work.pool.each((one, Easing(scenario, options, free=(one,))) for one in tried):
                plans[obligation] = answer.plan
                ended = [one for one in tried if one in plans]
                remedies = tuple(Remedy.of(scenario, plans[one]) for one in ended if plans[one].objectives)
                insufficient = tuple(one for one in ended if plans[one].status == "infeasible")
                yield (found := found.model_copy(update={"remedies": remedies, "insufficient": insufficient}))
            if not found.remedies and not found.nearest:  # there is more than one conflict
                plan = work.pool.one(Easing(scenario, options, free=obligations_of(scenario))).plan
                found = found.model_copy(update={"remedies": (Remedy.of(scenario, plan),) if plan.objectives else ()})
        yield found.model_copy(update={"done": 1})


def _budgets(work: Work) -> dict[str, Any]:
    """The fields of an Explanation that are about the budgets. None, unless a plan exists without any budget."""
    budgets = {name: budget for name, budget in work.scenario.budgets if budget is not None}

    def lowest(name: str, kept: dict[str, float], *starts: Plan) -> Task:
        return Task(only(work.scenario, kept), work.options, Goal(lowest=name), starts or work.starts)

    def others(name: str) -> dict[str, float]:
        return {other: budget for other, budget in budgets.items() if other != name}

    alone = dict(work.pool.each((name, lowest(name, {})) for name in budgets))
    if not alone or not all(a.plan.objectives for a in alone.values()):  # other obligations, or time ran out
        return {}
    starts = [answer.plan for answer in alone.values()]
    beside = alone | dict(work.pool.each((n, lowest(n, others(n), *starts)) for n in budgets if others(n)))
    gives = {name: _give(name, budgets[name], beside[name]) for name in budgets}
    sets: list[tuple[str, ...]] = [(name,) for name in budgets if exceeds(alone[name].least, budgets[name])]
    sets += [tuple(others(name)) for name in budgets if beside[name].plan.status == "infeasible"]
    sets = list(dict.fromkeys([*sets, tuple(budgets)]))
    conflicts = tuple(s for s in sets if not any(part in sets for n in range(len(s)) for part in combinations(s, n)))

    # The one budget that must give the least share of itself, or else each in turn as little as it can.
    needed = {name: give.needed for name, give in gives.items() if give.needed is not None}
    nearest: dict[str, float] = {}
    if needed:
        name = min(needed, key=lambda name: 1 - budgets[name] / needed[name] if needed[name] else 0)
        nearest, plan = budgets | {name: needed[name]}, beside[name].plan
    else:
        plan = starts[0]
        for name, budget in budgets.items():
            lower = work.pool.one(lowest(name, nearest, plan)).plan if nearest else plan
            plan = lower if lower.objectives else plan
            value = getattr(plan.objectives, name)
            nearest[name] = rounded_up(name, value) if exceeds(value, budget) else budget
    raised = [name for name in nearest if nearest[name] > budgets[name]]
    return {
        "base": Outcome.of(plan),
        "conflicts": conflicts,
        "gives": gives,
        "nearest": nearest,
        "held_by": bottlenecks(plan, only_short=raised == ["lost_demand"]),
        "data": plan.to_data(),
    }


def _give(name: str, budget: float, answer: Answer) -> Give:
    plan = answer.plan
    if plan.objectives is None:
        return Give(budget=budget, proven=plan.status == "infeasible")
    return Give(
        budget=budget,
        needed=max(rounded_up(name, getattr(plan.objectives, name)), budget),
        least=max(answer.least, budget),
        proven=plan.status == "optimal",
        held_by=bottlenecks(plan, only_short=name == "lost_demand"),
    )
