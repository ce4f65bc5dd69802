"""Telling which sheet or column a heading means, whatever its case, spacing or unit."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from engine.scenario.files.tabular.units import is_money_or_scale, own_words, words_of
from engine.scenario.sheets import RECORDS, Flat, flat_columns

NAMES = "drop-downs"  # a hidden sheet, because a drop-down's choices must stand in one range
CARRIED = "plan-data"  # another, in a plan's workbook

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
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
    unit: str = ""  # the words that follow its name


def key_of(text: str) -> str:
    return "".join(words_of(text))


def sheet_named(title: str) -> tuple[str, int] | None:
    """The sheet that a title means, and how loosely: 0 is its own name."""
    for looseness, key in enumerate((key_of(title), key_of(_without_brackets(title)))):
        for sheet in RECORDS:
            if key.removesuffix("s") == key_of(sheet).removesuffix("s"):
                return sheet, 2 * looseness + (key != key_of(sheet))
    return ("scenario", 4) if key_of(title) in _TOP_LEVEL else None


def column_named(sheet: str, heading: str, currency: str) -> Match | None:
    """By its name or label, followed by nothing but its unit, a currency or a scale, or by anything in brackets."""
    heading = unicodedata.normalize("NFKC", heading[:200])
    bracketed = words_of(" ".join(_BRACKETS.findall(heading)))
    for words, more in ((words_of(heading), []), (words_of(_without_brackets(heading)), bracketed)):
        for length in range(len(words), 0, -1):
            column = _names(sheet).get("".join(words[:length]))
            if column and all(_may_follow(word, column, currency) for word in words[length:]):
                return Match(column, " ".join(words[length:] + more))
    return None


def _may_follow(word: str, column: Flat, currency: str) -> bool:
    return (
        word == "%" or word in own_words(column.field.unit, currency) or (column.is_number and is_money_or_scale(word))
    )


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
