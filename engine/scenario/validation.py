"""From plain data to a Scenario: the and the checks that look at more than one field."""

from contextlib import suppress
from typing import Any

from engine.scenario import chain_checks, company_checks, network_checks
from engine.scenario.cargoes import PLACES
from engine.scenario.columns import columns
from engine.scenario.draft import Draft, Row
from engine.scenario.lookalikes import Names
from engine.scenario.problems import ScenarioError, refusal, shown
from engine.scenario.schema import FORMAT, GROUPS, TABLES, Record, Scenario
from engine.scenario.sizes import refuse_large_model, refuse_many_rows

NAMED = ("sites", "machines", "plants", "customers", "suppliers", "roads", "terminals")
_THRESHOLDS = ("min_quantity", "min_trucks")


def from_data(data: Any) -> Scenario:
    """Check plain lists and dicts against the format. Raises ScenarioError with every error in them."""
    refuse_unreadable(data)
    draft = Draft(data)
    checks = (_lookalikes, _repeats, _references, _coordinates, _machines, _tiers)
    for check in (*checks, *chain_checks.CHECKS, *company_checks.CHECKS, *network_checks.CHECKS):
        check(draft)
    if draft.problems:
        order: list[str | None] = [None, *Scenario.model_fields]
        raise ScenarioError(sorted(draft.problems, key=lambda p: (order.index(p.table), p.row or 0)))
    scenario = draft.scenario()
    refuse_large_model(scenario)
    return scenario


def refuse_unreadable(data: Any) -> None:
    """Raise ScenarioError for what is no scenario at all, is in a newer format, or has too many rows."""
    if not isinstance(data, dict):
        found = "is empty" if data is None else "does not hold a scenario"
        raise refusal(f'The file {found}. A scenario starts with "format: {FORMAT}", then its periods and tables.')
    _refuse_newer(data.get("format"))
    refuse_many_rows(data)


def _refuse_newer(declared: Any) -> None:
    number = 0.0
    with suppress(TypeError, ValueError, OverflowError):
        number = float(declared)
    if number > FORMAT:
        raise refusal(
            f"This file is in format {shown(declared)}, which is newer than format {FORMAT}, the one that "
            "this forestplan reads. Upgrade forestplan to open it."
        )


def _repeats(draft: Draft) -> None:
    periods = draft.heading.values.get("periods", ())
    for period in dict.fromkeys(p for i, p in enumerate(periods) if p in periods[:i]):
        draft.report(draft.heading, "periods", f'The period "{period}" is repeated. Give each its own name.')
    first: dict[Any, Row] = {}
    buys = {row.values.get("id"): row.values.get("product") for row in draft.tables["customers"]}
    for table, rows in draft.tables.items():
        key, fields = TABLES[table].KEY, columns(TABLES[table])
        for row in rows:
            if any(name not in row.values and (row.has(name) or fields[name].required) for name in key):
                continue
            values = [max(row.values[name], 1) if name in _THRESHOLDS else row.values.get(name) for name in key]
            if table == "demand":
                values[-1] = values[-1] or buys.get(values[0])
            other = first.setdefault(("ids" if table in NAMED else table, *values), row)
            if other is not row:
                name = next((name for name in key if name in _THRESHOLDS), key[0])
                draft.report(
                    row,
                    name,
                    f"Repeated: {other.table} row {other.number} has the same {' and '.join(key)}"
                    + (" (a threshold below 1 is read as 1)" if row.values[name] != other.values[name] else "")
                    + ". Change or remove one of them.",
                )
    for row in draft.tables["sites"]:
        if named := first.get(("ids", row.values.get("group"))):
            draft.report(row, "group", f"Repeated: {named.table} row {named.number} has this name. Change one of them.")


def _names(draft: Draft) -> dict[str, set[str]]:
    names = {
        table: {row.values[key] for row in rows if (key := TABLES[table].KEY[0]) in row.values}
        for table, rows in draft.tables.items()
    }
    return names | {"periods": set(draft.heading.values.get("periods", ()))}


def _coined(draft: Draft, record: type[Record], field: str) -> set[str]:
    if field not in record.COINED:
        return set()
    table, source = record.COINED[field]
    return {row.values[source] for row in draft.tables[table] if source in row.values}


def _records(draft: Draft) -> list[tuple[type[Record], list[Row]]]:
    groups = [(GROUPS[name], [row]) for name, row in draft.groups.items()]
    return groups + [(TABLES[name], rows) for name, rows in draft.tables.items()]


def _lookalikes(draft: Draft) -> None:
    """A reference takes the spelling of the one name that it looks like."""
    names = _names(draft)
    for record, rows in _records(draft):
        for field, targets in record.REFERS.items():
            known = Names([*(name for target in targets for name in names[target]), *_coined(draft, record, field)])
            for values in (row.values for row in rows if field in row.values):
                values[field] = known.find(values[field]) or values[field]


def _references(draft: Draft) -> None:
    names = _names(draft)
    faulty = {problem.table or problem.field for problem in draft.problems}
    for record, rows in _records(draft):
        for field, targets in record.REFERS.items():
            known = set().union(*(names[target] for target in targets))
            if not known and all(target in faulty for target in targets):
                continue  # the missing table, or its rows' names, are the error
            built_in = record.BUILT_IN.get(field, ())
            known |= {*built_in, *_coined(draft, record, field)}
            where = " or ".join(targets) + (f", and none of {', '.join(built_in)}" if built_in else "")
            for row in rows:
                if field in row.values and row.values[field] not in known:
                    near = draft.suggest(row.values[field], known)
                    draft.report(row, field, f"Unknown: not in {where}. Add it there, or correct it.{near}")


def _coordinates(draft: Draft) -> None:
    for row in (row for table in (*PLACES, "machines") for row in draft.tables[table]):
        if row.has("lat") != row.has("lon"):
            given, missing = ("lat", "lon") if row.has("lat") else ("lon", "lat")
            draft.report(row, given, f"lat and lon come together. Add {missing}, or remove {given}.")


def _machines(draft: Draft) -> None:
    for row in draft.tables["machines"]:
        v = row.values
        if "regular_hours" in v and ("overtime_hours" in v or not row.has("overtime_hours")):
            most = v["regular_hours"] + v.get("overtime_hours", 0)
            if v.get("min_hours", 0) > most * (1 + 1e-12):
                advice = f"This is above regular_hours plus overtime_hours ({most:g}). Lower it, or raise them."
                draft.report(row, "min_hours", advice)
        if "overtime_cost" in v and v["overtime_cost"] < v.get("regular_cost", 0):
            advice = f"This is below regular_cost ({v['regular_cost']:g}). Raise it, or leave it blank."
            draft.report(row, "overtime_cost", advice)


def _tiers(draft: Draft) -> None:
    priced = {row.values.get("supplier") for row in draft.tables["supplier_tiers"]}
    for row in draft.tables["suppliers"]:
        if "id" in row.values and row.values["id"] not in priced:
            draft.report(row, "id", "This supplier has no tiers. Add its price to supplier_tiers.")
    priced = {row.values.get("cargo") for row in draft.tables["truck_tiers"]}
    for row in draft.tables["trucks"]:
        is_fleet = not row.values.get("haulier", row.has("haulier"))
        if is_fleet and row.values.get("max_hired") and "cargo" in row.values and row.values["cargo"] not in priced:
            draft.report(
                row, "max_hired", "These trucks have no tiers. Add their price to the truck tiers, or enter 0."
            )
