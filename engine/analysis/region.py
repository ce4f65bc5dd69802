"""The ε levels whose best point is not known yet, as boxes that do not overlap.

A point found at some levels is the best at all levels between its own values and those, and levels that nothing meets
rule out all tighter ones (Kirlik and Sayın, 2014). The boxes are open to infinity, so no nadir is needed.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

Vector = tuple[float, ...]

_BEYOND = 0.1  # of an objective's range: what all levels past its worst value so far count for
_PATIENCE = 2  # solves in a box that find nothing new, before its loosest corner is tried
_CANDIDATES = 40
_SLIVER = 0.1


def at_most(a: Sequence[float], b: Sequence[float]) -> bool:
    return all(x <= y for x, y in zip(a, b, strict=True))


class Box(NamedTuple):
    """Above `low`, and up to `high`."""

    low: Vector
    high: Vector
    misses: int = 0

    def holds(self, levels: Vector) -> bool:
        return all(low < level <= high for low, level, high in zip(self.low, levels, self.high, strict=True))

    def without(self, other: "Box") -> Iterator["Box"]:
        low, high = list(self.low), list(self.high)
        if any(max(a, c) >= min(b, d) for a, b, c, d in zip(low, high, other.low, other.high, strict=True)):
            yield self
            return
        for k in range(len(low)):
            if low[k] < other.low[k]:
                yield Box(tuple(low), (*high[:k], other.low[k], *high[k + 1 :]), self.misses)
            if other.high[k] < high[k]:
                yield Box((*low[:k], other.high[k], *low[k + 1 :]), tuple(high), self.misses)
            low[k], high[k] = max(low[k], other.low[k]), min(high[k], other.high[k])


class Region:
    """Values closer than `steps` count as one."""

    def __init__(self, ideal: Vector, steps: Vector) -> None:
        self.steps, self.worst = steps, ideal
        self.floor = tuple(value - step for value, step in zip(ideal, steps, strict=True))
        self.boxes = [Box(self.floor, (math.inf,) * len(ideal))]

    @property
    def ranges(self) -> Vector:
        """Never 0."""
        return tuple(worst - floor for worst, floor in zip(self.worst, self.floor, strict=True))

    def settle(self, levels: Vector, values: Vector | None, *, is_new: bool) -> None:
        """`values` are those of the best point at these levels, or None where there is proven to be none."""
        low = (-math.inf,) * len(levels)
        if values is not None:
            low = tuple(min(value, level) - step for value, level, step in zip(values, levels, self.steps, strict=True))
            self.worst = tuple(map(max, self.worst, values))
        boxes = (b._replace(misses=0 if is_new else b.misses + 1) if b.holds(levels) else b for b in self.boxes)
        self.boxes = [piece for box in boxes for piece in box.without(Box(low, levels))]

    def give_up(self, levels: Vector) -> None:
        """Leave the part of their box below these levels. Nothing is concluded for any other."""
        self.boxes = [p for b in self.boxes for p in (b.without(Box(b.low, levels)) if b.holds(levels) else (b,))]

    def middle(self, busy: Sequence[Vector], promise: Callable[[Vector], float]) -> Vector | None:
        """Levels that split a large box, for a spread of points. Rather than take a sliver, it waits for a busy box."""

        def worth(box: Box) -> float:
            return self._size(box) * promise(self._inside(box))

        free = heapq.nlargest(_CANDIDATES, self._free(busy), self._size)
        best = max(free, key=worth, default=None)
        ahead = max((worth(box) for box in self.boxes if any(map(box.holds, busy))), default=0)
        return self._inside(best) if best and worth(best) >= _SLIVER * ahead else None

    def corner(self, busy: Sequence[Vector]) -> Vector | None:
        """The loosest levels around the largest box, which is the quickest way to all points."""
        if not (free := self._free(busy)):
            return None
        largest = max(free, key=self._size)
        return max(box.high for box in free if at_most(largest.high, box.high))

    def _free(self, busy: Sequence[Vector]) -> list[Box]:
        return [box for box in self.boxes if not any(map(box.holds, busy))]

    def _size(self, box: Box) -> float:
        return math.prod(
            max(min(high, worst) - low, 0) / span + _BEYOND * (high > worst)
            for low, high, worst, span in zip(box.low, box.high, self.worst, self.ranges, strict=True)
        )

    def _inside(self, box: Box) -> Vector:
        def half(low: float, high: float, worst: float, step: float) -> float:
            top = worst if high == math.inf else high
            return high if top - low < 2 * step else top - (top - low) / 2 // step * step

        return box.high if box.misses >= _PATIENCE else tuple(map(half, box.low, box.high, self.worst, self.steps))
