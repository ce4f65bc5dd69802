"""How a check reports a broken rule."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.plan.books import TOLERANCE, exceeds


class Violation(NamedTuple):
    rule: str
    where: str


Found = Iterator[Violation]


def unless(holds: bool, rule: str, *where: object) -> tuple[Violation, ...]:
    return () if holds else (Violation(rule, ", ".join(map(str, where))),)


def at_most(value: float, limit: float, rule: str, *where: object, size: float = 0.0) -> tuple[Violation, ...]:
    return unless(False, rule, *where, f"{value:.9g} against {limit:.9g}") if exceeds(value, limit, size) else ()


def equal(a: float, b: float, rule: str, *where: object) -> tuple[Violation, ...]:
    return at_most(max(a, b), min(a, b), rule, *where)


def is_whole(number: float) -> bool:
    return abs(number - round(number)) <= TOLERANCE
