"""A scenario read field by field, so that one bad value hides no other error."""

from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from engine.scenario import limits
from engine.scenario.columns import Column, columns
from engine.scenario.problems import Problem, did_you_mean, shown
from engine.scenario.schema import GROUPS, MAY_BE_EMPTY, TABLES, Heading, Record, Scenario
from engine.scenario.shapes import Shapes

_MOST_SUGGESTIONS = 50  # each one compares a word with every known name

# Rows without a fault, by table and cells. An edit changes few, and its versions then share the rest in memory.
_SOUND: dict[tuple[Any, ...], tuple[dict[str, Any], Record]] = {}
_PLAIN = {str, float, int, bool}


@dataclass
class Row:
    """The usable values of one row. A field that is blank or bad is absent from `values`."""

    table: str | None
    number: int | None
    raw: dict[str, Any]
    values: dict[str, Any] = field(default_factory=dict)
    sound: tuple[dict[str, Any], Record] | None = None  # its values as they were read, and their record

    @property
    def checked(self) -> Record | dict[str, Any]:
        return self.sound[1] if self.sound and self.sound[0] == self.values else self.values

    def problem(self, name: str | None, advice: str) -> Problem:
        key = TABLES[self.table].KEY if self.table in TABLES else ()
        label = ", ".join(shown(self.raw[part]) for part in key if self.has(part))
        value = shown(self.raw[name]) if name is not None and self.has(name) else None
        return Problem(advice, self.table, self.number, name and shown(name), value, label or None)

    def has(self, name: str) -> bool:
        """Whether anything, good or bad, was entered."""
        value = self.raw.get(name)
        return value is not None and not (isinstance(value, str) and not value.strip())


class Draft:
    """Every row of a scenario with the problems of its single fields."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.problems: list[Problem] = []
        self.heading = self._row(Heading, Row(None, None, data), (*GROUPS, *TABLES, "shapes"))
        self.groups = {name: self._group(name, record) for name, record in GROUPS.items()}
        self.tables = {name: self._table(name, record) for name, record in TABLES.items()}
        self._shapes = self._checked_shapes(data.get("shapes") or {})

    def scenario(self) -> Scenario:
        groups = {name: row.values for name, row in self.groups.items()}
        tables = {name: [row.checked for row in rows] for name, rows in self.tables.items()}
        sites = (row.values["id"] for row in self.tables["sites"])
        drawn = {site: text for site in sites if (text := self._shapes.sites.get(site))}
        shapes = Shapes.model_construct(sites=drawn, roads=self._shapes.roads)
        return Scenario.model_validate(self.heading.values | groups | tables | {"shapes": shapes})

    def report(self, row: Row, name: str | None, advice: str) -> None:
        self.problems.append(row.problem(name, advice))

    def suggest(self, word: str, known: Any) -> str:
        return did_you_mean(word, known) if len(self.problems) < _MOST_SUGGESTIONS else ""

    def _checked_shapes(self, raw: Any) -> Shapes:
        try:
            return Shapes.model_validate(raw)
        except ValidationError as error:
            reason = error.errors()[0].get("ctx", {}).get("error", "This is not as forestplan writes it.")
            self.problems.append(Problem(f"{reason} Remove the shapes, and import their layers again.", field="shapes"))
            return Shapes()

    def _group(self, name: str, record: type[Record]) -> Row:
        raw = self.heading.raw[name] if self.heading.has(name) else {}
        if not isinstance(raw, dict):
            example = next(iter(columns(record)))
            self.report(self.heading, name, f"Write this as fields with values, such as {{{example}: 1}}.")
            raw = {}
        return self._row(record, Row(name, None, raw))

    def _table(self, name: str, record: type[Record]) -> list[Row]:
        raw = self.heading.raw[name] if self.heading.has(name) else None
        if raw is not None and not isinstance(raw, list):
            self.report(self.heading, name, 'Write this table as a list of rows, each starting with "- ".')
            return []
        rows = []
        for number, item in enumerate(raw or (), 1):
            if isinstance(item, dict):
                rows.append(self._listed_row(name, number, item))
            elif item is not None:
                advice = f"{shown(item)} is not a row. Write its fields, such as {{{record.KEY[0]}: …}}."
                self.problems.append(Problem(advice, name, number))
        may_be_empty = not Scenario.model_fields[name].is_required() or (name in MAY_BE_EMPTY and raw is not None)
        if not may_be_empty and all(item is None for item in raw or ()):
            none = f", or write {name}: [] for none" if name in MAY_BE_EMPTY else ""
            self.problems.append(Problem(f"This table is required. Add at least one row{none}.", name))
        return rows

    def _listed_row(self, table: str, number: int, raw: dict[str, Any]) -> Row:
        key = (table, *raw, *raw.values(), *map(type, raw.values()))  # with the types, because True equals 1
        if getattr(raw, "repeated", ()) or not _PLAIN.issuperset(map(type, raw.values())):
            return self._row(TABLES[table], Row(table, number, raw))
        if sound := _SOUND.get(key):
            return Row(table, number, raw, dict(sound[0]), sound)
        faults, row = len(self.problems), self._row(TABLES[table], Row(table, number, raw))
        if len(self.problems) == faults:
            if len(_SOUND) > 2 * limits.ROWS:
                _SOUND.clear()
            row.sound = _SOUND[key] = dict(row.values), TABLES[table].model_validate(row.values)
        return row

    def _row(self, record: type[Record], row: Row, others: tuple[str, ...] = ()) -> Row:
        known = columns(record)
        for name, line, value in getattr(row.raw, "repeated", ()):
            self.report(row, name, f"This key is repeated on line {line}, as {shown(value)}. Keep only one.")
        for name in row.raw:
            if name not in known and name not in others:
                self.report(row, name, self._unknown(str(name), [*known, *others]))
        for name, column in known.items():
            if row.has(name) and not _is_null(row.raw[name], column):
                try:
                    row.values[name] = column.adapter.validate_python(row.raw[name])
                except ValidationError as error:
                    for advice in dict.fromkeys(self._advice(detail, column) for detail in error.errors()):
                        self.report(row, name, advice)
            elif column.required:
                self.report(row, name, f"This field is required. Add it. {column.help}")
        return row

    def _unknown(self, name: str, known: list[str]) -> str:
        if name[:1].isdigit():
            return "Unknown field. A comma inside a number splits it: write 1250.5, not 1,250.5 or 1250,5."
        return "Unknown field." + (self.suggest(name, known) or f" Remove it, or use one of: {', '.join(known)}.")

    def _advice(self, detail: ErrorDetails, column: Column) -> str:
        where = f"Entry {int(detail['loc'][0]) + 1}: " if detail["loc"] else ""
        match detail["type"]:
            case "value_error":
                return where + str(detail["ctx"]["error"])
            case "greater_than" | "greater_than_equal" | "less_than_equal":
                return f"This is out of range. Enter a number {column.range}."
            case "int_from_float":
                return "Enter a whole number."
            case "literal_error":
                near = self.suggest(str(detail["input"]), column.choices)
                return f"Unknown choice. Use one of: {', '.join(column.choices)}.{near}"
            case "bool_parsing" | "bool_type":
                return "Enter true or false."
            case "tuple_type" | "too_short":
                return "Enter one or more names. In YAML they are a list, such as [May, June]."
            case "string_too_long":
                return f"{where}This is past the limit of {limits.NAME_LENGTH} characters. Shorten it."
            case _:
                return f"{where}Enter text. Put it in quotes if it holds brackets, commas or a colon."


def _is_null(value: Any, column: Column) -> bool:
    """YAML's other spellings of null, which are names where a name is expected."""
    return column.type is not str and isinstance(value, str) and value in ("Null", "NULL")
