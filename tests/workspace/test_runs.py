"""The queue of runs, with real workers, and what is left after a kill."""

import random
import subprocess
import sys
import time
from contextlib import closing, suppress
from dataclasses import replace

import psutil
import pytest
from pytest import approx

from engine.analysis.refinement import Refinement
from engine.running.job import Job
from engine.scenario import load
from engine.scenario.editing.edits import Edit
from engine.scenario.sheets import to_sheets
from engine.workspace import runs as runs_module
from engine.workspace.runner import Runner
from engine.workspace.store import Workspace
from tests.support import ROOT, SIZES, best, newest, tiny, typed, wait_for


@pytest.fixture
def workspace(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.scenarios.create(to_sheets(tiny().to_data()), "Tiny", "Made")
    return workspace


def add_slow(workspace):
    sheets = to_sheets(load(SIZES / "size-09.yaml").to_data()) | {"solver": {"": {"gap": 0, "seconds": 600}}}
    return workspace.scenarios.create(sheets, "Slow", "Made")


def ended(workspace, run):
    return wait_for(lambda: not (now := workspace.runs.get(run)).pending and now)


def test_a_queued_run_outlives_a_restart_and_an_identical_request_reuses_it(workspace, tmp_path):
    first = workspace.runs.submit(1)
    assert workspace.runs.submit(1) == first
    with closing(Runner(Workspace(tmp_path).runs)):
        assert ended(workspace, first).profit == approx(1000)
    assert workspace.runs.submit(1) == first
    copy = workspace.scenarios.create(newest(workspace, 1).sheets, "Another name", "Copied")
    again = workspace.runs.get(workspace.runs.submit(copy))
    assert (again.state, again.reused, workspace.runs.plan(again).scenario.name) == ("finished", first, "Another name")
    workspace.scenarios.change(1, typed("sites", 0, volume=50))
    assert workspace.runs.get(workspace.runs.submit(1)).state == "queued"


def test_runs_wait_for_a_core_and_a_stopped_one_keeps_its_plan_but_is_not_reused(workspace):
    runs, slow = workspace.runs, add_slow(workspace)
    first, second = runs.submit(slow), runs.submit(1)
    with closing(Runner(runs, slots=1)), closing(Runner(runs, slots=1)):
        wait_for(lambda: runs.get(first).profit is not None)
        assert (runs.get(second).state, runs.ahead_of(runs.get(second))) == ("queued", 1)
        runs.stop(first)
        assert ended(workspace, second).state == "finished"
    assert (runs.get(first).state, runs.plan(runs.get(first)).status) == ("stopped", "feasible")
    assert runs.get(runs.submit(slow)).state == "queued"


def test_no_study_asks_for_more_cores_than_there_are(workspace):
    runs, rival = workspace.runs, best(tiny(sites={"A": {"volume": 50}}))
    comparison = runs.submit(1, runs.keep(1, best(tiny())), Refinement.against(rival))
    solve = runs.submit(1)
    with closing(Runner(runs, slots=1)):
        assert [(run.state, run.cores) for run in (ended(workspace, comparison), ended(workspace, solve))] == [
            ("finished", 1),
            ("finished", 1),
        ]


@pytest.mark.parametrize("damage", ["kind = 'unheard of'", "options = '{\"speed\": 1}'"])
def test_a_run_that_cannot_start_fails_and_holds_up_no_other(workspace, damage):
    runs = workspace.runs
    workspace.database.write(f"UPDATE runs SET {damage}, request = '' WHERE id = ?", first := runs.submit(1))
    second = runs.submit(1)
    with closing(Runner(runs, slots=1)):
        assert ended(workspace, second).state == "finished"
    assert (runs.get(first).state, "cannot be read" in runs.get(first).message) == ("failed", True)


@pytest.mark.parametrize(
    ("state", "is_edited", "goes_on"),
    [("interrupted", False, True), ("stopped", False, True), ("finished", False, False), ("interrupted", True, False)],
)
def test_solving_the_same_inputs_again_goes_on_from_a_solve_that_was_cut_short(
    workspace, monkeypatch, state, is_edited, goes_on
):
    runs, starts = workspace.runs, []
    begin = Job.__init__
    monkeypatch.setattr(
        Job, "__init__", lambda job, *asked, **how: starts.append(asked[2]) or begin(job, *asked, **how)
    )
    runs.record(first := runs.submit(1), state, 1, (), replace(best(tiny()), status="feasible"))
    workspace.database.write("UPDATE runs SET request = 'with less time'")
    if is_edited:
        workspace.scenarios.change(1, typed("sites", 0, volume=999))
    with closing(Runner(runs)):
        assert ended(workspace, runs.submit(1)).profit == approx(1000)
    assert starts == [runs.plan(runs.get(first)) if goes_on else None]


@pytest.mark.slow
def test_fifty_kills_lose_no_acknowledged_edit_and_leave_no_run_pending(workspace, tmp_path, monkeypatch):
    chance, acknowledged = random.Random(1), {}
    for _ in range(25):
        command = [sys.executable, "-m", "tests.busy_dashboard", tmp_path]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as child:
            lines = [child.stdout.readline()]
            for kill_server in (False, True):
                workers = wait_for(psutil.Process(child.pid).children)
                time.sleep(chance.uniform(0, 0.6))
                with suppress(psutil.NoSuchProcess):
                    (child if kill_server else workers[0]).kill()
            lines += child.stdout.readlines()
        acknowledged |= dict(map(int, line.split()) for line in lines if line.endswith("\n"))
    after = Workspace(tmp_path)
    assert len(acknowledged) > 50
    assert {
        number: after.scenarios.content(1, number).scenario.sites[0].volume for number in acknowledged
    } == acknowledged
    monkeypatch.setattr(runs_module, "SILENT_SECONDS", 1)
    with closing(Runner(after.runs)):
        wait_for(lambda: not any(run.pending for run in after.runs.of(1)))
    assert {"interrupted", "failed", "finished"} == {run.state for run in after.runs.of(1)}
    assert all(after.runs.plan(run) for run in after.runs.of(1) if run.state == "finished")


def test_a_solve_keeps_its_schedule_under_new_names_and_stores_the_plan_passed_over(workspace):
    scenario = tiny(sites={"A": {"lease_cost": 10}, "B": {"lease_cost": 20}})
    runs, number = workspace.runs, workspace.scenarios.create(to_sheets(scenario.to_data()), "Two", "Made")
    first = runs.keep(number, best(scenario))
    workspace.scenarios.change(number, typed("sites", 0, id="Alder", lease_cost=24))
    workspace.scenarios.change(number, lambda now: Edit(now.sheets | {"solver": {"": {"gap": 0.001}}}, "Closer"))
    with closing(Runner(runs)):
        kept = ended(workspace, runs.submit(number, first, keeps=True))
        assert (runs.plan(kept).leases, runs.forgone(kept).leases, kept.state) == (("Alder",), ("B",), "finished")
        workspace.scenarios.change(number, typed("solver", 0, min_gain=0.001))
        changed = ended(workspace, runs.submit(number, kept.id, keeps=True))
    assert (runs.plan(changed).leases, runs.forgone(changed)) == (("B",), None)
    assert runs.submit(number, changed.id, keeps=True) == changed.id
