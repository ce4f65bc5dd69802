"""A scenario as flat sheets, the shape that the editors, the workbook, CSV and the workspace share.

Sheets may hold errors. A blank cell is absent, a fuzzy field is four columns, and each row has a key that outlives
a change of its name.
"""

import math
import secrets
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from engine.scenario.columns import Column, columns
from engine.scenario.problems import Problem, shown
from engine.scenario.schema import GROUPS, TABLES, Heading, Period, Record
from engine.scenario.shapes import Shapes
from engine.scenario.values import Trapezoid

Value = str | float | bool
Row = dict[str, Value]
Rows = dict[str, Row]
Sheets = dict[str, Rows]

SINGLES: dict[str, type[Record]] = {"scenario": Heading, **GROUPS}  # sheets of one row, whose key is ""
LISTS: dict[str, type[Record]] = {"periods": Period, **TABLES}
RECORDS = SINGLES | LISTS
SHAPES = "shapes"  # a further sheet, which has each polygon under the key of its site's row
CORNERS = {"_low": "lowest", "": "likely from", "_likely_to": "likely to", "_high": "highest"}


@dataclass(frozen=True)
class Flat:
    """One column of a sheet: a field, or one corner of a fuzzy field."""

    name: str
    field: Column
    corner: str = ""

    @property
    def label(self) -> str:
        return f"{self.field.label}, {self.corner}" if self.corner else self.field.label

    @property
    def is_number(self) -> bool:
        return self.field.type in (float, int, Trapezoid)

    @property
    def required(self) -> bool:
        return self.field.required and self.name == self.field.name

    def unit(self, currency: str) -> str:
        return self.field.unit.replace("money", currency)

    @property
    def help(self) -> str:
        field = self.field
        if self.corner and (self.required or self.name != field.name):
            source = "likely to" if self.corner == "highest" else "likely from"
            blank = "This one figure is enough." if self.required else f"Blank means the same as {source}."
        else:
            default = field.blank or ("" if field.default is None else cell_text(field.default))
            blank = "Required." if self.required else f"Blank means {default}." if default else ""
        return " ".join(filter(None, (field.help, f"A number {field.range}." if field.range else "", blank)))


@cache
def flat_columns(sheet: str) -> dict[str, Flat]:
    fields = (field for name, field in columns(RECORDS[sheet]).items() if name != "periods")
    return {
        field.name + suffix: Flat(field.name + suffix, field, corner)
        for field in fields
        for suffix, corner in (CORNERS if field.type is Trapezoid else {"": ""}).items()
    }


def sheet_title(sheet: str) -> str:
    return sheet.replace("_", " ").capitalize()


def sheet_of(problem: Problem) -> str:
    return problem.table or ("periods" if problem.field == "periods" else "scenario")


def single(sheets: Sheets, sheet: str) -> Row:
    return sheets.get(sheet, {}).get("", {})


def currency_of(sheets: Sheets) -> str:
    return str(single(sheets, "scenario").get("currency", columns(Heading)["currency"].default))


def names_in(sheets: Sheets, *tables: str) -> list[str]:
    """The ids, cargoes or periods that these tables define."""
    found = (row.get(LISTS[table].KEY[0]) for table in tables for row in sheets.get(table, {}).values())
    return [str(name) for name in found if name is not None]


def names_for(sheets: Sheets, table: str, field: str) -> list[str]:
    """The scenario's own names that a field may refer to. Groups come before their many sites."""
    record, names = RECORDS[table], []
    if field in record.COINED:
        source, column = record.COINED[field]
        names = [str(row[column]) for row in sheets.get(source, {}).values() if column in row]
    return names + names_in(sheets, *record.REFERS.get(field, ()))


def choices_for(sheets: Sheets, table: str, field: str) -> list[str]:
    """Those, and the built-in ones."""
    return list(dict.fromkeys((*RECORDS[table].BUILT_IN.get(field, ()), *names_for(sheets, table, field))))


def row_name(sheet: str, row: Row) -> str:
    return ", ".join(cell_text(row[name]) for name in RECORDS[sheet].KEY if name in row)


def likely(row: Row, name: str) -> Value | None:
    """A field's value. An uncertain one that is given in a single column is that figure, whichever column it is."""
    given = [row[name + suffix] for suffix in CORNERS if name + suffix in row]
    return row.get(name, given[0] if len(given) == 1 else None)


def keyed(rows: Iterable[Row]) -> Rows:
    """Rows under new keys."""
    batch = secrets.token_urlsafe(6)
    return {f"{batch}{number}": row for number, row in enumerate(rows)}


def cell_text(value: Value | None) -> str:
    """A value as it would be typed, with every digit."""
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(tidy(value) if isinstance(value, float) else value)


def tidy(number: float) -> float:
    return int(number) if abs(number) <= 1e15 and number == int(number) else number


def to_sheets(data: dict[str, Any]) -> Sheets:
    """Every known field of a scenario's data. A value that makes no sense stays, as text."""
    sheets = {name: {"": _flat_row(name, data if name == "scenario" else data.get(name))} for name in SINGLES}
    for name in LISTS:
        items = data[name] if isinstance(data.get(name), list) else []
        sheets[name] = keyed(_flat_row(name, {"period": item} if name == "periods" else item) for item in items)
    return with_shapes_from(sheets, data.get(SHAPES))


def shapes_of(sheets: Sheets) -> Shapes:
    stored = sheets.get(SHAPES, {})
    polygons, rows = stored.get("sites", {}), sheets.get("sites", {}).items()
    sites = {str(row["id"]): str(polygons[key]) for key, row in rows if key in polygons and "id" in row}
    return Shapes.model_construct(sites=sites, roads=str(stored.get("roads", {}).get("", "")))


def with_shapes(sheets: Sheets, sites: Mapping[str, str] | None = None, roads: str | None = None) -> Sheets:
    """With new polygons for the sites of these names, and other road lines. An empty text removes a shape."""
    stored, given = sheets.get(SHAPES, {}), sites or {}
    old, rows = stored.get("sites", {}), sheets.get("sites", {}).items()
    polygons: Row = {key: text for key, row in rows if (text := given.get(str(row.get("id")), old.get(key)))}
    lines: Row = stored.get("roads", {}) if roads is None else {"": roads} if roads else {}
    return sheets | {SHAPES: {name: row for name, row in (("sites", polygons), ("roads", lines)) if row}}


def with_shapes_from(sheets: Sheets, data: Any) -> Sheets:
    """From a scenario's data. Damaged shapes are left out, because no editor could mend them."""
    try:
        shapes = Shapes.model_validate(data or {})
    except ValueError:
        shapes = Shapes()
    return with_shapes(sheets, shapes.sites, shapes.roads)


def to_data(sheets: Sheets) -> dict[str, Any]:
    """What `from_data` reads. An empty row is None, so that problems count rows as the sheet does."""
    data = _whole_row("scenario", single(sheets, "scenario"))
    data["periods"] = names_in(sheets, "periods")
    data |= {name: _whole_row(name, single(sheets, name)) for name in GROUPS}
    for name in (name for name in TABLES if name in sheets):
        data[name] = [_whole_row(name, row) or None for row in sheets[name].values()]
    shapes = shapes_of(sheets).model_dump(exclude_defaults=True)
    return data | ({SHAPES: shapes} if shapes else {})


def _flat_row(sheet: str, raw: Any) -> Row:
    row: Row = {}
    for name, column in flat_columns(sheet).items():
        value = raw.get(name) if isinstance(raw, dict) and name == column.field.name else None
        if column.corner and isinstance(value, list) and len(value) in (3, 4):
            low, start, end, high = (_plain(value[i], column) for i in (0, 1, -2, -1))
            corners = (("_low", low, start), ("", start, None), ("_likely_to", end, start), ("_high", high, end))
            row |= {name + suffix: corner for suffix, corner, implied in corners if corner != implied}
        elif value is not None and str(value).strip():
            row[name] = _plain(value, column)
    return row


def _plain(value: Any, column: Flat) -> Value:
    with suppress(TypeError, ValueError, OverflowError):
        if not column.is_number:
            checked: Value = column.field.adapter.validate_python(value)
            return checked
        if not isinstance(value, bool) and math.isfinite(float(value)):
            return tidy(float(value))
    return value if isinstance(value, str) else shown(value)


def _whole_row(sheet: str, row: Row) -> dict[str, Any]:
    whole: dict[str, Any] = {}
    for name, column in flat_columns(sheet).items():
        if name == column.field.name and (start := likely(row, name) if column.corner else row.get(name)) is not None:
            whole[name] = start
            if column.corner:
                low, end = row.get(f"{name}_low", start), row.get(f"{name}_likely_to", start)
                corners = [low, start, end, row.get(f"{name}_high", end)]
                whole[name] = start if corners == [start] * 4 else corners
        elif name in row:
            # A corner without its figure is no empty row, and no blank either.
            whole.setdefault(column.field.name, None if column.field.required else [None])
    return whole
