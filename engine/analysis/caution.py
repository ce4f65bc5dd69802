"""What caution costs: plans over α and λ, and the same drawn years put to each."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product
from statistics import fmean

from engine.analysis import draws
from engine.analysis.study import BUDGETS, Outcome, Result, Stored, Study, Work
from engine.plan import Plan
from engine.plan.books import exceeds
from engine.plan.tables import Objectives
from engine.scenario import Scenario, set_values
from engine.scenario.editing.what_ifs import with_budgets
from engine.solve.options import Goal
from engine.solve.task import Task

ALPHAS, LAMBDAS = (0.5, 0.65, 0.8, 0.9, 1.0), (0.0, 0.25, 0.5)
BAD_YEARS = 0.1
_YEAR_GAP = 0.001


class Cell(Outcome):
    alpha: float
    lambda_: float


class Trial(Stored):
    """One plan in the years drawn so far. `alpha` is None for the likely values' plan. A year with no plan is None."""

    alpha: float | None
    years: dict[int, Objectives | None]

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


class Caution(Study[Findings]):
    """Without `sweep`, only the scenario's own plan and the likely values' plan are tested."""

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
        years: dict[float | None, dict[int, Objectives | None]] = {}

        def result() -> Findings:
            return Findings(
                base=Outcome.of(plans[own]),
                done=len(plans) + sum(map(len, years.values())),
                total=len(alphas) * len(lambdas) + (len(years) or len(alphas) + 1) * self.years,
                alpha=own[0],
                lambda_=own[1],
                budgets=budgets,
                cells=tuple(Cell.of(plan, alpha=a, lambda_=b) for (a, b), plan in sorted(plans.items())),
                trials=tuple(Trial(alpha=alpha, years=found) for alpha, found in years.items() if any(found.values())),
            )

        def task(alpha: float, lambda_: float) -> Task:
            changed = set_values(scenario, {"settings.alpha": alpha, "settings.lambda": lambda_})
            return Task(changed, work.options, starts=(plans[own],), is_patient=False)

        yield result()
        for key, answer in work.pool.each((key, task(*key)) for key in product(alphas, lambdas) if key != own):
            plans[key] = answer.plan
            yield result()
        tested: dict[float | None, Plan] = {None: work.pool.one(Task(draws.likely(scenario), work.options)).plan}
        tested |= {alpha: plans[alpha, own[1]] for alpha in alphas}
        years |= {alpha: {} for alpha, plan in tested.items() if plan.objectives}
        drawn = draws.years(set_values(scenario, {"settings.whole_loads": False}), self.years, self.seed)
        for alpha, year, outcome in _stress(work, {alpha: tested[alpha] for alpha in years}, drawn, list(budgets)):
            years[alpha][year] = outcome
            yield result()


def _stress(
    work: Work, plans: dict[float | None, Plan], years: list[Scenario], budgets: list[str]
) -> Iterator[tuple[float | None, int, Objectives | None]]:
    order = sorted(budgets, key=BUDGETS.index, reverse=True)
    lifted = [names for size in range(len(order) + 1) for names in combinations(order, size)]
    options = replace(work.options, gap=min(work.options.gap, _YEAR_GAP), method="direct")
    waiting = deque((alpha, year, 0) for year in range(len(years)) for alpha in plans)

    def ask(_: object) -> tuple[tuple[float | None, int, int], Task] | None:
        if not waiting:
            return None
        alpha, year, attempt = key = waiting.popleft()
        return key, Task(
            with_budgets(years[year], dict.fromkeys(lifted[attempt])),
            options,
            Goal(held=plans[alpha]),
            is_patient=False,
        )

    for (alpha, year, attempt), (plan, _) in work.pool.as_asked(ask):
        if plan.objectives is None and attempt + 1 < len(lifted):
            waiting.appendleft((alpha, year, attempt + 1))
        else:
            yield alpha, year, plan.objectives
