"""The packs for the board, the crews and the hauliers, opened by other readers and checked against the plan."""

import io
import re
from collections import Counter
from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from pytest import approx

from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.plan import destinations, exposure, schedule
from engine.scenario import load, scale_values, set_values
from engine.workspace.stored import stored_plan
from tests import office
from tests.odd_chains import company_plan, hostile
from tests.support import ONE_MILL, OPERATIONS, PLAIN_DISTRICT, STARTER, best, forestplan, tiny


def pack(plan, reader, **more):
    return written(Briefing(plan=plan, source="Plan", **more), ".xlsx", pack=reader)


def rows_of(content, name):
    return [row for row in office.records(office.sheets(content)[name]) if next(iter(row.values())) != "Total"]


@pytest.fixture(
    scope="module", params=[STARTER, PLAIN_DISTRICT, "operations-17", 7], ids=lambda p: getattr(p, "stem", p)
)
def plan(request):
    name = request.param
    return stored_plan(load(name), name) if name in (STARTER, PLAIN_DISTRICT) else company_plan(name)


@pytest.fixture(scope="module")
def three_stands():
    dated = {"settings.first_day": "2027-05-01", "settings.period_length": "month"}
    return best(set_values(load(OPERATIONS / "three-stands.yaml"), dated))


def test_the_boards_pack_is_short_and_adds_up(plan):
    sheets = office.sheets(content := pack(plan, "board"))
    expected = ["Contracts"] * any(row.committed for row in plan.demand) + ["Quotas"] * bool(plan.quotas)
    assert list(sheets) == ["Summary", "Income statement", "Cut", *expected, "Risks"]
    said, cut = {row[0]: row[1] for row in reversed(sheets["Summary"])}, sum(site.cut for site in plan.sites)
    assert (said["Profit"], said["Cut"]) == approx((plan.objectives.profit, cut))
    *_, total = office.records(sheets["Cut"])
    assert total.get("Cut in all (m³)", total.get("Cut (m³)")) == approx(cut)
    for sheet, formula, stored, worked_out in office.formulas(content):
        assert stored == approx(worked_out, abs=1e-5), (sheet, formula)


def test_the_board_sees_its_options_with_this_one_in_bold():
    base = best(load(ONE_MILL))
    green = best(set_values(base.scenario, {"budgets.co2": 3000}))
    content = pack(green, "board", rivals={"Base": base, "Green": green})
    profits = [row["Profit (USD)"] for row in rows_of(content, "Options")]
    assert profits == approx([base.objectives.profit, green.objectives.profit])
    assert [c.value for c in openpyxl.load_workbook(io.BytesIO(content))["Options"]["A"][4:] if c.font.b] == ["Green"]


@pytest.mark.parametrize(
    ("risk", "path", "change"), [("Prices −10%", "products.price", -0.1), ("Lease costs +10%", "sites.lease_cost", 0.1)]
)
def test_a_risk_is_what_a_solve_finds_where_the_plan_stays_the_same(risk, path, change):
    plan = best(load(ONE_MILL))
    changed = best(scale_values(plan.scenario, path, change))
    assert [flow.quantity for flow in changed.flows] == approx([flow.quantity for flow in plan.flows])
    assert exposure.losses(plan)[risk] == approx(plan.objectives.profit - changed.objectives.profit)


def test_each_crew_has_a_sheet_that_adds_up_to_its_work(plan):
    sheets, crews = office.sheets(pack(plan, "crew")), schedule.crews(plan)
    assert list(sheets)[1:] == [crew.name for crew in crews]
    cut = Counter()
    for crew in crews:
        *rows, total = office.records(sheets[crew.name])
        assert [row.get("Stand") or row["Site"] for row in rows if row["Hours"]] == [s.site for s in crew.stays]
        assert total["Hours"] == approx(sum(stop.hours for stop in crew.stops))
        assert all(row["Goes to"] for row in rows if row["Volume (m³)"] > 1e-3)
        for row in rows if crew.machine.kind == "harvester" else ():
            cut[row["Assortment"].lower()] += row["Volume (m³)"]
    for row in plan.roadside:
        cut[row.assortment.lower()] -= row.cut
    assert list(cut.values()) == approx([0] * max(len(cut), 1), abs=1e-3)


def test_a_crews_sheet_of_the_worked_example(three_stands):
    stops = [row for row in rows_of(pack(three_stands, "crew"), "Crew") if row["Hours"]]
    assert [(row["Stand"], row["Road"]) for row in stops] == [("A", ""), ("B", "Spur (to be built)")]
    ends = {stint.site: date.fromisoformat(stint.last_day) for stint in three_stands.schedule}
    assert {row["Stand"]: row["Last day"] for row in stops} == ends


def test_all_that_is_cut_goes_somewhere_and_no_buyer_gets_more_than_the_plan_sends(plan):
    fates, sent = destinations.fates(plan), Counter()
    for row in (row for row in plan.roadside if row.cut > 1e-3):
        assert sum(fates[row.site, row.assortment, row.period].values()) == approx(row.cut, abs=1e-3)
    for flow in plan.flows:
        sent[flow.origin, flow.cargo, flow.destination] += flow.quantity
    for (site, cargo, _), fate in fates.items():
        sent.subtract({(site, cargo, to): amount for to, amount in fate.items() if (site, cargo, to) in sent})
    assert min(sent.values()) > -1e-3


def test_wood_behind_a_closed_road_waits_and_the_oldest_leaves_first():
    """The crew cuts 60 in May, when the road is closed, and 60 in June. The mill takes 100."""
    plan = best(
        tiny(
            periods=["May", "June"],
            sites={"A": {"volume": 120, "storage": 100, "cut_by": "June"}},
            machines={"H": {"rate": 1, "regular_hours": 60}},
            availability=[{"item": "A", "period": "May", "road_closed": True}],
            demand=[{"customer": "Town", "period": "June", "quantity": 100}],
            plants={"Mill": {"storage": 0}},
        )
    )
    assert list(destinations.fates(plan).values()) == [
        approx({"Mill": 60}),
        approx({"Mill": 40, "Stays at the roadside": 20}),
    ]
    (row,) = rows_of(pack(plan, "crew"), "H 1")
    assert (row["Goes to"], row["Road closed"]) == ("Mill: 100 m³\nStays at the roadside: 20 m³", "May")
    assert rows_of(pack(plan, "haulier"), "Closed roads") == [{"Site": "A", "Road closed": "May"}]


def test_the_hauliers_have_every_load_from_a_site(plan):
    sheets, sites = office.sheets(content := pack(plan, "haulier")), {site.id: site for site in plan.scenario.sites}
    rows, flows = rows_of(content, "Loads"), [f for f in plan.flows if f.origin in sites and f.loads is not None]
    listed = sorted((row["Period"], row["From"], row["To"], row["Loads"]) for row in rows)
    assert listed == [approx(each) for each in sorted((f.period, f.origin, f.destination, f.loads) for f in flows)]
    assert [row.get("From latitude") or 0 for row in rows] == approx([sites[row["From"]].lat or 0 for row in rows])
    loads = [office.records(sheets[name])[-1]["Loads"] for name in ("Loads", "Onward loads") if name in sheets]
    assert (sum(loads), len(sheets) <= 6) == (approx(sum(fleet.loads for fleet in plan.trucks)), True)


@pytest.mark.parametrize("reader", ["crew", "haulier"])
def test_no_money_reaches_the_crews_or_the_hauliers(plan, reader):
    """With every price and cost changed, the same decisions give the very same cells."""
    secrets = {"made_by": "Run 1", "decision": "Most profit", "note": "The price", "remarks": ["It costs"]}
    content, dearer = pack(plan, reader, **secrets), plan.scenario
    for path in ("products.price", "sites.lease_cost", "machines.regular_cost", "trucks.cost_per_km"):
        dearer = scale_values(dearer, path, -0.5)
    other = replace(plan, scenario=dearer, objectives=None, revenue=(), costs=(), ledger=())
    assert office.sheets(pack(other, reader, **secrets)) == office.sheets(content)
    texts = b" ".join(office.parts(content, r"xl/(sharedStrings|workbook|tables/.*)\.xml|docProps/.*")).decode()
    assert re.findall(rf"(?i)price|cost|profit|revenue|penalt|\b{plan.scenario.currency}\b", texts) == []
    for sheet in openpyxl.load_workbook(io.BytesIO(content)):
        assert (sheet.sheet_state, sheet.sheet_properties.pageSetUpPr.fitToPage) == ("visible", True)
        assert (sheet.page_setup.fitToWidth or 1, sheet.print_title_rows) == (1, "$4:$4")


@pytest.mark.filterwarnings("error")
def test_any_name_makes_a_sheet_and_stays_text():
    names = ["=1+1", "'O'Neil'", "a/b", "a?B", "History", "Machines", "[*]", "🌲" * 20, "🌲" * 19, "<r>&</r>", "#1 50%"]
    crews = [
        {"id": name, "kind": "harvester", "owned": 1, "rate": 1, "regular_hours": 5, "moves": True} for name in names
    ]
    plan = best(tiny(machines=crews))
    content = pack(plan, "crew")
    cover, *others = office.sheets(content).values()
    assert [row[0] for row in cover[4:-1]] == names
    assert [sheet[0][0].partition(" works")[0] for sheet in others] == names
    assert office.users_formulas(content) == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("reader", ["board", "crew", "haulier"])
def test_odd_names_and_an_empty_plan_make_a_pack(reader):
    odd = best(hostile(wood="=1+1", other_wood="Period", product="x!A1", unit="=A1", buyer="@here"))
    assert office.users_formulas(pack(odd, reader)) == []
    first, *_ = office.sheets(pack(best(tiny(products={"lumber": {"price": 0}})), reader)).values()
    assert re.match("Lease|No machine works|0 loads by truck", first[0][0])


def test_the_command_writes_a_pack_and_needs_its_workbook(tmp_path):
    forestplan("solve", ONE_MILL, "--excel", "loads.xlsx", "--pack", "haulier", cwd=tmp_path)
    assert list(office.sheets((tmp_path / "loads.xlsx").read_bytes())) == ["Haulage", "Loads", "Onward loads"]
    refused = forestplan("solve", ONE_MILL, "--pack", "crew")
    assert (refused.returncode, "Add --excel OUT" in refused.stderr) == (2, True)
