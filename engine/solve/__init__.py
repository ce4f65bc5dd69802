"""Solving a scenario."""

from collections.abc import Callable

from engine.plan import Plan
from engine.scenario import Scenario
from engine.solve.options import Options, Progress

__all__ = ["Options", "Progress", "solve"]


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
    # Imported here, so that a process that only starts workers never loads Pyomo or HiGHS.
    from engine.solve import direct
    from engine.solve.lagrangian import method as lagrangian
    from engine.solve.search import Search

    search = Search(scenario, options or Options(), on_progress, should_stop)
    if start and start.objectives:
        search.start_from(start)
    (lagrangian if search.method == "lagrangian" else direct).run(search)
    return search.result()
