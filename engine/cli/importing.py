"""`forestplan import`: one table from a file, merged into a scenario as the dashboard's dialog does it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import typer

from engine.scenario import Problem, Scenario, ScenarioError, from_data, warnings_for
from engine.scenario.editing import no_route
from engine.scenario.editing.entries import FACTOR
from engine.scenario.editing.importing import Imported, missing_keys
from engine.scenario.files import joining
from engine.scenario.files.layers.formats import NoSystem, layer_bytes
from engine.scenario.files.one_table import AXES, Source, source
from engine.scenario.files.tabular.column_units import factor_key, unit_key
from engine.scenario.files.tabular.headers import Match, column_named, key_of, sheet_named
from engine.scenario.files.tabular.notes import listed
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.files.tabular.trade_units import measure_of, unit_named
from engine.scenario.plausibility import SWAPPED
from engine.scenario.problems import did_you_mean, shown
from engine.scenario.sheets import LISTS, Sheets, flat_columns, names_in, to_data


def table_named(text: str) -> str:
    if (found := sheet_named(text)) and found[0] in LISTS:
        return found[0]
    advice = did_you_mean(text, LISTS) or f" Use one of: {', '.join(LISTS)}."
    raise typer.BadParameter(f'There is no table "{shown(text)}".{advice}', param_hint="TABLE")


class Flags(NamedTuple):
    columns: Sequence[str]
    sheet: str
    system: str
    swap: bool
    prefix: str | None
    values: Sequence[str]
    units: Sequence[str]
    factors: Sequence[str]
    second: Path | None
    second_sheet: str
    close: bool


def read(file: Path, table: str, stored: Sheets, flags: Flags) -> Reading:
    """Raises ScenarioError with every error in the file."""
    if LISTS[table].KEY != ("id",) and (flags.second or flags.prefix is not None):
        raise typer.BadParameter(f"The rows of {table} have no names.", param_hint="--join or --number")
    said = dict(_column(table, text) for text in flags.columns)
    chosen = {table: {key_of(heading): field for heading, field in said.items()} | _units(table, flags)}
    found = _source(file, table, stored, flags)
    values = dict(_value(table, stored, text) for text in flags.values)
    readings = [reading := found.read(table, stored, chosen, prefix=flags.prefix, values=values)]
    reading.warnings += _unnamed_part(found, table, flags.sheet, "--layer" if found.grid.properties else "--sheet")
    if flags.second:
        around = joining.around(reading, table, stored)
        other = _source(flags.second, table, around, flags, is_second=True)
        readings.append(other.read(table, around, chosen, only=set(names_in(reading.sheets, table))))
        readings[1].warnings += _unnamed_part(other, table, flags.second_sheet, "--join-sheet")
    headings = {key_of(heading): heading for own in readings for heading in _headings(own, table)}
    for heading in (heading for heading in said if key_of(heading) not in headings):
        advice = f'The file has no column "{shown(heading)}". It has {listed(headings.values())}.'
        raise typer.BadParameter(advice, param_hint="--column")
    if missing := [problem for own in readings for problem in _missing(own, table, is_first=own is reading)]:
        raise ScenarioError([*reading.errors, *missing])
    for own in readings:
        asked = {
            conversion.said: conversion.column.field.name for conversion in own.conversions if conversion.lacks_factor
        }
        own.warnings = [_with(w, f"Give it as --factor {asked[w]}=NUMBER.") if w in asked else w for w in own.warnings]
    if flags.second:
        joining.join(reading, readings[1], table, flags.second.name)
    if reading.errors:
        raise ScenarioError(reading.errors)
    if flags.close and reading.no_route:
        no_route.close(reading)
    closable = set(no_route.doubts(reading.no_route))
    reading.warnings = [_with(w, "--close-unrouted closes them.") if w in closable else w for w in reading.warnings]
    return reading


def checked(result: Imported, reading: Reading) -> tuple[Scenario, list[Problem]]:
    """The new scenario, and the warnings about the file and about it."""
    try:
        scenario = from_data(to_data(result.sheets))
    except ScenarioError as error:
        raise ScenarioError(result.placed(error.problems, reading)) from None
    is_blamed = any(AXES in warning.advice for warning in reading.warnings)
    own = [warning for warning in warnings_for(scenario) if not (is_blamed and SWAPPED in warning.advice)]
    return scenario, [*reading.warnings, *map(Problem, result.risks), *own]


def _source(file: Path, table: str, stored: Sheets, flags: Flags, *, is_second: bool = False) -> Source:
    title, flag = (flags.second_sheet, "--join-sheet") if is_second else (flags.sheet, "--sheet")
    content = layer_bytes(file)
    try:
        found = source(content, table, stored, title=title, system=flags.system, swap=flags.swap, is_second=is_second)
    except NoSystem as error:
        raise ScenarioError(_with(p, "Name the system, as in --crs EPSG:3067.") for p in error.problems) from None
    if title and title != found.title and not found.grid.properties:
        advice = f"It has {listed(found.titles)}." if found.titles else "It is no workbook."
        raise typer.BadParameter(f'The file has no sheet "{shown(title)}". {advice}', param_hint=flag)
    if (flags.system or flags.swap) and not (found.system or is_second):
        raise typer.BadParameter("The file has no geometries.", param_hint="--crs or --swap-axes")
    return found


def _with(problem: Problem, advice: str) -> Problem:
    return replace(problem, advice=f"{problem.advice} {advice}")


def _headings(reading: Reading, table: str) -> list[str]:
    layout = reading.layouts[table]
    return [text for at, text in layout.header.texts.items() if at not in layout.grid.added]


def _missing(reading: Reading, table: str, *, is_first: bool) -> Iterator[Problem]:
    headings = _headings(reading, table)
    for name in missing_keys(reading, table) if headings else ():
        which = "No column" if is_first else "No column of the second file"
        advice = f'Say which of {listed(headings)} it is, with --column "HEADING={name}".'
        numbering = " Or number the rows with --number PREFIX." * (is_first and name == "id")
        yield Problem(f"{which} gives the field {name}. {advice}{numbering}")


def _unnamed_part(found: Source, table: str, said: str, flag: str) -> Iterator[Problem]:
    if found.titles[1:] and not said and (sheet_named(found.title) or ("",))[0] != table:
        part, others = "layer" if found.grid.properties else "sheet", [t for t in found.titles if t != found.title]
        advice = f'No {part} is called {table}, so "{shown(found.title)}" is read.'
        yield Problem(f"{advice} {flag} names another: {listed(others)}.")


def _parted(text: str, form: str, flag: str) -> tuple[str, str]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals and value):
        raise typer.BadParameter(f'Write "{shown(text)}" as {form}.', param_hint=flag)
    return name, value


def _field(table: str, name: str, flag: str) -> Match:
    if match := column_named(table, name, ""):
        return match
    advice = did_you_mean(name, flat_columns(table)) or f" Use one of: {', '.join(flat_columns(table))}."
    raise typer.BadParameter(f'{table} has no field "{shown(name)}".{advice}', param_hint=flag)


def _value(table: str, stored: Sheets, text: str) -> tuple[str, str]:
    name, value = _parted(text, "FIELD=VALUE, such as cut_cost=30", "--value")
    if not (table == "sites" and name in names_in(stored, "assortments")):
        _field(table, name, "--value")
    return name, value


def _units(table: str, flags: Flags) -> dict[str, str]:
    said = {}
    for flag, texts in (("--unit", flags.units), ("--factor", flags.factors)):
        for text in texts:
            name, value = _parted(text, "FIELD=UNIT" if flag == "--unit" else "FIELD=NUMBER", flag)
            column = _field("yields" if (table, name) == ("sites", "share") else table, name, flag).column
            if not (measure := measure_of(column, is_across=True)):
                raise typer.BadParameter(f"{column.name} is no distance, volume or area.", param_hint=flag)
            if flag == "--factor":
                if not (factor := FACTOR.read(value)).value:
                    raise typer.BadParameter(f"{shown(value)}: {factor.fault}", param_hint=flag)
                said[factor_key(column.field.name)] = str(factor.value)
            elif unit := unit_named(value, measure):
                said[unit_key(column.field.name)] = unit.name
            else:
                names = ", ".join(dict.fromkeys(unit.base for unit in measure.units))
                more = " Add /ha or /acre for a volume by area." * measure.by_area
                raise typer.BadParameter(f'"{shown(value)}" is none of: {names}.{more}', param_hint=flag)
    return said


def _column(table: str, text: str) -> tuple[str, str]:
    heading, equals, field = (part.strip() for part in text.rpartition("="))
    if not (heading and equals):
        raise typer.BadParameter(f'Write "{shown(text)}" as HEADING=FIELD, such as Stand=id.', param_hint="--column")
    if field and (match := _field(table, field, "--column")).unit:
        advice = f'Name the field alone, and its unit with --unit "{match.column.name}=UNIT".'
        raise typer.BadParameter(advice, param_hint="--column")
    return heading, match.column.name if field else ""
