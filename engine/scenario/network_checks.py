"""The errors in a company's network."""

from graphlib import CycleError

from engine.scenario import limits
from engine.scenario.cargoes import PLACES
from engine.scenario.draft import Draft
from engine.scenario.lanes import upstream_first
from engine.scenario.links import onward
from engine.scenario.problems import shown

_LINKS = (("roads", "joins"), ("assortments", "downgrade"))


def _links(draft: Draft) -> None:
    """A loop is reported once, at its first row."""
    for table, field in _LINKS:
        rows = {row.values["id"]: row for row in draft.tables[table] if "id" in row.values}
        leads_to, reported = {name: row.values.get(field) for name, row in rows.items()}, set()
        for name, row in rows.items():
            path = onward(name, leads_to)
            if len(path) > limits.CHAIN_LENGTH:
                advice = f"This leads through more than {limits.CHAIN_LENGTH} rows, the limit. Merge some of them."
                draft.report(row, field, advice)
                break
            if leads_to.get(path[-1]) == name and name not in reported:
                reported.update(path)
                draft.report(row, field, f"{_loop([*path, name])} Clear this in one of these rows.")


def _terminals(draft: Draft) -> None:
    terminals = [row.values["id"] for row in draft.tables["terminals"] if "id" in row.values]
    for row in draft.tables["intakes"]:
        if row.has("recovery") and row.values.get("plant") in terminals:
            draft.report(row, "recovery", "A terminal makes nothing, so it has no recovery. Clear this.")
    rows = (row for row in draft.tables["lanes"] if not row.values.get("closed"))
    lanes = {(row.values.get("origin", ""), row.values.get("destination", "")): row for row in rows}
    try:
        upstream_first(terminals, lanes)
    except CycleError as error:
        loop = error.args[1]
        draft.report(lanes[loop[-2], loop[-1]], "destination", f"{_loop(loop)} Remove or close one of these lanes.")


def _trains(draft: Draft) -> None:
    others = {row.values.get("id") for table in PLACES if table != "terminals" for row in draft.tables[table]}
    for row in draft.tables["lanes"]:
        if "payload" in row.values and row.values.get("origin") in others:
            draft.report(row, "payload", "Trains and ships start at a terminal. Clear this, or add a terminal there.")
        elif row.has("payload") and not row.has("cost"):
            draft.report(row, "cost", "A lane with a payload needs the cost of a departure. Enter it.")
        elif row.has("max_loads") and not row.has("payload"):
            draft.report(row, "max_loads", "This limits trains and ships. Enter their payload, or clear this.")


def _opening_stocks(draft: Draft) -> None:
    rules = {row.values.get("id"): row.values.get("open") for t in ("plants", "terminals") for row in draft.tables[t]}
    for table, owner in (("plants", "id"), ("intakes", "plant")):
        for row in draft.tables[table]:
            if row.values.get("opening_stock") and rules.get(name := row.values.get(owner)) in ("auto", "never"):
                advice = f"A place that may be closed holds no stock. Set open of {shown(name)} to always, or enter 0."
                draft.report(row, "opening_stock", advice)


def _loop(names: list[str]) -> str:
    return f"This makes a loop: {' → '.join(map(shown, names))}."


CHECKS = (_links, _terminals, _trains, _opening_stocks)
