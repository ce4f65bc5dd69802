"""What is said and drawn of obligations, roads, terminals, trains and fixed costs."""

import json

import pytest
from pytest import approx

from engine.analysis.comparison import compare
from engine.cli.output import summary
from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.map import flow_map, geojson, plan_map
from engine.report.plan import findings, frames, money, obligations, operations, sankey, wood
from engine.report.studies import comparing, network_changes
from engine.scenario import load, set_values
from tests import office
from tests.support import THREE_STANDS, best, tiny


@pytest.fixture(scope="module")
def three_stands():
    return best(load(THREE_STANDS))


@pytest.fixture(scope="module")
def railed():
    """Yard starts with 10 m³ of chips. It sends on 100 m³ of residue and logs in 3 trains of 40, and Port is closed."""
    return best(
        tiny(
            sites={"A": {"lat": 60, "lon": 15, "residue_ratio": 1}},
            machines={"H": {"regular_cost": 1}},
            plants={"Mill": {"lat": 61, "lon": 16}},
            terminals=[
                {"id": "Yard", "lat": 60.2, "lon": 15, "storage": 10},
                {"id": "Port", "lat": 60.5, "lon": 17, "open": "auto", "fixed_cost": 999},
            ],
            intakes=[
                {"plant": "Mill", "cargo": "logs"},
                {"plant": "Mill", "cargo": "residue"},
                *({"plant": "Yard", "cargo": cargo} for cargo in ("logs", "residue")),
                {"plant": "Yard", "cargo": "chips", "opening_stock": 10},
            ],
            lanes=[
                {"origin": "A", "destination": "Mill", "closed": True},
                {"origin": "Yard", "destination": "Mill", "payload": 40, "cost": 20},
            ],
        )
    )


def said(plan):
    return {topic.title: (topic.finding, topic.table.shown()) for topic in operations.topics(plan)}


def test_the_worked_example(three_stands):
    (quota, quotas), (road, roads) = said(three_stands).values()
    assert quota == "The quota is met. Allowable cut reaches its limit."
    assert quotas == [["Allowable cut", "Cut", "May to June", "At most 345 m³", "345 m³", "At its limit"]]
    assert road.endswith("for USD 1,000. It cuts 95 m³ on 1 stand behind it.")
    assert [row[1:] for row in roads] == [["Yes", "1,000", "1,000", "2", "1", "95"]]
    assert f"\n{quota}\n{road}\n" in summary(three_stands)
    assert "and 2 moves take" in findings.machines(three_stands)
    assert "before the USD 1,000 of overhead" in findings.gap_basis(three_stands)


def test_a_simple_company_has_none_of_it():
    plan = best(tiny())
    assert (operations.topics(plan), findings.gap_basis(plan), findings.crew_rules(plan)) == ([], "", "")
    assert frames.table(plan, "flows").labels[-2:] == ["Quantity (m³, or t of fuel)", "Loads"]


def test_a_missed_quota_and_a_deadline():
    quota = {"id": "Contract", "measure": "delivered", "place": "Town", "cargo": "lumber", "each_period": True}
    plan = best(
        tiny(
            periods=["May", "June"],
            sites={"A": {"volume": 100, "cut_by": "May"}},
            quotas=[quota | {"least": 30, "most": 120, "penalty": 2}],
        )
    )
    (finding, (row,)), deadlines = said(plan).values()
    assert finding == "The plan misses Contract, which costs USD 60."
    assert row[1:3] == ["Deliveries of lumber to Town", "May to June, each period"]
    assert row[3:] == ["30 to 120 m³", "0 to 100 m³", "Missed in 1 of 2 periods, by 30 m³", "60"]
    assert [line.y0 for line in obligations.by_period(plan, *plan.scenario.quotas).layout.shapes] == [30, 120]
    assert deadlines == ("A is cut in time. It is finished in the last period allowed.", [["A", "May", "May", "100"]])


def test_wood_through_a_terminal_counts_once(railed):
    assert wood.finding(railed) == (
        "The plan cuts 50 m³, gathers 50 m³ of residue and starts with 10 m³ in stock. "
        "It uses 100 m³ in its mills and ends with 10 m³ in stock."
    )
    found = said(railed)
    assert found["Open and closed"][0] == "The plan keeps Port closed."
    assert found["Terminal use"][0] == "100 m³ goes through Yard: 100% of what leaves the sites."
    assert found["Terminal use"][1][0] == ["Yard", "10", "100", "100", "10", "10", "10"]
    assert found["Trains and ships"] == (
        "Trains or ships make 3 departures for USD 60, and run 83% full.",
        [["Yard → Mill", "3", "100", "83", "60"]],
    )


def test_the_sankey_chart_the_map_and_the_gis_file_show_terminals_and_trains(railed):
    trains = [(link.origin, link.destination, link.quantity) for link in sankey.links(railed) if link.by_train]
    assert trains == [("Yard", "Mill", approx(50))] * 2
    layout = plan_map.layout(railed)
    assert [(p.name, p.filled) for p in layout.points if p.shape == "terminal"] == [("Yard", True), ("Port", False)]
    assert [r.note for r in layout.routes if r.dashed] == ["Yard → Mill\nTrain or ship: 3 departures, 100 m³"]
    assert "3 departures" in flow_map.deck(layout).to_json()
    features = [feature["properties"] for feature in json.loads(geojson.written(railed))["features"]]
    assert [f["open"] for f in features if f["kind"] == "terminal"] == [True, False]
    assert [f["departures"] for f in features if f["kind"] == "departures"] == [3]
    assert {f["origin"] for f in features if f.get("by_train")} == {"Yard"}


def test_downgraded_wood_and_a_gain_in_stock_value():
    plan = best(
        tiny(
            assortments=[{"id": "sawlog", "downgrade": "pulpwood", "stock_value": 5}, {"id": "pulpwood"}],
            yields=[{"site": "A", "assortment": "sawlog", "share": 1}],
            intakes=[{"plant": "Mill", "cargo": "pulpwood"}],
            sites={"A": {"storage": 60}},
            machines={"H": {"regular_cost": 1}},
        )
    )
    assert said(plan) == {
        "Downgrades": (
            "The plan downgrades 100 m³ of sawlog to pulpwood.",
            [["sawlog", "pulpwood", "m³", "160", "100"]],
        )
    }
    assert findings.money_and_co2(plan) == (
        "Revenue of USD 1,000 leaves USD 1,140, counting a gain of USD 300 in stock value. "
        "Largest cost: regular hours (100%)."
    )
    (steps,) = money.waterfall(plan).data
    assert (steps.y[-2], steps.x) == ("Gain in stock value", approx((1000, -160, 300, 1140)))
    assert money.waterfall(plan).layout.xaxis.range[1] > 1140
    assert money.breakdown(plan, "costs").table.shown() == [["Regular hours", "160"], ["Gain in stock value", "−300"]]


def test_a_comparison_tells_of_roads_and_quotas(three_stands):
    other = best(set_values(three_stands.scenario, {"roads.cost": 99_000}))
    found, (road,) = compare(three_stands, other), three_stands.scenario.roads
    assert comparing.moved(found).endswith(f"No longer built: {road.id}.")
    rows = [["Road", road.id, "Built", "Not built"], ["Quota", "Allowable cut", "345 m³", "250 m³"]]
    assert network_changes.table(found).shown() == rows
    briefing = Briefing(plan=other, source="", rivals={"Base": three_stands, "Dear": other})
    sheet = office.records(office.sheets(written(briefing, ".xlsx"))[network_changes.TITLE])
    assert [list(row.values())[1:] for row in sheet] == rows
