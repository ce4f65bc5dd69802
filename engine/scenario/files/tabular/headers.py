"""Telling which sheet or column a heading means, whatever its case, spacing or unit."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from difflib import SequenceMatcher
from functools import cache, lru_cache
from typing import NamedTuple

from engine.scenario.files.tabular.trade_units import measure_of, split_words, unit_in
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.files.tabular.units import is_money_or_scale, own_words, words_of
from engine.scenario.sheets import RECORDS, Flat, flat_columns

NAMES = "drop-downs"  # a hidden sheet, because a drop-down's choices must stand in one range
CARRIED = "plan-data"  # another, in a plan's workbook
DRAWN = "map-shapes"  # another, where the scenario has shapes
HIDDEN = (NAMES, CARRIED, DRAWN)

# Earlier versions did not read these, so a file may have sheets and columns of its own under their names.
NEWER_TABLES = ("quotas", "roads", "terminals")
NEWER_FIELDS = {
    "sites": ("cut_by", "group", "area", "road", "in_parts"),
    "machines": ("fixed_cost", "lat", "lon", "travel_cost", "max_km", "start_site"),
    "assortments": ("stock_value", "downgrade"),
    "plants": ("fixed_cost", "open"),
    "trucks": ("cost_per_load",),
    "lanes": ("payload", "max_loads"),
}

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_CORNER_WORDS = {
    "lowest": ("low", "lowest", "min"),
    "likely from": ("likely", "likelyfrom"),
    "likely to": ("likelyto",),
    "highest": ("high", "highest", "max"),
}
_OTHER_NAMES = {
    "period": ("periods",),
    "lat": ("latitude", "home lat"),
    "lon": ("longitude", "long", "lng", "home lon"),
    "area": ("hectares", "acres", "acreage", "gis acres", "ha", "gis ha"),
    "km": ("miles", "mileage", "metres", "meters"),
    "cut_by": ("deadline",),
    "max_km": ("max distance",),
    "max_loads": ("max departures",),
    "downgrade": ("downgrades to", "downgrade to"),
    "joins": ("leads to",),
    "first": ("first period", "from period"),
    "last": ("last period", "to period"),
    "least": ("min", "minimum", "lower limit"),
    "most": ("max", "maximum", "upper limit"),
    "alpha": ("α",),
    "lambda": ("λ",),
    "gamma": ("γ",),
    "delta": ("δ",),
}
_TOP_LEVEL = ("top", "toplevel", "general", "heading")

Chosen = Mapping[str, Mapping[str, str]]  # for a table and a heading's key, the column that the user said, or ""
# It has their units and factors too, under the keys of `column_units`.


class Match(NamedTuple):
    column: Flat
    unit: str = ""  # the words that follow its name
    across: str = ""  # the period or other name that heads it
    is_assumed: bool = False  # nothing but that name says which field it holds


def key_of(text: str) -> str:
    return "".join(words_of(text))


def sheet_named(title: str) -> tuple[str, int] | None:
    """The sheet that a title means, and how loosely: 0 is its own name."""
    for looseness, key in enumerate((key_of(title), key_of(_without_brackets(title)))):
        for sheet in RECORDS:
            if key.removesuffix("s") == key_of(sheet).removesuffix("s"):
                return sheet, 2 * looseness + (key != key_of(sheet))
    return ("scenario", 4) if key_of(title) in _TOP_LEVEL else None


@lru_cache(maxsize=8192)
def column_named(sheet: str, heading: str, currency: str) -> Match | None:
    """By its name or label, followed by nothing but its unit, a currency or a scale, or by anything in brackets."""
    heading = unicodedata.normalize("NFKC", heading[:200])
    bracketed = words_of(" ".join(_BRACKETS.findall(heading)))
    bare = _without_brackets(heading)
    for words, more in ((words_of(heading), []), (words_of(bare), bracketed), (split_words(bare), bracketed)):
        for length in range(len(words), 0, -1):
            column = _names(sheet).get("".join(words[:length]))
            if column and all(_may_follow(word, column, currency) for word in _beyond_unit(words[length:], column)):
                return Match(column, " ".join(words[length:] + more))
    return None


def near_miss(sheet: str, heading: str, has: Collection[str], texts: list[str], *, has_figures: bool) -> Flat | None:
    """A column that the heading nearly names, and that could hold its cells. `has` are those found already."""
    words = words_of(_without_brackets(heading[:200]))
    key, found = "".join(words), []
    for name, column in _names(sheet).items():
        likeness = SequenceMatcher(None, key, name).ratio() if abs(len(key) - len(name)) < 9 else 0
        is_part = len(name) > 3 and any(name in ("".join(words[:n]), "".join(words[n:])) for n in range(1, len(words)))
        is_near = likeness >= 0.85 or (
            column.name not in has and (likeness >= 0.75 or sorted(key) == sorted(name) or is_part)
        )
        if is_near and _could_hold(column, texts, has_figures=has_figures):
            found.append(((column.name not in NEWER_FIELDS.get(sheet, ()), likeness), column))
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _could_hold(column: Flat, texts: list[str], *, has_figures: bool) -> bool:
    if column.is_number:
        return has_figures or not read_value(texts[0], column, ".", "").fault
    if column.field.type is bool:
        return any(isinstance(read_value(text, column, "", "").value, bool) for text in texts[:20])
    return not column.field.choices or any(text.lower() in column.field.choices for text in texts[:20])


def _beyond_unit(words: list[str], column: Flat) -> list[str]:
    """Without a unit that can be converted."""
    return unit_in(" ".join(words), measure)[1] if words and (measure := measure_of(column)) else words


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
    if sheet in NEWER_TABLES:  # a list of roads may be headed Road
        names[sheet.removesuffix("s")] = flat_columns(sheet)["id"]
    return names | {key_of(name): column for name, column in flat_columns(sheet).items()}
