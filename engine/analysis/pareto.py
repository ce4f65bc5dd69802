"""The score against CO₂, social shortfall and lost demand, as a front of whole plans."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from engine.analysis.allowance import FrontWithin
from engine.analysis.front import Ask, Found, Front, Question
from engine.analysis.region import Vector, at_most
from engine.analysis.sharpening import FIRST_PICTURE, sharpen
from engine.analysis.sides import doubt_of
from engine.analysis.study import BUDGETS, Outcome, Result, Study, Work
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.plan.tables import Objectives
from engine.scenario import Scenario
from engine.scenario.editing.what_ifs import with_budgets
from engine.solve.options import Goal
from engine.solve.task import Task

MOST_POINTS = 200
_STEPS = {"score": 1e-4, "co2": 1e-3, "social": 1e-5, "lost_demand": 1e-3}
_SHARE = 1e-6

Levels = dict[str, float | None]


class Point(Outcome):
    """`number` is its key, given as it was found. `levels` are the budgets it was solved under. `data` is the plan."""

    number: int
    objectives: Objectives
    levels: Levels
    data: dict[str, Any]

    def is_alone_in(self, name: str) -> bool:
        """Whether no other traded objective had a budget, so that what it gives up is the price of this one."""
        return all(level is None for other, level in self.levels.items() if other != name)


class Plans(Result):
    """`unanswered` are levels at which time ran out with no plan and no proof. `complete` says that no more exist."""

    against: tuple[str, ...] = ()
    points: tuple[Point, ...] = ()
    payoff: dict[str, Outcome] = {}
    unanswered: tuple[Levels, ...] = ()
    complete: bool = False
    solves: int = 0
    give_up: float | None = None

    def plan(self, scenario: Scenario, point: int) -> Plan | None:
        found = next((p for p in self.points if p.number == point), None)
        return carried_over(found.data, with_budgets(scenario, found.levels)) if found else None

    def plans(self) -> dict[int, dict[str, Any]]:
        return {point.number: point.data for point in self.points}

    def budgets(self, point: Point) -> dict[str, float]:
        """Budgets on the traded objectives under which it is the best plan: its levels, or else its own values."""

        def meets(other: Point) -> bool:
            return all(at is None or getattr(other.objectives, n) <= at for n, at in point.levels.items())

        beaten = any(other.objectives.score > point.objectives.score and meets(other) for other in self.points)
        own = {name: max(getattr(point.objectives, name), 0) * (1 + 1e-9) for name in self.against}
        return {name: own[name] if beaten or at is None else at for name, at in point.levels.items()}

    def along(self, name: str) -> list[Point]:
        """The best plan, and then ever lower ones in this objective that were given no other to improve."""
        edge = list(self.points[:1])
        for point in self.points:
            if point.is_alone_in(name) and getattr(point.objectives, name) < getattr(edge[-1].objectives, name):
                edge.append(point)
        return edge


class Pareto(Study[Plans]):
    """`give_up` is the share of the best plan's profit that another may give up, or None for the whole range."""

    KIND, RESULT = "pareto", Plans

    against: tuple[str, ...] = BUDGETS
    points: int = 12
    give_up: float | None = None

    def run(self, work: Work) -> Iterator[Plans]:
        solver, shown = _Solver(work, self.against), work.earlier if isinstance(work.earlier, Plans) else None
        if not (shown and (shown.complete or len(shown.points) >= self.points)):
            work.pool.pace(self.points + 3 * len(self.against) + 3, math.inf if shown else FIRST_PICTURE)
            for shown in self._search(work, solver):
                yield shown
        if self.within and shown:
            yield from _sharpened(work, shown)

    def _search(self, work: Work, solver: "_Solver") -> Iterator[Plans]:
        """A gap hides plans that are close in score. If it leaves too few, the search is made again without one."""
        most = len(work.earlier.plans()) if work.earlier else 0
        steps = tuple(_STEPS[name] for name in ("score", *self.against))
        for gap in dict.fromkeys((work.options.gap, 0.0)):
            search = partial(solver.answers, gap), steps, self.points, _SHARE, min(gap, 0.01)
            front = (
                Front(*search) if self.give_up is None else FrontWithin(*search, partial(solver.spent, self.give_up))
            )
            for _ in front.search():
                if len(front.points) >= most:
                    yield self._result(front, solver)
            if len(front.points) >= most:
                yield self._result(front, solver)
            if (most := max(most, len(front.points))) >= self.points or not front.is_complete:
                return

    def _result(self, front: Front[Plan], solver: "_Solver") -> Plans:
        names = ("score", *self.against)
        points = tuple(
            Point.of(p.solution, number=p.number, levels=solver.named(p.levels), data=solver.data(p.solution))
            for p in front.points
        )
        return Plans(
            base=Outcome.of(solver.first),
            done=len(points),
            total=self.points,
            against=self.against,
            points=points,
            payoff={names[k]: Outcome.of(row.solution) for k, row in front.payoff.items()},
            unanswered=tuple(map(solver.named, front.unanswered)),
            # Under γ, tighter budgets lower the score, but that is no proof that they lower the profit.
            complete=front.is_complete and not (self.give_up is not None and solver.work.scenario.settings.gamma),
            give_up=self.give_up,
            solves=solver.work.pool.solves,
        )


class Exact(Study[Plans]):
    """The best plan under other budgets, as a front of one."""

    KIND, RESULT, MOST_CORES = "exact", Plans, 1

    budgets: Levels = {}

    def run(self, work: Work) -> Iterator[Plans]:
        plan = work.pool.one(Task(with_budgets(work.scenario, self.budgets), work.options, starts=work.starts)).plan
        points = (Point.of(plan, number=1, levels=self.budgets, data=plan.to_data()),) if plan.objectives else ()
        yield Plans(base=Outcome.of(plan), done=1, points=points)


def _plans(front: Plans, scenario: Scenario) -> dict[int, Plan]:
    return {p.number: carried_over(p.data, with_budgets(scenario, p.levels)) for p in front.points}


def _sharpened(work: Work, front: Plans) -> Iterator[Plans]:
    """Each point is solved on under its own budgets. One that another then beats in every way is left out."""
    plans, points = _plans(front, work.scenario), {point.number: point for point in front.points}

    def values(point: Point) -> Vector:
        return -point.objectives.score, *(getattr(point.objectives, name) for name in front.against)

    for number in sharpen(work.pool, work.options, plans, lambda number: doubt_of(plans[number]), front.against):
        plan = plans[number]
        points[number] = Point.of(plan, number=number, levels=points[number].levels, data=plan.to_data())
        kept: list[Point] = []
        for point in sorted(points.values(), key=values):
            kept += [] if any(at_most(values(better), values(point)) for better in kept) else [point]
        base = Outcome.of(plan) if not any(at is not None for at in points[number].levels.values()) else front.base
        news = {"points": tuple(kept), "done": len(kept), "base": base, "solves": work.pool.solves, "ran_out": False}
        yield (front := front.model_copy(update=news))


class _Solver:
    """Turns the search's questions into tasks, each with the best earlier plan and bound that hold at its levels."""

    def __init__(self, work: Work, against: tuple[str, ...]) -> None:
        self.work, self.against = work, against
        self.known: list[tuple[Vector, Plan]] = []
        if isinstance(earlier := work.earlier, Plans):
            for point, plan in zip(earlier.points, _plans(earlier, work.scenario).values(), strict=True):
                self.known.append((tuple(math.inf if at is None else at for at in point.levels.values()), plan))
        self._before = len(self.known)
        self._data: dict[int, dict[str, Any]] = {}

    @property
    def first(self) -> Plan:
        """The answer to its first question, which has no levels."""
        return self.known[self._before][1]

    def answers(self, gap: float, ask: Ask) -> Iterator[tuple[Question, Found[Plan]]]:
        def task(busy: list[Question]) -> tuple[Question, Task] | None:
            question = ask(busy)
            return question and (question, replace(self._task(question, gap), is_patient=False))

        for question, (plan, least, *_) in self.work.pool.as_asked(task):
            self.known.append((question.levels, plan))
            values = self._values(plan.objectives) if plan.objectives else None
            yield question, Found(values, plan.status in ("optimal", "infeasible"), plan, max(least, 0))

    def spent(self, give_up: float, plan: Plan) -> float:
        """Of the profit that may be given up, against the plan with the best score so far."""
        best = max((known.objectives for _, known in self.known if known.objectives), key=lambda o: o.score)
        assert plan.objectives is not None
        lost = max(best.profit - plan.objectives.profit, best.score - plan.objectives.score)
        return lost / (give_up * abs(best.profit) + _STEPS["score"])

    def named(self, levels: Vector) -> Levels:
        return {name: max(at, 0) if at < math.inf else None for name, at in zip(self.against, levels, strict=True)}

    def data(self, plan: Plan) -> dict[str, Any]:
        if id(plan) not in self._data:
            self._data[id(plan)] = plan.to_data()
        return self._data[id(plan)]

    def _values(self, objectives: Objectives) -> Vector:
        """A budget cannot be negative, though a shortfall against low pinned scales can."""
        return -objectives.score, *(max(getattr(objectives, name), 0) for name in self.against)

    def _task(self, question: Question, gap: float) -> Task:
        scenario, options = with_budgets(self.work.scenario, self.named(question.levels)), self.work.options
        plans = [(self._values(plan.objectives), plan) for _, plan in self.known if plan.objectives]
        fitting = sorted((pair for pair in plans if at_most(pair[0][1:], question.levels)), key=lambda pair: pair[0])
        starts = (fitting[0][1],) if fitting else () if self.known else self.work.starts
        if question.lowest is not None:
            return Task(scenario, replace(options, gap=gap), Goal(lowest=self.against[question.lowest]), starts)
        looser = (plan.bound for at, plan in self.known if plan.bound is not None and at_most(question.levels, at))
        return Task(scenario, replace(options, gap=gap), Goal(ties=self.against), starts, min(looser, default=math.inf))
