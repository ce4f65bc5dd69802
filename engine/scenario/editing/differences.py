"""How the inputs of two scenarios differ. Names, descriptions and the order of rows do not count."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from engine.scenario.columns import Column, columns
from engine.scenario.schema import GROUPS, TABLES, Heading, Record, Scenario
from engine.scenario.sheets import cell_text, sheet_title

_MOST_ALIKE = 3  # more rows than this that changed by one share are one difference


class Difference(NamedTuple):
    """`field` is blank where a whole row is in only one of the two."""

    table: str
    row: str
    field: str
    before: str
    after: str

    @property
    def subject(self) -> str:
        return self.table if self.row else self.field


def differences(before: Scenario, after: Scenario) -> list[Difference]:
    found = []
    for name in ("currency", "periods"):
        if (old := getattr(before, name)) != (new := getattr(after, name)):
            column = columns(Heading)[name]
            found.append(Difference("Scenario", "", column.label, _text(old, column), _text(new, column)))
    for name, record in (GROUPS | TABLES).items():
        if getattr(before, name) != getattr(after, name):
            found += _in_table(sheet_title(name), record, _rows(before, name), _rows(after, name))
    return found


def _rows(scenario: Scenario, table: str) -> dict[tuple[Any, ...], dict[str, Any]]:
    rows = [getattr(scenario, table)] if table in GROUPS else getattr(scenario, table)
    return {tuple(getattr(row, name) for name in row.KEY): row.model_dump(by_alias=True) for row in rows}


def _in_table(table: str, record: type[Record], old: dict[Any, Any], new: dict[Any, Any]) -> Iterator[Difference]:
    alike: dict[tuple[str, float | None], list[Difference]] = defaultdict(list)
    for key in old | new:
        row = ", ".join(cell_text(part) for part in key if part is not None)
        if key not in old or key not in new:
            cells = _entered(record, new[key] if key in new else old[key])
            texts = ("not there", cells or "added") if key in new else (cells or "there", "removed")
            yield Difference(table, row, "", *texts)
            continue
        for name, column in columns(record).items():
            if (a := old[key][name]) != (b := new[key][name]):
                change = Difference(table, row, column.label, _text(a, column), _text(b, column))
                alike[column.label, _ratio(a, b)].append(change)
    for (label, ratio), changes in alike.items():
        if ratio is None or len(changes) <= _MOST_ALIKE:
            yield from changes
        else:
            share = f"{abs(ratio - 1) * 100:.6g}% {'more' if ratio > 1 else 'less'}"
            yield Difference(table, f"{len(changes):,} rows", label, "as entered", share)


def _entered(record: type[Record], row: dict[str, Any]) -> str:
    """What a row says beyond its key and the defaults."""
    cells = ((column, row[name]) for name, column in columns(record).items() if name not in record.KEY)
    return "; ".join(f"{column.label}: {_text(value, column)}" for column, value in cells if value != column.default)


def _ratio(before: Any, after: Any) -> float | None:
    """The one factor that leads from a number, or from each corner of a fuzzy one, to the other."""
    pairs = list(zip(before, after, strict=True)) if isinstance(before, list) else [(before, after)]
    if not all(type(value) in (int, float) for pair in pairs for value in pair) or not pairs[-1][0]:
        return None
    ratio: float = pairs[-1][1] / pairs[-1][0]
    return round(ratio, 8) if all(math.isclose(a * ratio, b) for a, b in pairs) else None


def _text(value: Any, column: Column) -> str:
    if isinstance(value, list | tuple):
        return _text(value[0], column) if len(set(value)) == 1 else ", ".join(_text(part, column) for part in value)
    return column.blank if value is None else f"{value:.12g}" if isinstance(value, float) else cell_text(value)
