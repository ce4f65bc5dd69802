"""What the stored studies have found out about a plan."""

from functools import reduce

from engine.analysis.why.explain import Answers, Explain
from engine.plan import Plan
from engine.scenario.editing.differences import differences
from engine.workspace.store import Workspace


def answers_about(workspace: Workspace, scenario: int, plan: Plan) -> Answers:
    """Each question's latest."""
    found = []
    for run in reversed(workspace.runs.of(scenario, Explain.KIND)):
        answers, asked = workspace.studies.result(run, Explain), workspace.runs.scenario(run)
        if answers.base.objectives == plan.objectives and asked and not differences(asked, plan.scenario):
            found.append(answers)
    return reduce(Answers.with_later, found, Answers())
