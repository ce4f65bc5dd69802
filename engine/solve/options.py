"""What to ask of a solve, and what it reports while it runs."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from engine.plan import Plan
from engine.plan.schedule import Schedule

Method = Literal["auto", "direct", "lagrangian"]
Phase = Literal["relax", "construct", "improve", "direct", "finish"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """Stop at a proven relative `gap`, or after `seconds`."""

    gap: float = 0.01
    seconds: float = 60.0
    method: Method = "auto"

    def __post_init__(self) -> None:
        if not 0 <= self.gap < math.inf:
            raise ValueError(f"The gap must be a number of 0 or more, such as 0.01 for 1%, not {self.gap}.")
        if not 0 < self.seconds < math.inf:
            raise ValueError(f"The time limit must be a number of seconds above 0, not {self.seconds}.")
        if self.method not in get_args(Method):
            raise ValueError(f"The method must be one of {', '.join(get_args(Method))}, not {self.method}.")


@dataclass(frozen=True)
class Keep:
    """Keep to a schedule, unless another gains more than `min_gain`, a share of the score."""

    schedule: Schedule
    min_gain: float = 0.005


@dataclass(frozen=True, kw_only=True)
class Goal:
    """The best score, unless `lowest` names another objective. `ties` are objectives that decide among equal scores.

    `held` is a plan whose leases, roads, open places, machine placements and hired trucks stay as they are.
    """

    lowest: str = ""
    ties: tuple[str, ...] = ()
    held: Plan | None = None


@dataclass(frozen=True, kw_only=True)
class Progress:
    """`plan` is the best audited plan so far, and `bound` the best proven limit on the score."""

    seconds: float
    bound: float
    plan: Plan | None
    phase: Phase = "relax"
