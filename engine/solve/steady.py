"""A solve that keeps to an earlier schedule, unless another gains enough to be worth the change.

1. The old visits are held, and the hours and flows solved. If that has no plan, the nearest schedule that has is held.
2. The scenario is solved freely from there. That gives the bound, and what a new schedule would gain.
3. If the gain is worth having, the nearest schedule that scores about as well is taken.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from engine.plan import Plan
from engine.plan.plan import carried_over, relative_gap
from engine.plan.schedule import Schedule, changes, held
from engine.scenario.chain import chain_of, standing_costs
from engine.solve import messages
from engine.solve.options import Keep, Progress
from engine.solve.task import Answer, Task

if TYPE_CHECKING:
    from engine.solve.nearest import Nearest
    from engine.solve.trials import Timer

_HELD = 0.2  # of the time left, for a solve of the schedule that is kept
_UNSEEN, _FAIR = 5.0, 0.03  # that solve shows no plan, so it ends after these seconds once it is within this gap
_FREE = 0.65  # of the time limit, after which the free solve gives way if the schedule is to change
_CLOSELY = 0.2  # of the least gain: the gap of a solve whose plan is judged against it
_PRICES = 4, 2, 1  # to try in turn: what all the best plan's changes cost together, in losses allowed
_FORCED_CHANGE = 0.02  # of the score: the price of a change, where the old schedule breaks a rule
_USUAL_SCORE = 1e6  # where no earlier plan tells
_ROUNDING = 1e-7  # of the score
_MOMENT = 1e-3  # seconds


@dataclass(frozen=True)
class SteadyTask(Task):
    """A task that keeps to a schedule. Where that costs anything, its answer has the best plan found as `forgone`."""

    keep: Keep = field(kw_only=True)

    def run(
        self, should_stop: Callable[[], bool] | None = None, on_progress: Callable[[Progress], None] | None = None
    ) -> Answer:
        return _Run(self, should_stop or (lambda: False), on_progress).answer()


class _Run:
    """The steps of one SteadyTask, which share its time limit."""

    def __init__(
        self, task: SteadyTask, should_stop: Callable[[], bool], on_progress: Callable[[Progress], None] | None
    ) -> None:
        from engine.solve.trials import Timer  # here, so that only a worker loads Pyomo and HiGHS

        self.task, self.should_stop, self.on_progress = task, should_stop, on_progress
        self.started = time.monotonic()
        self.timer = Timer(self.started + task.options.seconds, should_stop)
        self.old = task.keep.schedule.during(task.scenario.periods)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @cached_property
    def nearest(self) -> "Nearest":
        from engine.solve.nearest import Nearest

        return Nearest(self.task.scenario, self.old)

    def answer(self) -> Answer:
        kept = self.kept() if self.old.periods else None
        free = self.free(kept)
        best = free.plan
        if best.objectives is None or best.bound is None:
            return free._replace(plan=replace(best, seconds=self.seconds))
        if kept and self.is_worth_it(best, kept):  # unless the gain is only in the hours and flows
            schedule, target = Schedule.of(kept).during(self.old.periods), _score(best) - self.least_gain(kept)
            closer = self.solved(schedule, self.timer.part(_HELD), kept, best, target=target)
            kept = max(kept, closer or kept, key=_score)
        plan = kept if kept and not self.is_worth_it(best, kept) else self.changed(best, kept)
        if _score(plan) > _score(best):
            best = self.proven(plan, best)
        elif self.distance(best) <= self.distance(plan):
            plan = best
        is_best = _score(plan) >= _score(best)
        return Answer(self.proven(plan, best), forgone=None if is_best else self.proven(best, best))

    def kept(self) -> Plan | None:
        """The best plan with the old schedule, or else with the nearest that keeps the rules."""
        chain = chain_of(self.task.scenario)
        known = (v for v in self.old.visits if v.machine in chain.machines and v.site in chain.sites)
        visits = tuple(v for v in known if chain.can_work(*v) and chain.sites[v.site].lease != "never")
        plan = self.solved(self.old._replace(visits=visits), self.timer.part(_HELD))
        if plan or self.timer.is_over:
            return plan
        score = max((abs(_score(start)) for start in self.task.starts if start.objectives), default=_USUAL_SCORE)
        schedule = self.nearest.possible(_FORCED_CHANGE * max(score, 1), self.timer.part(_HELD))
        return schedule and self.solved(schedule.during(self.old.periods), self.timer.part(_HELD))

    def free(self, kept: Plan | None) -> Answer:
        """It has all the time left, unless it comes upon a reason to change the schedule."""
        task, before, is_changing = self.task, self.seconds, False

        def report(progress: Progress) -> None:
            nonlocal is_changing
            if plan := progress.plan:
                is_changing = is_changing or (self.is_worth_it(plan, kept) if kept else bool(self.distance(plan)))
            if self.on_progress:
                self.on_progress(replace(progress, seconds=before + progress.seconds, plan=progress.plan or kept))

        def should_stop() -> bool:
            return self.should_stop() or (is_changing and self.seconds > _FREE * task.options.seconds)

        options = replace(task.options, seconds=max(self.timer.seconds_left, _MOMENT))
        starts = (kept,) if kept else task.starts
        free = Task(
            task.scenario, options, task.goal, starts, task.bound, task.cores, True, task.is_patient, task.explains
        )
        answer = free.run(should_stop, report)
        if answer.plan.status == "feasible" and should_stop():
            message = messages.ending(task.scenario, "feasible", stopped=self.should_stop())
            return answer._replace(plan=replace(answer.plan, message=message))
        return answer

    def changed(self, best: Plan, kept: Plan | None) -> Plan:
        """The nearest plan that the best does not beat by a gain worth having, and that is itself worth the change."""
        floor = _score(best) - self.least_gain(best)
        if kept and not self.distance(kept):
            floor = max(floor, _score(kept) + self.least_gain(kept))
        for price in _PRICES:
            if self.timer.is_over or not (distance := self.distance(best)):
                break
            loss = max(_score(best) - floor, _ROUNDING * abs(floor))
            schedule = self.nearest.between(best, price * loss / distance, self.timer.part(0.35))
            if schedule is None or not changes(schedule, Schedule.of(best)):
                break
            if (plan := self.solved(schedule, self.timer.part(0.4), best, target=floor)) and _score(plan) >= floor:
                return plan
        return best

    def solved(self, schedule: Schedule, timer: "Timer", *starts: Plan, target: float | None = None) -> Plan | None:
        """The best plan with these visits, as a plan of the scenario itself.

        With a `target` for its score it is solved closely, unless that proves to be out of reach.
        """
        task, bound, is_fair = self.task, math.inf, False
        standing, started = standing_costs(task.scenario), time.monotonic()
        if timer.is_over:
            return None

        def note(progress: Progress) -> None:
            nonlocal bound, is_fair
            bound = min(bound, progress.bound)
            is_fair = bool(progress.plan and relative_gap(_score(progress.plan), bound, standing) <= _FAIR)

        def has_ended() -> bool:
            if target is None:
                return self.should_stop() or (is_fair and time.monotonic() > started + _UNSEEN)
            return self.should_stop() or bound < target

        gap = task.options.gap if target is None else min(task.options.gap, _CLOSELY * task.keep.min_gain)
        options = replace(task.options, gap=gap, seconds=max(timer.seconds_left, _MOMENT))
        solve = Task(held(task.scenario, schedule), options, starts=starts or task.starts, cores=task.cores)
        plan = solve.run(has_ended, note).plan
        return carried_over(plan.to_data(), task.scenario) if plan.objectives else None

    def least_gain(self, plan: Plan) -> float:
        return self.task.keep.min_gain * abs(_score(plan))

    def is_worth_it(self, new: Plan, kept: Plan) -> bool:
        return _score(new) - _score(kept) > self.least_gain(kept) + _ROUNDING * max(abs(_score(kept)), 1)

    def distance(self, plan: Plan) -> float:
        found = changes(self.old, Schedule.of(plan))
        return sum(self.old.weight(change.period) * len(change.dropped + change.added) for change in found)

    def proven(self, plan: Plan, free: Plan) -> Plan:
        """With the free solve's bound, and the status that this bound gives it."""
        assert free.bound is not None
        plan = replace(plan, bound=max(free.bound, _score(plan)), method=free.method, seconds=self.seconds)
        if plan.gap is not None and plan.gap <= self.task.options.gap + _ROUNDING:
            return replace(plan, status="optimal", message=messages.ending(plan.scenario, "optimal", stopped=False))
        message = (
            free.message.replace(messages.BEST_SO_FAR, messages.KEPT) if _score(plan) < _score(free) else free.message
        )
        return replace(plan, status="feasible", message=messages.KEPT if free.status == "optimal" else message)


def _score(plan: Plan) -> float:
    assert plan.objectives is not None
    return plan.objectives.score
