"""The workbook's list of its sheets, each with a link."""

from collections.abc import Mapping, Sequence
from typing import Any

from engine.report.excel.pages import Styles, height_of, link, set_up
from engine.report.style import theme, words
from engine.scenario.sheets import LISTS, Sheets, sheet_title

_WIDTHS = (26, 100)


def write(sheet: Any, styles: Styles, findings: Mapping[str, str], inputs: Sheets, names: Sequence[str]) -> None:
    """`findings` are the plan's sheets, and `names` all that the workbook has."""
    set_up(sheet)
    sheet.fit_to_pages(1, 0)
    for at, width in enumerate(_WIDTHS):
        sheet.set_column(at, at, width)
    tables = {
        name: sheet_title(name) + f": {words.count(len(inputs[name]), 'row')}" * (name in LISTS)
        for name in names
        if name in inputs
    }
    row, header = 0, styles.text(bold=True, bg_color=theme.GREEN, font_color="white")
    for headings, listed in ((("The plan", "What it shows"), findings), (("The inputs", "What it holds"), tables)):
        sheet.write_row(row, 0, headings, header)
        for at, (name, said) in enumerate(listed.items(), row + 1):
            link(sheet, at, 0, name, styles)
            sheet.write_string(at, 1, said, styles.text())
            sheet.set_row(at, height_of(said, _WIDTHS[1]) + 2)
        row += len(listed) + 2
