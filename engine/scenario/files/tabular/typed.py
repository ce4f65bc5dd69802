"""What typed text means in a column, whether it comes from a file or from an editor."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from engine.scenario.files.tabular import units
from engine.scenario.files.tabular.coordinates import read_angle
from engine.scenario.files.tabular.numbers import is_doubtful, read_number
from engine.scenario.lookalikes import folded
from engine.scenario.sheets import Flat, Value, tidy

# With each language's TRUE and FALSE in Excel.
_YES = (
    "true yes y x ✓ ✔ ja j wahr oui vrai sí si verdadero sì vero sim verdadeiro waar sant sand sann kyllä tosi jah "
    "tak prawda ano áno pravda igen igaz da jā taip evet doğru ναι да истина так نعم بله はい 是 예 네"
)
_NO = (
    "false no n nein falsch non faux falso não nao nee onwaar nej nei falskt falsk usann ei epätosi nie fałsz ne "
    "nepravda nem hamis nu nē hayır yanlış όχι нет ложь ні لا خیر نه いいえ 否 아니요 아니오"
)
_TRUTH = {folded(word): truth for words, truth in ((_YES, True), (_NO, False)) for word in words.split()}
_DASHES = "-‐‑‒–—―−"
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?")


class Typed(NamedTuple):
    """None is a blank. With a `fault`, the value is text that no check will pass."""

    value: Value | None
    fault: str = ""
    doubt: str = ""


def read_value(text: str, column: Flat, marks: Iterable[str], currency: str) -> Typed:
    """`marks` are the decimal marks in use nearby."""
    if is_dash(text) and (column.is_number or column.field.type is bool):
        return _dash(column)
    if not column.is_number:
        if column.field.type is bool and folded(text) in _TRUTH:
            return Typed(_TRUTH[folded(text)])
        with suppress(ValueError):
            return Typed(column.field.adapter.validate_python(text))
        return Typed(text)
    try:
        return Typed(_number(text, column, marks, currency), doubt=currency_doubt(text, column, currency))
    except ValueError as error:
        with suppress(ValueError):
            float(text)
            text += " ?"
        return Typed(text, str(error))


def is_dash(text: str) -> bool:
    """Excel's accounting format shows a zero so, beside its currency."""
    rest = text.translate(dict.fromkeys(map(ord, _DASHES))) if len(text) < 12 else text
    return rest != text and "%" not in rest and all(map(units.is_currency, units.words_of(rest)))


def currency_doubt(text: str, column: Flat, currency: str) -> str:
    other = "" if text.isdigit() else units.other_currency(text, currency)
    own = column.unit(currency) or "plain numbers"
    return other and f"The unit here is {other}, but {column.field.name} is read in {own}, unconverted."


def _number(text: str, column: Flat, marks: Iterable[str], currency: str) -> float:
    unit = column.field.unit
    if unit == "°" and (angle := read_angle(text, column.name)) is not None:
        return tidy(angle)
    if unit.split()[:1] == ["h"] and (clock := _CLOCK.fullmatch(text)):
        return tidy(sum(int(part or 0) * 60 ** (2 - at) for at, part in enumerate(clock.groups())) / 3600)
    if column.field.high is not None and column.field.high < 1000 and is_doubtful(text):
        marks = {".", ","} & set(text)  # no thousands fit this field
    return read_number(text, set(marks), units.own_words(unit, currency))


def _dash(column: Flat) -> Typed:
    """Zero, unless a blank means something else there. Then the dash may mean either."""
    field = column.field
    if field.type is bool or field.unit == "°" or column.name != field.name:
        return Typed(None)
    if field.required or field.default == 0:
        return Typed(0)
    if field.unit == "share":
        return Typed(0, doubt="A dash is read as 0. Enter 100% where there is no limit.")
    meaning = field.blank or f"{field.default:g}"
    return Typed(None, doubt=f'A dash is read as a blank, which here means "{meaning}". Enter 0 for zero.')
