"""The executors, with real processes and a real Dask cluster, and studies in the workspace."""

from contextlib import closing

import psutil
import pytest
from pytest import approx

from engine.analysis.cluster import DaskPool
from engine.analysis.pareto import Pareto
from engine.analysis.pool import ProcessPool
from engine.analysis.sensitivity import Sensitivity
from engine.running.job import Job
from engine.scenario import load
from engine.scenario.sheets import to_sheets
from engine.solve import Options, processes
from engine.solve.task import Task
from engine.workspace.runner import Runner
from engine.workspace.store import Workspace
from tests.support import ONE_MILL, SIZES, STARTER, tiny, wait_for

TASKS = [(n, Task(tiny(products={"lumber": {"price": n}}), Options())) for n in range(1, 21)]


def profits_despite(pool, kill):
    profits = {}
    with closing(pool):
        for price, answer in pool.each(TASKS):
            if not profits:
                kill()
            profits[price] = answer.plan.objectives.profit
    return profits


def test_a_killed_process_loses_no_solve(monkeypatch):
    taken, take = [], processes.Worker.take
    monkeypatch.setattr(processes.Worker, "take", lambda: taken.append(worker := take()) or worker)
    profits = profits_despite(ProcessPool(2), lambda: [worker.process.kill() for worker in taken[:2]])
    assert profits == approx({n: 100 * n for n, _ in TASKS})
    assert 2 < len(set(taken)) <= 4


def test_a_solve_whose_worker_dies_is_tried_again_in_a_new_process(monkeypatch):
    def take_and_kill():
        (worker := take()).process.kill()
        return worker

    take = processes.Worker.take
    monkeypatch.setattr(processes.Worker, "take", take_and_kill)
    with closing(ProcessPool(1)) as pool:
        assert pool.one(TASKS[0][1]).plan.objectives.profit == approx(100)


def test_a_study_and_a_single_solve_share_their_workers():
    processes.end_idle_workers()
    with closing(ProcessPool(1)) as pool:
        pool.one(TASKS[0][1])
    warm = {child.pid for child in psutil.Process().children()}
    job = Job(load(ONE_MILL), Options())
    assert (job.wait(60).status, job.process.pid in warm) == ("optimal", True)


def test_a_task_that_runs_alone_has_every_core(monkeypatch):
    with closing(ProcessPool(2)) as pool:
        cores, submit = [], pool.submit
        monkeypatch.setattr(pool, "submit", lambda task: cores.append(task.cores) or submit(task))
        pool.one(TASKS[0][1])
        dict(pool.each(TASKS[:2]))
    assert cores == [2, 1, 1]


def test_a_killed_dask_worker_loses_no_solve():
    from distributed import Client, LocalCluster

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**settings) as cluster, Client(cluster):
        worker = psutil.Process(cluster.workers[0].pid)
        profits = profits_despite(DaskPool(cluster.scheduler_address), worker.kill)
    assert profits == approx({n: 100 * n for n, _ in TASKS})


def test_a_solve_that_overruns_is_marked_and_not_called_infeasible(monkeypatch):
    monkeypatch.setattr(processes, "GRACE_SECONDS", -629.9)
    with closing(ProcessPool(1)) as pool:
        plan = pool.one(Task(load(SIZES / "size-09.yaml"), Options(gap=0, seconds=600))).plan
    assert (plan.status, "past its time limit" in plan.message) == ("no_plan", True)


@pytest.fixture
def workspace(tmp_path):
    workspace = Workspace(tmp_path)
    for path in (ONE_MILL, STARTER):
        workspace.scenarios.create(to_sheets(load(path).to_data()), path.stem, "Made")
    with closing(Runner(workspace.runs, slots=2)):
        yield workspace


def ended(workspace, run):
    return wait_for(lambda: not (now := workspace.runs.get(run)).pending and now)


def test_a_front_is_stored_and_reused_and_a_tornado_is_drawn_around_its_point(workspace):
    runs, studies, asked = workspace.runs, workspace.studies, Pareto(against=("co2",), points=3)
    first = ended(workspace, runs.submit(1, None, asked))
    middle = studies.result(first, Pareto).points[1]
    studies.name(first, middle.number, "=Middle")
    tornado = runs.submit(1, first.id, Sensitivity(point=middle.number, parameters=("products.price",)))
    assert studies.result(ended(workspace, tornado), Sensitivity).base.objectives.co2 <= middle.levels["co2"] + 1e-6
    runs.stop(runs.submit(1, None, Pareto()))
    again = runs.get(runs.submit(1, None, asked))
    assert (again.reused, studies.names(again), runs.of(1)) == (first.id, {middle.number: "=Middle"}, [])


def test_a_stopped_front_keeps_its_points_and_frees_the_cores(workspace):
    runs = workspace.runs
    front, solve = runs.submit(2, None, Pareto(against=("co2",), points=200)), runs.submit(1)
    wait_for(lambda: runs.get(front).done > 1)
    assert runs.get(solve).state == "queued"
    runs.stop(front)
    assert (ended(workspace, front).state, ended(workspace, solve).state) == ("stopped", "finished")
    assert workspace.studies.plan(runs.get(front), 1).objectives.profit > 800_000
