"""Scenario files: from a path or uploaded bytes to a checked Scenario."""

import codecs
import os
import re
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
# Text pasted from a web page or Word has no-break spaces where YAML needs plain ones.
_PASTED_SPACES = re.compile(r"(?:^|[:,-])[ \xa0]+", re.MULTILINE)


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
    doubts: tuple[Problem, ...] = ()
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        if encoding or not _looks_western(content):
            raise refusal(f"Line {line} is not in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.") from None
        text = content.decode("cp1252")
        advice = (
            f"Line {line} is not UTF-8, so it was read as Windows-1252. If names look wrong, save the file as UTF-8."
        )
        doubts = (Problem(advice),)
    if "\xa0" in text:
        text = _PASTED_SPACES.sub(lambda found: found[0].replace("\xa0", " "), text)
    return text.lstrip("\ufeff").rstrip("\x1a\0"), doubts


def _looks_western(content: bytes) -> bool:
    """Not damaged UTF-8, and not another alphabet's code page, whose words are runs of high bytes."""
    has_utf8 = not content.decode("utf-8", "ignore").isascii()
    return not has_utf8 and not re.search(rb"[\xc0-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", content)
