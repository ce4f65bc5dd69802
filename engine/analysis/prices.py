"""What a front says about prices: its knee on one objective, and the plan that wins at a price on CO₂."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from engine.analysis.pareto import Plans, Point

_DEARER = 2  # times the mean price so far


class Step(NamedTuple):
    """From one plan to another that is lower in an objective."""

    name: str
    start: Point
    end: Point

    @property
    def gain(self) -> float:
        return float(getattr(self.start.objectives, self.name) - getattr(self.end.objectives, self.name))

    @property
    def cost(self) -> float:
        return self.start.objectives.profit - self.end.objectives.profit

    @property
    def price(self) -> float:
        return self.cost / self.gain

    @property
    def proven_prices(self) -> tuple[float, float]:
        """The least and the most score that a unit can cost between the best possible plans at these budgets."""
        (start, start_bound), (end, end_bound) = (
            (p.objectives.score, math.inf if p.bound is None else p.bound) for p in (self.start, self.end)
        )
        return (start - end_bound) / self.gain, (start_bound - end) / self.gain


class Knee(NamedTuple):
    """`before` leads to it from the most profitable plan, and `after` is the next step."""

    before: Step
    after: Step

    @property
    def point(self) -> Point:
        return self.before.end


class Winner(NamedTuple):
    """It has the best score after paying for its CO₂, at any price per kg from `lowest` to `highest`."""

    point: Point
    lowest: float
    highest: float


def knee(front: Plans, name: str) -> Knee | None:
    """Of the plans whose next step is much dearer, whatever the gaps hide, the farthest from a straight line."""
    first, *others = edge = front.along(name)
    found = []
    for point, following in zip(others, edge[2:], strict=False):
        before, after, beyond = Step(name, first, point), Step(name, point, following), Step(name, point, edge[-1])
        if after.price > max(_DEARER * before.price, 0) and beyond.proven_prices[0] > before.proven_prices[1]:
            found.append((before.gain * Step(name, first, edge[-1]).price - before.cost, Knee(before, after)))
    return max(found, key=lambda pair: pair[0])[1] if found else None


def suggested(front: Plans) -> Point:
    """The knee on the first traded objective, or else the most profitable plan."""
    found = knee(front, front.against[0])
    return found.point if found else front.points[0]


def winner(points: Sequence[Point], price: float) -> Winner:
    """Of two that tie, the cleaner."""
    best = max(points, key=lambda p: (p.objectives.score - price * p.objectives.co2, -p.objectives.co2))
    dirtier, cleaner = [0.0], [math.inf]
    for other in points:
        if more := other.objectives.co2 - best.objectives.co2:
            (dirtier if more > 0 else cleaner).append((other.objectives.score - best.objectives.score) / more)
    return Winner(best, max(dirtier), min(cleaner))
