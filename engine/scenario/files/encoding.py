"""From the bytes of a YAML or CSV file to its text."""

import codecs
import re

from engine.scenario import limits
from engine.scenario.problems import Problem, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(content: bytes) -> tuple[str, tuple[Problem, ...]]:
    """The text, and a warning where its encoding was a guess."""
    if len(content) > limits.FILE_BYTES:
        raise refusal(f"The file's size is past the limit of {limits.FILE_BYTES / 1e6:g} MB. Use fewer rows.")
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
    return text.lstrip("\ufeff").rstrip("\x1a\0"), doubts


def _looks_western(content: bytes) -> bool:
    """Not damaged UTF-8, and not another alphabet's code page, whose words are runs of high bytes."""
    has_utf8 = not content.decode("utf-8", "ignore").isascii()
    return not has_utf8 and not re.search(rb"[\xc0-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", content)
