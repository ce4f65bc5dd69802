"""How far the budgets and the social scales can go."""

import math
from collections.abc import Iterator, Mapping

from engine.analysis.study import BUDGETS, Outcome, Result, Study, Work
from engine.scenario import Scenario, set_values
from engine.scenario.chain import chain_of
from engine.scenario.editing.what_ifs import with_budgets
from engine.solve.options import Goal
from engine.solve.task import Task

_SCALES = ("jobs_scale", "development_scale")


def only(scenario: Scenario, budgets: Mapping[str, float]) -> Scenario:
    """With these budgets and no others."""
    return with_budgets(scenario, dict.fromkeys(BUDGETS) | dict(budgets))


def rounded_up(name: str, value: float) -> float:
    """To a budget that is easy to read and that the value meets."""
    digits = 3 if name == "social" else min(3 - math.floor(math.log10(max(value, 1))), 0)
    return max(round(math.ceil((value - 1e-7) * 10**digits) * 10.0**-digits, 3), 0.0) + 0.0


class Values(Result):
    values: dict[str, float] = {}


class Ranges(Study[Values]):
    """The lowest value found for each objective by itself. The base is the best plan with no budgets."""

    KIND, RESULT, MOST_CORES = "ranges", Values, 1

    def run(self, work: Work) -> Iterator[Values]:
        free, values = only(work.scenario, {}), dict[str, float]()
        best = work.pool.one(Task(free, work.options, starts=work.starts)).plan
        yield Values(base=Outcome.of(best), total=len(BUDGETS))
        tasks = ((name, Task(free, work.options, Goal(lowest=name), (best,))) for name in BUDGETS if best.objectives)
        for name, (plan, *_) in work.pool.each(tasks):
            values[name] = rounded_up(name, getattr(plan.objectives or best.objectives, name))
            yield Values(base=Outcome.of(best), done=len(values), total=len(BUDGETS), values=dict(values))


class Scales(Study[Values]):
    """The most jobs and the most development that any plan achieves, with budgets ignored."""

    KIND, RESULT = "scales", Values

    def run(self, work: Work) -> Iterator[Values]:
        free = set_values(only(work.scenario, {}), {f"settings.{name}": None for name in _SCALES})
        values: dict[str, float] = {}
        alone = {name: set_values(free, {f"settings.{n}": 0 for n in _SCALES if n != name}) for name in _SCALES}
        tasks = ((name, Task(alone[name], work.options, Goal(lowest="social"), work.starts)) for name in _SCALES)
        for name, (plan, *_) in work.pool.each(tasks):
            if plan.objectives:
                achieved = (1 - plan.objectives.social) * getattr(chain_of(free), name)
                values[name] = float(f"{achieved:.9g}") if achieved > 1e-9 else 0.0
            yield Values(base=Outcome.of(plan), done=len(values), total=len(_SCALES), values=dict(values))
