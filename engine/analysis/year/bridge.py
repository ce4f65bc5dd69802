"""From one account's profit to another's: by volume, price and cost, as in a flexible budget.

Each line of the approved account is first scaled to the other's quantity of its driver. That step is volume. What is
left is price for revenue, and cost for everything else.
"""

from collections import defaultdict
from typing import Literal, NamedTuple

from engine.analysis.year.account import NOISE, REVENUE, Account, Key

Effect = Literal["volume", "price", "cost"]
EFFECTS: tuple[Effect, ...] = ("volume", "price", "cost")


class Step(NamedTuple):
    """What it adds to the profit."""

    effect: Effect
    item: str
    amount: float


class _Line(NamedTuple):
    item: str
    driver: Key | None
    periods: tuple[str] | None  # None for the whole year


def bridge(approved: Account, forecast: Account) -> list[Step]:
    """The steps add up to the difference in profit. What the approved plan had none of is all volume."""
    before, after = _profits(approved), _profits(forecast)
    steps: dict[tuple[Effect, str], float] = defaultdict(float)
    for line in before | after:
        was, now = before.get(line, 0.0), after.get(line, 0.0)
        scaled = was
        if line.driver:
            planned, quantity = (account.total(line.driver, line.periods) for account in (approved, forecast))
            if abs(planned) > NOISE:
                scaled = was * (quantity / planned)
            elif abs(quantity) > NOISE:
                scaled = now
        steps["volume", line.item] += scaled - was
        steps["price" if line.item == REVENUE else "cost", line.item] += now - scaled
    return [Step(*key, amount) for key, amount in steps.items() if amount]


def _profits(account: Account) -> dict[_Line, float]:
    """Revenue is kept apart by period, so that selling in a dearer month is no change of price."""
    found: dict[_Line, float] = defaultdict(float)
    for line in account.money:
        periods = (line.period,) if line.item == REVENUE and line.period else None
        found[_Line(line.item, line.driver, periods)] += line.profit
    return dict(found)
