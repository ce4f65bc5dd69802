"""How long an edit takes in a real browser: `uv run python -m benchmarks.editing`."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.suites import load_size
from engine.scenario.sheets import to_sheets
from engine.workspace.store import Workspace
from tests.browser.dashboard import Dashboard, open_browser
from tests.server import running_app
from tests.support import wait_for

EDITS = (("machines", "machines", "rent"), ("customers", "demand", 3))


def _time_edit(app: Dashboard, table: str, field: str | int, value: int) -> float:
    before = app.version
    app.type(table, 1, field, value)
    typed = time.monotonic()
    wait_for(lambda: app.version > before)
    seconds = time.monotonic() - typed
    app.settle()
    return seconds


with tempfile.TemporaryDirectory() as folder, running_app(Path(folder)) as server, sync_playwright() as playwright:
    scenarios, browser = Workspace(Path(folder) / "workspace").scenarios, open_browser(playwright)
    large = scenarios.create(to_sheets(load_size("ten-times").to_data()), "ten-times", "Imported")
    print('Median seconds from Enter to "Saved"\n\n| Table | Starter | ten-times | Ratio |\n|---|---|---|---|')
    for page, table, field in EDITS:
        medians = []
        for scenario in (1, large):
            app, seconds = Dashboard(browser, f"{server.url}/{page}?scenario={scenario}"), []
            for number in range(5):
                seconds.append(_time_edit(app, table, field, 90_000 + number))
            medians.append(statistics.median(seconds))
            app.page.close()
        print(f"| {table} | {medians[0]:.1f} s | {medians[1]:.1f} s | {medians[1] / medians[0]:.1f}× |")
