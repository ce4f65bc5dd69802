"""A front that stays within an allowance on its first objective, and has points along each of the others alone."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from engine.analysis.front import Found, Front, Point, Question, Solution, Solver, farthest
from engine.analysis.region import Region, Vector

_AIM, _ENOUGH = 0.97, 0.9  # of the allowance, for the end of an objective
_MOST_PROBES = 6
_NARROW = 0.02  # of an objective's gain: a bracket that is not worth another solve
_SLIGHT = 0.005  # of an objective's value: a step that nobody would notice
_ALONE = 0.75  # of the points, where there are several objectives to improve


@dataclass
class _Bracket:
    """Where one objective's level spends the whole allowance, by the Illinois method.

    `over` is what is overspent, in square roots: each gain tends to cost more than the last.
    """

    top: float
    inside: float
    outside: float
    over_inside: float = -math.sqrt(_AIM)
    over_outside: float = math.inf
    probes: int = 0
    was_inside: bool = False
    is_done: bool = False

    @property
    def level(self) -> float:
        """Halfway first: the far end is the slowest solve of all, and seldom within the allowance."""
        if self.probes == 1 and self.was_inside:
            return self.outside
        share = 0.5 if self.over_outside == math.inf else self.over_inside / (self.over_inside - self.over_outside)
        return self.inside + (self.outside - self.inside) * min(max(share, 0.05), 0.95)

    def learn(self, level: float, value: float, spent: float, step: float) -> None:
        over = math.sqrt(max(spent, 0)) - math.sqrt(_AIM)
        if spent <= 1:
            self.over_outside /= 1 + self.was_inside
            self.inside, self.over_inside = min(value, level), over
        else:
            self.over_inside /= 1 + (self.probes > 1 and not self.was_inside)
            self.outside, self.over_outside = level, over
        self.probes, self.was_inside = self.probes + 1, spent <= 1
        is_narrow = self.inside - self.outside <= max(_NARROW * (self.top - self.inside), step)
        self.is_done = _ENOUGH <= spent <= 1 or is_narrow or self.probes > _MOST_PROBES


class FrontWithin(Front[Solution]):
    """`spent` is the share of the allowance that a solution uses. One that uses more than all of it is no point."""

    def __init__(
        self,
        solver: Solver[Solution],
        steps: Vector,
        wanted: int,
        share: float,
        slack: float,
        spent: Callable[[Solution], float],
    ) -> None:
        super().__init__(solver, steps, wanted, share, slack)
        self._spent, self._most = spent, wanted
        self._spare: set[int] = set()  # points met on the way to an end, which show only if there are too few others

    @property
    def points(self) -> list[Point[Solution]]:
        within = [point for point in self._points if self._spent(point.solution) <= 1]
        kept = farthest([point for point in within if point.number not in self._spare], self._most)
        kept += [point for point in within if point.number in self._spare][: self._most - len(kept)]
        return sorted(kept, key=lambda point: point.values)

    def _counted(self, wanted: int) -> int:
        """After many solves in vain, the spare points count too."""
        is_patient = self._answered < 3 * wanted + _MOST_PROBES * len(self._steps)
        return sum(point.number not in self._spare or not is_patient for point in self.points)

    def _learn(self, region: Region, levels: Vector, found: Found[Solution]) -> None:
        is_over = found.values is not None and self._spent(found.solution) > 1
        super()._learn(region, levels, found._replace(values=None) if is_over else found)

    def _ends(self, region: Region, ends: dict[int, float]) -> Iterator[tuple[Question, Found[Solution]]]:
        top = self.payoff[0].values
        brackets = {k: _Bracket(top[k], top[k], level) for k, level in ends.items()}

        def probe(busy: list[Question]) -> Question | None:
            asked = {_axis(question.levels) for question in busy}
            open_ = (k for k, bracket in brackets.items() if not bracket.is_done and k not in asked)
            return next((self._alone(k, brackets[k].level) for k in open_), None)

        for question, found in self._solver(probe):
            k = _axis(question.levels)
            value, spent = (found.values[k], self._spent(found.solution)) if found.values else (math.inf, math.inf)
            brackets[k].learn(question.levels[k - 1], value, spent, self._steps[k])
            if found.values and spent <= 1:
                self._spare |= {point.number for point in self._points if _axis(point.levels) == k}
                self.payoff[k] = Point(0, question.levels, found.values, found.solution)
            yield question, found
        reached = {k: bracket.inside for k, bracket in brackets.items() if bracket.inside < bracket.top}
        region.floor = tuple(reached.get(k, low) - self._steps[k] for k, low in enumerate(region.floor, 1))
        yield from self._answers(list(self._between(top, reached)))

    def _between(self, top: Vector, reached: dict[int, float]) -> Iterator[Question]:
        """Even steps from the best point to each end. A spare point that lies near a step takes its place."""
        share = _ALONE / len(reached) if len(reached) > 1 else 1
        steps = max(round((self._most - 1) * share), 1)
        for k, end in reached.items():
            size = (top[k] - end) / steps
            for level in (end + size * step for step in range(1, steps)):
                near = (p for p in self._points if _axis(p.levels) == k and abs(p.values[k] - level) < size / 3)
                if point := next(near, None):
                    self._spare.discard(point.number)
                elif size >= max(self._steps[k], _SLIGHT * abs(top[k])):
                    yield self._alone(k, level)


def _axis(levels: Vector) -> int:
    """The one objective that has a level, or 0."""
    limited = [k for k, level in enumerate(levels, 1) if level < math.inf]
    return limited[0] if len(limited) == 1 else 0
