import pytest
from playwright.sync_api import expect, sync_playwright

from scripts.chromium import system_chromium
from tests.browser.dashboard import Dashboard
from tests.server import running_app

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        flags = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=system_chromium(), args=flags)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with running_app(tmp_path_factory.mktemp("app")) as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens a URL with every outside request blocked. The test fails if the page makes one."""
    opened = []

    def open_page(url):
        opened.append(Dashboard(browser, url))
        return opened[-1]

    yield open_page
    for dashboard in opened:
        crashes = dashboard.page.get_by_test_id("stException").count()
        dashboard.page.context.close()
        assert (dashboard.outside_requests, crashes) == ([], 0)


@pytest.fixture
def app(visit, server):
    return visit(server.url)
