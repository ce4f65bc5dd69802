"""The views of a company's own chain."""

import pytest
from playwright.sync_api import expect

from engine.scenario import load
from engine.scenario.sheets import to_sheets
from engine.solve import Options, solve
from engine.workspace.stored import stored_plan
from tests.browser.dashboard import VIEWS
from tests.odd_chains import hostile
from tests.support import CHAINS, PLAIN_DISTRICT


@pytest.fixture
def opened(server, stored, visit):
    """Opens a plan on its Wood flow."""

    def open_plan(plan):
        scenario = stored.scenarios.create(to_sheets(plan.scenario.to_data()), "Forest", "Made")
        stored.runs.keep(scenario, plan)
        return visit(f"{server.url}/plan?scenario={scenario}&view=Wood flow")

    return open_plan


def charts(app):
    return app.main.get_by_test_id("stPlotlyChart")


def show(app, part):
    with app.answered():
        app.page.get_by_role("tabpanel").get_by_text(part, exact=True).click()


def test_a_foreman_finds_a_crew_and_a_site_and_the_starter_has_no_wood_flow(opened):
    app = opened(stored_plan(load(PLAIN_DISTRICT), PLAIN_DISTRICT))
    expect(charts(app)).to_contain_text("Timber Merchant")
    app.view("Machine assignments")
    with app.answered():
        app.choose("Crew", "North crew")
    app.says("North crew works ")
    expect(charts(app).first).to_contain_text("1. ")
    app.says("North crew moves ")
    with app.answered():
        app.page.get_by_role("combobox", name="Stand").fill("church")
        app.page.get_by_role("option", name="Church Wood").click()
    app.says("Church Wood is worked by North crew in Jan")
    _, *rows = app.download("CSV", app.page.locator(".st-key-table-schedule")).decode().splitlines()
    assert {row.split(",")[3] for row in rows} == {"Church Wood"}
    app.view("Wood flow")
    app.switch_to("Starter")
    expect(app.page.get_by_role("tab")).to_have_text(list(VIEWS))
    app.says("sites leased")
    app.go("Periods")
    app.fill("First day", "2027-5-1")
    app.says("Dates need this too")
    app.choose("Period length", "month")
    app.says("The plan runs from 1 May 2027 to 31 Jul 2027.")


def test_every_view_draws_a_company_without_plants(opened):
    app = opened(solve(load(CHAINS / "rule-closed-road-discard.yaml"), Options(gap=0.05)))
    expect(charts(app).locator(".sankey-link").first).to_be_attached()
    show(app, "By period")
    app.says("Delivered to mills and buyers")
    for view in VIEWS[1:-1]:
        app.view(view)
        expect(app.page.get_by_test_id("stException")).to_have_count(0)


def test_names_of_assortments_products_and_units_stay_text(opened):
    wood, other, product, unit, buyer = "<b>W</b> %{y}", "$x$ :smile:", "**P** <i>", "<br>&amp;", "<a href='//x'>B</a>"
    app = opened(solve(hostile(wood, other, product, unit, buyer), Options(gap=0)))
    for text in (wood, other, f"100 {unit} {product}", buyer):
        expect(charts(app)).to_contain_text(text)
    show(app, "By period")
    expect(charts(app).first).to_contain_text(wood)
    show(app, "Contracts")
    app.says(f"The contract with {buyer} falls short by 20 {unit}")
    expect(charts(app).first).to_contain_text(unit)
    expect(app.view("Supplier shares").get_by_test_id("stPlotlyChart").first).to_contain_text(f"{wood} (m³)")
    expect(app.view("Trucks").get_by_test_id("stPlotlyChart").first).to_contain_text(f"{product} (haulier)")
    choices = app.view("Production").inner_text().replace("\u2060", "")
    assert (choices.count(product), choices.count(other)) == (2, 1)
