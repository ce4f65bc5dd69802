"""The adapter to HiGHS."""

from engine.scenario import load
from engine.solve import Options, highs
from engine.solve.options import Goal
from engine.solve.task import Task
from tests.support import ONE_MILL


def test_no_run_asks_for_more_threads_than_the_solve_has_cores(monkeypatch):
    """To HiGHS, 0 means half of the machine's cores, whatever the quota."""
    asked, run = set(), highs._run
    monkeypatch.setattr(highs, "_run", lambda h, n: asked.add(h.getOptionValue("threads")[1]) or run(h, n))
    Task(load(ONE_MILL), Options(gap=0), Goal(ties=("co2",)), cores=1).run()
    assert asked == {1}
