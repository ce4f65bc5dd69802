"""What a quota costs: how much better the best plan is without it."""

from collections.abc import Iterator, Sequence

from engine.analysis.sides import Side, close_in, difference
from engine.analysis.study import Work
from engine.analysis.why.company import quotas_at_a_limit
from engine.analysis.why.effects import Effects, effects
from engine.analysis.why.proofs import Proof
from engine.plan import Plan
from engine.scenario.editing.what_ifs import drop_quota

MOST_QUOTAS = 12  # unless they are named


class QuotaCost(Effects):
    """`cost` is a proven range, and includes any `penalty` that the plan pays for the quota."""

    quota: str
    cost: tuple[float, float]
    penalty: float = 0.0

    def with_later(self, later: "QuotaCost") -> "QuotaCost":
        """The one whose range is narrower."""
        return min(later, self, key=lambda answer: answer.cost[1] - answer.cost[0])


def usual_quotas(plan: Plan) -> tuple[str, ...]:
    """Those at a limit come first."""
    pressing = quotas_at_a_limit(plan)
    return tuple(sorted((quota.id for quota in plan.scenario.quotas), key=lambda q: q not in pressing))[:MOST_QUOTAS]


def quota_costs(work: Work, base: Plan, quotas: Sequence[str]) -> Iterator[tuple[QuotaCost, ...]]:
    """Dropping a quota leaves the base's plan possible, so none costs less than 0."""
    sides = {Side(drop_quota(base.scenario, name), work.options.seconds): name for name in quotas}
    for ended in close_in(work, Side(base.scenario, 0, base), list(sides)):
        yield tuple(
            QuotaCost(
                quota=sides[side],
                cost=(max(change.low, 0), max(change.high, 0)),
                penalty=sum(row.penalty for row in base.quotas if row.quota == sides[side]),
                is_settled=change.is_settled,
                proof=Proof.of(side.plan),
                **effects(base, side.plan),
            )
            for side in ended
            if side.plan and (change := difference(base, side.plan))
        )
