"""Typing a year's data, in real Chromium."""

from datetime import date

from playwright.sync_api import expect

from engine.scenario.sheets import to_sheets
from tests.browser.dashboard import NEW
from tests.support import newest, tiny_data

ALL, SPREAD, FIRST_PERIOD = 1, 2, 3  # the columns of the demand's grid
NOWHERE = {"lat": None, "lon": None}  # so there is no map to wait for


def test_a_year_with_a_thaw_takes_five_typed_cells(server, visit, stored):
    sites, customers, mill = (dict.fromkeys(ids, NOWHERE) for ids in ("ABC", ("Town", "Port"), ["Mill"]))
    company = tiny_data(periods=["Month 1"], sites=sites, customers=customers, plants=mill, demand=[])
    stored.scenarios.create(to_sheets(company), "Ours", "Made")
    app, year = visit(f"{server.url}/periods?scenario={NEW}"), date.today().year + 1
    with app.answered():
        app.page.get_by_role("combobox", name="From").fill(f"May {year}")
        app.page.get_by_role("option", name=f"May {year}").click()
    with app.saving():
        app.press("Make the periods")

    app.open_data("Availability")
    for site in sites:
        if not (option := app.page.get_by_role("option", name=site, exact=True)).count():
            app.page.get_by_role("combobox", name="Close several at once").click()
        option.click()
    app.page.keyboard.press("Escape")
    app.choose("From", f"Feb {year + 1}")
    app.choose("To", f"Apr {year + 1}")
    with app.saving():
        app.press("Close")

    app.open_data("Customers and demand")
    for cell in ((1, ALL, "1 200"), (1, SPREAD, "10"), (2, ALL, "50"), (2, SPREAD, "±20%"), (1, FIRST_PERIOD, "900")):
        app.edit("demand", *cell)
    expect(app.cells("demand", 1).nth(FIRST_PERIOD + 1)).to_have_text("1\u202f200")
    scenario = newest(stored, NEW).scenario
    assert (len(scenario.periods), scenario.periods[0], scenario.periods[-1]) == (12, f"May {year}", f"Apr {year + 1}")
    assert {(row.item, row.period, row.share) for row in scenario.availability} == {
        (site, period, 0) for site in sites for period in scenario.periods[-3:]
    }
    ranges = [(row.customer, row.quantity.lowest, row.quantity.highest) for row in scenario.demand]
    assert ranges == [("Town", 810, 990), *[("Town", 1080, 1320)] * 11, *[("Port", 40, 60)] * 12]

    with app.saving():
        app.press("Undo")
    expect(app.cells("demand", 1).nth(FIRST_PERIOD)).to_have_text("1\u202f200")
    app.edit("demand", 1, FIRST_PERIOD, "900")
    assert newest(stored, NEW).scenario == scenario


def test_a_range_follows_its_figure_until_it_is_shown(server, visit, stored):
    app, before = visit(f"{server.url}/machines"), newest(stored, 1).scenario.machines[0].rate
    assert "Rate (m³/h)" in app.headings("machines")
    app.edit("machines", 1, "rate", 24)
    assert list(newest(stored, 1).scenario.machines[0].rate) == [2 * corner for corner in before]
    with app.answered():
        app.press("Show ranges")
    app.edit("machines", 1, "rate_low", 1)
    assert newest(stored, 1).scenario.machines[0].rate.lowest == 1


def test_a_doubtful_number_is_asked_about_and_a_wrong_percentage_refused(server, visit, stored):
    app = visit(f"{server.url}/machines")
    app.paste("machines", 1, "regular_hours", "4.200\r\n5.300")
    app.answer("Your answer holds for all 2 such numbers", "4 200")
    expect(app.cells("machines", 2).filter(has_text="5\u202f300")).to_have_count(1)
    app.edit("machines", 3, "regular_hours", "1.234,5")
    app.says("Read “1.234,5” as 1\u202f234.5.")
    assert [machine.regular_hours for machine in newest(stored, 1).scenario.machines] == [4200, 5300, 1234.5]

    app.open_data("Customers and demand")
    app.type("demand", 1, FIRST_PERIOD + 1, "4,200")
    app.answer("may separate thousands or decimals", "4.2")
    expect(app.cells("demand", 1).nth(FIRST_PERIOD + 1)).to_have_text("4.2")

    app.open_data("Availability")
    before = newest(stored, 1).sheets
    app.type("availability", 1, 2, "150")
    app.says("“150” is not a percentage from 0 to 100, so North Ridge is as it was.")
    assert newest(stored, 1).sheets == before
    app.choose("Close several at once", "Lakeside")
    app.page.keyboard.press("Escape")
    app.choose("How", "Road closed")
    with app.saving():
        app.press("Close")
    expect(app.page.locator(".st-key-above-availability").get_by_role("radio", name="Road closed")).to_be_checked()
