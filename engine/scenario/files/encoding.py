"""From the bytes of a YAML or CSV file to its text."""

import codecs
import re

from engine.scenario import limits
from engine.scenario.files.code_pages import CODE_PAGES
from engine.scenario.problems import Problem, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(content: bytes, code_page: str = "", *, beyond: int = 0) -> tuple[str, tuple[Problem, ...]]:
    """The text, and a warning where it is not Unicode. It is then in `code_page`, or in Windows-1252 if it looks so.

    `beyond` is how many bytes do not count towards the limit.
    """
    if len(content) - beyond > limits.FILE_BYTES:
        raise refusal(f"The file's size is past the limit of {limits.FILE_BYTES / 1e6:g} MB. Use fewer rows.")
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    doubts: tuple[Problem, ...] = ()
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        if encoding or not (code_page or _looks_western(content)):
            raise refusal(f"Line {line} is not in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.") from None
        name = CODE_PAGES[code_page := code_page or "cp1252"].name
        try:
            text = content.decode(code_page)
        except UnicodeDecodeError:
            raise refusal(f"The file is not in {name}. Choose another encoding, or save it as UTF-8.") from None
        advice = f"Line {line} is not UTF-8, so it was read as {name}. If names look wrong, save the file as UTF-8."
        doubts = (Problem(advice, minor=True),)
    return text.lstrip("\ufeff").rstrip("\x1a\0"), doubts


def _looks_western(content: bytes) -> bool:
    """Not damaged UTF-8, and not another alphabet's code page, whose words are runs of high bytes."""
    has_utf8 = not content.decode("utf-8", "ignore").isascii()
    return not has_utf8 and not re.search(rb"[\xc0-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", content)
