"""What all studies share. A study is a question that takes many solves. It and its result are stored as JSON."""

from collections.abc import Iterator
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from pydantic import BaseModel, ConfigDict

from engine.analysis.pool import Pool
from engine.plan import Plan
from engine.plan.tables import Objectives
from engine.scenario import Scenario
from engine.solve import Options

BUDGETS = ("co2", "social", "lost_demand")


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Outcome(Stored):
    """An audited plan without its tables. Beside a plan's statuses, `invalid` is a change that cannot be made."""

    status: str = "no_plan"
    message: str = "The study was stopped before its first plan."
    objectives: Objectives | None = None
    bound: float | None = None
    gap: float | None = None
    leases: tuple[str, ...] = ()

    @classmethod
    def of(cls, plan: Plan, **more: Any) -> Self:
        return cls(**{name: getattr(plan, name) for name in Outcome.model_fields} | more)


class Result(Stored):
    """All that is known so far. `done` and `total` count whatever the study is after.

    It `ran_out` if the time allowed ended before the study did.
    """

    base: Outcome = Outcome()
    done: int = 0
    total: int = 1
    ran_out: bool = False

    def plan(self, scenario: Scenario, point: int) -> Plan | None:
        """A whole plan that it holds, audited anew. `scenario` is the one that was studied."""
        return None

    def point_for(self, studied: Scenario, scenario: Scenario) -> int:
        """Which of its plans a solve of another scenario should start from."""
        return 0

    def plans(self) -> dict[int, dict[str, Any]]:
        """The data of the whole plans that it has found for stored inputs, by their numbers."""
        return {}


class Work(NamedTuple):
    """`earlier` is the same study's result so far, from which it goes on."""

    scenario: Scenario
    options: Options
    pool: Pool
    starts: tuple[Plan, ...] = ()
    earlier: Result | None = None


R = TypeVar("R", bound=Result)


class Study(Stored, Generic[R]):
    """`point` is the plan of an earlier front around which it is made, or 0.

    `within` limits the seconds of the whole study. It goes on from the run that it `sharpens`, if any.
    """

    KIND: ClassVar[str]
    RESULT: ClassVar[type[Result]]
    MOST_CORES: ClassVar[int | None] = None

    point: int = 0
    within: float | None = None
    sharpens: int = 0

    def run(self, work: Work) -> Iterator[R]:
        """Gives the result each time that it grows."""
        raise NotImplementedError
