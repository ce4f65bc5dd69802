"""Changes to whole rows, as plain data that can be stored. Unlike a path, a patch can add and remove rows."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from engine.scenario.schema import GROUPS, Scenario
from engine.scenario.validation import from_data


class Patch(NamedTuple):
    """Sets `values` in the rows that match `key`, or in a new one if none does. With no values, removes them."""

    table: str
    key: dict[str, Any]
    values: dict[str, Any] | None


def patched(scenario: Scenario, patches: Iterable[Patch]) -> Scenario:
    data = scenario.to_data()
    for table, key, values in patches:
        rows = [data.setdefault(table, {})] if table in GROUPS else data.setdefault(table, [])
        matching = [row for row in rows if all(row.get(name) == value for name, value in key.items())]
        if values is None:
            data[table] = [row for row in rows if row not in matching]
        elif not matching:
            rows.append(key | values)
        for row in matching:
            row |= values or {}
    return from_data(data)
