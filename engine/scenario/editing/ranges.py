"""An uncertain value as one figure, with a range that follows it."""

import math

from engine.scenario.sheets import CORNERS, Row, Value, likely, tidy


def has_range(row: Row, field: str) -> bool:
    return len({row[field + suffix] for suffix in CORNERS if field + suffix in row}) > 1


def with_figure(row: Row, field: str, figure: Value | None) -> Row:
    """The range keeps its proportions. A slip in typing leaves it as it is, and a blank clears it."""
    old, rest = likely(row, field), {name: value for name, value in row.items() if name not in _names(field)}
    if figure is None:
        return rest
    if old is None or isinstance(figure, str) or isinstance(old, str):
        return row | {field: figure}
    corners = ((name, row[name]) for name in _names(field) if name in row and old and has_range(row, field))
    scaled = {name: v if isinstance(v, str) else _rounded(v * figure / (old or 1)) for name, v in corners}
    return rest | scaled | {field: figure}


def with_spread(row: Row, field: str, spread: float) -> Row:
    """From the figure less this share of it, to the figure plus that."""
    figure = likely(row, field)
    if figure is None or isinstance(figure, str):
        return row
    ends = {f"{field}_low": _rounded(figure * (1 - spread)), f"{field}_high": _rounded(figure * (1 + spread))}
    return with_figure(row, field, None) | {field: figure} | (ends if spread and figure else {})


def spread_of(row: Row, field: str) -> float | None:
    """None for a range that is not the same share either way."""
    if not has_range(row, field):
        return 0
    low, figure, end, high = (row.get(name, row.get(field, "")) for name in _names(field))
    if isinstance(low, str) or isinstance(figure, str) or isinstance(high, str) or end != figure or not figure:
        return None
    return round(high / figure - 1, 6) if math.isclose(figure - low, high - figure, rel_tol=1e-6) else None


def _names(field: str) -> list[str]:
    return [field + suffix for suffix in CORNERS]


def _rounded(number: float) -> float:
    return tidy(float(f"{number:.12g}"))
