"""Studies with a time limit: quick answers first, then sharper ones, and going on from an earlier result."""

import time
from contextlib import closing
from dataclasses import replace

import pytest

from engine.analysis.pareto import Pareto
from engine.analysis.pool import OutOfTime, ProcessPool
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import Work
from engine.running.study_job import StudyJob
from engine.scenario import load
from engine.solve import Options
from engine.solve.task import Task
from tests.support import STARTER, forestplan

SCENARIO, OPTIONS = load(STARTER), Options(gap=0.005, seconds=600, method="lagrangian")
TORNADO = Sensitivity(parameters=("products.price",), fractional=True, within=600)
FRONT = Pareto(against=("co2",), points=3, give_up=0.2, within=600)


class Hurried(ProcessPool):
    """Each scenario's first solve ends with its first plan."""

    def submit(self, task):
        is_first = not task.goal.lowest and not any(start.scenario == task.scenario for start in task.starts)
        return super().submit(replace(task, enough=1e-9 if is_first else 600))


def results(study, earlier=None, options=OPTIONS):
    with closing(Hurried()) as pool:
        return list(study.run(Work(SCENARIO, options, pool, earlier=earlier))), pool.solves


def test_a_tornado_is_whole_before_it_is_sharp_and_can_go_on_from_there():
    seen, _ = results(TORNADO)
    quick = next(found for found in seen if found.done == found.total)
    assert any(run.status == "feasible" for run in (quick.base, *quick.runs))
    stored = type(quick).model_validate_json(quick.model_dump_json())
    again, solves = results(TORNADO, stored)
    assert again[0].done == quick.total
    assert solves <= 3
    for last in (seen[-1], again[-1]):
        for before, after in zip(quick.runs, last.runs, strict=True):
            (low, high), (new_low, new_high) = quick.effect(before), last.effect(after)
            assert (after.status, low - 1e-3 <= new_low <= new_high <= high + 1e-3) == ("optimal", True)


def test_a_front_goes_on_from_its_points():
    options = Options(gap=0.01, seconds=600, method="lagrangian")
    with closing(Hurried()) as pool:
        quick = next(found for found in FRONT.run(Work(SCENARIO, options, pool)) if found.done >= 2)
    seen, _ = results(FRONT, quick, options)
    last = (quick, *seen)[-1]
    assert len(last.points) == 3
    assert last.points[0].objectives.score >= quick.points[0].objectives.score
    assert all(last.plan(SCENARIO, point.number).status == "optimal" for point in last.points)


def test_no_solve_starts_after_the_deadline():
    with closing(ProcessPool()) as pool:
        pool.deadline = time.monotonic()
        with pytest.raises(OutOfTime):
            pool.one(Task(SCENARIO, OPTIONS))
        assert pool.solves == 0


def test_a_study_that_runs_out_of_time_has_not_failed():
    job = StudyJob(TORNADO.model_copy(update={"within": 1e-3}), SCENARIO, OPTIONS)
    job.wait()
    assert (job.failure, job.was_stopped, job.latest.ran_out) == ("", False, True)
    assert "Allow more time" in job.latest.base.message


@pytest.mark.parametrize("command", ["explain", "pareto", "sensitivity"])
def test_the_commands_refuse_a_limit_that_is_no_time(command):
    done = forestplan(command, STARTER, "--within", "0")
    assert (done.returncode, "--within" in done.stderr) == (2, True)
