"""A short workbook for one kind of reader. None carries the scenario or the plan, so none can be imported."""

import io
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

import xlsxwriter

from engine.report.briefing import Briefing
from engine.report.excel import charts, income, summary
from engine.report.excel.pages import HEADER, Page, Styles, link
from engine.report.exhibits import Sheet
from engine.report.packs import Pack, board, crew, haulier
from engine.report.style import theme, words
from engine.report.year import result

_LONGEST_NAME = 31  # Excel's limit, in UTF-16 units


def workbook(briefing: Briefing, pack: Pack) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        {"board": _board, "crew": _crews, "haulier": _hauliers}[pack](book, Styles(book), briefing)
    return content.getvalue()


def _board(book: Any, styles: Styles, briefing: Briefing) -> None:
    first, plan = book.add_worksheet(summary.NAME), briefing.plan
    sheets = _filled([income.sheet(plan), *board.sheets(briefing)])
    for sheet in sheets:
        only = f". For {briefing.periods_left} only" * bool(briefing.periods_left and sheet.name != result.TITLE)
        charts.add(book, Page(book, styles, sheet, briefing.source + only, summary.NAME), sheet.content)
    row = summary.write(first, styles, briefing, income.references(plan))
    said = [(sheet.name, sheet.finding) for sheet in sheets]
    said += [("Also decided", " ".join(board.investments(plan)))]
    said += [("Options", "No other plan was compared with this one.")] * ("Options" not in dict(said))
    for at, (name, text) in enumerate((pair for pair in said if pair[1]), row):
        if book.get_worksheet_by_name(name):
            link(first, at, 0, name, styles)
        else:
            first.write_string(at, 0, name, styles.text(font_color=theme.FAINT))
        summary.say(first, at, f"{text.removesuffix('.')}.", styles.text(), first=1)


def _crews(book: Any, styles: Styles, briefing: Briefing) -> None:
    cover, *others = crew.sheets(briefing.plan)
    page = Page(book, styles, cover, source := _issued(briefing), home="")
    names = _sheet_names([sheet.name for sheet in others], cover.name)
    for row, (sheet, name) in enumerate(zip(others, names, strict=True), HEADER + 1):
        link(page.sheet, row, 0, name, styles, sheet.name)
        Page(book, styles, sheet._replace(name=name), source, cover.name).sheet.set_landscape()


def _hauliers(book: Any, styles: Styles, briefing: Briefing) -> None:
    cover, *others = haulier.sheets(briefing.plan)
    page = Page(book, styles, cover, source := _issued(briefing), home="")
    for row, sheet in enumerate(_filled(others), page.end + 1):
        link(page.sheet, row, 0, sheet.name, styles, f"{sheet.name}: {words.within_sentence(sheet.finding)}")
        Page(book, styles, sheet, source, cover.name)


def _filled(sheets: Iterable[Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if not sheet.table.frame.empty]


def _issued(briefing: Briefing) -> str:
    """It leaves out the option's name, which may speak of money."""
    return f"{briefing.made_by or briefing.source}. Issued {words.day(datetime.now().astimezone().date())}"


def _sheet_names(names: Iterable[str], cover: str) -> Iterator[str]:
    """As near to each as Excel allows. It keeps History for itself."""
    taken = {cover.casefold(), "history"}
    for name in names:
        legal, number = re.sub(r"[\[\]:*?/\\\x00-\x1f]|_(?=x[0-9A-Fa-f]{4}_)", " ", name), 1
        while (chosen := _cut(legal, f" ({number})" * (number > 1))).casefold() in taken:
            number += 1
        taken.add(chosen.casefold())
        yield chosen


def _cut(name: str, suffix: str) -> str:
    kept = name.encode("utf-16-le")[: 2 * (_LONGEST_NAME - len(suffix))].decode("utf-16-le", errors="ignore")
    return (kept.strip("' ") or "Crew") + suffix
