"""A scenario's options: the plans that were named or chosen, whichever run found them."""

from typing import NamedTuple

from engine.analysis.pareto import Pareto
from engine.meeting.inputs import are_alike
from engine.meeting.known import Key, KnownPlans
from engine.plan import Plan
from engine.plan.tables import Objectives
from engine.report.studies import fronts
from engine.workspace.choices import Choice
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


class Option(NamedTuple):
    """Where a better plan has taken the place of the run's own, `better` says where that is stored."""

    run: Run
    point: int
    label: str
    plan: Plan
    better: Key | None = None

    @property
    def holder(self) -> Key:
        """Where its very plan is stored."""
        return self.better or self.key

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


def improved(known: KnownPlans, option: Option) -> Option:
    """With the best known plan for its inputs and budgets. Of a front's points, only the first is ever replaced."""
    front = known.workspace.studies.result(option.run, Pareto) if option.run.kind == Pareto.KIND else None
    is_fixed = front and option.point != front.points[0].number
    better = None if is_fixed else known.better(option.plan, front.against if front else ())
    return option._replace(plan=better.plan, better=better.key) if better else proven(known, option)


def proven(known: KnownPlans, option: Option) -> Option:
    """With its very plan, and the tightest bound."""
    return option._replace(plan=known.proven(option.plan))


def is_same(a: Option, b: Option | None) -> bool:
    """Whether they have the same plan."""
    return b is not None and (
        a.holder == b.holder or (a.objectives == b.objectives and are_alike(a.plan.scenario, b.plan.scenario))
    )


def source(workspace: Workspace, option: Option) -> str:
    """The scenario and version that its plan is for, and the run that found it."""
    origin = workspace.studies.origin(option.run, option.point)
    found = f"run {option.run.id}" + (f", improved by run {option.better[0]}" if option.better else "")
    return f"{workspace.scenarios.entries()[origin.scenario].name}, version {origin.version}, {found}"


def record(workspace: Workspace, scenario: int, option: Option, note: str) -> None:
    """The choice keeps the very plan, and the option's name goes with it. The same choice is recorded once."""
    with workspace.database.transaction(write=True):
        holder, point = workspace.runs.get(option.holder[0]), option.holder[1]
        assert holder is not None
        names = {(run, number): name for run, number, name in workspace.studies.named(scenario)}
        label = names.get(option.key) or f"{option.label} of run {option.run.id}"
        if option.better and option.key in names:
            workspace.studies.name(option.run, option.point, "", scenario)
            workspace.studies.name(holder, point, label, scenario)
        last = next(iter(workspace.choices.of(scenario)), None)
        if last and (last.run, last.point) == option.holder:
            if last.note == note.strip() and last.author == workspace.scenarios.author:
                return
            label = last.label
        workspace.choices.record(holder, point, label, note, scenario)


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
