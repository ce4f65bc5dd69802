"""Gathering what goes into a plan's workbook and deck. A study goes in only if it was made from the plan's inputs."""

from collections.abc import Mapping

from engine.analysis.sensitivity import Runs, Sensitivity
from engine.analysis.study import BUDGETS
from engine.meeting.answers import answers_about
from engine.meeting.options import MeetingOptions, latest_options
from engine.plan import Plan
from engine.report.briefing import Briefing
from engine.scenario import Scenario
from engine.scenario.editing.differences import differences
from engine.scenario.editing.what_ifs import with_budgets
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


def briefing(workspace: Workspace, run: Run, plan: Plan, rivals: Mapping[str, Plan] | None = None) -> Briefing:
    """`run` holds the plan. Without `rivals`, the front's named options stand side by side."""
    options = latest_options(workspace, run.scenario)
    if options and not (options.covers(plan.scenario) or run in options.exact.values()):
        options = None
    if rivals is None:
        rivals = _options(options, plan) if options else {}
    point = options and next((p for p in options.points.values() if p.objectives == plan.objectives), None)
    source = f"{workspace.scenarios.entries()[run.scenario].name}, version {run.version}, run {run.id}"
    decision, note = _decision(workspace, run, plan)
    tornado, is_own = _tornado(workspace, run, plan)
    return Briefing(
        plan=plan,
        source=source + (f", {options.label(point)}" if options and point and run.kind else ""),
        front=options.front if options else None,
        names=options.names if options else {},
        rivals=rivals,
        tornado=tornado,
        tornado_is_own=is_own,
        answers=answers_about(workspace, run.scenario, plan),
        decision=decision,
        note=note,
    )


def _options(options: MeetingOptions, plan: Plan) -> dict[str, Plan]:
    points = [*options.named, *(point for point in options.points.values() if point.objectives == plan.objectives)]
    return {options.label(point): found for point in points if (found := options.plan(point))}


def _decision(workspace: Workspace, run: Run, plan: Plan) -> tuple[str, str]:
    for choice in workspace.choices.of(run.scenario)[:1]:
        held_by = workspace.runs.get(choice.run)
        chosen = held_by and workspace.studies.plan(held_by, choice.point)
        if chosen and chosen.objectives == plan.objectives:
            return f"Chosen {choice.signature}: {choice.label}", choice.note
        return f"This is not the option chosen {choice.signature}, which is {choice.label}", choice.note
    return "", ""


def _tornado(workspace: Workspace, run: Run, plan: Plan) -> tuple[Runs | None, bool]:
    """The run's own, else the latest around this plan's budgets, else the latest around any."""

    def free(scenario: Scenario) -> Scenario:
        return with_budgets(scenario, dict.fromkeys(BUDGETS))

    fitting = []
    for study in [run] if run.kind == Sensitivity.KIND else workspace.runs.of(run.scenario, Sensitivity.KIND):
        scenario = workspace.studies.scenario(study) if study.done and study.status in ("optimal", "feasible") else None
        if scenario and (study == run or not differences(free(scenario), free(plan.scenario))):
            fitting.append((scenario.budgets != plan.scenario.budgets, -study.id, study))
    if not fitting:
        return None, True
    differs, _, study = min(fitting)
    return workspace.studies.result(study, Sensitivity), not differs
