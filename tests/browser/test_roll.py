"""Rolling forward, in real Chromium."""

from playwright.sync_api import expect

from engine.scenario.sheets import to_sheets
from tests.browser.dashboard import NEW
from tests.support import SUMMER, best, newest, tiny

ODD = "<b>B</b> **$x$**"
CHANGES = {
    "sites": {"A": {"volume": 300, "lease_cost": 50}, ODD: {"lease_cost": 80}},
    "plants": {"Mill": {"storage": 2, "holding_cost": 1}},
    "budgets": {"co2": 900},
}


def type_actual(app, table, text):
    """In the first row."""
    app.edit(table, 1, 3, text)


def test_a_plan_rolls_forward_twice_from_what_really_happened(server, stored, visit):
    scenario = tiny(**SUMMER | CHANGES)
    stored.runs.keep(stored.scenarios.create(to_sheets(scenario.to_data()), "Summer", "Made"), best(scenario))
    app = visit(f"{server.url}/roll?scenario={NEW}")
    button = app.page.get_by_role("button", name="Roll forward and solve")
    app.fill("Periods to add at the end", 1)
    app.fill("CO₂ emitted in May", "290,5")
    type_actual(app, "cut", "3OO")
    app.says("Cut on A: “3OO”")
    type_actual(app, "cut", "9000")
    type_actual(app, "stocks", "5")
    app.says("A cut of 9,000 m³ on A is more than the 300 m³ that it held.")
    app.says("A stock of 5 m³ at Mill is more than the 2 m³ that it can store.")
    expect(button).to_be_disabled()
    type_actual(app, "cut", "300")
    with app.answered():
        app.page.get_by_text("These figures are right").click()
    expect(button).to_be_enabled()
    type_actual(app, "stocks", "0")

    for period, span in (("June", "from May to June"), ("July", "from May to July"), ("May", "in May")):
        with app.saving():
            app.choose("Last period that has passed", period)
        app.says(f"3 actual figures saved, and taken as what happened {span}.")
        expect(app.cells("cut", 1).last).to_have_text("300")
    with app.answered():
        app.page.reload()
    expect(app.cells("cut", 1).last).to_have_text("300")
    button.dblclick()
    app.says("Other sites for H, first in June")
    app.page.reload()
    app.says("A has 200 m³ less wood left than planned.")
    app.says(f"Now leased: {ODD}.")
    expect(app.page.get_by_role("cell", name="A has 0 m³ left, and was to give 200").first).to_be_visible()
    new = newest(stored, NEW + 1).scenario
    assert (new.name, new.periods, new.sites[0].volume) == ("Summer from June", ("June", "July", "August"), 0)
    assert (new.budgets.co2, max(stored.scenarios.entries())) == (609.5, NEW + 1)

    def open_tab(name):
        with app.answered():
            app.page.get_by_role("tab", name=name).click()

    open_tab("Roll forward again")
    app.says("Cut in June.")
    type_actual(app, "cut", "70")
    open_tab("What changed for the crews")
    open_tab("Roll forward again")
    expect(app.cells("cut", 1).last).to_have_text("70")
    app.press("Roll forward and solve")
    app.says(f"{ODD} has 30 m³ more wood left than planned.")
