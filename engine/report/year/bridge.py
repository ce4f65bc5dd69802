"""From the approved profit to the forecast, by volume, price and cost."""

import math
from collections import Counter
from collections.abc import Sequence

from engine.analysis.year.bridge import EFFECTS, Step, bridge
from engine.analysis.year.tracking import Year
from engine.report.exhibits import Chart, Series, sums, table_of
from engine.report.plan.frames import Table
from engine.report.plan.topic import Topic
from engine.report.style import theme, words

TITLE = "Approved to forecast"
_RULE = (
    "Volume is what other quantities earn and cost at the approved rates. Price is the rest of the change in "
    "revenue, and cost the rest of the change in costs."
)


def topic(year: Year) -> Topic | None:
    """None where there is no forecast, or nothing has moved."""
    if year.unplanned or year.other_currency:
        return None
    approved, forecast, currency = round(year.approved.profit), round(year.forecast.profit), year.approved.currency
    if not (steps := _whole(bridge(year.approved, year.forecast), forecast - approved)):
        return None
    amounts = sums(steps, "effect", "amount")
    effects = [(effect.capitalize(), float(amounts[effect])) for effect in EFFECTS]
    rows = [("Approved profit", float(approved)), *effects, ("Forecast profit", float(forecast))]
    table = table_of(["Step"], {f"Profit ({currency})": 0}, rows)._replace(bold=(0, len(rows) - 1))
    colours = [theme.BLUE if amount > 0 else theme.ORANGE for _, amount in effects]
    series = Series(1, theme.BLUE, colours, [words.signed(amount) for _, amount in effects])
    moved = table_of(["Step"], {f"Change ({currency})": 0}, effects, [f"Change ({currency})"])
    chart = Chart("From the approved profit to the forecast", currency, moved, [series])
    return Topic(TITLE, _finding(amounts, currency), table, _RULE, chart, ("The change by item", _by_item(steps)))


def _whole(steps: Sequence[Step], total: int) -> list[Step]:
    """Each rounded up or down, by largest remainder, so that the figures as shown add up to the `total`."""
    amounts = [math.floor(step.amount) for step in steps]
    order = sorted(range(len(steps)), key=lambda at: amounts[at] - steps[at].amount)
    if order:
        each, more = divmod(total - sum(amounts), len(order))
        for rank, at in enumerate(order):
            amounts[at] += each + (rank < more)
    return [step._replace(amount=amount) for step, amount in zip(steps, amounts, strict=True) if amount]


def _finding(amounts: Counter[str], currency: str) -> str:
    moves = sorted((effect for effect in EFFECTS if amounts[effect]), key=lambda effect: -abs(amounts[effect]))
    said = [
        f"{effect} {'adds' if amounts[effect] > 0 else 'takes off'} {words.money(abs(amounts[effect]), currency)}"
        for effect in moves
    ]
    text = words.listing(said) or "the changes cancel out"
    return f"{text[0].upper()}{text[1:]}."


def _by_item(steps: Sequence[Step]) -> Table:
    """The largest change first."""
    totals, amounts = sums(steps, "item", "amount"), {(step.item, step.effect): step.amount for step in steps}
    rows = [
        (words.title(item), *(float(amounts.get((item, effect), 0)) for effect in EFFECTS), float(totals[item]))
        for item in sorted(totals, key=lambda item: -abs(totals[item]))
    ]
    labels = [*(effect.capitalize() for effect in EFFECTS), "Change"]
    return table_of(["Item"], dict.fromkeys(labels, 0), rows, labels)
