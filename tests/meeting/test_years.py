"""Approving a plan, and tracking the year through the scenarios that are rolled from it."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from pytest import approx

from engine.analysis.year.account import Key
from engine.meeting import actuals, approvals, options, rolls
from engine.meeting.briefings import briefing
from engine.meeting.variants import variant_of
from engine.meeting.years import Line
from engine.scenario import ScenarioError
from engine.scenario.editing.edits import edit_rows
from engine.scenario.editing.paths import assign
from engine.scenario.sheets import to_sheets
from engine.workspace.database import FILE_NAME
from engine.workspace.store import Workspace
from tests.support import MONTHS, ROOT, SUMMER, best, newest, tiny, typed

SOLD = Key("sold", "Town", "lumber")
MAY = {"Cut on A": 90, "Delivery of lumber to Town": 90, "Price of lumber at Town": 12, "Hours of H": 105}


@pytest.fixture
def workspace(tmp_path):
    """Summer earns 3,000, less 300 for hours and 50 for A."""
    workspace = Workspace(tmp_path).signed("ana")
    solved(workspace, workspace.scenarios.create(to_sheets(tiny(**SUMMER).to_data()), "Summer", "Made"))
    return workspace


def solved(workspace, scenario):
    for run in workspace.runs.pending():
        workspace.runs.stop(run.id)
    return workspace.runs.get(workspace.runs.keep(scenario, best(newest(workspace, scenario).scenario)))


def approve(workspace, scenario, at=0, **said):
    option = approvals.candidates(workspace, scenario)[at]
    approvals.approve(workspace, scenario, option, workspace.scenarios.head(scenario).number, **said)


def roll(workspace, scenario, cells):
    workspace.scenarios.change(scenario, lambda now: edit_rows(now.sheets, actuals.SHEET, {"": {}}, {"": cells}))
    return solved(workspace, rolls.roll(workspace, workspace.runs.of(scenario)[0])).scenario


def year(workspace, scenario, approval=0):
    line, run = Line(workspace, scenario), workspace.runs.of(scenario)[0]
    return line.year(line.approvals[approval], run, workspace.runs.plan(run))


def test_two_rolls_keep_the_past_and_the_approved_plan_outlasts_edits_and_a_restart(workspace, tmp_path):
    approve(workspace, 1, note="Go")
    approved = year(workspace, 1).baseline
    july = roll(workspace, roll(workspace, 1, MAY), {"Cost of regular hours": 130})
    for scenario in (1, july):
        workspace.scenarios.change(scenario, typed("products", 0, price=20))
        solved(workspace, scenario)
    workspace.scenarios.delete(1)
    found = year(workspace := Workspace(tmp_path), july)
    assert (found.baseline, found.approved.profit) == (approved, approx(2650))
    assert found.actual.profit == approx((90 * 12 - 105 - 50) + (1000 - 130))
    assert (found.forecast.profit, found.forecast.total(SOLD)) == approx((925 + 870 + 2000 - 100, 290))
    assert Line(workspace, july).approvals[0][3:6] == ("Summer, run 1", "Go", "ana")
    assert Line(workspace, 1).latest == july


def test_a_later_approval_takes_in_the_actuals_and_keeps_the_earlier_one(workspace):
    approve(workspace, 1)
    june = roll(workspace, 1, MAY)
    said = list(approvals.consequences(workspace, june, approvals.candidates(workspace, june)[0]))
    assert "The year runs from May to July. It takes in the actuals of May." in said
    approve(workspace, june)
    approve(workspace, june)
    assert len(Line(workspace, june).approvals) == 2
    assert [year(workspace, june, at).approved.profit for at in (0, 1)] == approx([2725, 2650])


def test_what_is_renamed_before_or_after_a_roll_keeps_its_approved_name(workspace):
    approve(workspace, 1)
    workspace.scenarios.change(1, typed("customers", 0, id="City"))
    solved(workspace, 1)
    june = roll(workspace, 1, {"Delivery of lumber to City": 90})
    workspace.scenarios.change(june, typed("customers", 0, id="Port"))
    workspace.scenarios.change(june, typed("periods", 0, period="Juni"))
    solved(workspace, june)
    found = year(workspace, june)
    assert (found.forecast.keys("sold"), found.forecast.periods) == ([SOLD], tuple(MONTHS))
    approve(workspace, june)
    revised = year(workspace, june)
    assert revised.approved.periods == revised.forecast.periods == ("May", "Juni", "July")
    assert revised.approved.total(SOLD._replace(place="Port")) == approx(290)


def test_an_approved_what_if_becomes_the_current_plan_with_its_inputs(workspace):
    dearer = variant_of(workspace, workspace.scenarios.head(1), lambda s: assign(s, ["sites.lease_cost[A]=70"]), "Dear")
    workspace.studies.name(solved(workspace, dearer.scenario), 0, "Dear lease", 1)
    option = approvals.candidates(workspace, 1)[1]
    assert "The scenario takes its inputs" in " ".join(approvals.consequences(workspace, 1, option))
    with pytest.raises(ScenarioError, match="has just changed this scenario"):
        approvals.approve(workspace, 1, option, seen=0)
    approve(workspace, 1, 1)
    scenario, found = newest(workspace, 1).scenario, year(workspace, 1)
    assert (scenario.name, scenario.sites[0].lease_cost) == ("Summer", 70)
    assert (found.approved.profit, found.forecast.profit) == approx((2630, 2630))
    assert [each.label for each in approvals.candidates(workspace, 1)] == ["Dear lease"]


def test_with_no_sign_in_it_needs_a_name(workspace):
    with pytest.raises(ScenarioError, match="Say who approves"):
        approve(workspace.signed(""), 1, name=" ")
    approve(workspace.signed(""), 1, name="The  board")
    assert Line(workspace, 1).approvals[0].author == "The board"


def test_the_exports_say_whether_their_plan_is_the_approved_one(workspace):
    def made(run):
        return briefing(workspace, run, workspace.runs.plan(run))

    first = workspace.runs.get(1)
    assert made(first).year is None
    options.record(workspace, 1, options.option(workspace, (1, 0)), "Cheap")
    approve(workspace, 1, note="Go")
    assert (made(first).decision[:11], made(first).note) == ("Approved on", "Go")
    june = made(workspace.runs.of(roll(workspace, 1, MAY))[0])
    assert (june.decision[:33], june.year.forecast.profit) == ("Rolled forward since the approval", approx(2725))
    workspace.scenarios.change(1, typed("products", 0, price=20))
    assert made(solved(workspace, 1)).decision.startswith("This is not the plan approved")


def test_a_roll_that_stored_no_account_is_read_from_the_scenario_that_it_made(workspace):
    june = roll(workspace, 1, {"Cut on A": 90})
    approve(workspace, 1)
    stored = year(workspace, june).actual
    with closing(sqlite3.connect(workspace.database.path)) as sql, sql:
        sql.execute("DELETE FROM closings")
    assert (year(workspace, june).actual, stored.total(Key("cut"))) == (stored, approx(90))


@pytest.mark.parametrize("name", ["schema-1", "schema-2", "schema-2-in-use"])
def test_a_released_workspace_is_upgraded_and_its_choice_can_be_approved(name, tmp_path):
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / f"{name}.sqlite", tmp_path / FILE_NAME)
    workspace = Workspace(tmp_path)
    assert (workspace.database.rows("PRAGMA user_version"), Line(workspace, 1).approvals) == ([(3,)], [])
    chosen = options.chosen(workspace, workspace.choices.of(1)[0]).plan
    approve(workspace, 1, name="Board")
    found = year(Workspace(tmp_path), 1)
    assert (found.approved.profit, found.forecast.profit) == approx([chosen.objectives.profit] * 2)
    assert newest(workspace, 1).scenario.budgets == chosen.scenario.budgets


def test_a_file_of_schema_3_keeps_its_year(tmp_path):
    """It has an approval with a quota, and May closed. Never write that file again."""
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / "schema-3.sqlite", tmp_path / FILE_NAME)
    found = year(Workspace(tmp_path), 2)
    assert (found.approved.profit, found.actual.profit, found.forecast.profit) == approx((2650, 925, 2725))
    assert [limit.measured(found.forecast, MONTHS) for limit in found.baseline.limits] == approx([290])


def test_a_price_far_from_the_planned_one_must_be_confirmed():
    draft = actuals.draft(best(tiny(**SUMMER)), {"Price of lumber at Town": 1000})
    assert draft.doubts == ["Price of lumber at Town: 1\u202f000 is far from the planned 10.00 a unit."]
