"""Solves that ask only whether some of a scenario's obligations can be met."""

import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.model.build import build
from engine.model.builder import Key
from engine.scenario.schema import Scenario
from engine.solve import highs
from engine.solve.compiled import compile_model
from engine.solve.matrix import Matrix
from engine.solve.obligations import Obligation, obligations_of

_STRICT: dict[str, Any] = {"mip_feasibility_tolerance": 1e-9, "presolve": "off", "mip_max_nodes": 1}


@dataclass(frozen=True)
class Timer:
    """`end` is a time on the monotonic clock."""

    end: float
    should_stop: Callable[[], bool] | None = None

    @property
    def seconds_left(self) -> float:
        return self.end - time.monotonic()

    @property
    def is_over(self) -> bool:
        return self.seconds_left <= 0 or bool(self.should_stop and self.should_stop())

    def part(self, share: float) -> "Timer":
        """One that ends after this share of the time left."""
        return replace(self, end=self.end - (1 - share) * max(self.seconds_left, 0))


class Trials:
    """A scenario's model without its objective. `rows` has the rows of each obligation.

    An obligation is lifted by freeing its rows. A lifted placement thus still allows its work in a frozen period,
    which deleting it from the scenario would forbid.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.compiled = compile_model(build(scenario))
        self.matrix = self.compiled.matrix.with_objective(np.zeros(len(self.compiled.variables)), 0.0)
        self.rows: dict[Obligation, list[int]] = {obligation: [] for obligation in obligations_of(scenario)}
        for number, rule in enumerate(self.compiled.rules):
            if (obligation := _obligation_in(*rule)) in self.rows:
                self.rows[obligation].append(number)

    def keeping(self, kept: Collection[Obligation]) -> Matrix:
        lifted = [row for obligation in self.rows.keys() - kept for row in self.rows[obligation]]
        lower, upper = self.matrix.row_lower.copy(), self.matrix.row_upper.copy()
        lower[lifted], upper[lifted] = -np.inf, np.inf
        return replace(self.matrix, row_lower=lower, row_upper=upper)


def attempt(matrix: Matrix, timer: Timer, **options: Any) -> highs.Outcome:
    """Tiny figures can lead HiGHS's presolve to see no point, so a small or linear model gets a strict second look."""
    if timer.is_over:
        return highs.Outcome("stopped")
    outcome = highs.solve_mip(matrix, clock=timer, **options)
    if outcome.ending == "infeasible" and (len(matrix.gain) < highs.LARGE_COLUMNS or not matrix.whole.any()):
        strict = highs.solve_mip(matrix, clock=timer, **options | _STRICT)
        return outcome if strict.x is None else strict
    return outcome


def _obligation_in(rule: str, key: Key) -> Obligation | None:
    if rule in ("placement", "placement_hours"):
        return Obligation("placement", key)
    if rule in ("period_least", "period_most", "total_least", "total_most"):
        return Obligation("quota", key[:1])
    if rule.endswith("_budget"):
        return Obligation("budget", (rule.removesuffix("_budget"),))
    return Obligation("deadline", key) if rule == "deadline" else None
