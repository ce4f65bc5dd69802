"""The workbook's first sheet: the answer, and totals that are formulas on the other sheets."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import count
from typing import Any

from engine.report.briefing import Briefing
from engine.report.excel.pages import Styles, height_of, number_format, paragraph, set_up
from engine.report.plan import overview
from engine.report.style import theme, words
from engine.scenario.chain import standing_costs

NAME = "Summary"
_WIDTHS = (30, 20, 18, 16, 14)

_Fact = tuple[str, str | float, str, str]  # its label, value, number format and note


def write(sheet: Any, styles: Styles, briefing: Briefing, totals: Mapping[str, str]) -> int:
    """Gives the first free row. `totals` are formulas, for those figures that other sheets add up."""
    set_up(sheet)
    sheet.fit_to_pages(1, 1)
    for at, width in enumerate(_WIDTHS):
        sheet.set_column(at, at, width)
    rows = count()
    said: list[tuple[str, dict[str, Any]]] = [
        (words.headline(briefing.plan), {"bold": True, "font_size": 15}),
        (" ".join([f"{briefing.source}.", *briefing.caveats()]), {"font_color": theme.FAINT, "font_size": 10}),
        (briefing.decision, {"bold": True, "font_color": theme.GREEN}),
        (briefing.note, {}),
        (briefing.whole_year, {"bold": True}),
        *((alert.text, {"font_color": theme.ORANGE}) for alert in overview.alerts(briefing.plan)),
    ]
    for text, style in said:
        if text:
            say(sheet, next(rows), text, styles.text(**style))
    row = _objectives(sheet, styles, briefing, totals, next(rows) + 1)
    return _facts(sheet, styles, _proof(briefing), _facts(sheet, styles, _key_figures(briefing), row + 1))


def say(sheet: Any, row: int, text: str, style: Any, first: int = 0) -> None:
    """From the `first` column to the edge of the page."""
    paragraph(sheet, row, len(_WIDTHS) - 1, sum(_WIDTHS[first:]), text, style, first)


def _objectives(sheet: Any, styles: Styles, briefing: Briefing, totals: Mapping[str, str], top: int) -> int:
    o, budgets = briefing.objectives, dict(briefing.plan.scenario.budgets)
    formulas = {**totals, "profit": f"=B{top + 2}-B{top + 3}"}
    figures = {
        "expected_revenue": sum(line.amount for line in briefing.plan.revenue),
        "costs": sum(line.amount for line in briefing.plan.costs),
        **{name: getattr(o, name) for name in ("profit", "worst_profit", "co2", "social", "lost_demand")},
    }
    header = partial(styles.text, bold=True, bg_color=theme.GREEN, font_color="white")
    right = header(align="right")
    headers = {"Figure": header(), "Value": right, "Unit": header(indent=1), "Budget": right, "Budget used": right}
    columns = [{"header": label, "header_format": style} for label, style in headers.items()]
    options = {"name": "SummaryTable", "columns": columns, "autofilter": False, "style": "Table Style Light 1"}
    sheet.add_table(top, 0, top + len(figures), len(columns) - 1, options)
    for row, (name, value) in enumerate(figures.items(), top + 1):
        bold, formula, unit = name == "profit", formulas.get(name), words.unit(name, briefing.currency)
        number = styles(num_format=number_format(3 * (name == "social")), bold=bold)
        sheet.set_row(row, height_of(unit, _WIDTHS[2] - 1))
        sheet.write_string(row, 0, words.title(name), styles.text(bold=bold))
        sheet.write_formula(row, 1, formula, number, value) if formula else sheet.write_number(row, 1, value, number)
        sheet.write_string(row, 2, unit, styles.text(indent=1))
        if (budget := budgets.get(name)) is not None:
            sheet.write_number(row, 3, budget, number)
        elif name in budgets:
            sheet.write_string(row, 3, "No limit", styles.text(align="right"))
        if budget:
            sheet.write_formula(row, 4, f"=B{row + 1}/D{row + 1}", styles(num_format="0%"), value / budget)
    return top + len(figures) + 1


def _key_figures(briefing: Briefing) -> list[_Fact]:
    facts: list[_Fact] = []
    for figure in overview.figures(briefing.plan):
        value = figure.shown if figure.value is None else figure.value
        note = figure.unit + f" ({words.within_sentence(figure.note)})" * bool(figure.note)
        facts.append((figure.label, value, number_format(figure.digits), note))
    return facts


def _proof(briefing: Briefing) -> list[_Fact]:
    plan, settings = briefing.plan, briefing.plan.scenario.settings
    gap = words.gap_percent(plan.gap)
    facts: list[_Fact] = [
        ("Confidence (α)", settings.alpha, "0.00#", ""),
        ("Optimism (λ)", settings.lambda_, "0.00#", ""),
        ("Status", words.title(plan.status), "", "Within the gap" if plan.status == "optimal" else "Ended early"),
        ("Gap", "Unknown" if gap is None else gap / 100, "0.00%", "No plan can score higher by more than this"),
        ("Scenario version", plan.scenario.version, "", "A fingerprint of the inputs"),
    ]
    if standing := standing_costs(plan.scenario):
        facts.insert(4, ("Standing costs", standing, "#,##0", "The gap is a share of the score before these"))
    if abs(briefing.objectives.score - briefing.objectives.profit) >= 0.5:
        facts.insert(2, ("Score", briefing.objectives.score, "#,##0", "The profit, adjusted by γ and δ"))
    return facts


def _facts(sheet: Any, styles: Styles, facts: Sequence[_Fact], top: int) -> int:
    for row, (label, value, shown, note) in enumerate(facts, top):
        sheet.write_string(row, 0, label, styles.text())
        if isinstance(value, str):
            sheet.write_string(row, 1, value, styles.text(align="right"))
        else:
            sheet.write_number(row, 1, value, styles(num_format=shown))
        if note:
            sheet.write_string(row, 2, note, styles(font_color=theme.FAINT, indent=1, align="left"))
    return top + len(facts) + 1
