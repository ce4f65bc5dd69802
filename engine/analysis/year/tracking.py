"""A year as it stands: its baseline, the periods that are closed, and a plan for the rest."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.analysis.year.account import Account
from engine.analysis.year.limits import Limit, limits_of
from engine.analysis.year.planned import account_of
from engine.plan import Plan
from engine.scenario.chain import chain_of


@dataclass(frozen=True)
class Baseline:
    """What a year is measured against. The year is its periods, and `earlier` periods were closed before the first."""

    account: Account
    limits: tuple[Limit, ...]
    earlier: int = 0


@dataclass(frozen=True, kw_only=True)
class Year:
    """`actual` and `rest` hold only the year's periods. `beyond` are those that are planned besides."""

    baseline: Baseline
    actual: Account
    rest: Account
    beyond: tuple[str, ...]
    other_currency: str  # if the scenario has changed to one since

    @property
    def approved(self) -> Account:
        return self.baseline.account

    @cached_property
    def approved_so_far(self) -> Account:
        return self.approved.during(self.actual.periods)

    @cached_property
    def forecast(self) -> Account:
        """It covers the whole year unless some periods are `unplanned`."""
        return self.actual + self.rest

    @property
    def unplanned(self) -> list[str]:
        return [period for period in self.approved.periods if period not in self.forecast.periods]


def baseline_of(plan: Plan, closed: Sequence[Account] = (), before: Baseline | None = None) -> Baseline:
    """A rolled plan that ends with the year of `before` revises it, and takes in its actuals. Any other starts one."""
    account, limits = account_of(plan), tuple(limits_of(chain_of(plan.scenario)))
    if before and not ((year := tracked(before, closed, account)).beyond or year.other_currency):
        return Baseline(year.forecast, limits, before.earlier)
    return Baseline(account, limits, sum(len(each.periods) for each in closed))


def tracked(baseline: Baseline, closed: Sequence[Account], rest: Account) -> Year:
    """`closed` has an account for each roll, the earliest first, and `rest` is for the periods after them.

    Each of the year's periods counts once, so next year's May is not in it.
    """
    accounts, left = [*closed, rest], set(baseline.account.periods)
    timeline = [(at, period) for at, account in enumerate(accounts) for period in account.periods]
    kept: list[dict[str, str]] = [{} for _ in accounts]
    for at, period in timeline[baseline.earlier :]:
        if period in left:
            kept[at][period] = period
            left.remove(period)
    parts = [account.renamed(own, with_undated=bool(own)) for account, own in zip(accounts, kept, strict=True)]
    currencies = {part.currency for part in parts if part.periods} - {baseline.account.currency}
    return Year(
        baseline=baseline,
        actual=sum(parts[:-1], Account()),
        rest=parts[-1],
        beyond=tuple(period for period in rest.periods if period not in kept[-1]),
        other_currency=min(currencies, default=""),
    )
