"""What the stored studies have found out about a plan, and about its difference from another."""

from dataclasses import replace
from functools import reduce

from engine.analysis.refinement import Refinement
from engine.analysis.why.explain import Answers, Explain
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.scenario.editing.differences import differences
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


def answers_about(workspace: Workspace, scenario: int, plan: Plan) -> Answers:
    """Each question's latest."""
    found = []
    for run in reversed(workspace.runs.of(scenario, Explain.KIND)):
        answers, asked = workspace.studies.result(run, Explain), workspace.runs.scenario(run)
        if answers.base.objectives == plan.objectives and asked and not differences(asked, plan.scenario):
            found.append(answers)
    return reduce(Answers.with_later, found, Answers())


def closer_run(workspace: Workspace, base: Run, other: Run) -> Run | None:
    """The latest study that solved these two on."""
    for run in workspace.runs.of(other.scenario, Refinement.KIND):
        start, study = workspace.runs.get(run.start), workspace.studies.study(run)
        if start and start.source == other.source and isinstance(study, Refinement) and study.rival_run == base.source:
            return run
    return None


def closer_plans(workspace: Workspace, run: Run, base: Plan, other: Plan) -> tuple[Plan, Plan]:
    """The two, with whatever that study has added to them."""
    pair = workspace.studies.result(run, Refinement)
    if not (pair.rival and pair.data):
        return base, other
    return _better(base, carried_over(pair.rival, base.scenario)), carried_over(pair.data, other.scenario)


def _better(a: Plan, b: Plan) -> Plan:
    best = max(a, b, key=lambda plan: plan.objectives.score if plan.objectives else 0)
    return replace(best, bound=min(bound for bound in (a.bound, b.bound) if bound is not None))
