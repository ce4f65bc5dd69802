"""Two plans that are compared, solved on until their difference holds."""

from collections.abc import Iterator
from typing import Any, Self

from engine.analysis.sides import Side, close_in
from engine.analysis.study import Outcome, Result, Study, Work
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.scenario import Scenario, from_data

RIVAL = 1  # the number of the rival's plan in the result


class Pair(Result):
    """The whole plans of the rival and of the scenario studied."""

    rival: dict[str, Any] | None = None
    data: dict[str, Any] | None = None

    def plan(self, scenario: Scenario, point: int) -> Plan | None:
        """For the rival's plan, `scenario` is the rival's."""
        data = self.plans().get(point)
        return carried_over(data, scenario) if data else None

    def plans(self) -> dict[int, dict[str, Any]]:
        return {0: self.data, RIVAL: self.rival} if self.data and self.rival else {}


class Refinement(Study[Pair]):
    """Starts from one of the two plans, and carries the other: the `rival`, which is that of run `rival_run`."""

    KIND, RESULT, MOST_CORES = "closer", Pair, 2

    rival_run: int
    rival_scenario: dict[str, Any]
    rival: dict[str, Any]

    @classmethod
    def against(cls, rival: Plan, run: int = 0) -> Self:
        return cls(rival_run=run, rival_scenario=rival.scenario.to_data(), rival=rival.to_data())

    def run(self, work: Work) -> Iterator[Pair]:
        rival, seconds = carried_over(self.rival, from_data(self.rival_scenario)), work.options.seconds
        base, other = Side(rival.scenario, seconds, rival), Side(work.scenario, seconds, work.starts[0])

        def result(done: int) -> Pair:
            assert base.plan is not None
            assert other.plan is not None
            return Pair(base=Outcome.of(other.plan), done=done, rival=base.plan.to_data(), data=other.plan.to_data())

        solves = 0
        for solves, _ in enumerate(close_in(work, base, [other]), 1):
            yield result(solves)
        yield result(solves)
