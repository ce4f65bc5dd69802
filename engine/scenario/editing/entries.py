"""Numbers that are typed into the dashboard. They are read as those of a file are, but a doubt is never guessed at."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from engine.scenario import limits
from engine.scenario.files.tabular.numbers import is_doubtful, read_number
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.files.tabular.units import own_words
from engine.scenario.sheets import Flat, Value, cell_text, tidy

_THIN_SPACE = "\u202f"


class Entry(NamedTuple):
    """What a typed text means. A blank has neither a value nor a fault.

    `readings` are the two numbers that a text such as 4.200 may be, the larger first.
    """

    value: float | None = None
    fault: str = ""
    readings: tuple[float, ...] = ()


class NumberRule(NamedTuple):
    """The numbers that an input takes. Its `unit` may be typed after them, so under "%" both 5 and 5% are 5."""

    low: float = 0
    high: float = limits.NUMBER
    whole: bool = False
    unit: str = ""

    def read(self, text: str, marks: Collection[str] = ()) -> Entry:
        """`marks` are the decimal marks that the numbers entered with this one prove to be in use."""
        if not (text := text.strip()):
            return Entry()
        figure = text.replace("%", "") if self.unit == "%" else text
        try:
            found = {read_number(figure, mark, own_words(self.unit, "")) for mark in possible_marks(figure, marks)}
        except ValueError as error:
            return Entry(fault=f"“{text}”: {error}")
        fitting = self.fitting(found)
        if len(fitting) > 1:
            larger, smaller = map(as_text, fitting)
            return Entry(fault=f"Is “{text}” {larger} or {smaller}? Enter one of the two.", readings=tuple(fitting))
        return Entry(fitting[0]) if fitting else Entry(fault=f"“{text}”: Enter {self._wanted(max(found))}.")

    def fitting(self, numbers: Iterable[float]) -> list[float]:
        """Those that it takes, the largest first."""
        taken = (n for n in numbers if self.low <= n <= self.high and (n == int(n) or not self.whole))
        return sorted(taken, key=abs, reverse=True)

    def _wanted(self, number: float) -> str:
        kind = "a whole number" if self.whole else "a number"
        if self.high >= limits.NUMBER and number <= self.high:
            return f"{kind} of {as_text(self.low)} or more"
        return f"{kind} from {as_text(self.low)} to {as_text(self.high)}"


FACTOR = NumberRule(low=0.000001, high=1_000_000)  # the m³ in one of another unit


def rule_of(column: Flat) -> NumberRule:
    field = column.field
    low, high = field.low or 0, limits.NUMBER if field.high is None else field.high
    return NumberRule(low, high, field.type is int, field.unit)


def read_cell(text: str, column: Flat, marks: Collection[str], currency: str) -> list[Value | None]:
    """What a table's cell may mean: one value, or the two numbers of a doubt. A slip stays as text, to be named."""
    if not (text := text.strip()):
        return [None]
    values = [read_value(text, column, mark, currency).value for mark in possible_marks(text, marks)]
    numbers = [value for value in values if isinstance(value, int | float)]
    if len(set(numbers)) < 2:
        return values[:1]
    return [*(rule_of(column).fitting(numbers) or [min(numbers, key=abs)])]


def possible_marks(text: str, marks: Collection[str]) -> Collection[str]:
    """The decimal marks that a text may have been written with: both, where nothing settles it."""
    if not is_doubtful(text):
        return (".",)
    return marks if len(marks) == 1 else (",", ".")


def as_text(value: Value | None) -> str:
    """A value as an input shows it. Readers in every country take it for the same number, and so does `NumberRule`.

    Thin spaces part the thousands, and 4.205 is written 4.2050.
    """
    if isinstance(value, str | bool | None):
        return cell_text(value)
    text = f"{tidy(value):,}".replace(",", _THIN_SPACE)
    return f"{text}0" if is_doubtful(text) else text


def shortened(value: Value | None) -> Value | None:
    """A computed figure, such as 228418.4656, to six digits. One with up to two decimals stays as it is."""
    if not isinstance(value, float) or value == round(value, 2):
        return value
    return round(value) if abs(value) >= 1e5 else float(f"{value:.6g}")
