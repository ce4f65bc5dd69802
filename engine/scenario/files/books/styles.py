"""The number formats of an Excel workbook, which tell a date or a percent from a plain number."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from openpyxl.styles.numbers import BUILTIN_FORMATS, STRIP_RE, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from engine.scenario.files.books.book import cell_of
from engine.scenario.files.tabular.cells import Cell

# A file gives these by number alone. Their "$" stands for the reader's own currency.
_BUILT_IN = {number: code.replace("$", "") for number, code in BUILTIN_FORMATS.items()}
# openpyxl lacks the East Asian and Thai ones (ECMA-376, part 1, 18.8.30).
_BUILT_IN |= dict.fromkeys((*range(27, 37), *range(50, 59), *range(71, 82)), "yyyy-mm-dd")
_BUILT_IN |= {67: "0%", 68: "0.00%", 79: "[h]:mm:ss"}


class Styles:
    """`formats` has the number of each style's format, and `codes` the formats that the workbook spells out."""

    def __init__(self, formats: Iterable[int], codes: Mapping[int, str], *, counts_from_1904: bool) -> None:
        self._codes = dict(enumerate(codes.get(number) or _BUILT_IN.get(number, "General") for number in formats))
        self._epoch = MAC_EPOCH if counts_from_1904 else WINDOWS_EPOCH

    def cell(self, value: Any, style: int) -> Cell | None:
        code = self._codes.get(style, "General")
        if type(value) in (int, float) and _is_date(code):
            try:
                value = from_excel(value, self._epoch, timedelta=is_timedelta_format(code))
            except (OverflowError, ValueError):
                return Cell(f"{value:.12g}", fault="This is formatted as a date, but is none. Format it as a number.")
        return cell_of(value, code)


@lru_cache(maxsize=256)
def _is_date(code: str) -> bool:
    """openpyxl alone takes the letters of `0.00 USD` for seconds and days."""
    return is_date_format(code) and not re.search(r"#|(?<![.,0\\])0", STRIP_RE.sub("", code))
