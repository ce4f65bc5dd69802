"""`forestplan import`: one table from a file, merged into a scenario as the dashboard's dialog does it."""

from collections.abc import Sequence
from pathlib import Path

import typer

from engine.scenario import Problem, Scenario, ScenarioError, from_data, warnings_for
from engine.scenario.editing.importing import Imported, missing_keys
from engine.scenario.files.one_table import source
from engine.scenario.files.opening import read_file
from engine.scenario.files.tabular.headers import column_named, key_of, sheet_named
from engine.scenario.files.tabular.notes import listed
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.problems import did_you_mean, shown
from engine.scenario.sheets import LISTS, Sheets, flat_columns, to_data


def table_named(text: str) -> str:
    if (found := sheet_named(text)) and found[0] in LISTS:
        return found[0]
    advice = did_you_mean(text, LISTS) or f" Use one of: {', '.join(LISTS)}."
    raise typer.BadParameter(f'There is no table "{shown(text)}".{advice}', param_hint="TABLE")


def read(file: Path, table: str, stored: Sheets, columns: Sequence[str], sheet: str) -> Reading:
    """Raises ScenarioError with every error in the file."""
    content, said = read_file(file), dict(_column(table, text) for text in columns)
    found = source(content, table, stored)
    if sheet and sheet != found.title:
        if sheet not in found.titles:
            advice = f"It has {listed(found.titles)}." if found.titles else "It is no workbook."
            raise typer.BadParameter(f'The file has no sheet "{shown(sheet)}". {advice}', param_hint="--sheet")
        found = source(content, table, stored, title=sheet)
    reading = found.read(table, stored, {table: {key_of(heading): field for heading, field in said.items()}})
    headings = {key_of(text): text for text in reading.layouts[table].header.texts.values()}
    for heading in (heading for heading in said if key_of(heading) not in headings):
        advice = f'The file has no column "{shown(heading)}". It has {listed(headings.values())}.'
        raise typer.BadParameter(advice, param_hint="--column")
    errors = list(reading.errors)
    for name in missing_keys(reading, table) if headings else ():
        advice = f'Say which of {listed(headings.values())} it is, with --column "HEADING={name}".'
        errors.append(Problem(f"No column gives the field {name}. {advice}"))
    if errors:
        raise ScenarioError(errors)
    if found.titles[1:] and not sheet and (sheet_named(found.title) or ("",))[0] != table:
        advice = f'No sheet is called {table}, so "{shown(found.title)}" is read. --sheet names another.'
        reading.warnings.append(Problem(advice))
    return reading


def checked(result: Imported, reading: Reading) -> tuple[Scenario, list[Problem]]:
    """The new scenario, and the warnings about the file and about it."""
    try:
        scenario = from_data(to_data(result.sheets))
    except ScenarioError as error:
        raise ScenarioError(result.placed(error.problems, reading)) from None
    return scenario, [*reading.warnings, *map(Problem, result.risks), *warnings_for(scenario)]


def _column(table: str, text: str) -> tuple[str, str]:
    heading, equals, field = (part.strip() for part in text.rpartition("="))
    if not (heading and equals):
        raise typer.BadParameter(f'Write "{shown(text)}" as HEADING=FIELD, such as Stand=id.', param_hint="--column")
    match = column_named(table, field, "")
    if field and (not match or match.unit):
        advice = did_you_mean(field, flat_columns(table)) or f" Use one of: {', '.join(flat_columns(table))}."
        raise typer.BadParameter(f'{table} has no field "{shown(field)}".{advice}', param_hint="--column")
    return heading, match.column.name if match else ""
