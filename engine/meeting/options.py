"""A scenario's options: the plans that were named or chosen, whichever run found them."""

from typing import NamedTuple

from engine.analysis.pareto import Pareto
from engine.plan import Plan
from engine.plan.tables import Objectives
from engine.report.studies import fronts
from engine.workspace.choices import Choice
from engine.workspace.runs import Run
from engine.workspace.store import Workspace

Key = tuple[int, int]  # a run, and the plan's number in it: 0 in a plain run


class Option(NamedTuple):
    run: Run
    point: int
    label: str
    plan: Plan

    @property
    def key(self) -> Key:
        return self.run.source, self.point

    @property
    def objectives(self) -> Objectives:
        assert self.plan.objectives is not None
        return self.plan.objectives


def option(workspace: Workspace, key: Key, label: str = "") -> Option | None:
    """None where there is no such plan, or one that the audit no longer passes."""
    run, point = workspace.runs.get(key[0]), key[1]
    plan = run and workspace.studies.plan(run, point)
    if not (run and plan and plan.objectives):
        return None
    if not label and run.kind == Pareto.KIND:
        label = f"Plan {fronts.places(workspace.studies.result(run, Pareto))[point]}"
    return Option(run, point if run.kind else 0, label or f"Run {run.id}", plan)


def named(workspace: Workspace, scenario: int) -> list[Option]:
    found = (option(workspace, (run, point), name) for run, point, name in workspace.studies.named(scenario))
    return [each for each in found if each]


def chosen(workspace: Workspace, choice: Choice) -> Option | None:
    return option(workspace, (choice.run, choice.point), choice.label)


def key_of(workspace: Workspace, run: Run, plan: Plan) -> Key | None:
    """None where the run does not hold this very plan."""
    points = [0, 1]
    if run.kind == Pareto.KIND:
        points = [p.number for p in workspace.studies.result(run, Pareto).points if p.objectives == plan.objectives]
    held = (option(workspace, (run.id, point)) for point in points)
    return next((each.key for each in held if each and each.objectives == plan.objectives), None)


def name_plan(workspace: Workspace, scenario: int, run: Run, plan: Plan, name: str) -> None:
    """A plan that was solved on from the run's own is first stored as a run."""
    with workspace.database.transaction(write=True):
        source, point = key_of(workspace, run, plan) or (workspace.runs.keep(run.scenario, plan, run.version), 0)
        holder = workspace.runs.get(source)
        assert holder is not None
        workspace.studies.name(holder, point, name, scenario)
