"""The state of one solve, whatever its method: the best audited plan, the best proven bound, and the clock."""

import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.model.hub import build_hub
from engine.plan.audit import AuditError, audit
from engine.plan.decisions import Hire
from engine.plan.plan import Plan, Status, relative_gap
from engine.plan.tables import Figures, Objectives
from engine.scenario.chain import chain_of, standing_costs
from engine.scenario.schema import Scenario
from engine.solve import highs, messages
from engine.solve.compiled import Compiled
from engine.solve.cores import usable_cores
from engine.solve.goals import compile_for, compile_towards, units_of
from engine.solve.matrix import Floats, Matrix
from engine.solve.options import Goal, Options, Phase, Progress
from engine.solve.parameters import PARAMETERS
from engine.solve.points import decisions_at, whole_numbers_of
from engine.solve.size import Size

_ROUNDING = 1e-7  # of the gap
_REPORT_SECONDS = 0.25
_log = logging.getLogger(__name__)


class Search:
    """`score` and `bound` are of whatever the goal maximises. They are before the `standing` costs.

    `x` is the best plan as a point of `compiled`: the whole model, or the restricted one in which that plan was found.
    The whole model is built only when it is first needed, and for a large forest never.
    """

    def __init__(
        self,
        scenario: Scenario,
        options: Options,
        on_progress: Callable[[Progress], None] | None = None,
        should_stop: Callable[[], bool] | None = None,
        goal: Goal | None = None,
        cores: int | None = None,
        is_patient: bool = True,
        enough: float = math.inf,
    ) -> None:
        self._started = time.monotonic()
        self.scenario, self.options, self.goal = scenario, options, goal or Goal()
        self.chain = chain_of(scenario)
        self._lock = threading.RLock()
        self._on_progress, self._should_stop = on_progress, should_stop or (lambda: False)
        self.standing = 0.0 if self.goal.lowest else standing_costs(scenario)
        self.cores = cores or usable_cores()
        self.best = Figures()
        self.x: Floats | None = None
        self.bound = math.inf
        self.method: str = options.method
        self.phase: Phase = "relax"
        self._restricted: Compiled | None = None
        self.trouble, self.note = "", ""  # why it may have ended early; what else is proven of the plan
        self.was_late = False  # whether it used all but the reserve
        self.reserve = 0.0  # seconds, kept for a last step
        self._halfway = -math.inf, self.bound  # the score and the bound when half the time had gone
        self._is_patient, self._has_settled, self.enough = is_patient, False, enough
        self._narrowed = math.inf, 0.0  # the gap when it last narrowed notably, and the time
        self._was_quick = self._is_start = False
        self._reported = -math.inf
        self._reported_plan: Plan | None = None

    @cached_property
    def whole(self) -> Compiled:
        compiled = compile_for(self.scenario, self.goal)
        self.bound = min(self.bound, compiled.matrix.box_bound)
        return compiled

    @property
    def compiled(self) -> Compiled:
        return self._restricted or self.whole

    @property
    def matrix(self) -> Matrix:
        return self.compiled.matrix

    @property
    def is_restricted(self) -> bool:
        return self._restricted is not None

    def go_on_in(self, restricted: Compiled | None) -> None:
        """A restricted model that has the best plan's jobs, or else the whole one."""
        self._restricted, self.x = restricted, None
        if self.best.objectives:
            self.x = self._best_quantities(whole_numbers_of(self.best, self.compiled, self.chain))

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return self.options.seconds - self.reserve - self.seconds

    @property
    def score(self) -> float:
        return self._value(self.best.objectives) if self.best.objectives else -math.inf

    @property
    def least(self) -> float:
        """The bound, as a limit on the objective whose lowest value is sought."""
        name = self.goal.lowest
        return self._constant - max(self.bound, self.score) / units_of(name) if name else 0.0

    @cached_property
    def _constant(self) -> float:
        """That of the objective whose lowest value is sought. The sites add nothing to it."""
        return compile_towards(self.goal, build_hub(self.chain)).objectives[self.goal.lowest][1]

    @property
    def is_small(self) -> bool:
        """Whether the decomposition has little to split, or a small model must be solved all but exactly."""
        if len(self.scenario.periods) == 1 and not self.scenario.settings.whole_loads:
            return not Size.of(self.scenario).is_large
        few = PARAMETERS.few_for_exact if self.options.gap < 0.005 else PARAMETERS.few_for_direct
        return not Size.of(self.scenario).has_many_jobs and int(np.count_nonzero(self.whole.matrix.whole)) < few

    def is_open(self, bound: float) -> bool:
        """Whether plans with this bound could beat the best one by more than the gap."""
        if self.best.objectives is None:
            return bound > -math.inf
        return relative_gap(self.score, bound) > self.options.gap + _ROUNDING

    @property
    def is_hurried(self) -> bool:
        """Whether it is after a quick answer, and has none yet."""
        return self.enough < math.inf and not self.is_within(PARAMETERS.quick_gap)

    def is_within(self, gap: float) -> bool:
        return self.best.objectives is not None and relative_gap(self.score, self.bound) <= gap

    @property
    def is_proven(self) -> bool:
        """Whether the best plan is within the gap, or no plan can exist."""
        return not self.is_open(self.bound)

    @property
    def must_end(self) -> bool:
        return self.seconds_left <= 0 or self._should_stop()

    @property
    def is_over(self) -> bool:
        return self.is_proven or self.must_end or self.has_settled or self._has_had_enough

    @property
    def _has_had_enough(self) -> bool:
        """A quick answer with a wide gap is of little use, so that earns it more time.

        On a front it is of no use at all if it is only a neighbour's plan.
        """
        if self.seconds < self.enough or self.best.objectives is None:
            return False
        fair = PARAMETERS.quick_lowest if self.goal.lowest else PARAMETERS.quick_gap
        width = relative_gap(self.score, self.bound) / fair
        is_due = self.seconds > PARAMETERS.quick_extra * width * self.enough
        self._was_quick |= width <= 1 or (is_due and not (self.goal.ties and self._is_start))
        return self._was_quick

    @property
    def has_settled(self) -> bool:
        """A solve need not wait out its time once it is near the gap, and gets no nearer.

        A lowest value may be near 0, where even a wide gap is little of the objective's range.
        """
        gap, since = self._narrowed
        if not self._is_patient and gap < (math.inf if self.goal.lowest else PARAMETERS.near * self.options.gap):
            still = PARAMETERS.still_if_watched if self._on_progress else PARAMETERS.still
            self._has_settled |= self.seconds - since > still * self.options.seconds
        return self._has_settled

    def offer(self, x: Floats, restricted: Compiled | None = None, *, wins_ties: bool = False) -> bool:
        """Keep a point of `compiled`, or of a `restricted` model, if it passes the audit and beats the best plan."""
        compiled = restricted or self.compiled
        x = x[: len(compiled.rank)]
        decisions = decisions_at(x, compiled, self.chain)
        if held := self.goal.held:
            hires = tuple(Hire(fleet.cargo, fleet.period, fleet.hired) for fleet in held.trucks)
            roads = tuple(row.road for row in held.roads)
            decisions = replace(decisions, leases=held.leases, hires=hires, roads=roads, open=held.open)
        try:
            figures = audit(self.scenario, decisions)
        except AuditError as error:
            self.trouble = f"Its plan failed the audit: {error}."
            return False
        assert figures.objectives is not None
        with self._lock:
            shortfall = relative_gap(self._value(figures.objectives), self.score)
            if shortfall < (_ROUNDING / 2 if wins_ties else 0):
                self.best, self.x, self._reported_plan = figures, x, None
                self._restricted, self._is_start = restricted or self._restricted, self.phase == "relax"
                if self._refutes(self.bound):
                    _log.warning("A plan of %f refutes the bound %f.", self.score, self.bound)
                    self.bound = self.whole.matrix.box_bound
                self._note_progress()
                self._report()
            return self.best is figures

    def polish(self, x: Floats) -> None:
        """Offer the best quantities for a point's whole numbers, free of the solver's integrality tolerance."""
        exact = self._best_quantities(x)
        self.offer(x if exact is None else exact, wins_ties=True)

    def start_from(self, plan: Plan) -> None:
        x = self._best_quantities(whole_numbers_of(plan, self.compiled, self.chain))
        if x is not None:
            self.offer(x)

    def _best_quantities(self, x: Floats) -> Floats | None:
        fixed = self.matrix.fixed(self.matrix.whole, np.round(x)).relaxed()
        return highs.solve_mip(fixed).x

    def prove(self, bound: float) -> None:
        with self._lock:
            if not self._refutes(bound):
                self.bound = min(self.bound, bound)
                self._note_progress()
            if self.seconds > self._reported + _REPORT_SECONDS:
                self._report()

    def result(self) -> Plan:
        stopped = self._should_stop()
        status: Status
        if self.best.objectives is not None:
            status = "optimal" if self.is_proven else "feasible"
        else:
            status = "infeasible" if self.is_proven else "no_plan"
        trouble = self.trouble if self.seconds_left > 0 and not self.was_late and not stopped else ""
        ending = messages.ending(self.scenario, status, stopped, trouble, "" if stopped else self._outlook())
        if self._has_settled and status == "feasible":
            ending = messages.SETTLED
        elif self._was_quick and status == "feasible":
            ending = messages.QUICK
        return self._plan(status, f"{ending} {self.note}".strip())

    def _outlook(self) -> str:
        (score, bound), gap = self._halfway, relative_gap(self.score, self.bound)
        gained = relative_gap(score, self.score) if score > -math.inf else math.inf
        return messages.outlook(gained, relative_gap(score, bound) - gap, gap - self.options.gap)

    def _note_progress(self) -> None:
        gap = relative_gap(self.score, self.bound) if self.best.objectives else math.inf
        if gap < self._narrowed[0] - PARAMETERS.still * self.options.gap:
            self._narrowed = gap, self.seconds
        if self.seconds < self.seconds_left:
            self._halfway = self.score, self.bound

    def _value(self, objectives: Objectives) -> float:
        if name := self.goal.lowest:
            return units_of(name) * float(self._constant - getattr(objectives, name))
        return objectives.score + self.standing

    def _refutes(self, bound: float) -> bool:
        """A bound below an audited plan is a solver's mistake, and proves nothing."""
        return self.best.objectives is not None and relative_gap(self.score, bound) < -10 * _ROUNDING

    @property
    def _limit(self) -> float:
        """The bound as a plan states it: after the standing costs, and never below the best plan."""
        if self.best.objectives and self.bound <= self.score and not self.goal.lowest:
            return self.best.objectives.score + 0.0
        return max(self.bound, self.score) - self.standing

    def _plan(self, status: Status, message: str) -> Plan:
        bound = self._limit if self.best.objectives and not self.goal.lowest else None
        return Plan(
            scenario=self.scenario,
            status=status,
            message=message,
            method=self.method,
            seconds=self.seconds,
            bound=bound,
            **vars(self.best),
        )

    def _report(self) -> None:
        self._reported = self.seconds
        if self._on_progress and math.isfinite(self.bound):
            if self.best.objectives and not self._reported_plan:
                self._reported_plan = self._plan("feasible", messages.BEST_SO_FAR)
            self._on_progress(
                Progress(seconds=self.seconds, bound=self._limit, plan=self._reported_plan, phase=self.phase)
            )
