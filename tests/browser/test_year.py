"""Approving a plan and tracking its year, in real Chromium."""

from playwright.sync_api import expect

from engine.scenario.sheets import to_sheets
from engine.workspace.store import Workspace
from tests.server import running_app
from tests.support import SUMMER, best, tiny


def row(app, table, label):
    cell = app.page.get_by_role("cell", name=label, exact=True)
    return app.page.locator(f".st-key-table-{table} tr").filter(has=cell).locator("td")


def test_approve_roll_two_months_edit_and_restart(visit, tmp_path):
    """Approved: 100 m³ a month at 10, in 100 hours at 1, and a lease of 50.

    May earns 90 × 12 − 105 − 50 = 925, and June 80 × 10 − 85 = 715. At a price of 20, July will earn 1,900.
    """
    stored, scenario = Workspace(tmp_path / "workspace"), tiny(**SUMMER)
    stored.runs.keep(stored.scenarios.create(to_sheets(scenario.to_data()), "Summer", "Made"), best(scenario))
    with running_app(tmp_path) as server:
        app = visit(f"{server.url}/year")
        app.fill("Approved by", "<b>Board</b>")
        app.page.get_by_role("button", name="Approve…").dblclick()
        app.answer("The year runs from May to July.", "Approve")
        app.says("USD 2,650, as approved")
        approved = stored.database.rows("SELECT * FROM approvals JOIN runs ON run = runs.id")

        app.go("Roll forward")
        for table, column, actual in (("cut", 3, 90), ("delivered", 3, 90), ("prices", 3, 12), ("hours", 2, 105)):
            app.edit(table, 1, column, actual)
        app.press("Roll forward and solve")
        app.says("A has 10 m³ more wood left than planned.")
        with app.answered():
            app.page.get_by_role("tab", name="Roll forward again").click()
        (sheet := tmp_path / "June.csv").write_text("Figure;Name;Actual\nCut;A;80\nDelivered;Town;80\nHours;H;85,0\n")
        with app.answered():
            app.press("Import actuals")
        app.upload(sheet)
        app.answer("3 figures read, for June.", "Import these figures")
        app.says("3 actual figures saved")
        app.press("Roll forward and solve")
        app.says("A has 20 m³ more wood left than planned.")

        app.go("Products")
        app.edit("products", 1, "price", 20)
        app.go("Year")
        app.says("The forecast is out of date")
        expect(app.headline).to_contain_text("USD 2,540, which is 110 worse than approved")
        app.press("Solve")
        app.says("profit USD 1,900")
        app.page.close()
    with running_app(tmp_path) as server:
        app = visit(f"{server.url}/year?scenario=1")
        app.press("Show the year as it stands")
        expect(row(app, "year", "Profit")).to_have_text(["Profit", "1,750", "1,640", "2,650", "3,540", "890"])
        expect(row(app, "year", "Cut (m³)")).to_have_text(["Cut (m³)", "200", "170", "300", "270", "−30"])
        for step, amount in (("Volume", "−270"), ("Price", "1,180"), ("Cost", "−20")):
            expect(row(app, "bridge", step)).to_have_text([step, amount])
        app.says("worked out from actual quantities at planned rates")
        app.page.get_by_role("tab", name="Approvals").click()
        app.press("Open the plan")
        expect(app.headline).to_contain_text("profit USD 2,650")
        app.says("by <b>Board</b>: Summer, run 1")
        app.page.close()
    assert (len(approved), stored.database.rows("SELECT * FROM approvals JOIN runs ON run = runs.id")) == (1, approved)
