"""What a change takes with it, so that an everyday question trips over no rule. It works on a scenario's data."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from pydantic import ValidationError

from engine.scenario.columns import columns
from engine.scenario.schema import TABLES

Data = dict[str, Any]


class Changed(NamedTuple):
    """One value of a row, which holds the new one."""

    table: str
    field: str
    row: Data
    before: Any


def follow(data: Data, changes: Iterable[Changed], *, is_relative: bool) -> None:
    """A value that makes no sense is left for the checks to name."""
    by_field: dict[tuple[str, str], dict[int, Changed]] = defaultdict(dict)
    for change in changes:
        by_field[change.table, change.field].setdefault(id(change.row), change)
    for key, change in by_field["demand", "quantity"].items():
        if key not in by_field["demand", "committed"]:
            lower_commitment(change.row)
    _make_room(data.get("yields", []), by_field["yields", "share"], is_relative)


def lower_commitment(row: Data) -> None:
    """To a row of demand's quantity, where that is below it."""
    quantity = _checked("demand", "quantity", row)
    if quantity and row.get("committed"):
        row["committed"] = min(row["committed"], quantity.likely_to)


def _make_room(yields: list[Data], changed: dict[int, Changed], is_relative: bool) -> None:
    """A site's other shares fill the rest, in proportion.

    Under a relative change, a site with no others keeps its shares, and a share stops at 1 unless all would pass it.
    """
    sites: dict[Any, tuple[list[Data], list[Data]]] = defaultdict(lambda: ([], []))
    for row in yields:
        sites[str(row.get("site"))][id(row) not in changed].append(row)
    can_stop = is_relative and any(change.row["share"] <= 1 for change in changed.values())
    for moved, others in sites.values():
        rest = sum(row["share"] for row in others)
        for row in moved:
            if is_relative and not rest:
                row["share"] = changed[id(row)].before
            elif can_stop:
                row["share"] = min(row["share"], 1)
        shares = [_checked("yields", "share", row) for row in moved]
        if rest and None not in shares and shares != [changed[id(row)].before for row in moved]:
            for row in others:
                row["share"] = round(row["share"] / rest * max(1 - sum(shares), 0), 12)


def _checked(table: str, field: str, row: Data) -> Any:
    try:
        return columns(TABLES[table])[field].adapter.validate_python(row.get(field))
    except ValidationError:
        return None
