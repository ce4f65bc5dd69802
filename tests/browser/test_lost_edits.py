"""What is typed reaches the workspace, whatever comes straight after it. In real Chromium."""

from playwright.sync_api import expect

from engine.scenario.editing.edits import Edit
from engine.workspace.content import SOLVER
from engine.workspace.store import Workspace
from tests.server import free_port, running_app
from tests.support import newest, wait_for


def test_a_killed_server_loses_no_edit_and_marks_its_run(visit, tmp_path):
    def machines():
        return [(row["id"], row.get("rent")) for row in newest(stored, 1).sheets["machines"].values()]

    with running_app(tmp_path, port=(port := free_port())) as first:
        app, settings, roll = (visit(f"{first.url}/{page}?scenario=1") for page in ("machines", "settings", "roll"))
        roll.edit("cut", 1, 3, 11)
        stored = Workspace(tmp_path / "workspace")
        last = len(machines()) + 1
        app.add_row("machines", last)
        app.edit("machines", last, "id", "Spare")
        app.edit("machines", 1, "rent", 111)
        expected = machines()
        endless = {SOLVER: {"": {"gap": 0, "seconds": 600}}}
        stored.scenarios.change(2, lambda content: Edit(content.sheets | endless, "Set the solver"))
        run = stored.runs.submit(2, None)
        wait_for(lambda: stored.runs.get(run).state == "running")
        for process in (first.process, *first.process.children(recursive=True)):
            process.suspend()  # as with a lost connection, the browser does not know that nobody listens
        app.type("machines", last, "rent", 222)
        settings.page.get_by_role("textbox", name="Road factor").fill("1,5")
        settings.page.keyboard.press("Enter")
        roll.type("cut", 2, 3, 22)
    with running_app(tmp_path, port=port):
        expected[-1] = ("Spare", 222)
        wait_for(lambda: machines() == expected and newest(stored, 1).sheets["settings"][""].get("road_factor") == 1.5)
        wait_for(lambda: list(newest(stored, 1).sheets["actuals"][""].values()) == [11, 22])
        app.type("machines", 1, "rent", 333)
        wait_for(lambda: machines() == [(expected[0][0], 333), *expected[1:]])
        app.page.goto(f"{first.url}/plan?run={run}")
        app.says("The dashboard was closed during this solve.")


def test_a_quick_click_or_a_second_new_row_loses_nothing(server, visit, stored):
    app = visit(f"{server.url}/machines")
    for number in (4, 5):
        app.add_row("machines", number)
    app.select("machines", 5, "id")
    app.page.keyboard.press("Enter")
    app.page.locator("#portal textarea").fill("Fifth")
    app.page.get_by_test_id("stSidebar").get_by_role("link", name="Name and settings").click()
    expect(app.headline).to_have_text("Name and settings")
    assert list(newest(stored, 1).sheets["machines"].values())[3:] == [{"id": "Fifth"}]

    app.page.get_by_role("textbox", name="CO₂ budget").fill("290,5")
    app.page.get_by_test_id("stHeader").get_by_text("Data", exact=True).last.click()
    app.page.get_by_role("menuitem", name="Lanes", exact=True).click()
    expect(app.headline).to_have_text("Lanes")
    assert newest(stored, 1).sheets["budgets"][""]["co2"] == 290.5
