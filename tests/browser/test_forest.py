"""Entering a forest and reading its map, in real Chromium."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from engine.report.style import theme
from engine.scenario import from_data, load
from engine.scenario.editing.differences import differences
from engine.scenario.files.shipped import shipped_scenarios
from engine.scenario.sheets import to_sheets
from engine.workspace.database import FILE_NAME
from engine.workspace.store import Workspace
from pages.frame import menu
from tests.browser.dashboard import NEW
from tests.support import PLAIN_DISTRICT, ROOT, THREE_STANDS, TWO_STANDS, best, newest, wait_for

DISTRICT = list(shipped_scenarios()).index("district") + 1


def two_stands(names):
    text = json.dumps(load(TWO_STANDS).to_data())
    for old, new in names.items():
        text = text.replace(json.dumps(old), json.dumps(new))
    return json.loads(text)


def test_three_stands_is_built_from_the_template_and_solved(server, visit, stored):
    app = visit(f"{server.url}/scenarios")
    app.choose("Start from", "A template with stands and contracts")
    app.press("Create")
    app.says("Row 1 (Stand A, sawlog), Share: Fill this in.")

    def fill(title, *pastes):
        app.open_data(title)
        for paste in pastes:
            with app.saving():
                app.paste(*paste)

    def delete(table, row):
        app.delete_row(table, row)
        app.answer("also deletes", "Make the change")

    fill("Plants and terminals")
    delete("terminals", 1)
    fill("Periods", ("periods", 1, "period", "May\nJune"))
    fill("Sites", ("sites", 1, "id", "A\t250\nB\t100\nC\t60"), ("roads", 1, "id", "Spur\t1000"))
    delete("assortments", 2)
    with app.saving():
        assert app.pick("sites", 3, "road", "Spur") == ["Spur"]
    fill("Sites", ("yields", 1, "site", "A\tsawlog\t1\nB\tsawlog\t1\nC\tsawlog\t1"))
    fill("Machines", ("machines", 1, "rate", "10\t20\t100"), ("machines", 1, "move_hours", "2\t100"))
    fill("Trucks", ("trucks", 1, "payload", "30"))
    fill("Products", ("products", 1, "price", "90"))
    fill("Customers and demand", ("demand", 1, 1, "250"))
    fill("Lanes", ("lanes", 1, "origin", "A\tSawmill\nB\tSawmill\nC\tSawmill"))
    fill("Name and settings")
    app.fill("Overhead", 500)
    fill("Quotas", ("quotas", 1, "most", "345"))
    app.says("Solve to see")
    app.press("Solve")
    expect(app.headline).to_contain_text("Lease A and B: profit USD 25,000")
    assert differences(load(THREE_STANDS), newest(stored, NEW).scenario) == []
    app.go("Quotas")
    app.says("345 m³At the limit")


def test_unfolding_keeps_what_is_being_typed(server, visit, stored):
    app = visit(f"{server.url}/products")
    assert "Price (EUR/m³)" in app.headings("products")
    app.select("products", 1, "salvage")
    app.page.keyboard.press("Enter")
    app.page.locator("#portal").locator("textarea, input").fill("0.25")
    app.press("Show units")
    expect(app.page.get_by_role("button", name="Show units")).to_have_count(0)
    app.settle()
    app.edit("products", 3, "unit", "hl")
    products = newest(stored, 1).scenario.products
    assert (products[0].salvage, products[2].unit) == (0.25, "hl")
    app.open_data("Customers and demand")
    assert "All periods (m³ or hl)" in app.headings("demand")
    with app.saving():
        assert app.pick("customers", 1, "product", "logs")[:5] == ["lumber", "mdf", "ethanol", "chips", "logs"]
    app.says("Product = logs: Unknown: not in products. Add it there")


def test_a_search_narrows_long_tables_and_an_edit_leaves_the_other_rows(server, visit, stored):
    stored.add_shipped(PLAIN_DISTRICT, "Forest")
    app, before = visit(f"{server.url}/availability?scenario={NEW}"), newest(stored, NEW).scenario
    app.lay_out("availability", "List")
    search = app.page.get_by_role("textbox", name="Find rows by name")
    search.fill("beaver")
    search.press("Enter")
    app.says(f"3 of {len(before.availability)} rows match “beaver”.")
    app.edit("availability", 2, "share", 0.5)
    (change,) = differences(before, newest(stored, NEW).scenario)
    assert (change.row, change.after) == ("Beaver Dam, May", "0.5")

    app.go("Ask a what-if")
    app.page.get_by_text("A road is closed").click()
    expect(app.main).to_contain_text("Sites that no truck can leave")
    with app.saving():
        app.press("Change Forest itself")
    assert stored.scenarios.head(NEW).note == "Closing the road from Alder Brook in Jan"
    assert ("Alder Brook", "Jan", True) in {
        (row.item, row.period, row.road_closed) for row in newest(stored, NEW).scenario.availability
    }


def test_a_stand_is_found_on_the_map_with_its_flows_and_the_map_fills_the_screen(server, visit, stored):
    app, plan = visit(f"{server.url}/plan?scenario={DISTRICT}"), stored.runs.plan(stored.runs.of(DISTRICT)[0])
    stand = plan.leases[0]
    with app.answered():
        app.choose("Map", "Stands by crew")
    expect(app.page.locator(".fp-legend").first).to_contain_text("North crew")
    app.choose("Find a stand or other place", stand)
    app.says(f"Flows: {sum(flow.origin == stand for flow in plan.flows)} of {len(plan.flows):,}")
    assert app.map_shows(theme.ORANGE)
    assert app.download("CSV").decode().count("\n") == 2

    chart = app.page.get_by_test_id("stDeckGlJsonChart")
    with app.answered():
        app.press("Full screen")
    wait_for(lambda: (box := chart.bounding_box()) and box["width"] > 1300 and box["height"] > 550)
    expect(app.page.get_by_role("button", name="GeoPackage")).to_be_in_viewport(ratio=1)
    assert stand.encode() in app.download("GeoPackage")
    app.page.keyboard.press("Escape")
    app.says(f"Flows: {sum(flow.origin == stand for flow in plan.flows)} of ")


def test_names_of_assortments_and_units_stay_text(server, visit, stored):
    name, unit = "@@=<b>x</b> **$y$** %{z}", "<i>u</i>"
    data = two_stands({"sawlog": name})
    data["products"][0]["unit"] = unit
    for at, place in enumerate((*data["sites"], *data["customers"])):
        place |= {"lat": 60 + at % 2, "lon": 15 + at // 2}
    data["suppliers"] = [{"id": "Owners", "capacity": 9, "cargo": name}]
    data["supplier_tiers"] = [{"supplier": "Owners", "min_quantity": 1, "price": 1}]
    stored.runs.keep(stored.scenarios.create(to_sheets(data), "Odd", "Made"), best(from_data(data | {"name": "Odd"})))
    app = visit(f"{server.url}/plan?scenario={NEW}")
    expect(app.page.locator(".fp-legend").last).to_contain_text(name)
    assert app.map_shows(theme.SITE_COLOURS[0])
    app.go("Suppliers")
    expect(app.main.get_by_test_id("stPlotlyChart")).to_contain_text(f"Owners ({name}, {unit})")
    assert f"Price (USD/{unit})" in app.headings("supplier_tiers")


@pytest.mark.slow
def test_a_workspace_of_schema_1_is_edited_on_every_page(server, visit, stored, tmp_path):
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / "schema-1.sqlite", tmp_path / FILE_NAME)
    with (
        closing(sqlite3.connect(Workspace(tmp_path).database.path)) as source,
        closing(sqlite3.connect(stored.database.path)) as target,
    ):
        source.backup(target)
    app = visit(f"{server.url}/periods?scenario=1")
    edits = {
        "sites": "cut_cost",
        "machines": "rent",
        "suppliers": "capacity",
        "trucks": "payload",
        "plants": "storage",
        "products": "price",
        "customers": "id",
        "lanes": "km",
        "periods": "period",
    }
    for page, (title, sheets) in menu.DATA.items():
        app.open_data(title)
        if page != "periods":
            with app.answered():
                app.page.locator(".st-key-unfold button").click()
        if page != "settings":
            expect(app.main.get_by_test_id("stDataFrame")).to_have_count(len(sheets) + (page == "lanes"))
        if page in edits:
            text = str(900 + len(edits[page]) + len(page))
            app.edit(page, 1, edits[page], text)
            assert str(next(iter(newest(stored, 1).sheets[page].values()))[edits[page]]) == text
    discard = app.page.get_by_role("textbox", name="Discard cost")
    discard.fill("3")
    discard.press("Enter")
    assert wait_for(lambda: newest(stored, 1).scenario.settings.discard_cost) == 3
