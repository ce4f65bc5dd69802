"""Real workers that finish, are stopped, die or hang."""

import sys

import psutil
import pytest
from pytest import approx

from engine.running.job import Job
from engine.scenario import load
from engine.solve import Options, highs, processes, solve
from engine.solve.options import Goal
from engine.solve.search import Search
from tests.support import ONE_MILL, SIZES, tiny, wait_for

LONG = load(SIZES / "size-09.yaml")


@pytest.fixture
def running():
    """A solve that would take minutes, once it has a plan."""
    job = Job(LONG, Options(gap=0, seconds=600))
    wait_for(lambda: job.best and job.steps)
    yield job
    job.stop()
    assert job.wait(60)


def freeze(job):
    worker = psutil.Process(job.process.pid)
    for process in (worker, *worker.children(recursive=True)):
        process.suspend()


def test_a_job_gives_the_solvers_plan():
    job = Job(load(ONE_MILL), Options(gap=0))
    plan = job.wait(60)
    assert (plan.status, plan.objectives.profit, job.failure) == ("optimal", approx(32155), "")


def test_stop_keeps_the_best_plan_so_far(running):
    seen = running.best.objectives.score
    running.stop()
    plan = running.wait(60)
    assert (plan.status, running.failure) == ("feasible", "")
    assert seen - 1 <= plan.objectives.score < plan.bound
    assert "was stopped" in plan.message


def test_stop_ends_a_worker_that_does_not_listen(running):
    freeze(running)
    running.stop()
    assert (running.wait(60).status, running.failure) == ("feasible", "")
    assert running.process.poll() is not None


def test_stop_before_any_plan():
    job = Job(load(SIZES / "ten-times.yaml"), Options())
    job.stop()
    assert (job.wait(60).status, job.failure) == ("no_plan", "")


def test_a_worker_that_dies_is_a_failed_run_that_keeps_its_plan(running):
    running.process.kill()
    plan = running.wait(60)
    assert "stopped unexpectedly. Solve again" in running.failure
    assert plan.status == "feasible"
    assert plan.gap > 0


def test_a_worker_that_overruns_is_ended(running, monkeypatch):
    freeze(running)
    monkeypatch.setattr(processes, "GRACE_SECONDS", -600)
    assert running.wait(60).status == "feasible"
    assert "past its time limit" in running.failure


def test_a_worker_that_cannot_start_is_a_failed_run(monkeypatch, tmp_path):
    processes.end_idle_workers()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    job = Job(load(ONE_MILL), Options())
    assert job.wait(60).status == "no_plan"
    assert job.failure


def test_a_worker_ends_when_its_parent_is_gone(running):
    running.process.stdin.close()  # all that a worker sees of its parent's death
    assert running.wait(60).status == "feasible"
    assert running.process.poll() is not None


def test_the_next_solve_has_the_same_worker_even_after_stop(running):
    running.stop()
    running.wait(60)
    job = Job(load(ONE_MILL), Options(gap=0))
    assert (job.wait(60).status, job.process.pid) == ("optimal", running.process.pid)


def test_a_worker_that_died_while_idle_is_replaced_though_it_still_counts_as_running(monkeypatch):
    first = Job(load(ONE_MILL), Options())
    first.wait(60)
    first.process.kill()
    monkeypatch.setattr(first.process, "poll", lambda: None)
    assert Job(load(ONE_MILL), Options()).wait(60).status == "optimal"


def test_progress_only_closes_in():
    seen = []
    plan = solve(
        LONG,
        Options(gap=0, seconds=600),
        on_progress=seen.append,
        should_stop=lambda: len(seen) > 6 and bool(seen[-1].plan),
    )
    bounds, scores = [p.bound for p in seen], [p.plan.objectives.score for p in seen if p.plan]
    assert bounds == sorted(bounds, reverse=True)
    assert scores == approx(sorted(scores))
    assert plan.status == "feasible"


@pytest.mark.parametrize(
    ("found_at", "bound", "advice"),
    [(40, 1500, "is likely to help"), (20, 1500, "is unlikely to help"), (20, 1100, "may prove it")],
)
def test_a_solve_that_runs_out_of_time_says_whether_more_would_help(found_at, bound, advice, monkeypatch):
    search = Search(tiny(), Options(seconds=60))
    monkeypatch.setattr(Search, "seconds", found_at)
    x, search.bound = highs.solve_mip(search.matrix).x, 1500
    search.offer(x)
    monkeypatch.setattr(Search, "seconds", 60)
    search.prove(bound)
    assert (search.result().status, advice in search.result().message) == ("feasible", True)


def test_a_lowest_value_settles_at_any_gap(monkeypatch):
    scenario = tiny(machines={"H": {"co2_per_hour": 1}})
    x = highs.solve_mip(Search(scenario, Options()).matrix).x
    search = Search(scenario, Options(seconds=60), goal=Goal(lowest="co2"), is_patient=False)
    monkeypatch.setattr(Search, "seconds", 1)
    search.offer(x)
    assert (search.best.objectives.co2, search.least, search.is_over) == (100, 0, False)
    monkeypatch.setattr(Search, "seconds", 8)
    assert search.is_over


@pytest.mark.parametrize(
    ("is_patient", "gap", "later_gap", "ends"),
    [(False, 0.03, 0.0299, True), (False, 0.03, 0.02, False), (False, 0.1, 0.1, False), (True, 0.03, 0.03, False)],
)
def test_a_solve_of_a_study_ends_once_it_is_near_its_gap_and_gets_no_nearer(
    is_patient, gap, later_gap, ends, monkeypatch
):
    search = Search(tiny(), Options(seconds=60), is_patient=is_patient)
    monkeypatch.setattr(Search, "seconds", 1)
    x, search.bound = highs.solve_mip(search.matrix).x, 1500
    search.offer(x)
    search.prove(search.score * (1 + gap))
    monkeypatch.setattr(Search, "seconds", 5)
    search.prove(search.score * (1 + later_gap))
    assert not search.is_over
    monkeypatch.setattr(Search, "seconds", 8)
    assert search.is_over == ends
    plan = search.result()
    assert (plan.status, "stopped narrowing" in plan.message) == ("feasible", ends)
