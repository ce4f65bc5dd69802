"""Solving two sides of a question until the difference between them is known well enough."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.analysis.study import Work
from engine.plan import Plan
from engine.plan.audit import AuditError, audit
from engine.plan.plan import relative_gap
from engine.plan.settle import settle_again
from engine.plan.tables import Figures
from engine.plan.violations import Violation
from engine.scenario import Scenario
from engine.scenario.chain import chain_of, standing_costs
from engine.solve import messages
from engine.solve.task import Task

_OF_THE_DIFFERENCE = 0.1
_OF_THE_SCORE = 0.001  # a range this narrow is too small to matter
_EACH = 0.45  # of the range that is allowed


class Difference(NamedTuple):
    """What one plan scores above another, and the least and most that the best possible ones can differ by."""

    found: float
    low: float
    high: float
    negligible: float

    @property
    def allowed(self) -> float:
        return max(_OF_THE_DIFFERENCE * abs(self.found), self.negligible)

    @property
    def is_settled(self) -> bool:
        return self.high - self.low <= self.allowed


def doubt_of(plan: Plan | None) -> float:
    """The most that a better plan could add."""
    return plan.bound - plan.objectives.score if plan and plan.objectives and plan.bound is not None else math.inf


def difference(base: Plan, other: Plan) -> Difference | None:
    """None unless both have a plan and a bound."""
    if base.objectives is None or other.objectives is None or base.bound is None or other.bound is None:
        return None
    before, after = base.objectives.score, other.objectives.score
    return Difference(after - before, after - base.bound, other.bound - before, _negligible(base))


@dataclass(eq=False)
class Side:
    """A scenario, its best plan so far, and the seconds that it may still use. `bound` is known beforehand."""

    scenario: Scenario
    seconds: float
    plan: Plan | None = None
    bound: float = math.inf

    @property
    def doubt(self) -> float:
        return doubt_of(self.plan)

    def task(self, work: Work, doubt: float, *starts: Plan | None) -> Task:
        """Its first solve is at the scenario's own gap, which may be enough."""
        gap, bound = work.options.gap, self.bound
        if self.plan and self.plan.objectives and self.plan.bound is not None:
            gap = doubt / max(abs(self.plan.objectives.score + standing_costs(self.scenario)), 1)
            bound = min(bound, self.plan.bound)
        options = replace(work.options, gap=gap, seconds=self.seconds)
        return Task(self.scenario, options, starts=tuple(filter(None, (self.plan, *starts))), bound=bound)

    def take(self, plan: Plan, gap: float) -> None:
        """A solve that ends short of its gap would do so again."""
        before, self.seconds = self.doubt, self.seconds - plan.seconds
        if self.plan is None or self.plan.objectives is None:
            self.plan = plan
        elif plan.objectives and plan.bound is not None:
            self.plan = _judged(improved(plan, self.plan, gap) or plan, gap)
        if plan.status != "optimal" or self.doubt >= before:
            self.seconds = 0


def closely(work: Work, plan: Plan) -> Plan:
    """The same scenario, solved until its own gap is too small to matter in any difference."""
    side = Side(plan.scenario, work.options.seconds, plan)
    if plan.objectives and side.doubt > (doubt := _EACH * _negligible(plan)):
        side.take(work.pool.one(side.task(work, doubt)).plan, work.options.gap)
    return side.plan or plan


def close_in(work: Work, base: Side, others: Sequence[Side]) -> Iterator[list[Side]]:
    """After each solve, gives those of `others` whose difference from the base is settled, or out of time.

    Each is offered the base's plan. So is the base theirs, if it has time to solve.
    """
    is_mutual = base.seconds > 0

    def needs(other: Side) -> Iterator[tuple[Side, Task]]:
        found = base.plan and other.plan and difference(base.plan, other.plan)
        if found and found.is_settled:
            return
        for side, rival in ((other, base), (base, other)):
            doubt = _EACH * found.allowed if found else math.inf
            if rival.seconds <= 0:  # it is not worth knowing one side far better than the other
                doubt = max(doubt, rival.doubt / 2, found.allowed * 0.95 - rival.doubt if found else 0)
            if side.seconds > 0 and (side.plan is None or side.doubt > doubt):
                yield side, side.task(work, doubt, rival.plan)

    def ask(busy: list[Side]) -> tuple[Side, Task] | None:
        return next((need for other in others for need in needs(other) if need[0] not in busy), None)

    def offer() -> None:
        for other in others:
            for side, rival in ((other, base), (base, other))[: 1 + is_mutual]:
                if side.plan and rival.plan:
                    side.plan = improved(side.plan, rival.plan, work.options.gap) or side.plan

    offer()
    for side, answer in work.pool.as_asked(ask):
        side.take(answer.plan, work.options.gap)
        offer()
        yield [other for other in others if not any(needs(other))]


def audited_under(scenario: Scenario, plan: Plan) -> Figures:
    """A plan's crews and quantities in another scenario. Raises AuditError where they break its rules."""
    chain = chain_of(scenario)
    lanes = (chain.lanes.get((flow.origin, flow.destination, flow.cargo)) for flow in plan.flows)
    can_move = all(lane and (lane.truck is None or chain.trucks[lane.truck].payload) for lane in lanes)
    if not can_move or any(work.site not in chain.sites for work in plan.assignments):
        raise AuditError([Violation("known names" if can_move else "open lane", "")])
    return audit(scenario, settle_again(chain, plan))


def under(scenario: Scenario, plan: Plan) -> Figures | None:
    try:
        return audited_under(scenario, plan)
    except AuditError:
        return None


def improved(plan: Plan, offered: Plan, gap: float) -> Plan | None:
    """The offered plan in this one's scenario, if it is better there."""
    if offered.objectives is None or plan.objectives is None or plan.bound is None:
        return None
    figures = under(plan.scenario, offered)
    if not (figures and figures.objectives) or relative_gap(plan.objectives.score, figures.objectives.score) <= 1e-10:
        return None
    return _judged(replace(plan, **vars(figures), bound=max(plan.bound, figures.objectives.score)), gap)


def _judged(plan: Plan, gap: float) -> Plan:
    if plan.gap is not None and plan.gap <= gap:
        return replace(plan, status="optimal", message=messages.ending(plan.scenario, "optimal", stopped=False))
    return plan


def _negligible(plan: Plan) -> float:
    """Before the standing costs, or a company that breaks even would need every solve to be exact."""
    assert plan.objectives is not None
    return max(_OF_THE_SCORE * abs(plan.objectives.score + standing_costs(plan.scenario)), 0.5)
