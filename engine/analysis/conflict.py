"""Why budgets cannot be met, and the nearest that can."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from engine.analysis.bottlenecks import Bottleneck, bottlenecks
from engine.analysis.limits import only, rounded_up
from engine.analysis.study import Outcome, Result, Stored, Study, Work
from engine.plan import Plan
from engine.plan.books import exceeds
from engine.plan.plan import carried_over
from engine.scenario import Scenario
from engine.solve.options import Goal
from engine.solve.task import Answer, Task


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
    """Each of `conflicts` is a set of budgets that no plan meets. `data` is a plan that meets `nearest`."""

    conflicts: tuple[tuple[str, ...], ...] = ()
    gives: dict[str, Give] = {}
    nearest: dict[str, float] = {}
    held_by: tuple[Bottleneck, ...] = ()
    data: dict[str, Any] | None = None

    def plan(self, scenario: Scenario, point: int) -> Plan | None:
        return None if self.data is None else carried_over(self.data, only(scenario, self.nearest))


class Conflict(Study[Explanation]):
    """For a scenario that is proven infeasible."""

    KIND, RESULT = "conflict", Explanation

    def run(self, work: Work) -> Iterator[Explanation]:
        budgets = {name: budget for name, budget in work.scenario.budgets if budget is not None}

        def lowest(name: str, kept: dict[str, float], *starts: Plan) -> Task:
            return Task(only(work.scenario, kept), work.options, Goal(lowest=name), starts or work.starts)

        def others(name: str) -> dict[str, float]:
            return {other: budget for other, budget in budgets.items() if other != name}

        alone = dict(work.pool.each((name, lowest(name, {})) for name in budgets))
        if not all(answer.plan.objectives for answer in alone.values()):  # the rules themselves, or time ran out
            yield Explanation(base=Outcome.of(next(a.plan for a in alone.values() if not a.plan.objectives)), done=1)
            return
        starts = [answer.plan for answer in alone.values()]
        beside = alone | dict(work.pool.each((n, lowest(n, others(n), *starts)) for n in budgets if others(n)))
        gives = {name: _give(name, budgets[name], beside[name]) for name in budgets}
        sets: list[tuple[str, ...]] = [(name,) for name in budgets if exceeds(alone[name].least, budgets[name])]
        sets += [tuple(others(name)) for name in budgets if beside[name].plan.status == "infeasible"]
        sets = list(dict.fromkeys([*sets, tuple(budgets)]))
        conflicts = tuple(
            s for s in sets if not any(part in sets for n in range(len(s)) for part in combinations(s, n))
        )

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
        yield Explanation(
            base=Outcome.of(plan),
            done=1,
            conflicts=conflicts,
            gives=gives,
            nearest=nearest,
            held_by=bottlenecks(plan, only_short=raised == ["lost_demand"]),
            data=plan.to_data(),
        )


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
