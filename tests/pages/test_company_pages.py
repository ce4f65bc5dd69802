"""A company's quotas, lanes, roads and settings on the data pages."""

import pytest
from streamlit.testing.v1 import AppTest

from engine.report import lane_table, quota_table
from engine.report.map import sheet_map
from engine.scenario import from_data, load, set_values
from engine.scenario.chain import chain_of
from engine.scenario.editing.quotas import KINDS, with_quota
from engine.scenario.problems import ScenarioError
from engine.scenario.sheets import to_data, to_sheets
from pages.views import lane_list
from tests.support import THREE_STANDS, best, company_data, newest

STANDS = load(THREE_STANDS)
SHEETS = to_sheets(STANDS.to_data())


@pytest.fixture(scope="module")
def plan():
    return best(STANDS)


@pytest.fixture
def workspace(empty_workspace, plan):
    empty_workspace.runs.keep(empty_workspace.scenarios.create(SHEETS, STANDS.name, "Made"), plan)
    return empty_workspace


def opened(page):
    """Beside a folder of pages, AppTest would run a page without the frame that saves its edits."""
    app = AppTest.from_string("from pages.frame import shell; shell.run()", default_timeout=60).run()
    app.session_state["session"].next_page = page
    return app.run()


def said(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


@pytest.mark.parametrize(
    ("kind", "entered", "name", "limit"),
    [
        ("An allowable cut", {"most": 9000}, "Allowable cut 2", "At most 9,000 m³ cut, in May to June together"),
        ("A yearly contract", {"least": 5, "place": "Sawmill", "cargo": "sawlog"}, "Yearly contract, Sawmill",
         "At least 5 m³ of sawlog delivered to Sawmill, in May to June together"),
        ("A safety stock", {"least": 5, "place": "A"}, "Safety stock, A",
         "At least 5 m³ in stock at A, at the end of each of May to June"),
        ("A closing stock", {"least": 5}, "Closing stock", "At least 5 m³ in stock, at the end of June"),
        ("An even cut", {"least": 0, "most": 9}, "Even cut", "0 to 9 m³ cut, in each of May to June"),
    ],
)  # fmt: skip
def test_each_usual_quota_is_one_row_however_often_it_is_added(kind, entered, name, limit):
    sheets = with_quota(with_quota(SHEETS, KINDS[kind], entered).sheets, KINDS[kind], entered).sheets
    _, added = quota_table.quotas(from_data(to_data(sheets)), None).shown()
    assert added == [name, limit, "", "Solve to see"]


@pytest.mark.parametrize(
    ("kind", "entered", "advice"),
    [
        ("A yearly contract", {"least": 5}, "Choose the buyer"),
        ("A safety stock", {}, "Enter a limit"),
        ("An even cut", {"least": 5, "most": 4}, "At least is above"),
        ("An even cut", {"least": 5, "first": "June", "last": "May"}, "From comes after"),
        ("A closing stock", {"least": 5, "penalty": 0}, "penalty above 0"),
    ],
)
def test_a_quota_that_makes_no_sense_is_refused(kind, entered, advice):
    with pytest.raises(ScenarioError, match=advice):
        with_quota(SHEETS, KINDS[kind], entered)


@pytest.mark.parametrize(
    ("change", "outcome"),
    [
        ({}, ["345 m³", "At the limit"]),
        ({"quotas.most": 400}, ["345 m³", "55 m³ to spare"]),
        ({"quotas.most": 300}, ["345 m³", "45.0 m³ outside"]),
        ({"quotas.each_period": True}, ["", "Solve to see"]),
    ],
)
def test_todays_limit_stands_beside_the_plans_amount(plan, change, outcome):
    assert quota_table.quotas(set_values(STANDS, change), plan).shown()[0][2:] == outcome


def test_a_limit_for_each_period_counts_the_periods_that_reach_it():
    even = set_values(STANDS, {"quotas.each_period": True, "quotas.most": 170})
    assert quota_table.quotas(even, best(even)).shown()[0][2:] == ["170 m³", "At the limit, in 2 of 2 periods"]


def test_a_quota_is_added_by_name(workspace):
    app = opened("quotas")
    assert "<td>345 m³</td><td>At the limit</td>" in said(app)
    app.pills[0].set_value("A closing stock").run()
    labelled(app.button, "Add").click().run()
    assert "Enter a limit." in said(app)
    labelled(app.text_input, "At least").set_value("1 200")
    labelled(app.button, "Add").click().run()
    assert "At least 1,200 m³ in stock, at the end of June" in said(app)
    assert (newest(workspace, 1).scenario.quotas[1].first, app.pills[0].value) == ("June", None)


def test_lanes_have_the_km_and_cost_that_the_plan_assumes():
    rows = {tuple(row[:2]): row[2:] for row in lane_table.lanes(from_data(company_data())).shown()}
    assert rows["A", "Yard"] == ["sawlog", "36.1", "truck load", "102.28", "0.0", "3.41", "m³"]
    assert rows["Yard", "Sawmill"] == ["sawlog", "0.0", "departure", "250.00", "0.0", "2.50", "m³"]


def test_a_long_list_of_lanes_is_cut_short_and_can_be_narrowed(workspace, monkeypatch):
    monkeypatch.setattr(lane_list, "_MOST_SHOWN", 2)
    app = opened("lanes")
    assert ("The first 2 are shown" in said(app), list(app.dataframe[-1].value["From"])) == (True, ["A", "B"])
    labelled(app.selectbox, "From").select("C").run()
    assert ("1 of 3 lanes" in said(app), list(app.dataframe[-1].value["From"])) == (True, ["C"])


def test_one_entry_closes_a_road_for_all_its_stands(workspace):
    app = opened("availability")
    app.multiselect[0].select("Spur")
    labelled(app.button, "Close").click().run()
    scenario = newest(workspace, 1).scenario
    assert (len(scenario.availability), chain_of(scenario).closed_roads) == (1, {("B", "May"), ("C", "May")})
    app.multiselect[0].select("Spur")
    labelled(app.selectbox, "How").select("No work")
    labelled(app.button, "Close").click().run()
    assert "No machine works on a road." in said(app)


def test_the_frozen_period_is_chosen_and_cleared(workspace):
    app = opened("settings")
    for chosen in ("May", ""):
        labelled(app.selectbox, "Frozen through").set_value(chosen).run()
        assert newest(workspace, 1).scenario.settings.frozen_through == (chosen or None)


def test_the_data_map_shows_terminals_and_homes():
    points = sheet_map.layout(to_sheets(company_data()), "machines").points
    assert [(point.name, point.shape) for point in points if point.shape != "site"] == [
        ("Crew", "home"),
        ("Yard", "terminal"),
    ]
