"""Figures that are known only within a proven range."""

import math

from engine.report.style import words


def step_of(low: float, high: float) -> int:
    """The power of ten to which a figure in this range is known."""
    return int(10 ** max(math.ceil(math.log10(max(high - low, 1) / 2)), 0))


def is_exact(low: float, high: float) -> bool:
    return high - low < 0.5


def about(low: float, high: float, currency: str, found: float | None = None) -> str:
    """Rounded to what is known, and never to a figure outside the range. By default it is the range's middle."""
    value, step = (low + high) / 2 if found is None else found, step_of(low, high)
    if is_exact(low, high):
        return words.money(value, currency)
    while step > 1 and not (low <= round(value / step) * step <= high and round(value / step)):
        step //= 10
    return f"about {words.money(round(value / step) * step, currency)}"


def between(low: float, high: float, word: str = "to") -> str:
    """Rounded outwards, so that it claims no more than was proven."""
    if is_exact(low, high):
        return words.number((low + high) / 2)
    step = max(step_of(low, high) // 10, 1)
    return f"{words.number(math.floor(low / step) * step)} {word} {words.number(math.ceil(high / step) * step)}"
