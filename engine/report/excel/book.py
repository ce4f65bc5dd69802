"""Which sheets the workbook has, and in what order."""

import io
from collections.abc import Iterable, Iterator

import pandas as pd
import xlsxwriter

from engine.plan import Plan, carried
from engine.report import year
from engine.report.briefing import Briefing
from engine.report.excel import charts, contents, income, summary
from engine.report.excel.pages import CONTENTS, Page, Styles
from engine.report.exhibits import Chart, Sheet
from engine.report.map import route_map
from engine.report.plan import (
    contracts,
    findings,
    frames,
    leases,
    margins,
    money,
    operations,
    sankey,
    schedule,
    scope,
    supply,
    wood,
)
from engine.report.plan.topic import Topic
from engine.report.studies import comparing, exhibits, fronts, network_changes, prices, reasons, tornadoes
from engine.report.style import theme, words
from engine.scenario.files.tabular.workbook_out import add_scenario
from engine.scenario.sheets import to_sheets

_ADDED_UP = {"Revenue": "expected_revenue", "Costs": "costs", "CO2": "co2"}  # sheets, and their rows on the Summary
_ON_SUMMARY = ("Costs", "CO2")


def workbook(briefing: Briefing) -> bytes:
    content, inputs = io.BytesIO(), to_sheets(briefing.plan.scenario.model_dump(mode="json", by_alias=True))
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        first, listing = book.add_worksheet(summary.NAME), book.add_worksheet(CONTENTS)
        styles, totals, beneath, found = Styles(book), {}, [], {summary.NAME: words.headline(briefing.plan)}
        for sheet in (sheet for sheet in _sheets(briefing) if not sheet.table.frame.empty):
            is_said = sheet.finding in found.values()
            found[sheet.name] = f"In columns: {words.some(sheet.table.labels)}" if is_said else sheet.finding
            page = Page(book, styles, sheet, briefing.source)
            if sheet.name in _ADDED_UP:
                totals[_ADDED_UP[sheet.name]] = page.total(1)
            if sheet.name not in _ON_SUMMARY:
                charts.add(book, page, sheet.content)
            elif isinstance(sheet.content, Chart) and any(sheet.content.reach):
                beneath.append(charts.bars(book, page, sheet.content, height=21))
        row = summary.write(first, styles, briefing, totals)
        for chart in beneath:
            first.insert_chart(row, 0, chart)
            row += chart.height // 20 + 1
        add_scenario(book, inputs, carried.to_text(briefing.plan), keep_empty=False)
        contents.write(listing, styles, found, inputs, [sheet.name for sheet in book.worksheets()])
    return content.getvalue()


def _sheets(briefing: Briefing) -> Iterator[Sheet]:
    """No name may be one of a scenario's sheets, in any case."""
    yield income.sheet(briefing.plan)
    for part in (_year, _studies, _comparison, _reasons, _plan, _margins):
        yield from part(briefing)


def _year(briefing: Briefing) -> Iterator[Sheet]:
    return _topics(year.topics(briefing.year) if briefing.year else ())


def _topics(topics: Iterable[Topic]) -> Iterator[Sheet]:
    for topic in topics:
        yield Sheet(topic.title, topic.table, topic.finding, topic.note)
        if topic.detail:
            yield Sheet(*topic.detail, topic.finding)


def _reasons(briefing: Briefing) -> Iterator[Sheet]:
    if not (found := briefing.answers):
        return
    for exhibit in reasons.exhibits(found, briefing.plan.scenario):
        yield Sheet(exhibit.title, exhibit.table, exhibit.headline, exhibit.note)


def _margins(briefing: Briefing) -> Iterator[Sheet]:
    found, currency = briefing.margins, briefing.currency
    if found.delivered:
        for view, rule in margins.RULES.items():
            chart = margins.chart(found, view, currency)
            yield Sheet(chart.title, chart, margins.headline(found, view, currency), rule)
        table, finding = (
            margins.delivered(found, briefing.plan.scenario),
            "What a unit fetches and costs at each customer",
        )
        yield Sheet("Delivered cost", table, finding, margins.RULES["product"])


def _plan(briefing: Briefing) -> Iterator[Sheet]:
    plan, at_work = briefing.plan, findings.machines(briefing.plan)
    yield Sheet("Leases", leases.cut(plan), findings.leases(plan))
    has_many_sites = scope.has_many_sites(plan.scenario)
    if has_many_sites or scope.is_advanced(plan.scenario) or scope.has_dates(plan.scenario):
        note = f"Each crew's sites in working order. A crew starts on a new page. {schedule.basis(plan)}"
        yield Sheet("Crew schedule", schedule.table(plan), at_work, note, paged=True)
    if travelling := route_map.travelling(plan):
        note = f"A site that a crew works over several periods is one stop. {schedule.basis(plan)}"
        yield Sheet(
            "Crew routes", schedule.stays_table(plan, travelling), route_map.finding(plan, travelling), note, paged=True
        )
    colours = {} if has_many_sites else theme.site_colours(plan.scenario)
    yield Sheet("Machine grid", schedule.grid(plan), at_work, "A blank period is idle.", colours)
    yield Sheet("Machine assignments", frames.table(plan, "assignments"), at_work)
    if scope.is_advanced(plan.scenario):
        yield from _wood(plan)
    yield from _topics(operations.topics(plan))
    yield Sheet("Supplier orders", frames.table(plan, "orders"), findings.suppliers(plan))
    yield Sheet("Supplier shares", supply.shares(plan), findings.suppliers(plan))
    yield Sheet("Truck use", frames.table(plan, "trucks"), findings.trucks(plan))
    yield Sheet("Flows", frames.table(plan, "flows"), findings.flows(plan))
    yield Sheet("Production and stock", frames.table(plan, "production"), findings.plants(plan))
    yield Sheet("Demand met", frames.table(plan, "demand"), findings.demand(plan))
    yield Sheet("Revenue", money.breakdown(plan, "revenue"), findings.revenue(plan))
    yield Sheet("Costs", money.breakdown(plan, "costs"), findings.largest(plan, "costs") or "Nothing costs anything.")
    yield Sheet("CO2", money.breakdown(plan, "emissions"), findings.largest(plan, "emissions") or "No CO₂ is emitted.")


def _wood(plan: Plan) -> Iterator[Sheet]:
    finding = wood.finding(plan)
    yield Sheet("Wood balance", wood.balance(plan), finding, "Residue and chips count as cut when they leave a site.")
    yield Sheet("Wood flow", wood.table(plan), finding, "Stocks are at the close of each period.")
    yield Sheet("Wood routes", sankey.table(plan), finding, "Over all periods. Flows has each site's own.")
    yield Sheet("Roadside stock", frames.table(plan, "roadside"), wood.peak(plan, "roadside"))
    if plan.intakes:
        yield Sheet("Mill stock", frames.table(plan, "intakes"), wood.peak(plan, "mill"))
    if scope.has_contracts(plan.scenario):
        note = "No period makes up for another. Demand met has each one."
        yield Sheet("Contracts", contracts.overview(plan), contracts.finding(plan), note)


def _studies(briefing: Briefing) -> Iterator[Sheet]:
    scenario, currency, names = briefing.plan.scenario, briefing.currency, briefing.names
    if front := briefing.front:
        chart = exhibits.front(front, front.against[0], names, scenario, briefing.point, briefing.beside)
        yield Sheet("Front", chart, prices.headline(front, currency), " ".join(fronts.caveats(front)))
        for name in front.against:
            title, steps = (
                f"Price of {words.spoken(name)}".replace("₂", "2"),
                prices.steps(front, name, names, scenario),
            )
            if not steps.frame.empty:
                yield Sheet(
                    title, steps, prices.headline(front, currency, name), prices.knee(front, name, names, scenario)
                )
    if found := briefing.tornado:
        finding, note = briefing.risk, " ".join([briefing.tornado_base, *tornadoes.notes(found)])
        yield Sheet("Tornado", exhibits.tornado(found, currency), finding, briefing.tornado_base)
        yield Sheet("Sensitivity runs", tornadoes.table(found, currency), finding, note)


def _comparison(briefing: Briefing) -> Iterator[Sheet]:
    if not (found := briefing.comparisons):
        return
    base, (name, shown) = next(iter(briefing.rivals)), briefing.compared
    finding = f"{name}. {comparing.headline(shown)}"
    note = " ".join([f"The base is {base}.", *comparing.verdict(shown), *comparing.caveats(shown)])
    yield Sheet("Comparison", comparing.objectives(base, found), finding, note)
    if comparable := {name: c for name, c in found.items() if not c.mismatch}:
        yield Sheet("Profit bridge", exhibits.bridge(comparable, briefing.currency), finding, f"The base is {base}.")
    for title, make in (
        ("Inputs that differ", lambda c: comparing.inputs(c.inputs)),
        ("Deliveries that moved", comparing.deliveries),
        ("Leases that moved", comparing.moved_leases),
        (network_changes.TITLE, network_changes.table),
        ("Shares that moved", comparing.shares),
        ("Machines that moved", comparing.placements),
    ):
        tables = {name: table for name, c in found.items() if not (table := make(c)).frame.empty}
        if tables:
            frame = pd.concat({name: table.frame for name, table in tables.items()}, names=["Plan"]).reset_index("Plan")
            yield Sheet(title, next(iter(tables.values()))._replace(frame=frame), f"{title} from {base}")
