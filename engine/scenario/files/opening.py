"""Scenario files, YAML or Excel: from a path or uploaded bytes to a checked Scenario, and back."""

import os
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any

from engine.scenario import limits
from engine.scenario.files.opened import Opened, open_yaml
from engine.scenario.files.owners_parts import without_owners_parts
from engine.scenario.files.tabular.headers import Chosen
from engine.scenario.files.yaml_text import write_block, write_yaml
from engine.scenario.problems import refusal
from engine.scenario.schema import MAY_BE_EMPTY, Scenario
from engine.scenario.sheets import LISTS, SHAPES, Sheets, to_data, to_sheets

PACKED = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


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
        return open_yaml(content)
    return without_owners_parts(content, chosen or {})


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
    shapes = data.pop(SHAPES, None)
    tables = write_yaml({k: v for k, v in data.items() if v or k in ("periods", *MAY_BE_EMPTY)})
    return (tables + (write_block({SHAPES: shapes}) if shapes else "")).encode()


def workbook_bytes(sheets: Sheets) -> bytes:
    from engine.scenario.files.tabular.workbook_out import write_workbook  # so is XlsxWriter

    return write_workbook(sheets)
