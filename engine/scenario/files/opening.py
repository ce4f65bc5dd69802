"""Scenario files, YAML or Excel: from a path or uploaded bytes to a checked Scenario, and back."""

import os
import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from engine.scenario import limits
from engine.scenario.editing.paths import assign
from engine.scenario.files.encoding import decode
from engine.scenario.files.yaml_text import parse_yaml, with_plain_spaces, write_yaml
from engine.scenario.problems import Problem, ScenarioError, gathered, refusal
from engine.scenario.schema import FORMAT, MAY_BE_EMPTY, Scenario
from engine.scenario.sheets import LISTS, RECORDS, Sheets, single, to_data, to_sheets
from engine.scenario.validation import from_data, refuse_unreadable
from engine.scenario.warnings import warnings_for

_PACKED = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Opened:
    """What a file holds. `scenario` is None where it has errors, and `sheets` has all that could be read."""

    sheets: Sheets
    scenario: Scenario | None
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    skipped: tuple[str, ...] = ()  # sheets that are no part of a scenario
    carried: str = ""  # in a plan's workbook, that plan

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
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise refusal(f"Cannot write {path}: {error.strerror}. Check the folder, and close the file.") from None


def open_bytes(content: bytes) -> Opened:
    """Read a file of either kind, whatever its name. Raises ScenarioError only where nothing in it can be used."""
    errors: list[Problem] = []
    scenario = None
    if content.startswith(_PACKED):
        from engine.scenario.files.tabular.workbook_in import read_workbook  # openpyxl is slow to import

        reading, skipped, carried = read_workbook(content)
        refuse_unreadable(data := to_data(reading.sheets))
        with gathered(errors):
            scenario = from_data(data)
        errors, sheets, warnings = reading.all_errors(errors), reading.sheets, tuple(reading.warnings)
    else:
        text, warnings = decode(content)
        refuse_unreadable(data := parse_yaml(with_plain_spaces(text)))
        with gathered(errors):
            scenario = from_data(data)
        sheets, skipped = to_sheets(scenario.to_data() if scenario else data), ()
        carried = ""
    whole = {name: sheets.get(name, {}) for name in RECORDS}
    whole["scenario"] = {"": single(sheets, "scenario") | {"format": FORMAT}}
    return Opened(whole, None if errors else scenario, tuple(errors), warnings, skipped, carried)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content, cut off just past the size limit."""
    if Path(path).is_dir():
        raise refusal(f"{path} is a folder. Name a scenario file.")
    if Path(path).suffix.lower() == ".csv":
        raise refusal("A CSV file holds one table, not a scenario. Import it on that table's page in the dashboard.")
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
