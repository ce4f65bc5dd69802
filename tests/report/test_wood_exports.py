"""The workbook and the deck of a company's own chain."""

import io
import re
from collections import Counter

import openpyxl
import pytest
from pytest import approx

from engine.plan import carried
from engine.report import screen
from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.plan import contracts, gantt, money, network, production, sankey, schedule, supply, timeline, wood
from engine.scenario import load
from engine.scenario.files.opening import open_bytes
from engine.scenario.files.tabular.headers import sheet_named
from engine.solve import Options, solve
from engine.workspace.stored import stored_plan
from tests import office
from tests.odd_chains import COMPANIES, CORNERS, company_plan, hostile
from tests.support import CHAINS, PLAIN_DISTRICT, STARTER, best, tiny


def exported(plan, suffix):
    return written(Briefing(plan=plan, source=plan.scenario.name), suffix)


def column(row, name):
    """Whatever its unit, and 0 where the sheet has no use for it."""
    return next((value for label, value in row.items() if label.partition(" (")[0] == name), 0)


@pytest.fixture(scope="module")
def district():
    return stored_plan(load(PLAIN_DISTRICT), PLAIN_DISTRICT)


@pytest.fixture(scope="module", params=["district", *CORNERS, *COMPANIES])
def plan(request, district):
    if request.param in COMPANIES:
        return company_plan(request.param)
    return district if request.param == "district" else solve(load(CHAINS / f"{request.param}.yaml"), Options(gap=0.05))


@pytest.fixture(scope="module")
def workbook(plan):
    return exported(plan, ".xlsx")


def test_the_workbook_opens_again_with_its_plan(plan, workbook):
    opened, names = open_bytes(workbook), list(office.sheets(workbook))
    assert (opened.scenario, opened.warnings) == (plan.scenario, ())
    assert carried.from_text(opened.carried, opened.scenario) == plan
    assert [name for name in names[: names.index("scenario")] if sheet_named(name)] == []


def test_the_wood_balances_in_every_period(plan, workbook):
    sheets = office.sheets(workbook)
    totals = {row["Wood"]: row for row in office.records(sheets["Wood balance"])[:-1]}
    stock = {name: column(row, "Opening stock") for name, row in totals.items()}
    for row in office.records(sheets["Wood flow"])[:-1]:
        stock[row["Wood"]] += sum(column(row, name) for name in ("Cut", "Bought", "From higher grades"))
        stock[row["Wood"]] -= sum(column(row, name) for name in ("Used in mills", "Sold", "Downgraded", "Discarded"))
        held = sum(column(row, f"{kind} stock") for kind in ("Roadside", "Terminal", "Mill"))
        assert held == approx(stock[row["Wood"]], abs=1e-4)
    assert stock == approx({name: column(row, "Closing stock") for name, row in totals.items()}, abs=1e-4)
    assortments = [row for name, row in totals.items() if name not in ("Residue", "Chips")]
    assert sum(column(row, "Cut") for row in assortments) == approx(sum(site.cut for site in plan.sites))


def test_every_breakdown_adds_up_to_the_profit(plan, workbook):
    sheets = office.sheets(workbook)
    totals = {name: office.records(rows)[-1] for name, rows in sheets.items() if re.match("Profit by|Rev|Costs", name)}
    earned = column(totals.pop("Revenue"), "Revenue") - column(totals.pop("Costs"), "Cost")
    profits = [earned, *(column(total, "Profit") for total in totals.values())]
    assert profits == approx([plan.objectives.profit] * 5, abs=1e-3)
    *steps, profit = money.waterfall(plan).data[0].x
    assert sum(steps) == approx(profit, abs=2)


def test_the_sankey_chart_loses_no_wood_and_reaches_every_buyer(plan):
    kept, sold = Counter(), Counter()
    for link in sankey.links(plan):
        kept[link.target] += link.width
        kept[link.source] -= link.width
        if link.target.kind == "buyer":
            sold[link.destination, link.cargo] += link.quantity
    between = [amount for node, amount in kept.items() if node.kind in ("assortment", "terminal", "plant")]
    assert between == approx([0] * max(len(between), 1), abs=1e-4)
    for row in plan.demand:
        sold[row.customer, row.product] -= row.shipped if row.product != "byproduct" else 0
    assert list(sold.values()) == approx([0] * len(sold), abs=1e-4)


def test_the_schedule_prints_a_crew_to_a_page(plan, workbook):
    rows, sheet = (
        office.records(office.sheets(workbook)["Crew schedule"]),
        openpyxl.load_workbook(io.BytesIO(workbook))["Crew schedule"],
    )
    assert sum(row["Volume (m³)"] for row in rows) == approx(sum(stint.volume for stint in plan.schedule))
    assert sum(row["Hours"] for row in rows) == approx(sum(a.hours for a in plan.assignments))
    last_rows = {row["Crew"]: number for number, row in enumerate(rows, 5)}
    assert [each.id for each in sheet.row_breaks.brk] == list(last_rows.values())[:-1]
    assert sheet.print_title_rows == "$4:$4"


def test_the_deck_follows_the_wood_within_its_slides(plan):
    slides = office.slides(exported(plan, ".pptx"))
    assert any(slide.title.startswith("The plan cuts ") for slide in slides)
    for topic in network.topics(plan):
        has_slide = any(slide.rows[:1] == [topic.table.in_terms(plan.scenario).labels] for slide in slides)
        assert (has_slide or topic.finding in slides[0].text) != topic.is_idle
    assert any("Quota" in slide.rows[0] for slide in slides if slide.rows) == bool(plan.quotas)
    assert any("Committed" in slide.text for slide in slides) == any(row.committed for row in plan.demand)
    assert all(x >= 0 and y >= 0 and x + w <= 960 and y + h <= 540 for slide in slides for x, y, w, h in slide.boxes)


def test_the_deck_leaves_many_sites_to_the_workbook(district):
    slides = office.slides(exported(district, ".pptx"))
    rows = office.slide_with(slides, "Not leased").rows
    assert not any(site in str(slide.rows) for slide in slides for site in district.leases)
    assert sum(int(row[1]) for row in rows[1:]) == len(district.sites)
    assert rows[-1][:2] == ["Not leased", str(len(district.sites) - len(district.leases))]


def test_the_deck_drops_one_supplier_one_product_and_demand_that_is_all_met():
    plan = solve(hostile("oak", "ash", "beams", "m³", "Buyer"), Options(gap=0))
    assert len({order.supplier for order in plan.orders}) == 1
    assert not any("supplies" in slide.title for slide in office.slides(exported(plan, ".pptx")))
    titles = [slide.title for slide in office.slides(exported(best(tiny()), ".pptx"))]
    assert [title for title in titles if re.search("earns most|The plan meets", title)] == []


def test_a_year_of_months_is_shown_in_quarters():
    months = [f"M{number}" for number in range(1, 13)]
    demand = [{"customer": "Town", "period": month, "quantity": 10} for month in months]
    plan = best(tiny(periods=months, demand=demand, sites={"A": {"lease_cost": 7}}))
    header, *_, profit = office.slides(exported(plan, ".pptx"))[1].rows
    assert header[3:] == ["M1 to M3", "M4 to M6", "M7 to M9", "M10 to M12", "Paid once"]
    figures = [int(cell.replace(",", "").replace("−", "-")) for cell in profit[3:]]
    assert (sum(figures), figures[-1]) == (approx(plan.objectives.profit), -7)


def test_the_papers_chain_has_none_of_these_sheets():
    names = office.sheets(exported(stored_plan(load(STARTER), STARTER), ".xlsx"))
    assert [name for name in names if re.match("Wood|Crew|Roadside|Mill|Contracts", name)] == []


@pytest.mark.filterwarnings("error")
def test_names_of_assortments_products_and_units_stay_text():
    scenario = hostile(wood="=1+1", other_wood="Period", product="x!A1", unit="=A1", buyer="@here")
    plan = solve(scenario, Options(gap=0))
    workbook, deck = exported(plan, ".xlsx"), exported(plan, ".pptx")
    sheets = office.sheets(workbook)
    assert open_bytes(workbook).scenario == scenario
    assert [row["Wood"] for row in office.records(sheets["Wood balance"])] == ["=1+1", "Period", "Total"]
    assert list(office.records(sheets["Wood routes"])[-1].values()) == ["Mill", "@here", "x!A1", "=A1", approx(100)]
    assert "Committed (=A1)" in office.slide_with(office.slides(deck), "Contract").text
    assert office.users_formulas(workbook, deck) == []


def test_the_screen_draws_each_chart_with_its_tables_figures(plan):
    drawn = [supply.loads(plan), supply.trucks(plan, plan.scenario.periods[0]), money.breakdown(plan, "revenue")]
    drawn += [chart for charts in wood.by_period(plan).values() for chart in charts]
    drawn += [draw(plan, cargo) for cargo in supply.bought(plan) for draw in (supply.orders, supply.shares)]
    drawn += [contracts.by_period(plan, contract) for contract in contracts.contracts(plan)]
    drawn += [draw(plan, row.id) for row in plan.scenario.products for draw in (production.output, production.demand)]
    for chart in drawn:
        bars = [list(trace.y if chart.style == "columns" else trace.x) for trace in screen.bars(chart).data]
        assert bars == [chart.table.column(series.column) for series in chart.series]
    assert sum(sankey.figure(plan).data[0].link.value) == approx(sum(link.width for link in sankey.links(plan)))
    crews = schedule.crews(plan)
    (work,) = (trace for trace in timeline.by_crew(gantt.by_crew(plan, crews)).data if trace.hovertext)
    stays = [stay for crew in crews for stay in crew.stays]
    assert (len(work.x), sum(len(stay.stops) for stay in stays)) == (len(stays), len(plan.schedule))
