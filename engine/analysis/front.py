"""The ε-constraint search for a Pareto front, of any problem.

Every objective is minimised. The first is optimised, and the others get levels.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Generic, NamedTuple, TypeVar

from engine.analysis.region import Region, Vector, at_most

Solution = TypeVar("Solution")

_BINDING = 0.02  # of an objective's range
_TWINS = 0.1  # of an even spacing: two points that close count once, for up to half as many points again


class Question(NamedTuple):
    """The lexicographically best point within the levels or, with `lowest`, the lowest in that level's objective."""

    levels: Vector
    lowest: int | None = None


class Found(NamedTuple, Generic[Solution]):
    """`values` is None where there is no point, and that is a proof only if `proven`. `least` limits a lowest value."""

    values: Vector | None
    proven: bool
    solution: Solution
    least: float = -math.inf


class Point(NamedTuple, Generic[Solution]):
    """Numbered as found, from 1."""

    number: int
    levels: Vector
    values: Vector
    solution: Solution


Ask = Callable[[list[Question]], Question | None]
Solver = Callable[[Ask], Iterator[tuple[Question, Found[Solution]]]]


class Front(Generic[Solution]):
    """`solver` asks for a question whenever it has room, naming those under way, and ends once it is idle.

    Values closer than `steps`, or than `share` of their size, count as one. `wanted` is None for all points.
    `slack` is the share of its range by which an objective may miss its lowest value in the payoff table.
    """

    def __init__(
        self, solver: Solver[Solution], steps: Vector, wanted: int | None, share: float = 0.0, slack: float = 0.0
    ) -> None:
        self._solver, self._steps, self._wanted, self._share, self._slack = solver, steps, wanted, share, slack
        self._points: list[Point[Solution]] = []
        self._count = self._answered = 0
        self.payoff: dict[int, Point[Solution]] = {}  # by the objective that comes first
        self.unanswered: list[Vector] = []
        self.is_complete = False

    @property
    def points(self) -> list[Point[Solution]]:
        """Best first. Where there are too many, those farthest from each other."""
        return sorted(farthest(self._points, self._wanted or len(self._points)), key=lambda point: point.values)

    def search(self) -> Iterator[None]:
        """Pauses after each answer."""
        free = (math.inf,) * (len(self._steps) - 1)
        ((_, best),) = self._answers([Question(free)])
        if best.values is None:
            return
        self._steps = tuple(max(s, self._share * abs(v)) for s, v in zip(self._steps, best.values, strict=True))
        self._add(free, best)
        self.payoff = dict.fromkeys(range(len(self._steps)), Point(0, free, best.values, best.solution))
        yield
        ideal, seen, proven = list(best.values[1:]), [best.values], best.proven
        for (_, k), found in self._answers([Question(free, k) for k in range(len(free))]):
            assert k is not None
            seen += [found.values] if found.values else []
            ideal[k] = min(ideal[k], math.inf if found.proven else found.least)
            yield
        ends = {}
        for k, top in enumerate(best.values[1:], 1):  # where time ran out, another objective's plan may be the lowest
            lowest = min(values[k] for values in seen)
            ideal[k - 1] = min(ideal[k - 1], lowest)
            if lowest <= top - self._steps[k]:
                ends[k] = lowest + self._slack * (top - lowest)
        region = Region(tuple(ideal), self._steps[1:])
        region.settle(free, best.values[1:], is_new=True)
        between = self._solver(lambda busy: self._next(region, [levels for levels, _ in busy]))
        for question, found in chain(self._ends(region, ends), between):
            self._answered += 1
            self._learn(region, question.levels, found)
            proven &= found.proven
            yield
        self.is_complete = proven and not region.boxes and len(self.points) == len(self._points)

    def _ends(self, region: Region, ends: dict[int, float]) -> Iterator[tuple[Question, Found[Solution]]]:
        """The payoff table: the best point at each objective's lowest level."""
        asked = {self._alone(k, level): k for k, level in ends.items()}
        for question, found in self._answers(list(asked)):
            if found.values:
                self.payoff[asked[question]] = Point(0, question.levels, found.values, found.solution)
            yield question, found

    def _alone(self, objective: int, level: float) -> Question:
        return Question(tuple(level if k == objective else math.inf for k in range(1, len(self._steps))))

    def _answers(self, questions: list[Question]) -> Iterator[tuple[Question, Found[Solution]]]:
        return self._solver(lambda _: questions.pop() if questions else None)

    def _next(self, region: Region, busy: Sequence[Vector]) -> Question | None:
        if self._wanted is None:
            levels = region.corner(busy)
        elif max(self._counted(self._wanted) + len(busy), len(self.unanswered)) < self._wanted:
            levels = region.middle(busy, lambda levels: 0.01 + min(_news(p, levels, region) for p in self._points))
        else:
            return None
        return None if levels is None else Question(levels)

    def _counted(self, wanted: int) -> int:
        twins = sum(distance < _TWINS / wanted for distance in _spacing(self._points).values())
        return len(self._points) - min(twins, wanted // 2)

    def _learn(self, region: Region, levels: Vector, found: Found[Solution]) -> None:
        if found.values is None and not found.proven:
            self.unanswered.append(levels)
            region.give_up(levels)
        else:
            region.settle(levels, found.values and found.values[1:], is_new=self._add(levels, found))

    def _add(self, levels: Vector, found: Found[Solution]) -> bool:
        def covers(a: Vector, b: Vector) -> bool:
            return at_most(a, [value + step / 2 for value, step in zip(b, self._steps, strict=True)])

        if (values := found.values) is None or any(covers(point.values, values) for point in self._points):
            return False
        self._count += 1
        self._points = [point for point in self._points if not covers(values, point.values)]
        self._points.append(Point(self._count, levels, values, found.solution))
        return True


def farthest(points: Sequence[Point[Solution]], most: int) -> list[Point[Solution]]:
    """The best, and those farthest from it and from each other."""
    kept = list(_spacing(points))[:most] if len(points) > most else [point.number for point in points]
    return [point for point in points if point.number in kept]


def _spacing(points: Sequence[Point[Solution]]) -> dict[int, float]:
    """Each point's distance from those before it, in ranges, by number: the best first, then always the farthest."""
    spans = [max(column) - min(column) or 1 for column in zip(*(point.values for point in points), strict=True)]
    ordered = sorted(points, key=lambda point: point.values)
    spots = {p.number: [value / span for value, span in zip(p.values, spans, strict=True)] for p in ordered}
    spacing, left = {}, dict.fromkeys(spots, math.inf)
    while left:
        farthest = max(left, key=left.__getitem__)
        spacing[farthest] = left.pop(farthest)
        left = {n: min(distance, math.dist(spots[n], spots[farthest])) for n, distance in left.items()}
    return spacing


def _news(point: Point[Solution], levels: Vector, region: Region) -> float:
    """A guess at how far the answer will be from a point: loosening a level that did not bind seldom moves it."""
    moves = (
        (value - level if level < value or own - value > _BINDING * span else min(level - value, span)) / span
        for value, own, level, span in zip(point.values[1:], point.levels, levels, region.ranges, strict=True)
    )
    return max(0, *moves)
