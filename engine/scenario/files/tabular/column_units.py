"""Which unit each column of a table is in: as the user says, or else its heading, a corner cell or a title."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine.scenario.files.tabular.headers import Match
from engine.scenario.files.tabular.trade_units import (
    Measure,
    Unit,
    measure_of,
    split_words,
    unit_in,
    unit_in_title,
    unit_named,
)
from engine.scenario.files.tabular.units import is_unit, words_of


class ColumnUnit(NamedTuple):
    """`source` is where the unit was found. A blank one means that nothing names it."""

    measure: Measure
    unit: Unit
    source: str = ""


USER, HEADING = "your choice", "its heading"


def unit_key(field: str) -> str:
    """Under which a table's `Chosen` has the user's unit for a field. No heading's key has a space."""
    return f"unit {field}"


def factor_key(field: str) -> str:
    """Likewise for the m³ in a tonne, a cord or a board foot."""
    return f"factor {field}"


def headed(match: Match, heading: str) -> Unit | None:
    """A name across is no unit, be it Miles Mill."""
    measure = measure_of(match.column, is_across=bool(match.across))
    return measure and unit_in(match.unit if match.across else f"{heading} {match.unit}".strip(), measure)[0]


def effort(match: Match, heading: str) -> int:
    """0 for a column that needs no conversion, and more for each thing that it does need."""
    unit = headed(match, heading)
    return (unit.size != 1) + 2 * bool(unit.per) + 4 * (unit.size is None) if unit else 0


def column_unit(match: Match, heading: str, titles: Sequence[str], chosen: Mapping[str, str]) -> ColumnUnit | None:
    """A heading that is just the field's name, such as km, names no unit if a title names another."""
    if not (measure := measure_of(match.column, is_across=bool(match.across))):
        return None
    if unit := unit_named(chosen.get(unit_key(match.column.field.name), ""), measure):
        return ColumnUnit(measure, unit, USER)
    own = headed(match, heading)
    if measure.by_area and split_words(heading)[-1:] == ["per"]:  # a shapefile's headings have ten letters
        return ColumnUnit(measure, (own or measure.unit)._replace(per="ha"), "a heading that is cut short")
    if own and (words_of(match.unit) or heading.lower() != match.column.name):
        return ColumnUnit(measure, own, HEADING)
    for title in titles if not (words_of(match.unit) and is_unit(match.unit)) or measure.inverse else ():
        if (unit := unit_in_title(title, measure)) and unit != measure.unit:
            return ColumnUnit(measure, unit, f'"{title}"')
    return ColumnUnit(measure, measure.unit)


def without_unit(match: Match, found: ColumnUnit | None) -> Match:
    """With only those words of its unit that no conversion takes care of, such as a currency."""
    if not (found and found.source):
        return match
    return match._replace(unit=" ".join(word for word in unit_in(match.unit, found.measure)[1] if word != "per"))
