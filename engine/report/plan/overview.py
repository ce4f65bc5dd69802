"""What a manager looks for first: a few figures, and whatever needs attention."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from engine.plan import Plan
from engine.report.exhibits import sums
from engine.report.plan import contracts, obligations, roundwood, scope
from engine.report.style import words
from engine.scenario.chain import chain_of

_EMPTY = 0.5  # less stock than this is shown as none
_MOST_YARDS = 2  # to name one by one


class KeyFigure(NamedTuple):
    """`value` is None where there is none to give."""

    label: str
    value: float | None
    unit: str
    note: str = ""
    digits: int = 0

    @property
    def shown(self) -> str:
        return "–" if self.value is None else words.number(self.value, self.digits)


class Alert(NamedTuple):
    """`kind` tells a page where to send the reader for the cause."""

    kind: Literal["loss", "contract", "quota", "yard", "discard"]
    text: str


def figures(plan: Plan) -> list[KeyFigure]:
    scenario, worked = plan.scenario, sum(site.cut > 0 for site in plan.sites)
    opening = words.number(roundwood.opening_stock(plan))
    found = [
        KeyFigure("Cut", roundwood.cut(plan).total(), "m³", f"On {words.count(worked, words.site(scenario))}"),
        KeyFigure(
            "Delivered cost",
            roundwood.delivered_cost(plan),
            f"{scenario.currency}/m³",
            "Roundwood at a mill or buyer",
            2,
        ),
        KeyFigure(
            "Closing stock",
            roundwood.stock(plan)[scenario.periods[-1]],
            "m³",
            f"Roundwood, from {opening} at the start",
        ),
    ]
    kept = {
        "contract": [not contract.periods_short for contract in contracts.contracts(plan)],
        "quota": [not any(map(obligations.is_missed, own)) for own in obligations.uses(plan).values()],
    }
    if kept := {noun: each for noun, each in kept.items() if each}:
        label = " and ".join(f"{noun}s" for noun in kept).capitalize()
        said = [f"{sum(each)} of {words.count(len(each), noun)}" for noun, each in kept.items()]
        met, listed = sum(map(sum, kept.values())), sum(map(len, kept.values()))
        note = ", ".join(said) if len(kept) > 1 else "In every period" * (met == listed)
        found.insert(2, KeyFigure(f"{label} met", met, f"of {listed:,}", note))
    return found


def alerts(plan: Plan) -> list[Alert]:
    """The gravest first."""
    assert plan.objectives is not None
    found = []
    if plan.objectives.profit <= -0.5:
        found.append(Alert("loss", f"The plan loses {words.money(-plan.objectives.profit, plan.scenario.currency)}."))
    found += [Alert("contract", text) for text in _contracts(plan)]
    found += [Alert("quota", text) for text in _quotas(plan)]
    found += [Alert("yard", text) for text in _yards(plan)]
    if left := words.quantities(plan.scenario, ((row.assortment, row.discarded) for row in plan.roadside)):
        most, _ = sums(plan.roadside, "assortment", "discarded").most_common(1)[0]
        found.append(Alert("discard", f"{left} is cut and then discarded, {words.cargo_spoken(most)} above all."))
    return found


def _contracts(plan: Plan) -> Iterator[str]:
    short = [contract for contract in contracts.contracts(plan) if contract.periods_short]
    if short[1:]:
        yield f"{contracts.finding(plan)} They are with {words.some([contract.name for contract in short], 3)}."
    elif short:
        yield f"{contracts.finding(plan)} That is in {words.some(contracts.short_periods(short[0]), 4)}."


def _quotas(plan: Plan) -> Iterator[str]:
    if any(map(obligations.is_missed, plan.quotas)):
        yield obligations.missed(plan)


def _yards(plan: Plan) -> Iterator[str]:
    """Of the mills that have room for wood and go on working. The end of the plan is no news."""
    chain, empty = chain_of(plan.scenario), {}
    for plant in chain.plants.values() if scope.is_advanced(plan.scenario) else ():
        own = {row.period: row for row in plan.production if row.plant == plant.id}
        before_work = [before for before, period in pairwise(chain.periods) if own[period].made]
        if plant.storage and (periods := [period for period in before_work if own[period].stock < _EMPTY]):
            empty[plant.id] = periods
    if len(empty) > _MOST_YARDS:
        yield f"The yards of {words.some(list(empty), 4)} run empty while their mills still need wood."
        return
    for name, periods in empty.items():
        closed = {period for _, period in chain.closed_roads}.intersection(periods)
        roads = f" Roads are closed in {words.some([p for p in periods if p in closed], 4)}." * bool(closed)
        yield f"The yard of {name} is empty at the end of {words.some(periods, 4)}.{roads}"
