"""Scenario files: from a path or uploaded bytes to a checked Scenario."""

import codecs
import os
from collections.abc import Sequence
from pathlib import Path

from engine.scenario import limits
from engine.scenario.paths import assign
from engine.scenario.problems import Problem, refusal
from engine.scenario.schema import Scenario
from engine.scenario.validation import from_data
from engine.scenario.warnings import warnings_for
from engine.scenario.yaml_text import parse_yaml

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def load(path: str | os.PathLike[str]) -> Scenario:
    """Read and check a scenario file. Raises ScenarioError with every error in it."""
    return from_data(parse_yaml(_decode(read_bytes(path))[0]))


def load_bytes(content: bytes, assignments: Sequence[str] = ()) -> tuple[Scenario, tuple[Problem, ...]]:
    """Read and check a file's content, apply any `PATH=VALUE` to it, and give its warnings too."""
    text, doubts = _decode(content)
    scenario = from_data(parse_yaml(text))
    if assignments:
        scenario = assign(scenario, assignments)
    return scenario, doubts + warnings_for(scenario)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content, cut off just past the size limit."""
    if Path(path).is_dir():
        raise refusal(f"{path} is a folder. Name a scenario file.")
    try:
        with Path(path).open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise refusal(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from None


def _decode(content: bytes) -> tuple[str, tuple[Problem, ...]]:
    if len(content) > limits.FILE_BYTES:
        raise refusal(f"The file's size is past the limit of {limits.FILE_BYTES / 1e6:g} MB. Use fewer rows.")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise refusal("This is a workbook or an archive, not a YAML text file. Open a .yaml scenario.")
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8").lstrip("\ufeff").rstrip("\x1a\0"), ()
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    if encoding is None:
        doubt = Problem(
            f"Line {line} is not UTF-8, so the file was read as Western European (Windows-1252). "
            "If names look wrong, save it as UTF-8."
        )
        try:
            return content.decode("cp1252"), (doubt,)
        except UnicodeDecodeError:
            pass
    raise refusal(f"Line {line} is not text in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.")
