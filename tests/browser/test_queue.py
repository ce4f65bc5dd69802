"""The queue, which every page shows."""

from playwright.sync_api import expect

from engine.analysis.pareto import Pareto
from tests.support import wait_for


def test_another_scenarios_runs_are_seen_and_stopped_from_a_data_page(server, stored, visit):
    with stored.database.transaction(write=True):
        front = stored.runs.submit(2, None, Pareto(points=200))
        waiting = stored.runs.submit(2, None, Pareto(points=100))
    app = visit(f"{server.url}/sites?scenario=1")
    app.page.get_by_role("button", name="Queue: 2").click()
    rows = {run: app.page.locator(f".st-key-queued-{run}") for run in (waiting, front)}
    expect(rows[front]).to_contain_text("Front: Case study")
    expect(rows[waiting]).to_contain_text("Waiting.")
    for run, row in rows.items():
        row.get_by_role("button", name="Stop").click()
        wait_for(lambda run=run: stored.runs.get(run).state == "stopped")
    expect(app.page.get_by_role("button", name="Queue")).to_have_count(0)
