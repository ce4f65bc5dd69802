"""The trade's units of distance, volume and area: their sizes, and which one a heading or a title names."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from engine.scenario.files.tabular.units import is_currency, is_money_or_scale, words_of
from engine.scenario.sheets import Flat, flat_columns

_FOOT = 0.3048
_CUBIC, _SQUARE = "(?:cubic|cu) ?", "(?:square|sq) ?"
_METRES, _FEET = "(?:met(?:re|er)s?|m)", "(?:feet|foot|ft)"

# For each of the scenario's units, the others with their size in it and their spellings. The first that fits is taken.
_UNITS: dict[str, dict[str, tuple[float | None, str]]] = {
    "km": {
        "miles": (1.609344, "miles?|mi|mileage"),
        "metres": (0.001, f"{_METRES}|metri[aä]?"),
        "feet": (_FOOT / 1000, _FEET),
        "km": (1, "kms?|kilomet(?:re|er)s?"),
    },
    "m³": {
        "CCF": (100 * _FOOT**3, f"ccf|cunits?|(?:hundreds?(?: of)?|100) (?:{_CUBIC}{_FEET}|ft3)"),
        "MCF": (1000 * _FOOT**3, f"mcf|(?:thousands?(?: of)?|1 ?000) (?:{_CUBIC}{_FEET}|ft3)"),
        "cubic feet": (_FOOT**3, f"{_CUBIC}{_FEET}|ft ?3|cft?"),
        "MBF": (None, f"mbf|mfbm|(?:thousands?(?: of)?|1 ?000) (?:board|bd) ?{_FEET}"),
        "MMBF": (None, "mmbf|mmfbm"),
        "board feet": (None, f"(?:board|bd) ?{_FEET}|bf|fbm"),
        "cords": (None, "cords?|cds"),
        "tonnes": (None, "tonnes?|tonnage|metric tons?|t|odt|gmt"),
        "tons": (None, "(?:(?:short|green) )?tons?"),
        "m³": (1, f"m ?3(?:sk|fub|sub)?|{_CUBIC}{_METRES}|cbm|e?fm"),
    },
    "ha": {
        "acres": (4840 * (3 * _FOOT) ** 2 / 10_000, "acres?|acreage|acr?"),
        "km²": (100, f"km ?2|{_SQUARE}(?:km|kilomet(?:re|er)s?)"),
        "m²": (1e-4, f"m ?2|{_SQUARE}{_METRES}"),
        "square feet": (_FOOT**2 / 10_000, f"ft ?2|{_SQUARE}{_FEET}"),
        "ha": (1, "ha|hectares?|hektar|га"),
    },
}
_AREAS = {"ha": f"{_UNITS['ha']['ha'][1]}|(?<=per )h(?:ec?)?$", "acre": f"{_UNITS['ha']['acres'][1]}|(?<=per )a$"}
_GLUED = re.compile(
    r"(vol(?:ume|ym)?|v(?=p)|area|dist(?:ance)?)?(m3(?:sk|fub)?|mbf|ccf|bf|cuft|ft3|tons?|cords?|miles|mi)?"
    r"(per|p)?(ha|hectare|ac|acres?|(?<=^vp)[ha])?"
)
_SUBJECTS = {"km": "dist|haul|length", "m³": "vol|quantit|demand", "ha": "area|size"}
_PROPER_NAME = re.compile(r"\d Miles?\b|\b(?:Miles?|Acres?|Cords?) (?!From|To|Between|By|Per|Of|In)[A-Z][a-z]+")


class Unit(NamedTuple):
    """`size` is in the scenario's unit, or None where it depends on the wood. `per` is ha or acre, if it is by area."""

    base: str
    size: float | None
    per: str = ""

    @property
    def name(self) -> str:
        return f"{self.base}/{self.per}" if self.per else self.base

    @property
    def hectares(self) -> float:
        return 1 if self.per == "ha" else _UNITS["ha"]["acres"][0] or 1


class Measure(NamedTuple):
    """What a field counts in: km, m³ or ha. A price or a rate is `inverse`, as in money/m³."""

    own: str
    inverse: bool = False
    by_area: bool = False  # whether it may be given for each hectare

    @property
    def unit(self) -> Unit:
        return Unit(self.own, 1)

    @property
    def units(self) -> list[Unit]:
        """Its own comes first."""
        plain = dict.fromkeys([self.unit, *(Unit(name, size) for name, (size, _) in _UNITS[self.own].items())])
        return [unit._replace(per=per) for unit in plain for per in ("", *(_AREAS if self.by_area else ()))]


def measure_of(column: Flat, *, is_across: bool = False) -> Measure | None:
    """Assortments across may be volumes, though the field is a share."""
    unit = column.field.unit
    if column is flat_columns("sites")["volume"] or (is_across and column is flat_columns("yields")["share"]):
        return Measure("m³", by_area=True)
    if found := re.fullmatch(r"(km|m³|ha)(?: per period|/h| \(.*)?", unit):
        return Measure(found[1])
    found = re.search(r"(?:/|/h per )(km|m³)", unit)
    return Measure(found[1], inverse=True) if found else None


def split_words(text: str) -> list[str]:
    """As `words_of`, but VolPerHa and VOLHA are several."""
    words = words_of(re.sub(r"(?<=[a-z\d])(?=[A-Z])", " ", text[:300]))
    parts = (glued.groups() if (glued := _GLUED.fullmatch(word)) else (word,) for word in words)
    return ["per" if part == "p" else part for own in parts for part in own if part]


@lru_cache(maxsize=4096)
def unit_in(text: str, measure: Measure) -> tuple[Unit | None, list[str]]:
    """The unit that a heading names, and its other words. A scale, as in "1000 m³", is not understood."""
    words, unit = split_words(text), None
    rest = " ".join(words)
    for name, (size, spellings) in _UNITS[measure.own].items():
        if (left := _pattern(spellings).sub("", rest)) != rest and not (measure.inverse and name == "metres"):
            unit, rest = unit or Unit(name, size), left
    for per, spellings in _AREAS.items() if measure.own == "m³" else ():
        if _pattern(spellings).search(rest):
            if not measure.by_area:
                return None, words
            unit, rest = (unit or measure.unit)._replace(per=per), _pattern(spellings).sub("", rest)
    if any(is_money_or_scale(word) and not is_currency(word) for word in rest.split()):
        return None, words
    return unit, rest.split()


def unit_in_title(title: str, measure: Measure) -> Unit | None:
    """As in "Distances in miles" or "Prices per CCF", but not in "Hauls to 100 Mile House"."""
    title = _PROPER_NAME.sub(" ", unicodedata.normalize("NFKC", title[:300]))
    for clause in re.split(r"[;,.] | and ", title):
        unit, rest = unit_in(clause, measure)
        if not unit or re.search(r"\d ?(?:ha|acres|m3|miles|km|m|t|tonnes|tons)\b", clause):  # an amount, and no unit
            continue
        is_rate = any(map(is_currency, rest)) or bool(re.search("(?i)price|cost|stumpage", clause))
        is_long = any(len(word) > 2 for word in set(split_words(clause)) - set(rest))
        is_said = is_long or not rest or re.search(rf"(?i){_SUBJECTS[measure.own]}|\bin\b|\bunit|[(\[]", clause)
        is_of_another = (
            unit.per and not re.search(r"(?i)/|\bper\b", clause)
            if measure.own == "m³"
            else re.search(r"(?i)cubic|\bcu\b|board|square|\bsq\b|m ?3|ft ?3|/ ?(?:ha|ac)|per (?:h|ac)", clause)
            and not re.search(r"(?i)area", clause)
        )
        if is_said and not is_of_another and is_rate == measure.inverse:
            return unit
    return None


def unit_named(text: str, measure: Measure) -> Unit | None:
    """Where the text is a unit and nothing else."""
    unit, rest = unit_in(text, measure)
    return None if set(rest) - {"per"} else unit


@cache
def _pattern(spellings: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{spellings})\b")
