"""Workspaces of schema 2, as commit 13d40bd wrote them. Never write those files again."""

import shutil

import pytest
from pytest import approx

from engine.meeting.briefings import briefing
from engine.report.files import written
from engine.scenario import load
from engine.workspace.database import FILE_NAME
from engine.workspace.store import Workspace
from engine.workspace.studies import KINDS
from tests import office
from tests.support import ONE_MILL, PLAIN_DISTRICT, ROOT, TWO_STANDS, newest


@pytest.fixture
def workspace(tmp_path):
    """With every kind of study."""
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / "schema-2-in-use.sqlite", tmp_path / FILE_NAME)
    return Workspace(tmp_path)


def test_its_scenarios_and_plans_are_as_they_were(workspace):
    entries, runs = workspace.scenarios.entries().values(), workspace.runs
    assert [entry[1:3] for entry in entries] == [
        ("One mill", None),
        ("Less wood", 1),
        ("Too tight", None),
        ("Two stands", None),
    ]
    assert (newest(workspace, 1).scenario, newest(workspace, 4).scenario) == (load(ONE_MILL), load(TWO_STANDS))
    profits = {run.id: runs.plan(run).objectives.profit for run in runs.with_plans()}
    assert profits == approx({1: 32155, 9: 27870, 13: 12124})
    assert [(run.kind, run.author) for run in runs.pending()] == [(kind, "ana@example.com") for kind in ("closer", "")]


def test_every_study_is_read_with_all_that_it_found(workspace):
    studies = [run for run in map(workspace.runs.get, range(1, 15)) if run.kind]
    assert len({run.kind for run in studies}) == 9
    for run in studies:
        assert run.kind == workspace.studies.study(run).KIND
        found = workspace.studies.result(run, KINDS[run.kind])
        assert (found.done, found.base.status) == (run.done, run.status)


def test_its_names_choice_and_template_reach_the_slides(workspace):
    runs, studies = workspace.runs, workspace.studies
    profits = {name: studies.plan(runs.get(run), point).objectives.profit for run, point, name in studies.named(1)}
    assert profits == approx({"As it is": 32155, "Idle": 0, "Cleaner": 21730, "Less wood": 27870})
    (choice,) = workspace.choices.of(1)
    made = briefing(workspace, run := runs.get(choice.run), studies.plan(run, choice.point))
    first = office.slides(written(made, ".pptx", workspace.templates.content()))[0]
    assert all(words in first.text for words in ("by ana@example.com: Cleaner", "Clean enough", "Acme Forests"))


def test_the_district_of_that_release_is_kept_with_its_plan(tmp_path):
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / "schema-2-district.sqlite", tmp_path / FILE_NAME)
    workspace = Workspace(tmp_path)
    workspace.add_examples_if_empty()
    (entry,), (run,) = workspace.scenarios.entries(), workspace.runs.with_plans()
    plan = workspace.runs.plan(run)
    assert newest(workspace, entry).scenario == plan.scenario == load(PLAIN_DISTRICT)
    assert (plan.scenario.version, plan.status, round(plan.objectives.profit)) == ("03fbbbb1faa5", "optimal", 760_485)
