"""Scenario files, YAML or Excel: from a path or uploaded bytes to a checked Scenario, and back."""

import os
import secrets
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from engine.scenario import limits
from engine.scenario.cargoes import CHIPS, STANDARD_PRODUCTS
from engine.scenario.editing.paths import assign
from engine.scenario.files.encoding import decode
from engine.scenario.files.tabular.headers import Chosen, sheet_named
from engine.scenario.files.tabular.layout import Heading
from engine.scenario.files.yaml_text import parse_yaml, with_plain_spaces, write_yaml
from engine.scenario.problems import Problem, ScenarioError, refusal, shown
from engine.scenario.schema import FORMAT, MAY_BE_EMPTY, Scenario
from engine.scenario.sheets import LISTS, RECORDS, Sheets, single, to_data, to_sheets
from engine.scenario.validation import from_data, refuse_unreadable
from engine.scenario.warnings import warnings_for

PACKED = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Opened:
    """What a file holds. `scenario` is None where it has errors, and `sheets` has all that could be read."""

    sheets: Sheets
    scenario: Scenario | None
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    skipped: tuple[str, ...] = ()  # sheets that are no part of a scenario
    carried: str = ""  # in a plan's workbook, that plan
    headings: Mapping[str, list[Heading]] = field(default_factory=dict)  # of each table in a workbook

    def checked(self, assignments: Sequence[str] = ()) -> tuple[Scenario, tuple[Problem, ...]]:
        """The scenario with any `PATH=VALUE` applied, and all its warnings. Raises ScenarioError with its errors."""
        if self.scenario is None:
            raise ScenarioError(self.errors)
        scenario = assign(self.scenario, assignments) if assignments else self.scenario
        return scenario, self.warnings + warnings_for(scenario)


def load(path: str | os.PathLike[str]) -> Scenario:
    """Read and check a YAML file or an Excel workbook. Raises ScenarioError with every error in it."""
    return open_bytes(read_bytes(path)).checked()[0]


def save(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write a .yaml or .xlsx file, or leave the one that is there as it was."""
    target = Path(path)
    write = {".yaml": yaml_bytes, ".yml": yaml_bytes, ".xlsx": workbook_bytes}.get(target.suffix.lower())
    if write is None:
        raise refusal(f"Cannot tell what to write to {path}. End the name in .yaml or .xlsx.")
    write_whole(target, write(to_sheets(scenario.to_data())))


def write_whole(path: Path, content: bytes) -> None:
    """A file that is there already is replaced only once the new one is whole."""
    partial = path.parent / f"{secrets.token_hex(6)}.part"
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise refusal(f"Cannot write {path}: {error.strerror}. Check the folder, and close the file.") from None


def open_bytes(content: bytes, chosen: Chosen | None = None) -> Opened:
    """Read a file of either kind, whatever its name. Raises ScenarioError only where nothing in it can be used."""
    if not content.startswith(PACKED):
        return _open_yaml(content)
    try:
        opened, _ = _open_workbook(content, RECORDS, chosen or {})
    except ScenarioError as error:
        if plain := _without_own_sheets(content, error.problems):
            return plain
        raise
    return (opened.errors and _without_own_sheets(content, opened.errors)) or opened


def _open_yaml(content: bytes) -> Opened:
    text, warnings = decode(content)
    refuse_unreadable(data := parse_yaml(with_plain_spaces(text)))
    scenario, errors = _checked(data)
    return Opened(_whole(to_sheets(scenario.to_data() if scenario else data)), scenario, tuple(errors), warnings)


def _open_workbook(content: bytes, tables: Collection[str], chosen: Chosen) -> tuple[Opened, bool]:
    """Also gives whether every column is a plain one."""
    from engine.scenario.files.books.workbook import read_workbook  # openpyxl is slow to import

    reading, skipped, carried = read_workbook(content, tables, chosen)
    refuse_unreadable(data := to_data(reading.sheets))
    scenario, found = _checked(data)
    errors, warnings = tuple(reading.all_errors(found)), tuple(reading.warnings)
    opened = Opened(_whole(reading.sheets), None if errors else scenario, errors, warnings, skipped, carried)
    opened = replace(opened, headings=reading.headings)
    return opened, reading.has_plain_columns_only


def _without_own_sheets(content: bytes, errors: Sequence[Problem]) -> Opened | None:
    """A workbook with only plain tables may have its owner's notes in a sheet called Yields or Placements."""
    if all(error.table and not RECORDS[error.table].ADVANCED for error in errors):
        return None
    try:
        opened, is_plain = _open_workbook(
            content, [name for name, record in RECORDS.items() if not record.ADVANCED], {}
        )
    except ScenarioError:
        return None
    scenario = opened.scenario
    if not (
        is_plain and scenario and scenario.plants and {p.id for p in scenario.products} <= {*STANDARD_PRODUCTS, CHIPS}
    ):
        return None
    titles = ", ".join(shown(title) for title in opened.skipped if sheet_named(title))
    advice = f"These sheets do not fit the tables of their names, and are not read: {titles}. To use them, start with: "
    return replace(opened, warnings=(Problem(advice + str(errors[0])), *opened.warnings))


def _checked(data: dict[str, Any]) -> tuple[Scenario | None, list[Problem]]:
    try:
        return from_data(data), []
    except ScenarioError as error:
        return None, list(error.problems)


def _whole(sheets: Sheets) -> Sheets:
    whole = {name: sheets.get(name, {}) for name in RECORDS}
    return whole | {"scenario": {"": single(sheets, "scenario") | {"format": FORMAT}}}


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A scenario file's content."""
    if Path(path).is_dir():
        raise refusal(f"{path} is a folder. Name a scenario file.")
    if Path(path).suffix.lower() == ".csv":
        raise refusal(
            "A CSV file holds one table, not a scenario. Import it on that table's page in the dashboard, "
            "or with forestplan import."
        )
    return read_file(path)


def read_file(path: str | os.PathLike[str]) -> bytes:
    """Any file's content, cut off just past the size limit."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limits.WORKBOOK_BYTES + 1)
    except OSError as error:
        raise refusal(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from None


def yaml_bytes(sheets: Sheets) -> bytes:
    data: dict[str, Any] = to_data(sheets)
    data |= {name: [row for row in data.get(name, ()) if row] for name in LISTS}
    return write_yaml({k: v for k, v in data.items() if v or k in ("periods", *MAY_BE_EMPTY)}).encode()


def workbook_bytes(sheets: Sheets) -> bytes:
    from engine.scenario.files.tabular.workbook_out import write_workbook  # so is XlsxWriter

    return write_workbook(sheets)
