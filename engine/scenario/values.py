"""The kinds of value that a field can hold, and how each is read from what a user typed."""

import math
import re
from datetime import date
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer, PlainValidator

from engine.scenario import limits
from engine.scenario.cargoes import BUILT_IN

_FIRST_YEAR, _LAST_YEAR = 1900, 2999
NUMBER_ADVICE = "Enter a plain number such as 1250.5, with no unit or thousands separator."


class Trapezoid(NamedTuple):
    """A fuzzy number, by its four corners."""

    lowest: float
    likely_from: float
    likely_to: float
    highest: float


def _number(value: Any) -> float:
    try:
        number = float("" if isinstance(value, bool) else value)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"This is not a number. {NUMBER_ADVICE}") from None
    if not math.isfinite(number):
        raise ValueError(f"This is not a finite number. {NUMBER_ADVICE}")
    if abs(number) > limits.NUMBER:
        raise ValueError(f"This is past the limit of {limits.NUMBER:.0e}. Enter a smaller number.")
    return number + 0.0  # turns -0.0 into 0.0


def _trapezoid(value: Any) -> Trapezoid:
    if isinstance(value, list) and None in value:
        raise ValueError("A value of this range is missing. Enter the likely one, or clear the others.")
    corners = [_number(v) for v in value] if isinstance(value, list | tuple) else [_number(value)] * 4
    if len(corners) == 3:
        corners.insert(1, corners[1])
    if len(corners) != 4:
        raise ValueError(
            "Enter one number, three as [lowest, likely, highest], or four as "
            "[lowest, likely from, likely to, highest]."
        )
    if min(corners) < 0:
        raise ValueError("A value is negative. Enter numbers of 0 or more.")
    if corners != sorted(corners):
        raise ValueError("The values are out of order. List them from lowest to highest.")
    return Trapezoid(*corners)


def _divisor(number: float) -> float:
    if 0 < number < limits.SMALLEST_DIVISOR:
        raise ValueError(f"This is too close to 0 to divide by. Enter {limits.SMALLEST_DIVISOR:.0e} or more.")
    return number


def _one_line(text: str) -> str:
    if not text.isprintable() and any(c < " " or "\x7f" <= c <= "\x9f" for c in text):
        raise ValueError("A name cannot hold a line break, a tab or a control character. Remove it.")
    return text


def _day(value: Any) -> str:
    """In ISO form. A month means its first day, which is how a spreadsheet may show that."""
    found = re.fullmatch(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?(?:[ T]00:00(?::00)?)?", str(value).strip())
    if not found:
        raise ValueError("This is not a date. Enter year, month and day, such as 2027-05-01.")
    if not _FIRST_YEAR <= int(found[1]) <= _LAST_YEAR:
        raise ValueError(f"Enter a year from {_FIRST_YEAR} to {_LAST_YEAR}.")
    try:
        return date(int(found[1]), int(found[2]), int(found[3] or 1)).isoformat()
    except ValueError:
        raise ValueError("The calendar has no such day. Enter year, month and day, such as 2027-05-01.") from None


_any_case = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)

Name = Annotated[str, Field(min_length=1, max_length=limits.NAME_LENGTH), AfterValidator(_one_line)]
Number = Annotated[float, BeforeValidator(_number)]
Amount = Annotated[Number, Field(ge=0)]
Divisor = Annotated[Amount, AfterValidator(_divisor)]
Share = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[int, BeforeValidator(_number), Field(ge=0)]
Fuzzy = Annotated[Trapezoid, PlainValidator(_trapezoid), PlainSerializer(list)]

Cargo = Annotated[Name, AfterValidator(lambda name: name.lower() if name.lower() in BUILT_IN else name)]
MachineKind = Annotated[Literal["harvester", "chipper"], _any_case]
LeaseRule = Annotated[Literal["auto", "always", "never"], _any_case]
Measure = Annotated[Literal["cut", "delivered", "stock"], _any_case]
OpenRule = Annotated[Literal["always", "auto", "never"], _any_case]
Day = Annotated[str, BeforeValidator(_day)]
PeriodLength = Annotated[Literal["day", "week", "fortnight", "month", "quarter", "year"], _any_case]
