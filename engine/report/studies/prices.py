"""A front's prices in sentences and a table: what a gain costs, the knee, and the winner at a price on CO₂."""

import math
from collections.abc import Sequence
from itertools import pairwise

import pandas as pd

from engine.analysis import prices
from engine.analysis.pareto import Plans, Point
from engine.analysis.prices import Step
from engine.report.plan.frames import Table
from engine.report.studies import fronts
from engine.report.studies.fronts import Names
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of

TONNE = 1000
_PER = {"co2": (TONNE, "tonne of CO₂"), "social": (0.01, "0.01 points of shortfall"), "lost_demand": (1, "weighted m³")}
_NOTICEABLE = 0.01  # of an objective's value in the most profitable plan


def headline(front: Plans, currency: str, name: str = "") -> str:
    """What about a tenth less of one objective costs. Any other traded objective that moves with it is named."""
    name, best = name or front.against[0], front.points[0]
    top = getattr(best.objectives, name)
    if top <= 0:
        return f"The most profitable plan has no {words.spoken(name)}, so there is nothing to trade"
    if not (lower := [point for point in front.points if getattr(point.objectives, name) < top]):
        among = "found " * (not front.complete or front.give_up is not None)
        return f"The most profitable plan is also the lowest {among}in {words.spoken(name)}"
    mixed = 0.3 if front.give_up is None else 1  # over the whole range, the only plan alone in it may shut the company
    near = min(lower, key=lambda p: abs(getattr(p.objectives, name) / top - 0.9) + mixed * (not p.is_alone_in(name)))
    gains, losses = [], []
    for other in dict.fromkeys((name, *front.against)):
        old, new = getattr(best.objectives, other), getattr(near.objectives, other)
        if other == name or new < (1 - _NOTICEABLE) * old - 1e-6:
            gains.append(f"{words.percent(1 - new / old)} less {words.spoken(other)}")
        elif new > (1 + _NOTICEABLE) * old + 1e-6:
            losses.append(words.spoken(other))
    cost = Step(name, best, near).cost
    verb = ("cost" if cost >= 0 else "earn") + "s" * (len(gains) == 1)
    said = f"{words.listing(gains)} {'together ' * (len(gains) > 1)}{verb} {words.money(abs(cost), currency)}"
    if best.objectives.profit >= 1:
        said += f" ({abs(cost) / best.objectives.profit:.1%} of profit)"
    if len(gains) == 1 and not near.is_alone_in(name):
        said += " under limits on the other objectives too"
    elif losses:
        said += f", with more {words.listing(losses)}"
    return said[0].upper() + said[1:]


def knee(front: Plans, name: str, names: Names, scenario: Scenario) -> str:
    if (found := prices.knee(front, name)) is None:
        if len(front.along(name)) < 3:
            return f"Too few plans trade {words.spoken(name)} alone to show a knee."
        return f"There is no knee in {words.spoken(name)}: no step is proven to be much dearer than those before it."
    before, after = (_priced(step, scenario.currency) for step in found)
    return (
        f"{fronts.label(front, found.point, names)} is the knee: up to it the mean price is {before} per "
        f"{_PER[name][1]}, and the next step's is {after}. "
        f"What changes in that step: {_changes(found.after, scenario)}."
    )


def winner(front: Plans, names: Names, price: float, currency: str, beside: Sequence[Point] = ()) -> tuple[Point, str]:
    """`price` is per tonne."""
    points = [*front.points, *beside]
    point, lowest, highest = prices.winner(points, price / TONNE)
    left = words.money(point.objectives.profit - price / TONNE * point.objectives.co2, currency)
    reach = f"to {_price(highest * TONNE)}" if highest < math.inf else "up"
    return point, (
        f"At {currency} {_price(price)} a tonne, {fronts.label(front, point, names)} wins among these "
        f"{words.count(len(points), 'plan')}, and keeps {left} after paying for its CO₂. "
        f"It wins from {_price(lowest * TONNE)} {reach}."
    )


def steps(front: Plans, name: str, names: Names, scenario: Scenario) -> Table:
    """The price of each step down in one objective, and what changes in the plan."""
    (size, unit), currency = _PER[name], scenario.currency
    scale = fronts.scale(front, name, currency)
    found = [Step(name, *pair) for pair in pairwise(front.along(name))]
    digits = {
        f"Less {words.spoken(name)} ({scale.unit})": scale.digits,
        f"Cost ({currency})": 0,
        f"Price ({currency} per {unit})": 2 * any(abs(step.price * size) < 10 for step in found),
    }
    rows = [
        (
            " to ".join(fronts.label(front, point, names) for point in (step.start, step.end)),
            *(step.gain / scale.size, step.cost, step.price * size),
            _changes(step, scenario) + ". The cost is within the solver's gap." * (step.proven_prices[0] <= 0),
        )
        for step in found
    ]
    return Table(pd.DataFrame(rows, columns=["Step", *digits, "What changes"]), digits)


def _price(value: float) -> str:
    return words.number(value, 2 * (0 < abs(value) < 10))


def _priced(step: Step, currency: str) -> str:
    return f"{currency} {_price(step.price * _PER[step.name][0])}"


def _changes(step: Step, scenario: Scenario) -> str:
    a, b = step.start, step.end
    (old_roads, old_open), (new_roads, new_open) = (
        ([row["road"] for row in point.data.get("roads", ())], point.data.get("open", ())) for point in (a, b)
    )
    choices = [
        f"{verb} {words.some(names, 4)}"
        for verb, ours, theirs in (
            *(("Lease", b.leases, a.leases), ("Drop", a.leases, b.leases)),
            *(("Build", new_roads, old_roads), ("Do not build", old_roads, new_roads)),
            *(("Open", new_open, old_open), ("Close", old_open, new_open)),
        )
        if (names := [name for name in ours if name not in theirs])
    ]
    return "; ".join(choices + fronts.moves(a.data, b.data, chain_of(scenario).unit)) or "Only routes and timing"
