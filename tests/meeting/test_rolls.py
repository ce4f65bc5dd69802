"""Rolling a stored plan forward."""

from engine.analysis.rolling.past import as_planned
from engine.meeting import rolls
from engine.scenario.editing.edits import edit_rows
from engine.scenario.sheets import to_sheets
from engine.workspace.content import SOLVER
from engine.workspace.store import Workspace
from tests.support import SUMMER, best, tiny


def test_the_new_plan_is_solved_with_the_time_limit_that_is_set_now(tmp_path):
    workspace, plan = Workspace(tmp_path), best(tiny(**SUMMER))
    old = workspace.scenarios.create(to_sheets(plan.scenario.to_data()), "Summer", "Made")
    run = workspace.runs.get(workspace.runs.keep(old, plan))
    workspace.scenarios.change(old, lambda content: edit_rows(content.sheets, SOLVER, {"": {}}, {"": {"seconds": 7}}))
    new = rolls.roll(workspace, run, as_planned(plan, "May"), [])
    assert workspace.runs.options(workspace.runs.of(new)[0]).seconds == 7
