"""Solving a scenario."""

import logging
from collections.abc import Callable

from engine.plan import Plan
from engine.scenario import Scenario
from engine.solve.options import Options, Progress
from engine.solve.task import Task

__all__ = ["Options", "Progress", "solve"]

logging.getLogger(__name__).addHandler(logging.NullHandler())


def solve(
    scenario: Scenario,
    options: Options | None = None,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """Solve in this process. Infeasible, stopped early and no plan in time are statuses of the Plan, not errors.

    `start` is an earlier plan, of this scenario or a similar one, whose choices are tried first.
    """
    task = Task(scenario, options or Options(), starts=(start,) if start else (), explains=True)
    return task.run(should_stop, on_progress).plan
