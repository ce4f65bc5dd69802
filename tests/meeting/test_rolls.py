"""Rolling a stored plan forward, from the actuals that are saved with its scenario."""

import pytest

from engine.meeting import actuals, rolls
from engine.scenario import ScenarioError
from engine.scenario.editing.edits import edit_rows
from engine.scenario.sheets import to_sheets
from engine.workspace.content import SOLVER
from engine.workspace.store import Workspace
from tests.support import SUMMER, best, newest, tiny


@pytest.fixture
def saved(tmp_path):
    """A workspace as after a restart, and its plan's run. The cells were entered after that plan was made."""

    def save(sheet, cells):
        workspace, plan = Workspace(tmp_path), best(tiny(**SUMMER))
        old = workspace.scenarios.create(to_sheets(plan.scenario.to_data()), "Summer", "Made")
        run = workspace.runs.get(workspace.runs.keep(old, plan))
        workspace.scenarios.change(old, lambda content: edit_rows(content.sheets, sheet, {"": {}}, {"": cells}))
        return Workspace(tmp_path), run

    return save


def test_the_new_plan_is_solved_with_the_time_limit_that_is_set_now(saved):
    workspace, run = saved(SOLVER, {"seconds": 7})
    assert workspace.runs.options(workspace.runs.of(rolls.roll(workspace, run))[0]).seconds == 7


def test_a_cut_above_the_volume_is_refused_until_it_is_confirmed(saved):
    workspace, run = saved(actuals.SHEET, {actuals.THROUGH: "June", "Cut on A": 320})
    with pytest.raises(ScenarioError, match="A cut of 320 m³ on A is more than the 300 m³") as refused:
        rolls.roll(workspace, run)
    assert len(workspace.scenarios.entries()) == 1
    new = newest(workspace, rolls.roll(workspace, run, [str(refused.value)]))
    assert (new.scenario.periods, new.scenario.sites[0].volume, actuals.SHEET in new.sheets) == (("July",), 0, False)


def test_a_slip_is_named_and_so_is_a_figure_for_a_site_that_the_plan_lacks():
    entered = {actuals.THROUGH: "Gone", "Cut on A": "4.200", "Cut on B": 0, "Cut on C": 5}
    draft = actuals.draft(best(tiny(**SUMMER)), entered)
    assert (draft.past.periods, draft.new, draft.unused) == (("May",), None, ["Cut on C"])
    assert draft.faults == ["Cut on A: Is “4.200” 4\u202f200 or 4.2? Enter one of the two."]


def test_a_roadside_cannot_hold_more_than_its_site_gave():
    draft = actuals.draft(
        best(tiny(sites={"B": {"storage": 9, "lease_cost": 5}}, periods=["May", "June"])), {"Stock of logs at B": 5}
    )
    assert (draft.new, draft.faults[0][:34]) == (None, "B cannot have 5 m³ at the roadside")


def test_an_actual_delivery_lowers_its_quota():
    contract = {"id": "Contract", "measure": "delivered", "place": "Town", "cargo": "lumber", "least": 250}
    draft = actuals.draft(best(tiny(**SUMMER, quotas=[contract])), {"Delivery of lumber to Town": 70})
    assert (draft.new.quotas[0].least, draft.unused) == (180, [])


def test_another_cut_without_another_stock_is_pointed_out():
    plan = best(tiny(**SUMMER, plants={"Mill": {"storage": 50, "holding_cost": 1}}))
    entries = {}, {"Cut on A": 120}, {"Cut on A": 120, "Stock of logs at Mill": 20}
    assert [actuals.leaves_stocks_as_planned(actuals.draft(plan, each)) for each in entries] == [False, True, False]
