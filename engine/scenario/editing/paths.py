"""Changing values by path: `table.field[term, term]`."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from engine.scenario.cargoes import PELLETS
from engine.scenario.chain import Chain, chain_of
from engine.scenario.columns import Column, columns
from engine.scenario.editing.knock_on import Changed, follow
from engine.scenario.files.yaml_text import parse_yaml
from engine.scenario.problems import Problem, ScenarioError, did_you_mean, gathered, refusal, shown
from engine.scenario.schema import GROUPS, TABLES, Scenario
from engine.scenario.validation import from_data
from engine.scenario.values import Trapezoid

_TERM = r"""\s*(?:"((?:[^"\\]|\\.)*)"\s*|'((?:[^']|'')*)'\s*|([^\s,\[\]"'][^,\[\]]*))"""
_PATH = rf"\s*(?P<table>\w+)\.(?P<field>\w+)\s*(?:\[(?P<terms>{_TERM}(?:,{_TERM})*)\]\s*)?"
_NAMING = ("id", "customer", "supplier", "origin", "destination", "item", "period", "site", "plant", "machine")
_GROUPING = ("kind", "cargo", "product", "assortment", "road", "group", "measure", "place")
_FORM = (
    'Write table.field or table.field[filter], and quote a term that holds a comma or a bracket: sites.volume["A, B"].'
)

Data = dict[str, Any]
Cell = tuple[str, Column, Data]  # a table, and a column of one of its rows


def set_values(scenario: Scenario, changes: Mapping[str, Any] | Iterable[tuple[str, Any]]) -> Scenario:
    """A scenario with a value set at each path, in order. It is checked once, after the last change."""
    data = scenario.to_data()
    problems: list[Problem] = []
    made = []
    for path, value in changes.items() if isinstance(changes, Mapping) else changes:
        with gathered(problems):
            table, column, rows = _find(data, path)
            for row in rows:
                made.append(Changed(table, column.name, row, row.get(column.name)))
                row[column.name] = value
    follow(data, made, is_relative=False)
    with gathered(problems):
        scenario = from_data(data)
    if problems:
        raise ScenarioError(problems)
    return scenario


def scale_values(scenario: Scenario, path: str, change: float) -> Scenario:
    """A scenario with every value at `path` changed by a share of itself: -0.2 is 20% less."""
    data = scenario.to_data()
    table, column, rows = _find(data, path)
    if column.type not in (float, int, Trapezoid):
        raise refusal(f"{shown(path)}: {column.name} is not a number, so it has no relative change.")
    if not math.isfinite(change):
        raise refusal(f"{shown(path)}: the change must be a finite number, such as -0.2.")
    factor = 1 + Decimal(str(change))
    return change_cells(scenario, data, [(table, column, row) for row in rows], lambda value: value * factor)


def change_cells(
    scenario: Scenario,
    data: Data,
    cells: Iterable[Cell],
    how: Callable[[Decimal], Decimal],
    *,
    is_relative: bool = True,
) -> Scenario:
    """`cells` are in `data`, which is the scenario's. In decimal, so that 5 less 10% is exactly 4.5 and rounds up."""

    def changed(value: float, column: Column) -> float:
        exact = how(Decimal(str(value)))
        return math.floor(exact + Decimal("0.5")) if column.type is int else float(exact)

    made, chain = [], chain_of(scenario)
    for table, column, row in cells:
        if (value := _value(chain, table, column, row)) is not None or not is_relative:
            made.append(Changed(table, column.name, row, value))
            is_fuzzy = column.type is Trapezoid
            row[column.name] = (
                [changed(corner, column) for corner in value] if is_fuzzy else changed(value or 0, column)
            )
    follow(data, made, is_relative=is_relative)
    return from_data(data)


def numbers_at(scenario: Scenario, path: str) -> list[float]:
    """The values that a relative change would scale. A fuzzy one counts as the middle of its likely range."""
    table, column, rows = _find(scenario.to_data(), path)
    chain = chain_of(scenario)
    values = (value for row in rows if (value := _value(chain, table, column, row)) is not None)
    return [(value[1] + value[2]) / 2 if column.type is Trapezoid else value for value in values]


def path_to(table: str, field: str, *terms: str) -> str:
    """A path with its terms quoted where they need it."""
    quoted = ('"' + re.sub(r'["\\]', r"\\\g<0>", t) + '"' if re.search(r"""[,\[\]]|^["']""", t) else t for t in terms)
    return f"{table}.{field}" + (f"[{', '.join(quoted)}]" if terms else "")


def assign(scenario: Scenario, texts: Iterable[str]) -> Scenario:
    """Apply each `PATH=VALUE`, where the value is YAML."""
    changes = []
    problems: list[Problem] = []
    for text in texts:
        with gathered(problems):
            changes.append(_parse_assignment(text))
    with gathered(problems):
        scenario = set_values(scenario, changes)
    if problems:
        raise ScenarioError(problems)
    return scenario


def _parse_assignment(text: str) -> tuple[str, Any]:
    found = re.fullmatch(rf"(?P<path>{_PATH})=(?P<value>.*)", text, re.DOTALL)
    if not found:
        raise refusal(f"{shown(text)} is not PATH=VALUE, such as settings.alpha=0.9. {_FORM}")
    try:
        return found["path"], parse_yaml(found["value"])
    except ScenarioError as error:
        raise refusal(f"{shown(text)}: the value cannot be read. {error}") from None


def _find(data: Data, path: str) -> tuple[str, Column, list[Data]]:
    found = re.fullmatch(_PATH, path)
    if not found:
        raise refusal(f"{shown(path)} is not a path. {_FORM}")
    table, records = found["table"], GROUPS | TABLES
    if table not in records:
        near = did_you_mean(table, records) or f" Use one of: {', '.join(records)}."
        raise refusal(f"{shown(path)}: there is no table {table}.{near}")
    fields = columns(records[table])
    if found["field"] not in fields:
        near = did_you_mean(found["field"], fields) or f" Use one of: {', '.join(fields)}."
        raise refusal(f"{shown(path)}: {table} has no field {found['field']}.{near}")
    rows = [data.setdefault(table, {})] if table in GROUPS else data.get(table, [])
    names = [[row[key] for key in _NAMING if isinstance(row.get(key), str)] for row in rows]
    implied = _implied(data, table, rows)
    groups = [[row.get(key) or own.get(key) for key in _GROUPING] for row, own in zip(rows, implied, strict=True)]
    chosen = range(len(rows))
    keep = set(chosen)
    for term in _terms(found["terms"] or ""):
        matches = {i for i in chosen if term in names[i]} or {i for i in chosen if term in groups[i]}
        if not matches:
            known = {word for words in names + groups for word in words if isinstance(word, str)}
            near = did_you_mean(term, known)
            raise refusal(f'{shown(path)} matches nothing: no row of {table} has "{shown(term)}".{near}')
        keep &= matches
    if not keep:
        reason = "has all of these terms" if rows else "exists yet"
        raise refusal(f"{shown(path)} matches nothing: no row of {table} {reason}. Add the row to the scenario.")
    return table, fields[found["field"]], [rows[i] for i in sorted(keep)]


def _implied(data: Data, table: str, rows: list[Data]) -> list[Data]:
    """What each row takes from another: its customer's product, its supplier's cargo, its site's road and group."""
    if "site" in (TABLES | GROUPS)[table].KEY:
        sites = {str(row["id"]): {key: row.get(key) for key in ("road", "group")} for row in data["sites"]}
        return [sites.get(str(row["site"]), {}) for row in rows]
    if table == "demand":
        buys = {str(row["id"]): row["product"] for row in data["customers"]}
        return [{"product": buys.get(str(row["customer"]))} for row in rows]
    if table in ("suppliers", "supplier_tiers"):
        sells = {str(row["id"]): row.get("cargo", PELLETS) for row in data.get("suppliers", ())}
        return [{"cargo": sells.get(str(row.get("supplier", row.get("id"))))} for row in rows]
    return [{} for _ in rows]


def _terms(text: str) -> list[str]:
    return [
        re.sub(r"\\(.)", r"\1", double) or single.replace("''", "'") or plain.strip()
        for double, single, plain in re.findall(rf"{_TERM}(?:,|$)", text)
    ]


def _value(chain: Chain, table: str, column: Column, row: Data) -> Any:
    """A field's value, or the one that its blank stands for, if any."""
    if (value := row.get(column.name, column.default)) is not None:
        return value
    if (table, column.name) == ("demand", "price"):
        return chain.products[row.get("product") or chain.customers[row["customer"]].product].price
    if (table, column.name) == ("intakes", "recovery"):
        return chain.plants[row["plant"]].recovery if row["plant"] in chain.plants else None
    if column.name == "overtime_cost":
        return chain.machines[row["id"]].overtime_price
    if table == "lanes" and column.name in ("km", "cost", "co2"):
        ends = row["origin"], row["destination"]
        lanes = (chain.lanes.get((*ends, cargo)) for cargo in chain.cargoes.between(*ends))
        values = {getattr(lane, column.name) for lane in lanes if lane}
        if len(values) > 1:
            raise refusal(
                f"The lane from {shown(ends[0])} to {shown(ends[1])} carries cargoes whose trucks differ in "
                f"{column.name}, so it has no one figure to change. Change trucks.{column.name}_per_km instead."
            )
        return next(iter(values), None)
    return getattr(chain, column.name, None) if table == "settings" else None
