"""The workbook and the deck, opened by other readers and checked against the plan."""

import io
import json
from collections import Counter
from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

from engine.analysis.pareto import Pareto
from engine.analysis.sensitivity import Sensitivity
from engine.plan import carried
from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.style import theme, words
from engine.scenario import load, set_values
from engine.scenario.files.opening import open_bytes
from engine.solve import Options, solve
from engine.workspace.stored import stored_plan
from tests import office
from tests.support import ONE_MILL, ROOT, STARTER, best, forestplan, persian, renamed, tiny

CASE_STUDY = ROOT / "scenarios" / "case-study.yaml"
ODD = (
    "=1+1",
    "+SUM(A1)",
    "-2",
    "@here",
    "{=A1}",
    "<r>a & b</r>",
    "007",
    "x!A1",
    "http://a.example",
    "_x000D_",
    "Total",
)


def briefing(plan, **more):
    return Briefing(plan=plan, source=plan.scenario.name, **more)


@pytest.fixture(scope="module", params=[STARTER, CASE_STUDY], ids=lambda path: path.stem)
def plan(request):
    return stored_plan(load(request.param), request.param)


@pytest.fixture(scope="module")
def workbook(plan):
    return written(briefing(plan), ".xlsx")


@pytest.fixture(scope="module")
def meeting(study):
    scenario = set_values(load(ONE_MILL), {"budgets.social": 0.3})
    front = study(Pareto(against=("co2",), points=4), scenario)
    tornado = study(Sensitivity(parameters=("products.price", "machines.rate"), changes=(-0.2, 5)), scenario)
    rivals = {"Base": front.plan(scenario, 1), "Green": front.plan(scenario, front.points[1].number)}
    names = {front.points[1].number: "Green"}
    return briefing(
        rivals["Green"], front=front, names=names, rivals=rivals, tornado=tornado, decision="Chosen: Green", note="=Why"
    )


def test_the_summary_states_the_plan(plan, workbook):
    rows = office.sheets(workbook)["Summary"]
    said, o = {row[0]: row[1] for row in rows}, plan.objectives
    assert rows[0][0] == words.headline(plan)
    figures = [said[name] for name in ("Profit", "Worst-case profit", "CO₂", "Social shortfall", "Lost demand")]
    assert figures == approx([o.profit, o.worst_profit, o.co2, o.social, o.lost_demand])
    assert said["Expected revenue"] - said["Costs"] == approx(o.profit)
    assert said["Cut"] == approx(sum(site.cut for site in plan.sites))
    assert (said["Confidence (α)"], said["Optimism (λ)"], said["Status"]) == (0.8, 0.3, "Optimal")
    assert (said["Scenario version"], 0 <= said["Gap"] - plan.gap < 1e-4) == (plan.scenario.version, True)


def test_every_table_holds_the_plans_rows_as_numbers(plan, workbook):
    sheets, money = office.sheets(workbook), plan.scenario.currency
    for sheet, table, label, field in (
        ("Machine assignments", plan.assignments, "Overtime (h)", "overtime_hours"),
        ("Supplier orders", plan.orders, "Share of period", "share"),
        ("Truck use", plan.trucks, f"Cost ({money})", "cost"),
        ("Flows", plan.flows, "Quantity (m³, or t of fuel)", "quantity"),
        ("Production and stock", plan.production, "Stock (m³)", "stock"),
        ("Demand met", plan.demand, "Lost (m³)", "lost"),
    ):
        assert [row[label] for row in office.records(sheets[sheet])[:-1]] == approx([getattr(r, field) for r in table])
    *leases, total = office.records(sheets["Leases"])
    assert {row["Site"] for row in leases if row["Leased"] == "Yes"} == set(plan.leases)
    assert total[f"Paid ({money})"] == approx(plan.costs[0].amount)
    assert office.records(sheets["Supplier shares"])[-1]["Share"] == approx(1)
    grid = {row["Machine"].removesuffix(" (rented)"): row for row in office.records(sheets["Machine grid"])[:-1]}
    placed = {
        (name, period, row[period]) for name, row in grid.items() for period in plan.scenario.periods if row[period]
    }
    assert placed == {(f"{a.machine} {a.unit}", a.period, a.site) for a in plan.assignments}


def test_every_formula_gives_its_stored_value(workbook):
    formulas = office.formulas(workbook)
    assert len(formulas) > 25
    for sheet, formula, stored, worked_out in formulas:
        assert stored == approx(worked_out, abs=1e-6), (sheet, formula)


def test_the_income_statements_totals_are_formulas(plan, workbook):
    rows = {row[0].value: row for row in openpyxl.load_workbook(io.BytesIO(workbook))["Income statement"][5:99]}
    del rows[None]
    assert all(row[1].data_type == "f" for row in rows.values())
    assert {cell.data_type for name in ("Revenue", "Profit") for cell in rows[name][1:] if cell.value} == {"f"}
    stored = {row[0]: row[1] for row in office.sheets(workbook)["Income statement"]}
    assert stored["Profit"] == approx(plan.objectives.profit)


def test_sheets_are_tables_that_print_and_charts_are_native(plan, workbook):
    book = openpyxl.load_workbook(io.BytesIO(workbook))
    for sheet in book.worksheets[2 : book.sheetnames.index("scenario")]:
        assert (len(sheet.tables), sheet.freeze_panes, sheet.print_title_rows) == (1, "A5", "$4:$4")
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert all(cell.number_format != "General" for row in sheet for cell in row if isinstance(cell.value, float))
    drawn = [dict(chart[0]) for chart in office.charts(workbook)]
    assert approx({site.site: site.cut for site in plan.sites}) in drawn
    assert approx({words.title(line.item): line.amount for line in plan.costs}) in drawn
    colours = b"".join(office.parts(workbook, r"xl/charts/chart\d+\.xml")).decode().lower()
    assert all(colour[1:] in colours for colour in theme.supplier_colours(plan.scenario).values())


def test_the_contents_link_to_every_sheet_and_none_is_empty(workbook):
    book, rows = openpyxl.load_workbook(io.BytesIO(workbook)), office.sheets(workbook)
    shown = [sheet.title for sheet in book if sheet.sheet_state == "visible" and sheet.title != "Contents"]
    assert [c.hyperlink.location for c in book["Contents"]["A"] if c.hyperlink] == [f"'{name}'!A1" for name in shown]
    assert all(len(rows[name]) > (4 if name[0].isupper() else 1) for name in shown)
    assert book["Leases"]["A3"].hyperlink.location == "'Contents'!A1"
    sources = [
        rule.formula1 for sheet in book for rule in sheet.data_validations.dataValidation if "!" in rule.formula1
    ]
    assert {source.split("!")[0].strip("'") for source in sources} <= set(book.sheetnames)


def test_the_workbook_carries_its_scenario_and_its_plan(plan, workbook):
    opened = open_bytes(workbook)
    assert (opened.scenario, opened.warnings) == (plan.scenario, ())
    assert carried.from_text(opened.carried, opened.scenario) == plan
    assert carried.from_text(opened.carried, set_values(opened.scenario, {"settings.alpha": 0.7})) is None
    assert carried.from_text(opened.carried[:-40], opened.scenario) is None
    assert carried.from_text(carried.to_text(replace(plan, bound=0)), opened.scenario) is None


def test_a_carried_plan_is_kept_only_where_a_new_bound_proves_it():
    scenario = load(ONE_MILL)
    solved, tight = best(scenario), best(set_values(scenario, {"budgets.co2": 4290}))
    other = replace(tight, scenario=scenario)
    kept = carried.preferred(solved, other, 0.05)
    assert (kept.objectives, kept.bound) == (tight.objectives, solved.bound)
    assert carried.preferred(solved, other, 0) is solved


def test_the_command_writes_both_files_and_solves_its_own_workbook(tmp_path):
    flags = ("--json", "--excel", "plan.xlsx", "--slides", "plan.pptx", "--set", "budgets.co2=3000")
    first = json.loads(forestplan("solve", ONE_MILL, *flags, cwd=tmp_path).stdout)
    again = json.loads(forestplan("solve", "plan.xlsx", "--json", cwd=tmp_path).stdout)
    assert {**again, "seconds": 0} == {**first, "seconds": 0}
    (row,) = (row for row in office.sheets((tmp_path / "plan.xlsx").read_bytes())["Summary"] if row[0] == "CO₂")
    assert row[1:5] == [approx(first["objectives"]["co2"]), "kg", 3000, approx(first["objectives"]["co2"] / 3000)]
    assert office.slides((tmp_path / "plan.pptx").read_bytes())[0].title.startswith("Lease North")
    refused = forestplan("solve", "plan.xlsx", "--excel", "plan.xlsx", cwd=tmp_path)
    assert (refused.returncode, "the file being read" in refused.stderr) == (2, True)


def test_the_deck_states_the_plan(plan):
    deck = written(briefing(plan), ".pptx")
    lead, income, cut, leases, risks, margins, demand, where, machines, *rest = slides = office.slides(deck)
    *suppliers, assumptions = rest
    is_shared = len({order.supplier for order in plan.orders}) > 1
    assert lead.title == words.headline(plan)
    tonnes = f"{plan.objectives.co2 / 1000:,.{int(plan.objectives.co2 < 1e6)}f}"
    assert {f"{plan.objectives.profit:,.0f}", "CO₂ (t)", tonnes} <= set(lead.text.split("\n"))
    plain, weighted = f"{sum(row.lost for row in plan.demand):,.0f} m³", f"{plan.objectives.lost_demand:,.0f}"
    assert (plain in lead.text, plain in demand.title, weighted in demand.text) == (False, True, True)
    assert all(plant.id in leases.text for plant in plan.scenario.plants)
    placed = Counter()
    for name, *sites in where.rows[1:]:
        for period, site in zip(where.rows[0][1:], sites, strict=True):
            placed[period, site] += (int(name.split()[0]) if "×" in name else 1) * (site != "–")
    assert placed == Counter((a.period, a.site) for a in plan.assignments)
    assert {row[0].split(". ", 1)[1] for row in leases.rows if row[1] == "Yes"} == set(plan.leases)
    assert sum(int(row[3].replace(",", "")) for row in machines.rows[1:]) == approx(
        sum(a.regular_hours for a in plan.assignments), abs=len(machines.rows)
    )
    assert [slide.title.startswith(slide.rows[1][0]) for slide in suppliers] == [True] * is_shared
    assert income.rows[-1][:2] == ["Profit", f"{plan.objectives.profit:,.0f}"]
    assert f"{sum(site.cut for site in plan.sites):,.0f} m³" in cut.title
    assert f"{plan.objectives.worst_profit:,.0f}" in risks.title
    assert plan.scenario.version in assumptions.text
    revenue, _, _, (losses,), by_product, (met, lost), _, *pellets = office.charts(deck)
    assert approx(plan.objectives.profit - plan.objectives.worst_profit) in [loss for _, loss in losses]
    assert f"of a profit of {plan.objectives.profit:,.0f}" in margins.title
    assert sum(dict(by_product[0]).values()) == approx(plan.objectives.profit)
    assert dict(revenue[0]) == approx({words.title(line.item): line.amount for line in plan.revenue})
    assert [sum(dict(bars).values()) for (bars,) in pellets] == approx(
        [sum(o.quantity for o in plan.orders)] * is_shared
    )
    assert sum(value for _, value in met + lost) == approx(sum(row.target for row in plan.demand))
    assert (len(office.parts(deck, r"ppt/embeddings/.*\.xlsx")), office.parts(deck, "ppt/media/.*")) == (
        7 + is_shared,
        [],
    )
    assert all(b'<c:min val="0' in chart for chart in office.parts(deck, r"ppt/charts/chart\d+\.xml"))
    assert all(x >= 0 and y >= 0 and x + w <= 960 and y + h <= 540 for slide in slides for x, y, w, h in slide.boxes)


def test_a_front_a_comparison_a_tornado_and_the_choice_go_into_both(meeting):
    sheets, deck = office.sheets(workbook := written(meeting, ".xlsx")), written(meeting, ".pptx")
    assert open_bytes(workbook).warnings == ()
    points = [(p.objectives.co2, p.objectives.profit) for p in meeting.front.points]
    change, slides = points[1][1] - points[0][1], office.slides(deck)
    assert [(row["CO₂ (kg)"], row["Profit (USD)"]) for row in office.records(sheets["Front"])] == list(
        map(approx, points)
    )
    price = -change / (points[0][0] - points[1][0]) * 1000
    assert office.records(sheets["Price of CO2"])[0]["Price (USD per tonne of CO₂)"] == approx(price)
    assert office.records(sheets["Profit bridge"])[-1]["Green (USD)"] == approx(change)
    assert office.records(sheets["Inputs that differ"])[0]["Plan"] == "Green"
    lower = meeting.tornado.runs[0].objectives.profit - meeting.tornado.base.objectives.profit
    assert office.records(sheets["Tornado"])[0]["Lower input (USD)"] == approx(lower)
    assert [row[0] for row in sheets["Summary"][2:4]] == ["Chosen: Green", "=Why"]
    assert "Chosen: Green\n=Why" in slides[0].text
    assert [(float(x), y) for x, y in office.charts(deck)[4][0]] == list(map(approx, points))
    assert slides[5].rows[:2] == [["Plan", "Base", "Green"], ["Profit (USD)", *(f"{p:,.0f}" for _, p in points[:2])]]
    assert "less CO₂, with USD" in slides[5].title
    assert slides[7].title.startswith("The largest risk among 2 inputs tried: Prices −20%")


def test_an_infeasible_side_of_a_tornado_is_named_and_blank(study):
    scenario = tiny(budgets={"lost_demand": 0}, sites={"A": {"volume": 100}})
    found = study(Sensitivity(parameters=("demand.quantity",)), scenario)
    (row,) = office.records(
        office.sheets(written(briefing(found.plan(scenario, 0), tornado=found), ".xlsx"))["Tornado"]
    )
    assert list(row.values()) == ["Demand (−20%, +20%: no plan meets the obligations)", approx(-200), ""]


def test_a_parameter_that_the_scenario_lacks_is_listed_but_has_no_bar(study):
    found = study(Sensitivity(parameters=("supplier_tiers.price",)), scenario := tiny())
    made = briefing(found.plan(scenario, 0), tornado=found)
    runs = office.records(office.sheets(written(made, ".xlsx"))["Sensitivity runs"])
    assert [row["Note"] for row in runs[1:3]] == ["not in this scenario"] * 2
    assert "Supplier prices" not in str(office.charts(written(made, ".pptx")))


def test_users_text_stays_text():
    scenario = renamed(lambda number, old: ODD[number] if number < len(ODD) else f"={old}")
    scenario = scenario.model_copy(update={"currency": "=x!A1", "description": "=A1\x0b"})
    made = briefing(solve(scenario, Options(gap=0.05)), decision="=1", note="@note")
    workbook, deck = written(made, ".xlsx"), written(made, ".pptx")
    assert open_bytes(workbook).scenario == scenario.model_validate(scenario.to_data())
    assert {row["Site"] for row in office.records(office.sheets(workbook)["Leases"])[:-1]} == set(ODD[:4])
    assert office.users_formulas(workbook, deck) == []
    assert {row[0] for row in office.slide_with(office.slides(deck), "At work").rows[1:]} == set(ODD[4:7])


@pytest.mark.parametrize(
    "scenario",
    [
        persian(),
        tiny(products={"lumber": {"price": 0}}, sites={"A": {"lease_cost": 5, "lat": None, "lon": None}}),
        tiny(periods=["May", "may", "Machine", "In all (h)"]),
    ],
    ids=["long names", "nothing happens", "periods like headers"],
)
@pytest.mark.filterwarnings("error")
def test_unusual_plans_export_whole(scenario):
    made = briefing(solve(scenario, Options(gap=0.05)))
    workbook, slides = written(made, ".xlsx"), office.slides(written(made, ".pptx"))
    assert open_bytes(workbook).scenario == scenario
    if made.plan.assignments:
        labels = [label.strip() for label in office.sheets(workbook)["Machine grid"][3] if label]
        assert labels[1:-1] == list(scenario.periods)
    else:
        assert not {"Machine grid", "Flows", "Supplier orders"} & office.sheets(workbook).keys()
    assert all(site.id in office.slide_with(slides, "Leased").text for site in scenario.sites)
    assert all(y + height <= 540 for slide in slides for _, y, _, height in slide.boxes)
