import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import sync_playwright

from engine.scenario import load
from engine.scenario.sheets import to_sheets
from engine.workspace.store import Workspace
from tests.browser.dashboard import NEW, Dashboard, open_browser
from tests.server import running_app
from tests.support import ONE_MILL, wait_for


@pytest.fixture(scope="session")
def browser():
    """One profile for all tests, so that Streamlit's scripts are fetched and compiled once."""
    with sync_playwright() as playwright:
        yield open_browser(playwright)


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    with running_app(folder := tmp_path_factory.mktemp("app")) as running:
        workspace = Workspace(folder / "workspace")
        yield running, workspace, workspace.database.path.read_bytes()


@pytest.fixture
def server(shared_server):
    """With a workspace as new."""
    running, workspace, new = shared_server
    yield running
    for (run,) in workspace.database.rows("SELECT id FROM runs ORDER BY id DESC"):
        workspace.runs.stop(run)
    wait_for(lambda: not workspace.database.rows("SELECT 1 FROM runs WHERE state = 'running'"))
    with closing(sqlite3.connect(":memory:")) as source, closing(sqlite3.connect(workspace.database.path)) as target:
        source.deserialize(new)
        source.backup(target)


@pytest.fixture
def stored(shared_server):
    """The server's workspace, as another program sees it."""
    return shared_server[1]


@pytest.fixture
def visit(browser):
    """Opens a URL in a new tab. The test fails if the page asks for anything from elsewhere, or crashes."""
    opened = []

    def open_page(url):
        opened.append(Dashboard(browser, url))
        return opened[-1]

    yield open_page
    crashes = sum(
        dashboard.page.get_by_test_id("stException").count() for dashboard in opened if not dashboard.page.is_closed()
    )
    for page in browser.pages:
        page.close()
    assert ([url for dashboard in opened for url in dashboard.outside_requests], crashes) == ([], 0)


@pytest.fixture
def app(server, visit):
    return visit(server.url)


@pytest.fixture
def mill(server, stored, visit):
    stored.scenarios.create(to_sheets(load(ONE_MILL).to_data()), "One mill", "Made")
    return lambda page: visit(f"{server.url}/{page}?scenario={NEW}")
