"""Numbers that were typed or saved as text: separators, currency signs, percents and units."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import NamedTuple

from engine.scenario.files.tabular.units import is_currency, words_of
from engine.scenario.sheets import tidy

_SAME = str.maketrans("−–’٬٫٪", "--''.%")
_FIGURE = re.compile(r"((?:(?<![^\W\d])[.,])?\d(?:[\d.,' ]*\d)?)([eE][+-]?\d{1,3})?")
_THREE_AFTER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"\d*|[1-9]\d{0,2}([.,' ])(?:(?:\d{3}\1)*|(?:\d{2}\1)*)\d{3}")  # by threes, or by lakhs
_NOT_A_NUMBER = "This is not a number. Enter a plain one, such as 1250.5."
_LONGEST = 80


class _Parts(NamedTuple):
    before: str
    digits: str
    exponent: str
    after: str


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these numbers prove to be in use."""
    return {mark for text in texts if (parts := _split(text)) and (mark := _proven_mark(parts))}


def read_number(text: str, marks: Collection[str], unit_words: Collection[str]) -> float:
    """`marks` are the decimal marks in use nearby, which settle what `1,234` is. Raises ValueError with advice."""
    parts = _split(text)
    if parts is None:
        raise ValueError(_NOT_A_NUMBER)
    before, digits, exponent, after = parts
    signs = "".join(c for c in before + after if not c.isalnum() and unicodedata.category(c) != "Sc")
    words = set(words_of(f"{before} {after}")) - {"%", *unit_words}
    if not all(map(is_currency, words)) or signs.strip(" %/°()+-") or "-" in after:
        raise ValueError(_NOT_A_NUMBER)
    mark = _proven_mark(parts) or _likely_mark(digits, marks)
    whole, _, fraction = digits.partition(mark)
    if not _GROUPED.fullmatch(whole) or (fraction and not fraction.isdigit()):
        raise ValueError(_NOT_A_NUMBER)
    number = Decimal(f"0{re.sub(r'[^0-9]', '', whole)}.{fraction}0{exponent}").scaleb(-2 * ("%" in signs))
    if not math.isfinite(number):
        raise ValueError(_NOT_A_NUMBER)
    return tidy(float(-number if "-" in before or "(" in before else number))


def is_doubtful(text: str) -> bool:
    """Whether it is one number with a decimal comma, and another with a decimal point."""
    parts = _split(text)
    return bool(parts and not _proven_mark(parts) and _THREE_AFTER.fullmatch(parts.digits))


def _split(text: str) -> _Parts | None:
    if len(text) > _LONGEST or re.search(r"\d[¹²³⁰-⁹]", text):
        return None
    if not text.isascii():
        seen = (c for c in unicodedata.normalize("NFKC", text).translate(_SAME) if unicodedata.category(c) != "Cf")
        text = "".join(str(unicodedata.decimal(c, c)) for c in seen)
    found = _FIGURE.search(text)
    return _Parts(text[: found.start()], found[1], found[2] or "", text[found.end() :]) if found else None


def _proven_mark(parts: _Parts) -> str:
    marks = re.sub(r"[^.,]", "", parts.digits)
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    if _THREE_AFTER.fullmatch(parts.digits) and not parts.exponent:
        return "." if parts.before.strip() in ("$", "£") else ""
    return marks[-1:]


def _likely_mark(digits: str, marks: Collection[str]) -> str:
    if not _THREE_AFTER.fullmatch(digits) or (not marks and "." in digits):
        return "."
    if len(marks) == 1:
        return next(iter(marks))
    thousands, fraction = re.sub("[.,]", "", digits), digits.replace(",", ".")
    raise ValueError(
        f"This is ambiguous: the {'comma' if ',' in digits else 'point'} may separate thousands or decimals. "
        f"Enter {thousands} or {fraction}0."
    )
