"""Sign-in against a local OpenID Connect provider."""

import ast
import re
from contextlib import ExitStack, closing

import pytest
from oidc_provider_mock import run_server_in_thread
from playwright.sync_api import expect

from engine.workspace.store import Workspace
from pages.frame import menu
from tests.browser.dashboard import Dashboard
from tests.server import free_port, running_app, sign_in_file
from tests.support import ROOT

PAGES = [name for section in menu.SECTIONS.values() for name in section]


def sign_in(app, email):
    app.press("Sign in")
    app.page.get_by_placeholder("sub").fill(email)
    app.press("Authorize")


def is_closed(app, headline, was_open=False):
    expect(app.headline).to_have_text(headline)
    app.settle()
    sidebar = app.page.get_by_test_id("stSidebar")
    if was_open:  # Streamlit may keep the frame of a sidebar that it has drawn
        expect(sidebar.get_by_test_id("stSidebarUserContent").filter(has_text=re.compile(r"\S"))).to_have_count(0)
    else:
        expect(sidebar).to_have_count(0)
    expect(app.page.get_by_role("button", name="Solve")).to_have_count(0)
    assert not any(name in app.page.content() for name in ("Starter", "North Ridge", "Case study"))


def test_every_page_passes_the_gate_before_it_does_anything():
    files = {path.stem: ast.parse(path.read_text("utf-8")) for path in (ROOT / "pages").glob("[!_]*.py")}
    assert set(files) == set(PAGES)
    for name, module in files.items():
        calls = (ast.unparse(s) for s in module.body if any(isinstance(node, ast.Call) for node in ast.walk(s)))
        assert "shell.enter(" in next(calls), name


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # the provider's own
@pytest.mark.parametrize("pages", [["present"], pytest.param(PAGES, marks=pytest.mark.slow)])
def test_pages_are_closed_until_someone_on_the_list_signs_in(pages, browser, tmp_path):
    with run_server_in_thread() as provider:
        rules = sign_in_file(tmp_path, port := free_port(), provider.server_port)
        rules.write_text(rules.read_text().replace(f":{port}/", f":0{port}/"))  # which a browser writes otherwise
        with running_app(tmp_path, flags=["--sign-in", rules], port=port) as server:
            app = Dashboard(browser, f"{server.url}/sites?scenario=1")  # a fresh server runs it without app.py
            with closing(app.page):
                app.page.route("https://**", lambda route: route.abort())  # the provider's style sheet
                is_closed(app, "Sign in to forestplan")
                for name in pages:
                    app.page.goto(f"{server.url}/{name}?scenario=1")
                    is_closed(app, "Sign in to forestplan")
                app.press("Sign in")
                app.press("Deny")
                app.says("The sign-in service did not sign you in.")
                sign_in(app, "bo@elsewhere.example")
                is_closed(app, "This dashboard is closed")
                app.says("bo@elsewhere.example is not")

                browser.clear_cookies()
                app.page.goto(f"{server.url}/history?scenario=2")
                sign_in(app, "ana@forest.example")
                expect(app.headline).to_contain_text("History of Case study")
                app.go("Plan")
                with app.saving():
                    app.page.get_by_text("CO₂ budget").first.click()
                app.go("History")
                expect(app.page.locator(".st-key-listed-version-2")).to_contain_text("ana@forest.example")

                sign_in_file(tmp_path, port, provider.server_port, allowed=["bo@forest.example"])
                app.press("Undo")
                is_closed(app, "This dashboard is closed", was_open=True)
                assert Workspace(tmp_path / "workspace").scenarios.head(2).number == 2
                app.press("Sign out")
                app.press("End session")
                is_closed(app, "Sign in to forestplan")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # the provider's own
def test_open_tabs_close_with_a_sign_out_or_a_removal_and_a_provider_that_is_down_is_named(browser, tmp_path):
    browser.clear_cookies()
    rules = sign_in_file(tmp_path, port := free_port(), provider := free_port())
    with running_app(tmp_path, flags=["--sign-in", rules], port=port) as server, ExitStack() as stack:
        first, second = tabs = [Dashboard(browser, f"{server.url}/files?scenario=1") for _ in range(2)]
        downloads = []
        for tab in tabs:
            stack.enter_context(closing(tab.page))
            tab.page.route("https://**", lambda route: route.abort())  # the provider's style sheet
            tab.page.on("download", lambda download: downloads.append(download))
        first.press("Sign in")
        first.says("The sign-in service cannot be reached.")

        stack.enter_context(run_server_in_thread(provider))
        for tab in tabs:  # so each has a sign-in of its own
            sign_in(tab, "ana@forest.example")
            expect(tab.headline).to_have_text("Import and export")
        assert b"North Ridge" in first.download("YAML")
        second.press("Sign out")
        is_closed(first, "Sign in to forestplan", was_open=True)

        second.press("End session")
        is_closed(second, "Sign in to forestplan")
        second.page.goto(f"{server.url}/files?scenario=1")
        sign_in(second, "ana@forest.example")
        expect(second.headline).to_have_text("Import and export")
        second.settle()
        sign_in_file(tmp_path, port, provider, allowed=["bo@forest.example"])
        second.press("YAML file")
        is_closed(second, "This dashboard is closed", was_open=True)
        assert len(downloads) == 1
