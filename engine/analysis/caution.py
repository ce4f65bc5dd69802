"""What caution costs: plans over α and λ, and the same drawn years put to each."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import product
from statistics import fmean, stdev

from engine.analysis import draws
from engine.analysis.stress import GAP, Year, commitments, stress
from engine.analysis.study import Outcome, Result, Stored, Study, Work
from engine.plan import Plan
from engine.plan.books import exceeds
from engine.plan.tables import Objectives
from engine.scenario import set_values
from engine.solve.task import Task

ALPHAS, LAMBDAS = (0.5, 0.65, 0.8, 0.9, 1.0), (0.0, 0.25, 0.5)
BAD_YEARS = 0.1

Setting = tuple[float, float] | None  # α and λ, or None for the likely values


class Cell(Outcome):
    alpha: float
    lambda_: float


class Trial(Stored):
    """One plan in the years drawn so far. A year with no plan is None.

    `alpha` is None for the likely values' plan, and `lambda_` is None unless it differs from the scenario's own.
    `missed` has the years in which obligations had to give, with their names.
    """

    alpha: float | None
    lambda_: float | None = None
    years: dict[int, Objectives | None]
    missed: dict[int, tuple[str, ...]] = {}

    @property
    def outcomes(self) -> list[Objectives]:
        return [year for year in self.years.values() if year]

    def mean(self, name: str) -> float:
        return fmean(getattr(year, name) for year in self.outcomes)

    @property
    def bad_year(self) -> float:
        """The mean profit of the worst tenth."""
        profits = sorted(year.profit for year in self.outcomes)
        return fmean(profits[: math.ceil(BAD_YEARS * len(profits))])

    @property
    def workable(self) -> float:
        """The share of the years in which it can be carried out."""
        return len(self.outcomes) / len(self.years)

    def beats(self, other: "Trial") -> bool:
        """Whether it works in more years, or earns more than the solver's gap and the luck of the draw explain."""
        pairs = [(year, other.years[number]) for number, year in self.years.items() if number in other.years]
        if more := sum(bool(mine) - bool(theirs) for mine, theirs in pairs):
            return more > 0
        gains = [mine.profit - theirs.profit for mine, theirs in pairs if mine and theirs]
        if len(gains) < 2:
            return False
        standard_error = stdev(gains) / math.sqrt(len(gains))
        return fmean(gains) > max(2 * standard_error, GAP * abs(self.mean("profit")), 0.5)

    def breaks(self, name: str, budget: float) -> float:
        """A year in which the plan cannot be carried out counts too."""
        return fmean(not year or exceeds(getattr(year, name), budget + 1e-7 * budget) for year in self.years.values())


class Findings(Result):
    """`alpha` and `lambda_` are the scenario's own."""

    alpha: float = 0.0
    lambda_: float = 0.0
    budgets: dict[str, float] = {}
    cells: tuple[Cell, ...] = ()
    trials: tuple[Trial, ...] = ()

    @property
    def own(self) -> Trial | None:
        return next((trial for trial in self.trials if (trial.alpha, trial.lambda_) == (self.alpha, None)), None)

    def leaders(self) -> list[Trial]:
        """The setting that does best on average, and then those that it does not clearly beat."""
        tried = (trial for trial in self.trials if trial.alpha is not None)
        ranked = sorted(tried, key=lambda trial: (trial.workable, trial.mean("profit")), reverse=True)
        return [trial for trial in ranked if not ranked[0].beats(trial)]


class Caution(Study[Findings]):
    """Tests each α at the scenario's λ, and each λ at its α.

    Without `sweep`, only the scenario's own plan and the likely values' plan are tested.
    """

    KIND, RESULT = "caution", Findings

    sweep: bool = True
    years: int = 20
    seed: int = 1

    def run(self, work: Work) -> Iterator[Findings]:
        scenario, own = work.scenario, (work.scenario.settings.alpha, work.scenario.settings.lambda_)
        alphas, lambdas = (
            sorted({mine, *usual * self.sweep}) for mine, usual in zip(own, (ALPHAS, LAMBDAS), strict=True)
        )
        budgets = {name: budget for name, budget in scenario.budgets if budget is not None}
        plans = {own: work.pool.one(Task(scenario, work.options, starts=work.starts)).plan}
        settings = dict.fromkeys([*((alpha, own[1]) for alpha in alphas), *((own[0], each) for each in lambdas)])
        years: dict[Setting, dict[int, Year]] = {}

        def trial(setting: Setting) -> Trial:
            alpha, lambda_ = setting or (None, None)
            return Trial(
                alpha=alpha,
                lambda_=None if lambda_ == own[1] else lambda_,
                years={number: year.objectives for number, year in years[setting].items()},
                missed={number: year.missed for number, year in years[setting].items() if year.missed},
            )

        def result() -> Findings:
            return Findings(
                base=Outcome.of(plans[own]),
                done=len(plans) + sum(map(len, years.values())),
                total=len(alphas) * len(lambdas) + (len(years) or len(settings) + 1) * self.years,
                alpha=own[0],
                lambda_=own[1],
                budgets=budgets,
                cells=tuple(Cell.of(plan, alpha=a, lambda_=b) for (a, b), plan in sorted(plans.items())),
                trials=tuple(each for each in map(trial, years) if each.outcomes),
            )

        def task(alpha: float, lambda_: float) -> Task:
            changed = set_values(scenario, {"settings.alpha": alpha, "settings.lambda": lambda_})
            return Task(changed, work.options, starts=(plans[own],), is_patient=False)

        yield result()
        for key, answer in work.pool.each((key, task(*key)) for key in product(alphas, lambdas) if key != own):
            plans[key] = answer.plan
            yield result()
        tested: dict[Setting, Plan] = {None: work.pool.one(Task(draws.likely(scenario), work.options)).plan}
        tested |= {setting: plans[setting] for setting in settings}
        alike: dict[Hashable, list[Setting]] = defaultdict(list)
        for setting, plan in tested.items():
            if plan.objectives:
                years[setting] = {}
                alike[commitments(plan)].append(setting)
        groups = list(alike.values())
        drawn = draws.years(set_values(scenario, {"settings.whole_loads": False}), self.years, self.seed)
        for group, year, outcome in stress(work, [tested[group[0]] for group in groups], drawn):
            for setting in groups[group]:
                years[setting][year] = outcome
            yield result()
