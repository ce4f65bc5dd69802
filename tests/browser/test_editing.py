"""Editing and files, in real Chromium."""

import json

import pytest
from playwright.sync_api import expect
from pytest import approx

from engine.scenario import load, save, set_values
from engine.scenario.editing.differences import differences
from tests.browser.dashboard import NEW
from tests.support import STARTER, forestplan, load_bytes, newest, tiny_data, wait_for, write

EDITS = {
    "Sites": ("sites", "volume", {"North Ridge": 8100, "Lakeside": 5200, "West Valley": 6300}),
    "Machines": ("machines", "rent", {"Diesel harvester": 100, "Hybrid harvester": 9000, "Chipper": 3000}),
    "Suppliers": ("suppliers", "capacity", {"Bulk Pellets": 440, "Town Pellets": 390, "Hill Co-op": 160}),
    "Trucks": ("trucks", "owned", {"logs": 5, "residue": 3, "byproduct": 2}),
}


@pytest.fixture
def app(server, visit):
    return visit(f"{server.url}/machines")  # it has no map to draw


def command_line(scenario, folder):
    save(scenario, folder / "same.yaml")
    return json.loads(forestplan("solve", folder / "same.yaml", "--json").stdout)["objectives"]


@pytest.mark.slow
def test_make_edit_refresh_solve_duplicate_change_and_compare(app, stored, tmp_path):
    app.go("Scenarios")
    app.page.get_by_role("textbox", name="Name").fill("Ours")
    app.choose("Start from", "Example: Starter")
    app.press("Create")
    app.says("Ours, version 1")
    expected = load(STARTER)
    for title, (table, field, values) in EDITS.items():
        app.go(title)
        names = [getattr(row, row.KEY[0]) for row in getattr(expected, table)]
        for name, value in values.items():  # with no pause between them
            app.type(table, names.index(name) + 1, field, f"{value:,}".replace(",", " "))
            expected = set_values(expected, {f"{table}.{field}[{name}]": value})
        wait_for(lambda now=expected: not differences(newest(stored, NEW).scenario, now), 30)
    app.page.reload()
    app.go("Plan")
    app.says("The plan below is out of date. Changed since: Sites, Machines, Suppliers and Trucks.")
    app.solve_afresh_from_now_on()
    app.press("Solve")
    expect(app.main).not_to_contain_text("out of date")
    app.says(f"run {NEW + 1}")
    ours = command_line(expected, tmp_path)
    assert app.objective("Expected profit") == approx(ours["profit"], abs=0.5)
    assert app.objective("CO₂") == approx(ours["co2"], abs=0.5)

    app.go("Scenarios")
    app.page.locator(f".st-key-listed-scenario-{NEW}").get_by_role("button", name="Duplicate").click()
    app.says("Variant of Ours")
    app.go("Sites")
    app.edit("sites", 1, "lease_cost", "€900 000")
    app.press("Solve")
    app.says(f"Ours, variant, version 2, run {NEW + 2}")
    variant = command_line(set_values(expected, {"sites.lease_cost[North Ridge]": 900_000}), tmp_path)
    app.go("Compare runs")
    expect(app.headline).to_contain_text("Profit falls by about EUR")
    headline = app.headline.inner_text()
    fall = float(headline.split("EUR ")[1].split()[0].replace(",", ""))
    assert fall == approx(ours["profit"] - variant["profit"], abs=0.01 * ours["profit"])  # those two plans' gap
    app.says("North Ridge")
    app.page.reload()
    assert f"compare={NEW + 1}-{NEW + 2}" in app.page.url
    expect(app.headline).to_have_text(headline)


@pytest.mark.slow
def test_the_template_leads_to_a_plan(app):
    app.go("Scenarios")
    app.press("Create")
    expect(app.page.get_by_role("button", name="Solve", exact=True)).to_be_disabled()
    app.says("Row 1 (Site 1), Volume: Fill this in.")
    steps = {
        "Sites": [("sites", 1, "volume", 1000)],
        "Machines": [("machines", 1, "rate", 1), ("machines", 1, "regular_hours", 1000)],
        "Trucks": [("trucks", 1, "payload", 10), ("trucks", 2, "payload", 10)],
        "Plants and terminals": [("plants", 1, "recovery", "50%"), ("plants", 1, "capacity", 1000)],
        "Products": [("products", 1, "price", "12,5")],
        "Customers and demand": [("demand", 1, 1, 100)],
    }
    for title, edits in steps.items():
        if title != "Sites":
            app.main.get_by_role("link", name=f"Next to fill in: {title}").click()
            expect(app.headline).to_have_text(title)
        for edit in edits:
            app.edit(*edit)
    app.press("Solve")
    expect(app.headline).to_have_text("Lease Site 1: profit USD 1,250, 100% of demand met")
    app.go("Lanes")
    app.says("This lane has no distance, so transport on it is free.")


def test_a_slip_is_kept_and_named_and_a_rename_and_a_deletion_reach_other_tables(app, stored):
    app.go("Suppliers")
    app.edit("suppliers", 2, "capacity", "4OO")
    app.says("Row 2 (Town Pellets), Capacity = 4OO")
    app.press("Undo")
    expect(app.main.get_by_role("alert")).to_have_count(0)
    app.settle()
    app.edit("suppliers", 1, "id", "=Big")
    assert [tier.supplier for tier in newest(stored, 1).scenario.supplier_tiers[:3]] == ["=Big"] * 3
    app.delete_row("suppliers", 1)
    expect(app.page.get_by_role("dialog")).to_contain_text("Deleting =Big also deletes 3 rows of supplier tiers.")
    with app.saving():
        app.press("Make the change")
    assert len(newest(stored, 1).scenario.supplier_tiers) == 4
    app.go("History")
    with app.saving():
        app.page.locator(".st-key-listed-version-1").get_by_role("button", name="Restore").click()
    assert newest(stored, 1).scenario == load(STARTER)


def test_rows_pasted_from_a_spreadsheet_are_added(app, stored):
    app.go("Sites")
    with app.saving():
        app.paste("sites", 4, "id", "Far Hill\t1.200\t\t60,1\t15,2\r\n007\t900\t\t60,2\t15,3\r\n")
    wait_for(lambda: len(newest(stored, 1).sheets["sites"]) == 5, 30)
    sites = newest(stored, 1).scenario.sites[3:]
    assert [(site.id, site.lat, site.volume) for site in sites] == [("Far Hill", 60.1, 1200), ("007", 60.2, 900)]


def test_two_people_never_overwrite_each_other_silently(app, visit, stored):
    other = visit(app.page.url)
    app.edit("machines", 1, "rent", 111)
    other.edit("machines", 2, "rent", 222)
    other.says("Someone else has changed this table.")
    other.type("machines", 1, "rent", 333)
    other.answer("Someone else set Rent of Diesel harvester to 111.", "Leave it as it is")
    assert [machine.rent for machine in newest(stored, 1).scenario.machines[:2]] == [111, 222]

    for tab in (app, other):
        tab.open_data("Availability")
    app.edit("availability", 1, 2, 50)
    other.type("availability", 1, 2, 30)
    other.answer("to 0.5. Your change makes it 0.3.", "Leave it as it is")
    expect(other.cells("availability", 1).nth(2)).to_have_text("50%")
    other.edit("availability", 2, 2, 70)
    assert [row.share for row in newest(stored, 1).scenario.availability[-2:]] == [0.5, 0.7]


def test_each_scenario_keeps_its_settings_and_a_deletion_can_be_taken_back(app):
    app.go("Plan")
    with app.saving():
        app.page.get_by_role("slider", name="Confidence").press("ArrowRight")
    app.switch_to("Case study")
    expect(app.page.get_by_role("slider", name="Confidence")).to_have_value("0.8")
    app.switch_to("Starter")
    expect(app.page.get_by_role("slider", name="Confidence")).to_have_value("0.81")
    app.go("Scenarios")
    app.page.locator(".st-key-listed-scenario-1").get_by_role("button", name="Delete").click()
    app.press("Bring back")
    expect(app.main).not_to_contain_text("Deleted")
    app.switch_to("Starter")
    assert app.version == 2


def test_files_go_out_and_come_back(app, stored, tmp_path):
    app.go("Import and export")
    for label in ("Excel workbook", "YAML file"):
        assert load_bytes(app.download(label))[0] == load(STARTER)
    save(set_values(load(STARTER), {"sites.volume[Lakeside]": 1}), tmp_path / "theirs.xlsx")
    app.upload(tmp_path / "theirs.xlsx")
    app.says("What replacing Starter would change")
    assert newest(stored, 1).scenario == load(STARTER)
    with app.saving():
        app.press("Replace Starter")
    assert [change.after for change in differences(load(STARTER), newest(stored, 1).scenario)] == ["1"]
    app.go("Machines")
    table = app.download("CSV").decode("utf-8-sig").replace("11000", "12000").replace(",", ";").replace(".", ",")
    app.press("Import")
    app.upload(write(tmp_path, table, "machines.csv"))
    expect(app.page.get_by_role("dialog")).to_contain_text("3 rows read: 0 added, 1 changed, 0 deleted.")
    with app.saving():
        app.press("Import these rows")
    assert newest(stored, 1).scenario.machines[1].rent == 12000


def test_an_edit_waits_while_the_workspace_is_away(app, stored):
    app.go("Machines")
    away = stored.database.path.rename(stored.database.path.with_name("away"))
    app.type("machines", 1, "rent", 111)
    app.says("Your last edit waits in this tab")
    away.rename(stored.database.path)
    app.press("Try again")
    expect(app.headline).to_have_text("Machines")
    assert newest(stored, 1).scenario.machines[0].rent == 111


@pytest.mark.parametrize("count", [2, pytest.param(10, marks=pytest.mark.slow)])
def test_many_sessions_edit_and_solve_at_once(count, app, server, visit, stored, tmp_path):
    names = [f"M{n}" for n in range(count)]
    app.add_scenario(write(tmp_path, tiny_data(machines=[{"id": name} for name in names])))
    tabs = [app, *(visit(f"{server.url}/machines?scenario={NEW}") for _ in names[1:])]
    app.go("Machines")
    for field, base in (("rent", 100), ("rentable", 1)):
        for row, tab in enumerate(tabs, 1):
            tab.type("machines", row, field, base + row)
    for tab in tabs:
        tab.press("Solve")
    for tab in tabs:
        expect(tab.headline).to_have_text("Lease A: profit USD 1,000, 100% of demand met")
        expect(tab.main.locator(".fp-error")).to_have_count(0)
    machines = newest(stored, NEW).scenario.machines
    assert [(machine.rent, machine.rentable) for machine in machines] == [(101 + n, 2 + n) for n in range(count)]
