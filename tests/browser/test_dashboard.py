"""The main job in real Chromium, with no network."""

import json
import re

import pytest
from playwright.sync_api import expect
from pytest import approx

from engine.report.style.theme import site_colours
from engine.scenario import load
from tests.browser.dashboard import VIEWS, start_long_solve
from tests.server import running_app
from tests.support import ONE_MILL, STARTER, forestplan, tiny_data, wait_for, write


def test_a_tighter_co2_budget_changes_the_plan_and_the_map(app):
    expect(app.headline).to_contain_text("Lease North Ridge and South Moor")
    assert app.objective("CO₂") > 280_000
    app.budget("CO₂ budget", 280_000)
    app.says("The plan below is out of date. Changed since: CO₂ budget (ε₂).")
    app.solve_afresh_from_now_on()
    app.press("Solve")
    app.says("of the budget of 280,000")
    expect(app.headline).to_contain_text("Lakeside")
    expect(app.main).not_to_contain_text("out of date")
    assert app.objective("CO₂") <= 280_000
    assert app.map_shows(site_colours(load(STARTER))["Lakeside"], pixels=150), "a filled marker: a ring has under 100"
    command = json.loads(forestplan("solve", STARTER, "--set", "budgets.co2=280000", "--json").stdout)
    assert app.objective("Expected profit") == approx(command["objectives"]["profit"], abs=0.5)


def test_a_long_solve_leaves_the_page_usable_survives_a_refresh_and_stops_with_its_plan(app):
    start_long_solve(app)
    expect(app.main.get_by_test_id("stPlotlyChart").first).to_contain_text("Proven limit")
    expect(app.view("Trucks")).to_contain_text("Hiring costs")
    app.page.reload()
    app.press("Stop")
    app.says("The solve was stopped. This is the best plan found so far.")
    app.says("α 0.81")
    expect(app.view("Proof").get_by_test_id("stPlotlyChart")).to_contain_text("Best plan")
    expect(app.headline).to_contain_text("of demand met")
    expect(app.page.get_by_role("button", name="Solve", exact=True)).to_be_enabled()


@pytest.mark.slow
def test_a_worker_that_dies_becomes_a_failed_run(app, server):
    start_long_solve(app)
    for worker in wait_for(server.process.children):
        worker.kill()
    app.says("The solve failed. The solver stopped unexpectedly. Solve again")
    expect(app.page.get_by_role("button", name="Solve", exact=True)).to_be_enabled()


def test_budgets_that_cannot_be_met_keep_the_last_plan_and_can_be_undone(app):
    profit = app.objective("Expected profit")
    app.budget("Social shortfall budget", 0)
    app.press("Solve")
    app.says("No plan can meet the budgets (social shortfall 0). Raise a budget")
    assert app.objective("Expected profit") == profit
    app.press("Undo changes")
    expect(app.main.get_by_role("alert")).to_have_count(0)


def test_a_bad_upload_lists_its_errors_and_a_good_one_solves(app, tmp_path):
    app.go("Import and export")
    app.upload(write(tmp_path, tiny_data(sites={"A": {"volume": -1}}, settings={"alpha": 2}), "bad.yaml"))
    app.says("bad.yaml has 2 errors.")
    app.says("sites, row 1 (A), volume = -1: This is out of range.")
    app.upload(ONE_MILL)
    app.says("What was read")
    app.press("Add as a new scenario")
    app.says("Not solved yet.")
    app.press("Solve")
    expect(app.headline).to_have_text("Lease North: profit USD 32,155, 100% of demand met")
    app.says("There is no map")
    app.switch_to("Starter")
    expect(app.headline).to_contain_text("North Ridge")


def test_users_text_stays_text_in_every_view(app, tmp_path):
    site, machine, supplier, period = (
        "@@=<b>A</b> **$x$** :smile:",
        "<i>H</i> &amp; %{y}",
        "<a href='//x'>S</a>",
        "<br>007",
    )
    data = tiny_data(
        name="![x](http://x.invalid/a.png)",
        description="<img src='http://x.invalid/b.png'>",
        currency="$_:x:_$",
        periods=[period],
        sites=[{"id": site}],
        machines=[{"id": machine}],
        plants={"Mill": {"energy_per_unit": 1, "lat": 0.5}},
        customers={"Town": {"lat": -0.5}},
        demand={"Town": {"period": period}},
        suppliers={supplier: {"lat": 0.25}},
        supplier_tiers=[{"supplier": supplier, "min_quantity": 1, "price": 1}],
    )
    app.add_scenario(write(tmp_path, data))
    app.says("Not solved yet.")
    app.press("Solve")
    expect(app.headline).to_contain_text(f"Lease {site}: profit $_:x:_$ 994")
    app.says(data["name"])
    app.says(data["description"])
    assert app.map_shows("#117733")
    app.page.get_by_test_id("stDeckGlJsonChart").hover()
    expect(app.page.locator(".deck-tooltip")).to_contain_text(site)
    app.page.get_by_text("Advanced").click()
    assert "$_:x:_$" in app.page.get_by_text("Price on uncovered demand").inner_text().replace("\u2060", "")
    in_charts = {
        "Machine assignments": (site, machine, period),
        "Supplier shares": (supplier,),
        "Money and CO₂": ("$_:x:_$",),
    }
    for name in VIEWS[1:-1]:
        chart = app.view(name).get_by_test_id("stPlotlyChart").first
        expect(chart.locator(".bars, .waterfalllayer").first).to_be_attached()
        for text in in_charts.get(name, ()):
            expect(chart).to_contain_text(text)
    shown = {"Suppliers": supplier, "Scenarios": data["name"], "History": data["name"], "Ask a what-if": "![x]"}
    for title, text in shown.items():
        app.go(title)
        wait_for(lambda text=text: text in app.main.inner_text().replace("\u2060", ""), 30)


def test_a_bookmark_opens_on_a_fresh_server_that_listens_on_loopback_only(visit, tmp_path):
    with running_app(tmp_path) as fresh:
        for _ in ("the first visit", "a later one"):
            app = visit(f"{fresh.url}/plan?scenario=2&view=Trucks")
            app.says("Hiring costs")
            app.says("Case study, version 1, run 2")
            expect(app.page).to_have_title(re.compile("forestplan|Plan"))
            expect(app.page.get_by_test_id("stSidebarNav")).to_have_count(0)
            expect(app.page.get_by_role("dialog")).to_have_count(0)
        family = (fresh.process, *fresh.process.children(recursive=True))
        assert {c.laddr.ip for p in family for c in p.net_connections() if c.status == "LISTEN"} == {"127.0.0.1"}
