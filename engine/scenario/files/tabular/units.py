"""The units and currencies that a heading, a title or a cell names, and whether they are the field's own."""

import re
import unicodedata
from functools import lru_cache

from engine.scenario.sheets import Flat

_SIGNS = {
    "$": "usd cad aud nzd clp mxn ars uyu brl sgd",
    "dollar dollars": "usd cad aud nzd sgd",
    "€ euro euros": "eur",
    "£": "gbp",
    "kr kronor kroner": "sek nok dkk isk",
    "zł": "pln",
    "kč": "czk",
    "¥ 円 元": "jpy cny",
    "₽ руб": "rub",
    "₴ грн": "uah",
    "₹": "inr",
    "₩": "krw",
    "₺": "try",
    "ریال rial": "irr",
}
_CODES = {sign: frozenset(codes.split()) for signs, codes in _SIGNS.items() for sign in signs.split()}
_CODES |= {
    code: frozenset({code})
    for code in " ".join((*_SIGNS.values(), "chf huf ron bgn rsd byn zar idr myr thb vnd")).split()
}
_PREFIXES = ("k", "t", "m", "mn")  # as in kSEK, TEUR and Mkr
_SCALES = {"thousand", "thousands", "million", "millions", "tsd", "tusen", "tusental", "mio", "mln", "tys", "тыс"}
_SHORT_SCALES = {"1000", "000", "1000s", "000s", "x1000", "k", "mn"}
_SYNONYMS = {
    "h": ("hour", "hours", "hr", "hrs"),
    "t": ("ton", "tons", "tonne", "tonnes"),
    "m3": ("cbm",),
    "money": ("currency", "us"),
    "share": ("0", "1", "fraction"),
}
_MEASURES = {
    *("%", "per", "in", "m", "m3", "ha", "kg", "g", "km", "gj", "mj", "mwh", "kwh", "co2", "period", "load", "loads"),
    *("mi", "miles", "ft3", "mbf", "ccf", "cords", "acre", "acres", "lb", "l", "min", "day", "week", "month", "year"),
    *("ac", "cuft", "cubic", "feet", "metres", "meters", "m2", "km2", "mile", "bf", "hectare", "hectares"),
    *("minutes", "seconds"),
    *("points", "deg", "degrees", "m3fub", "m3sk", "m3sub", "fm", "efm", *_SYNONYMS, *sum(_SYNONYMS.values(), ())),
}


def words_of(text: str) -> list[str]:
    """A percent or currency sign is a word."""
    return re.findall(r"[^\W_]+|[%$£¥\u20a0-\u20c0]", unicodedata.normalize("NFKC", text).casefold())


@lru_cache(maxsize=256)
def own_words(unit: str, currency: str) -> frozenset[str]:
    """The words that may stand for a field's unit."""
    words = {*words_of(unit), "per", "in", *(("deg", "degrees") if unit == "°" else ())}
    words |= {other for word in words for other in _SYNONYMS.get(word, ())}
    if "money" in words:
        codes = [_CODES[word] for word in words_of(currency) if word in _CODES]
        words |= {word for word, meant in _CODES.items() if codes and all(meant & own for own in codes)}
        words |= set(words_of(currency))
    return frozenset(words)


def is_currency(word: str) -> bool:
    return word in _CODES or unicodedata.category(word[0]) == "Sc"


def is_money_or_scale(word: str) -> bool:
    is_scaled = any(word.startswith(prefix) and word[len(prefix) :] in _CODES for prefix in _PREFIXES)
    return is_currency(word) or is_scaled or word in _SCALES or word in _SHORT_SCALES


def is_unit(text: str) -> bool:
    """Whether it is a unit and nothing else, such as `m³/ha` or `1,000 USD`."""
    words = words_of(text)
    is_number = all(word.isdigit() for word in words) and words != ["0", "1"]
    return not (words and is_number) and all(word in _MEASURES or is_money_or_scale(word) for word in words)


def other_currency(text: str, currency: str) -> str:
    """One that the text names, and that is not the scenario's."""
    own = own_words("money", currency)
    return next((word.upper() for word in words_of(text) if word not in own and is_currency(word)), "")


def is_other_unit(text: str, column: Flat, currency: str) -> bool:
    return not set(words_of(text)) <= {"%", *own_words(column.field.unit, currency)}


def title_changes_units(title: str, currency: str) -> bool:
    """As "All amounts in thousands" or "Prices, EUR" may."""
    words = set(words_of(title)) - {"try", "rub", "ron"}  # these are words too
    named = {word for word in words if is_money_or_scale(word)}
    has_unit = bool(named - _SHORT_SCALES or words & {"m3", "t"})
    return has_unit and bool(named - own_words("money", currency))
