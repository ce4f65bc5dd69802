"""One solve of many, as a value that can be sent to another process."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from engine.plan import Plan
from engine.scenario import Scenario
from engine.solve import messages
from engine.solve.obligations import Infeasibility, Obligation
from engine.solve.options import Goal, Options, Progress


class Answer(NamedTuple):
    """Where the goal was an objective's lowest value, `least` is the proven limit on it, and the plan has no bound.

    `cause` is why there is no plan, where the task was to explain that. `forgone` is a better plan that was
    passed over, to keep to a schedule.
    """

    plan: Plan
    least: float = 0.0
    cause: Infeasibility | None = None
    forgone: Plan | None = None


class Report(NamedTuple):
    """Progress as a worker sends it. `plan` is a better plan's data, for the parent to audit again."""

    seconds: float
    bound: float
    plan: dict[str, Any] | None
    phase: str = ""


@dataclass(frozen=True)
class Task:
    """`starts` are plans to try first. `bound` is a limit on the score that is already proven.

    Without `cores` it uses all that it may. A worker reports its progress only if it `is_watched`. Unless it
    `is_patient`, it ends once its gap stops narrowing. One that `explains` spends the time that is left after a proof
    of infeasibility on finding the obligations that conflict. After `enough` seconds it ends as soon as it has a
    plan with a fair gap.
    """

    scenario: Scenario
    options: Options
    goal: Goal = Goal()  # noqa: RUF009  (it is frozen)
    starts: tuple[Plan, ...] = ()
    bound: float = math.inf
    cores: int | None = None
    is_watched: bool = False
    is_patient: bool = True
    explains: bool = False
    enough: float = math.inf

    def run(
        self, should_stop: Callable[[], bool] | None = None, on_progress: Callable[[Progress], None] | None = None
    ) -> Answer:
        # Imported here, so that a process that only starts workers never loads Pyomo or HiGHS.
        from engine.solve.methods import pipeline
        from engine.solve.search import Search
        from engine.solve.ties import break_ties, drop_needless_downgrades

        search = Search(
            self.scenario, self.options, on_progress, should_stop, self.goal, self.cores, self.is_patient, self.enough
        )
        search.bound = min(search.bound, self.bound + search.standing)
        pipeline.run(search, [start for start in self.starts if start.objectives])
        search.phase = "finish"
        if self.goal.ties:
            break_ties(search)
        drop_needless_downgrades(search)
        return self._explained(Answer(search.result(), search.least), should_stop)

    def _explained(self, answer: Answer, should_stop: Callable[[], bool] | None) -> Answer:
        from engine.solve.conflicts import find_conflict
        from engine.solve.trials import Timer

        if not self.explains or answer.plan.status != "infeasible":
            return answer
        started = time.monotonic() - answer.plan.seconds
        cause = find_conflict(self.scenario, Timer(started + self.options.seconds, should_stop))
        message, seconds = messages.infeasible(self.scenario, cause), time.monotonic() - started
        return Answer(replace(answer.plan, message=message, seconds=seconds), answer.least, cause)


@dataclass(frozen=True)
class Easing(Task):
    """Finds the least change to the `free` obligations that gives a plan. The plan's scenario has that change."""

    free: tuple[Obligation, ...] = ()

    def run(
        self, should_stop: Callable[[], bool] | None = None, on_progress: Callable[[Progress], None] | None = None
    ) -> Answer:
        from engine.solve.easing import ease
        from engine.solve.trials import Timer

        timer = Timer(time.monotonic() + self.options.seconds, should_stop)
        return Answer(ease(self.scenario, self.free, self.options.gap, timer))
