"""Why and what if, in real Chromium."""

import pytest
from playwright.sync_api import expect

from engine.scenario.sheets import to_sheets
from tests.browser.dashboard import NEW
from tests.support import SUMMER, best, newest, tiny

ODD = "<b>B</b> **$x$**"
SITES = {"A": {"volume": 300, "lease_cost": 50}, ODD: {"lease_cost": 80}}


@pytest.fixture
def solved(server, stored, visit):
    """Opens a page on a scenario that has its best plan."""

    def open_page(page, **changes):
        scenario = tiny(**SUMMER | {"sites": SITES} | changes)
        stored.runs.keep(stored.scenarios.create(to_sheets(scenario.to_data()), "Summer", "Made"), best(scenario))
        return visit(f"{server.url}/{page}?scenario={NEW}")

    return open_page


def test_why_a_site_is_not_leased(solved):
    app = solved("why", plants={"Mill": {"capacity": 90}})
    expect(app.page.get_by_role("tab")).to_have_count(4)
    app.says("Lumber: 30 m³ lost, 10% of demand.")
    app.page.get_by_role("tab", name="Why this site?").click()
    app.says(f"Why is {ODD} not leased?")
    app.press("Find its break-even price")
    app.says(f"{ODD} would be worth leasing below USD 50, and costs 80")
    app.says("With it, the plan would drop A")


def test_what_a_road_is_worth_and_what_a_quota_costs(solved):
    sites, quota = {"A": {"volume": 300, "road": ODD}}, {"id": ODD, "measure": "cut", "most": 200}
    app = solved("why", sites=sites, roads=[{"id": ODD, "cost": 500}], quotas=[quota])
    app.page.get_by_role("tab", name="Is it worth its cost?").click()
    app.says(f"Is {ODD} worth its cost?")
    app.press("Find its break-even price")
    app.says(f"{ODD} is worth building up to USD 1,800, and costs 500")
    expect(app.main).not_to_contain_text("Working.")
    app.page.get_by_role("tab", name="What does a quota cost?").click()
    app.press("Find what it costs")
    app.study_ends(f"{ODD} costs USD 900")
    app.press("Try it")
    expect(app.headline).to_contain_text("Profit rises by USD 900")


def test_an_empty_plan_says_that_it_does_not_pay_and_the_remedy_can_be_tried(solved, stored):
    app = solved("plan", products={"lumber": {"price": 1}})
    app.says("It does not pay: a further m³ sells at USD 1.00 and costs USD 1.17 to deliver.")
    expect(app.main).not_to_contain_text("Working.")
    app.page.get_by_role("button", name="Try it").dblclick()
    expect(app.headline).to_have_text("Profit rises by USD 100, to 100")
    assert [entry.parent for entry in stored.scenarios.entries().values()][NEW:] == [NEW]


def test_two_changes_make_one_what_if_beside_the_original(solved, stored):
    app = solved("what_if")
    app.fill("Change, %", 70)
    with app.answered():
        app.page.get_by_role("combobox", name="What changes?").fill("lumber pr")
        app.page.get_by_role("option", name="Lumber price", exact=True).click()
    expect(app.page.get_by_role("textbox", name="Change, %")).to_have_value("-10")  # not the 70 typed for demand
    app.press("Add another change")
    app.says("1. Lumber price down 10%")
    with app.answered():
        app.choose("What changes?", "Fuel price")
    app.fill("Fuel in a machine's regular hour", "half")
    expect(app.page.get_by_role("button", name="Solve as a variant")).to_be_disabled()
    app.fill("Fuel in a machine's regular hour", "50,0")
    app.press("Solve as a variant and compare")
    expect(app.headline).to_have_text("Profit falls by USD 330 (12.5%), to 2,320")
    assert newest(stored, NEW + 1).scenario.name == "Summer: lumber price down 10% and fuel price up 20%"
    app.press("Back to the original")
    app.says("Summer, version 1")
