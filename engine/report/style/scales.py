"""An objective in the unit that suits its size."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.plan.tables import Objectives
from engine.report.style import words

_TONNES_FROM = 10_000  # kg


class Scale(NamedTuple):
    name: str
    unit: str
    size: float
    digits: int

    @property
    def heading(self) -> str:
        return f"{words.title(self.name)} ({self.unit})"

    def of(self, objectives: Objectives) -> float:
        return float(getattr(objectives, self.name)) / self.size

    def number(self, value: float) -> str:
        """`value` is in the model's own unit, here and below."""
        return words.number(value / self.size, self.digits)

    def amount(self, value: float) -> str:
        return f"{self.number(value)} {self.unit}"


def scale(name: str, currency: str, among: Iterable[Objectives]) -> Scale:
    """CO₂ is in tonnes where any of the plans emits much."""
    if name == "co2" and (most := max((each.co2 for each in among), default=0)) >= _TONNES_FROM:
        return Scale(name, "t", 1000, int(most < 100 * _TONNES_FROM))
    return Scale(name, words.unit(name, currency), 1, 3 * (name == "social"))
