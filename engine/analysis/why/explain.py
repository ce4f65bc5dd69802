"""The questions about a plan that take more solves, as one study."""

from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import Any, Literal, Self, TypeVar, get_args

from engine.analysis.sides import closely
from engine.analysis.study import Outcome, Result, Study, Work
from engine.analysis.why.break_evens import MOST_ASSETS, BreakEven, assets, break_evens, usual_sites
from engine.analysis.why.levers import Lever, by_worth, candidates, worths
from engine.analysis.why.proofs import Proof
from engine.analysis.why.quotas import QuotaCost, quota_costs, usual_quotas
from engine.analysis.why.shortfalls import Search, Shortfall, losses
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.scenario import Scenario
from engine.solve.task import Task

Question = Literal["shortfalls", "leases", "assets", "quotas", "levers"]
Answer = TypeVar("Answer", BreakEven, QuotaCost, Lever)


class Answers(Result):
    """A question that has not been reached is None. `data` is the plan explained.

    `closer` is the same scenario solved closely, which is what the differences are measured from, and `closer_data`
    its whole plan.
    """

    data: dict[str, Any] | None = None
    closer: Outcome | None = None
    closer_data: dict[str, Any] | None = None
    shortfalls: tuple[Shortfall, ...] | None = None
    leases: tuple[BreakEven, ...] | None = None
    assets: tuple[BreakEven, ...] | None = None
    quotas: tuple[QuotaCost, ...] | None = None
    levers: tuple[Lever, ...] | None = None

    def plan(self, scenario: Scenario, point: int) -> Plan | None:
        data = self.plans().get(point, self.data)
        return carried_over(data, scenario) if data else None

    def plans(self) -> dict[int, dict[str, Any]]:
        return {1: self.closer_data} if self.closer_data else {}

    def proofs(self) -> list[Proof]:
        causes = [cause for shortfall in self.shortfalls or () for cause in shortfall.causes]
        kinds = causes, self.leases, self.assets, self.quotas, self.levers
        proofs = (answer.proof for some in kinds for answer in some or ())
        return [proof for proof in proofs if proof]

    def with_later(self, later: "Answers") -> "Answers":
        """Of the same plan. Asking again never loses an answer, or widens its range."""
        news = {name: value for name, value in later if value is not None}
        for question, key in (("leases", "name"), ("assets", "name"), ("quotas", "quota"), ("levers", "path")):
            if question in news:
                news[question] = _merged(getattr(self, question) or (), news[question], attrgetter(key))
        if "levers" in news:
            news["levers"] = by_worth(news["levers"])
        if self.shortfalls and self.shortfalls[0].is_done and later.shortfalls and not later.shortfalls[0].is_done:
            del news["shortfalls"]
        return self.model_copy(update=news)


def _merged(earlier: Sequence[Answer], later: Sequence[Answer], key: Callable[[Answer], str]) -> tuple[Answer, ...]:
    known = {key(answer): answer for answer in earlier}
    for answer in later:
        known[key(answer)] = known[key(answer)].with_later(answer) if key(answer) in known else answer
    return tuple(known.values())


class Explain(Study[Answers]):
    """Explains the plan that it starts from, or else solves first. With no names, it takes the usual ones.

    `closer_data` is from earlier answers about the same plan, and saves solving it closely again.
    """

    KIND, RESULT = "explain", Answers

    questions: tuple[Question, ...] = get_args(Question)
    sites: tuple[str, ...] = ()
    assets: tuple[str, ...] = ()
    quotas: tuple[str, ...] = ()
    closer_data: dict[str, Any] | None = None

    @classmethod
    def of(cls, question: Question, names: Sequence[str], known: Answers) -> Self:
        """One more question about a plan."""
        named = {"sites" if question == "leases" else question: names} if names else {}
        return cls.model_validate({"questions": [question], "closer_data": known.closer_data, **named})

    def run(self, work: Work) -> Iterator[Answers]:
        work.pool.pace(3 * work.pool.size * len(self.questions))
        plan = work.starts[0] if work.starts else work.pool.one(Task(work.scenario, work.options)).plan
        found = Answers(base=Outcome.of(plan), data=plan.to_data())
        if plan.objectives is None:
            yield found
            return
        yield (found := found.model_copy(update={"total": len(self.questions) + 1}))
        base = carried_over(self.closer_data, plan.scenario) if self.closer_data else plan
        if losses(plan) or self.questions != ("shortfalls",):
            base = closely(work, base)
        sites, quotas = self.sites or usual_sites(plan), self.quotas or usual_quotas(plan)
        named = self.assets or assets(plan.scenario)[:MOST_ASSETS]
        causes = Search(work, plan, base)
        sizes = {"shortfalls": causes.steps, "leases": len(sites), "assets": len(named), "quotas": len(quotas)}
        sizes["levers"] = len(candidates(base))
        total, done = 1 + sum(sizes[question] for question in self.questions), 1
        closer = {"closer": Outcome.of(base), "closer_data": base.to_data()}
        yield (found := found.model_copy(update={**closer, "done": done, "total": total}))
        searches: dict[Question, Iterator[tuple[Any, ...]]] = {
            "shortfalls": causes.run(),
            "leases": break_evens(work, plan, base, sites),
            "assets": break_evens(work, plan, base, named),
            "quotas": quota_costs(work, base, quotas),
            "levers": worths(work, base),
        }
        for question in self.questions:
            work.pool.pace(2 * (total - done))
            for tries, answers in enumerate(searches[question], 1):
                ready = min(tries, causes.steps - 1) if question == "shortfalls" else len(answers)
                yield (found := found.model_copy(update={question: answers, "done": done + ready}))
            done += sizes[question]
            yield (found := found.model_copy(update={question: getattr(found, question) or (), "done": done}))
