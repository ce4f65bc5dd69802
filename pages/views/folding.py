"""Advanced tables and columns stay folded away until they are used or asked for.

A table's further columns unfold together, because an error in one, such as a commitment, asks for another.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from engine.report.style import words
from engine.scenario.cargoes import BYPRODUCT
from engine.scenario.editing.ranges import has_range
from engine.scenario.sheets import RECORDS, Flat, flat_columns, names_in, sheet_of, sheet_title
from engine.workspace.content import Content

_FURTHER_COLUMNS = {
    "sites": ("stumpage", "roadside storage", "deadlines"),
    "machines": ("moves", "homes", "fixed costs"),
    "suppliers": ("each supplier's cargo, to buy wood",),
    "trucks": ("hauliers", "loading costs"),
    "plants": ("fixed costs",),
    "lanes": ("trains and ships",),
    "products": ("units",),
    "demand": ("products", "prices", "commitments in demand"),
    "availability": ("closed roads",),
    "settings": ("overhead", "one go", "frozen periods", "the cost of discarding wood", "dates"),
}
# What is required or weighs most in the profit comes first, so that it is on screen without scrolling.
_FIRST = {
    "sites": ("id", "volume", "lease_cost", "lat", "lon", "lease", "road"),
    "machines": ("id", "kind", "owned", "rate", "regular_hours", "regular_cost", "rentable", "rent"),
    "plants": ("id", "product", "recovery", "capacity", "unit_cost"),
    "lanes": ("origin", "destination", "km", "payload", "max_loads"),
    "quotas": ("id", "measure", "least", "most"),
    "suppliers": ("id", "capacity", "lat", "lon", "cost_per_km"),
    "trucks": ("cargo", "payload", "owned", "loads_per_truck", "cost_per_km"),
}
_NEEDED_BY = {"yields": "assortments", "sites": "roads", "availability": "roads", "lanes": "terminals"}


def is_used(content: Content, sheet: str) -> bool:
    """Whether what can be folded away of a sheet holds an entry or a problem."""
    sheets, further = content.sheets, _further(sheet)
    faulty = {problem.field for problem in (*content.errors, *content.warnings) if sheet_of(problem) == sheet}
    if sheet in _NEEDED_BY and sheets[_NEEDED_BY[sheet]]:
        return True
    if RECORDS[sheet].ADVANCED:
        return bool(sheets[sheet] or faulty)
    if sheet == "products" and BYPRODUCT in names_in(sheets, sheet):  # it is sold by the tonne
        return True
    typed = [name for name in further if name != "filled_km"]
    entered = (row.get(name, False) is not False for row in sheets[sheet].values() for name in typed)
    return any(entered) or not faulty.isdisjoint(further)


def columns(sheet: str, unfolded: Collection[str]) -> dict[str, Flat]:
    """In their order on screen. Until its ranges are unfolded, an uncertain value is one plain column."""
    folded, first = () if sheet in unfolded else _further(sheet), _FIRST.get(sheet, ())
    shown = [column for name, column in flat_columns(sheet).items() if name not in folded]
    if ranges(sheet) not in unfolded:
        shown = [replace(column, corner="") for column in shown if column.name == column.field.name]
    shown.sort(key=lambda column: first.index(column.field.name) if column.field.name in first else len(first))
    return {column.name: column for column in shown}


def ranges(sheet: str) -> str:
    """What stands for a sheet's ranges among all that is unfolded."""
    return f"{sheet} ranges"


def has_faulty_range(content: Content, sheet: str) -> bool:
    rows = list(content.sheets[sheet].values())
    faults = ((rows[e.row - 1], e.field) for e in content.errors if e.table == sheet and e.row and e.field)
    return any(has_range(row, field) and not isinstance(row.get(field), str) for row, field in faults)


def more(folded: Iterable[str]) -> str:
    """What unfolding these sheets would show. Blank if nothing."""
    parts: list[str] = []
    for sheet in folded:
        if RECORDS[sheet].ADVANCED:
            parts.append(sheet_title(sheet).lower())
        elif _further(sheet):
            parts += _FURTHER_COLUMNS[sheet]
    return words.listing(parts)


def _further(sheet: str) -> list[str]:
    return [name for name, column in flat_columns(sheet).items() if column.field.advanced]
