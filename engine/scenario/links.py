"""Rows that lead to another row of their table, as a road joins a road."""

from collections.abc import Mapping

from engine.scenario import limits


def onward(start: str | None, leads_to: Mapping[str, str | None]) -> list[str]:
    """A name and all that it leads to, in order. It ends before a name would repeat, or just past the limit."""
    found: dict[str, None] = {}
    while start is not None and start not in found and len(found) <= limits.CHAIN_LENGTH:
        found[start], start = None, leads_to.get(start)
    return list(found)
