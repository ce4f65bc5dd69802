"""The best plan and the tightest bound that are known for a set of inputs, whichever solve or study found them.

A plan counts under any budgets that it keeps to, and a bound under any that are no looser than its own.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from engine.analysis.pareto import Exact, Pareto, Plans, Point
from engine.analysis.refinement import Refinement
from engine.analysis.why.explain import Explain
from engine.meeting.inputs import family_runs, fingerprint
from engine.plan import Plan
from engine.plan.books import exceeds
from engine.plan.plan import carried_over
from engine.plan.tables import Objectives
from engine.scenario import Scenario
from engine.scenario.editing.what_ifs import with_budgets
from engine.workspace.database import Database, unpack
from engine.workspace.runs import Run, Runs
from engine.workspace.scenarios import Scenarios
from engine.workspace.store import Workspace
from engine.workspace.studies import KINDS, Studies

Key = tuple[int, int]  # a run, and the plan's number in it: 0 in a plain run
Budgets = Mapping[str, float | None]

_KINDS = ("", Pareto.KIND, Exact.KIND, Refinement.KIND, Explain.KIND)  # of the runs that find plans
_NOTICEABLE = 0.5  # in score: money is shown in whole units


class Known(NamedTuple):
    """A plan, and where it is stored."""

    key: Key
    plan: Plan


class _Summary(NamedTuple):
    """A stored plan, unaudited and without its tables. `inputs` is the fingerprint of all but its budgets."""

    run: Run
    point: int
    inputs: str
    budgets: Budgets
    objectives: Objectives
    bound: float | None

    def fits(self, budgets: Budgets) -> bool:
        return not any(at is not None and exceeds(getattr(self.objectives, name), at) for name, at in budgets.items())

    def bound_under(self, budgets: Budgets) -> float:
        limits = ((own, budgets[name]) for name, own in self.budgets.items() if own is not None)
        holds = all(other is not None and other <= own for own, other in limits)
        return self.bound if holds and self.bound is not None else math.inf


@dataclass(frozen=True)
class _File:
    """A cache's key. Each page run has its own guarded Database, and what is read through one serves all."""

    path: Path
    database: Database = field(compare=False)


class KnownPlans:
    """The plans of these scenarios, their originals and variants, as they stand when first asked for.

    A plain solve counts once it has ended. No plan or bound is used unless its plan passes the audit.
    """

    def __init__(self, workspace: Workspace, *scenarios: int) -> None:
        self.workspace, self._scenarios = workspace, scenarios
        self._file = _File(workspace.database.path, workspace.database)

    def best(self, plan: Plan) -> Plan:
        """The best known plan for this one's inputs and budgets, with the tightest bound."""
        better = self.better(plan)
        return better.plan if better else self.proven(plan)

    def better(self, plan: Plan, lifted: tuple[str, ...] = ()) -> Known | None:
        """The best known plan for this one's inputs and budgets but those `lifted`. None unless it is better."""
        scenario = with_budgets(plan.scenario, dict.fromkeys(lifted))
        least = plan.objectives.score + _NOTICEABLE if plan.objectives else math.inf
        if not (top := self._best(self._alike(scenario), dict(scenario.budgets), least)):
            return None
        if not (found := self.workspace.studies.plan(top.run, top.point)):
            return None
        moved = carried_over(found.to_data(), scenario)
        own_bound = plan.bound if scenario.budgets == plan.scenario.budgets else None
        if found.scenario.budgets != scenario.budgets or plan.status == "optimal":  # its status is of its own solve
            moved = replace(moved, status=plan.status, message=plan.message)
        moved = self.proven(replace(moved, bound=own_bound))
        return None if moved.bound is None else Known((top.run.id, top.point), moved)

    def within(self, scenario: Scenario) -> Key | None:
        """The best plan for these inputs that keeps to their budgets."""
        top = self._best(self._alike(scenario), dict(scenario.budgets))
        return top and (top.run.id, top.point)

    def proven(self, plan: Plan) -> Plan:
        """The very plan, with the tightest bound."""
        if plan.objectives is None:
            return plan
        bound = self._bound(self._alike(plan.scenario), dict(plan.scenario.budgets), plan.objectives.score, plan.bound)
        return plan if bound == plan.bound else replace(plan, bound=bound)

    def front(self, run: Run) -> Plans:
        """A stored front, headed by the best known plan. Every point has the tightest bound."""
        front, scenario = self.workspace.studies.result(run, Pareto), self.workspace.runs.scenario(run)
        if not (front.points and scenario):
            return front
        points, payoff, alike = [], front.payoff, self._alike(scenario)
        for point in front.points:
            bound = self._bound(alike, dict(scenario.budgets) | point.levels, point.objectives.score, point.bound)
            changes = {} if bound == point.bound else _tightened(self._file, run, point.number, bound)
            points.append(point.model_copy(update=changes))
        head = self.workspace.studies.plan(run, points[0].number)
        if head and (better := self.better(head, front.against)):
            levels = dict.fromkeys(front.against)
            points[0] = Point.of(better.plan, number=points[0].number, levels=levels, data=better.plan.to_data())
            payoff = payoff | {"score": points[0]}
        return front.model_copy(update={"points": tuple(points), "payoff": payoff})

    def _best(self, alike: list[_Summary], budgets: Budgets, above: float = -math.inf) -> _Summary | None:
        """Of equals, the one that was found first."""
        fitting = (each for each in alike if each.objectives.score > above and each.fits(budgets))
        ranked = sorted(fitting, key=lambda each: (-round(each.objectives.score, 6), each.run.id, each.point))
        return next(filter(self._passes, ranked), None)

    def _bound(self, alike: list[_Summary], budgets: Budgets, score: float, own: float | None) -> float | None:
        """A bound below a known plan is wrong, and is passed over."""
        top = self._best(alike, budgets, score)
        reached = top.objectives.score if top else score
        bound = math.inf if own is None or exceeds(reached, own) else own
        for each in sorted(alike, key=lambda each: each.bound_under(budgets)):
            other = each.bound_under(budgets)
            if other < bound and not exceeds(reached, other) and self._passes(each):
                bound = other
        return max(bound, reached) if bound < math.inf else None

    def _passes(self, summary: _Summary) -> bool:
        score = _audited_score(self._file, summary.run, summary.point)
        return score is not None and abs(score - summary.objectives.score) < _NOTICEABLE

    def _alike(self, scenario: Scenario) -> list[_Summary]:
        inputs = fingerprint(scenario)
        return [each for each in self._summaries if each.inputs == inputs]

    @cached_property
    def _summaries(self) -> list[_Summary]:
        runs = {run for each in self._scenarios for kind in _KINDS for run in family_runs(self.workspace, each, kind)}
        found = (run for run in runs if not run.reused and (run.kind or not run.pending))
        return [each for run in found for each in _summaries(self._file, run)]


# A Run is a record of one moment, so what is read for it can be kept from one drawing of a page to the next.


@lru_cache(maxsize=256)
def _tightened(file: _File, run: Run, point: int, bound: float | None) -> dict[str, Any]:
    """The fields of a front's point that change with its bound. None do if its plan fails the audit."""
    plan = Studies(_runs(file)).plan(run, point)
    return {"bound": bound, "gap": replace(plan, bound=bound).gap} if plan else {}


@lru_cache(maxsize=4096)
def _audited_score(file: _File, run: Run, point: int) -> float | None:
    plan = Studies(_runs(file)).plan(run, point)
    return plan.objectives.score if plan and plan.objectives else None


@lru_cache(maxsize=4096)
def _summaries(file: _File, run: Run) -> tuple[_Summary, ...]:
    return tuple(_read(_runs(file), run))


def _read(runs: Runs, run: Run) -> Iterator[_Summary]:
    studies, levels = Studies(runs), dict[int, Budgets]()
    if run.kind:
        result = studies.result(run, KINDS[run.kind])
        plans = result.plans()
        levels = {point.number: point.levels for point in result.points} if isinstance(result, Plans) else {}
    else:
        plans = {} if run.profit is None else {0: unpack(runs.field(run.id, "plan"))}
    for number, data in plans.items():
        if data["objectives"] and (scenario := studies.scenario(studies.origin(run, number))):
            budgets, objectives = {**dict(scenario.budgets), **levels.get(number, {})}, Objectives(**data["objectives"])
            yield _Summary(run, number, fingerprint(scenario), budgets, objectives, data["bound"])


def _runs(file: _File) -> Runs:
    return Runs(file.database, Scenarios(file.database, ""))
