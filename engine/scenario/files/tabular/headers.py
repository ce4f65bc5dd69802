"""Telling which sheet or column a heading means, whatever its case, spacing or unit."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from engine.scenario.files.tabular.numbers import words_of
from engine.scenario.sheets import RECORDS, Flat, flat_columns

NAMES = "drop-downs"  # a hidden sheet, because a drop-down's choices must stand in one range
CARRIED = "plan-data"  # another, in a plan's workbook

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_CURRENCIES = ("usd", "eur", "gbp", "sek", "nok", "dkk", "chf", "cad", "aud", "nzd", "pln", "irr", "us", "kr", "zł")
_UNIT_WORDS = {
    "h": ("hour", "hours", "hr", "hrs"),
    "t": ("ton", "tons", "tonne", "tonnes"),
    "money": (*_CURRENCIES, "currency"),
    "share": ("0", "1", "fraction"),
}
_CORNER_WORDS = {
    "lowest": ("low", "lowest", "min"),
    "likely from": ("likely", "likelyfrom"),
    "likely to": ("likelyto",),
    "highest": ("high", "highest", "max"),
}
_OTHER_NAMES = {"period": ("periods",), "alpha": ("α",), "lambda": ("λ",), "gamma": ("γ",), "delta": ("δ",)}
_TOP_LEVEL = ("top", "toplevel", "general", "heading")


class Match(NamedTuple):
    column: Flat
    unit: list[str]  # the words that follow its name


def key_of(text: str) -> str:
    return "".join(words_of(text))


def sheet_named(title: str) -> tuple[str, int] | None:
    """The sheet that a title means, and how loosely: 0 is its own name."""
    for looseness, key in enumerate((key_of(title), key_of(_without_brackets(title)))):
        for sheet in RECORDS:
            if key.removesuffix("s") == key_of(sheet).removesuffix("s"):
                return sheet, 2 * looseness + (key != key_of(sheet))
    return ("scenario", 4) if key_of(title) in _TOP_LEVEL else None


def unit_words(column: Flat, currency: str) -> set[str]:
    words = {*words_of(column.field.unit), "per", "in", *(("deg", "degrees") if column.field.unit == "°" else ())}
    words |= {other for word in words for other in _UNIT_WORDS.get(word, ())}
    return words | set(words_of(currency) if "money" in words else ())


def column_named(sheet: str, heading: str, currency: str) -> Match | None:
    """By its name or label, followed by nothing but its unit, or by anything in brackets."""
    heading = unicodedata.normalize("NFKC", heading[:200])
    bracketed = words_of(" ".join(_BRACKETS.findall(heading)))
    for words, more in ((words_of(heading), []), (words_of(_without_brackets(heading)), bracketed)):
        for length in range(len(words), 0, -1):
            column = _names(sheet).get("".join(words[:length]))
            if column and set(words[length:]) <= {"%", *unit_words(column, currency)}:
                return Match(column, words[length:] + more)
    return None


def _without_brackets(text: str) -> str:
    return _BRACKETS.sub(" ", unicodedata.normalize("NFKC", text))


@cache
def _names(sheet: str) -> dict[str, Flat]:
    names: dict[str, Flat] = {}
    for column in flat_columns(sheet).values():
        field = column.field
        endings = (*_CORNER_WORDS.get(column.corner, ()), *([""] if column.name == field.name else []))
        for start in (field.name, field.label, _without_brackets(field.label), *_OTHER_NAMES.get(field.name, ())):
            names |= {key_of(start) + ending: column for ending in endings}
    return names | {key_of(name): column for name, column in flat_columns(sheet).items()}
