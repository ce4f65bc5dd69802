"""What a workbook or a deck is made from."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from engine.analysis.comparison import Comparison, compare
from engine.analysis.pareto import Plans, Point
from engine.analysis.sensitivity import Runs
from engine.analysis.why.explain import Answers
from engine.analysis.why.margins import Margins, margins
from engine.analysis.year.tracking import Year
from engine.plan import Plan
from engine.plan.tables import Objectives
from engine.report.studies import tornadoes
from engine.report.style import scales, words
from engine.report.year import result


@dataclass(frozen=True, kw_only=True)
class Briefing:
    """A plan with objectives, and what was found around it.

    `source` says which version and run made it, and which option it is. `made_by` says so without the option.
    `rivals` are plans to set side by side, with the base first,
    and `other_versions` those of them whose inputs differ from the base's by edits.
    `decision` says which plan was chosen or approved, and `note` why. A tornado that is not its own had other budgets,
    as had `other_tornado`. `beside` are plans for the front's chart that are not its points, under negative numbers.
    `year` has this plan as its forecast, where one was approved. `engine.report.year` says what to show of it.
    """

    plan: Plan
    source: str
    made_by: str = ""
    front: Plans | None = None
    beside: Sequence[Point] = ()
    names: Mapping[int, str] = field(default_factory=dict)
    rivals: Mapping[str, Plan] = field(default_factory=dict)
    other_versions: Collection[str] = ()
    tornado: Runs | None = None
    tornado_is_own: bool = True
    other_tornado: Runs | None = None
    answers: Answers | None = None
    remarks: Sequence[str] = ()
    decision: str = ""
    note: str = ""
    year: Year | None = None

    @property
    def objectives(self) -> Objectives:
        assert self.plan.objectives is not None
        return self.plan.objectives

    @property
    def currency(self) -> str:
        return self.plan.scenario.currency

    @property
    def point(self) -> int:
        """The plan's number on the front or beside it, or 0."""
        points = (*self.front.points, *self.beside) if self.front else ()
        return next((point.number for point in points if point.objectives == self.objectives), 0)

    def scale(self, name: str) -> scales.Scale:
        return scales.scale(name, self.currency, [self.objectives])

    @cached_property
    def margins(self) -> Margins:
        return margins(self.plan)

    @cached_property
    def comparisons(self) -> dict[str, Comparison]:
        plans = list(self.rivals.items())
        return {
            name: compare(plans[0][1], plan, is_other_version=name in self.other_versions) for name, plan in plans[1:]
        }

    @property
    def compared(self) -> tuple[str, Comparison]:
        """The comparison to show in detail: this plan's, or else the first that is like for like."""
        found = self.comparisons.items()
        return min(found, key=lambda pair: (pair[1].other.objectives != self.objectives, bool(pair[1].mismatch)))

    @property
    def risk(self) -> str:
        assert self.tornado is not None
        return tornadoes.headline(self.tornado, self.currency) + ", under other budgets" * (not self.tornado_is_own)

    @property
    def tornado_base(self) -> str:
        assert self.tornado is not None
        assert self.tornado.base.objectives is not None
        said = tornadoes.base(self.tornado, self.plan, self.currency)
        if not self.tornado_is_own:
            profit = words.money(self.tornado.base.objectives.profit, self.currency)
            said = f"Each change is from another plan, with other budgets and a profit of {profit}."
        more = (
            "Those taken from other tornadoes are from their own bases." * any(run.base for run in self.tornado.runs),
            tornadoes.unfinished(self.tornado),
            tornadoes.larger_risk(self.tornado, self.other_tornado, "Under other budgets", self.currency),
            tornadoes.flat(self.tornado, "profit", self.currency),
        )
        return " ".join(filter(None, (said, *more)))

    @property
    def periods_left(self) -> str:
        """Blank unless some periods are closed. The plan's own figures are then not the year's."""
        periods = self.plan.scenario.periods
        return words.span(periods[0], periods[-1]) if self.year and self.year.actual.periods else ""

    @property
    def whole_year(self) -> str:
        if not (self.year and self.periods_left):
            return ""
        return f"{result.finding(self.year)}. The plan's own figures are for {self.periods_left} only."

    def caveats(self) -> Iterator[str]:
        yield from self.remarks
        if words.is_wide(self.plan.gap):
            yield "The plan is not proven close to the best. Solve on before you decide on it."
        elif self.plan.status != "optimal":
            yield "The solve ended early, so a better plan may exist."
        if not self.plan.scenario.settings.whole_loads:
            yield "A part load counts as a fraction of a load."
