"""The dashboard as a user handles it."""

import io
import re
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

from PIL import Image
from playwright.sync_api import expect

from engine.report.style.theme import rgb
from engine.scenario.files.shipped import shipped_scenarios
from pages.frame import menu
from pages.views import folding
from scripts.chromium import system_chromium
from tests.browser.traffic import Traffic
from tests.support import wait_for

expect.set_options(timeout=60_000)

NEW = len(shipped_scenarios()) + 1  # the first scenario, and the first run, after those of the examples
VIEWS = ("Leases", "Machine assignments", "Supplier shares", "Trucks", "Production", "Money and CO₂", "Proof")


def open_browser(playwright):
    """A profile that can reach nothing but this computer."""
    flags = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-quic"]
    flags.append("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    browser = playwright.chromium.launch(executable_path=system_chromium(), args=flags)
    return browser.new_context(viewport={"width": 1366, "height": 768})


class Dashboard:
    def __init__(self, browser, url):
        self.page = browser.new_page()
        self.page.set_default_timeout(60_000)
        self.outside_requests, self._home = [], urlsplit(url).netloc
        self.page.on("request", self._note)
        self._traffic = Traffic(self.page)
        with self.answered():
            self.page.goto(url)
        self.headline = self.page.get_by_role("heading", level=1).first
        self.main = self.page.get_by_test_id("stMain")
        expect(self.headline).to_be_visible()

    def _note(self, request):
        if urlsplit(request.url).netloc not in (self._home, ""):
            self.outside_requests.append(request.url)

    @contextmanager
    def answered(self):
        """Waits until the server has answered what is done inside."""
        before = self._traffic.requests
        yield
        self.settle(before + 1)

    def settle(self, requests=0):
        def caught_up():
            self.page.wait_for_timeout(1)  # Playwright delivers events only during a call
            return self._traffic.answered == self._traffic.requests >= requests

        wait_for(caught_up, 60)
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")

    def press(self, name):
        self.page.get_by_role("button", name=re.compile(rf"^([a-z_]+ (icon )?)?{re.escape(name)}$")).first.click()

    def answer(self, question, button):
        expect(self.page.get_by_role("dialog")).to_contain_text(question)
        self.settle()
        self.press(button)
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        self.settle()

    def fill(self, label, value):
        field = self.page.get_by_role("textbox", name=label).or_(self.page.get_by_role("spinbutton", name=label))
        with self.answered():
            field.fill(str(value))
            field.press("Enter")

    def budget(self, label, value):
        with self.answered():
            self.page.get_by_text(label).first.click()
        self.fill(label, value)

    def solve_afresh_from_now_on(self):
        """As the command does, where the dashboard would keep a schedule that is nearly as good."""
        self.page.get_by_text("Advanced").click()
        with self.answered():
            self.page.get_by_text("Start from the current plan").click()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def switch_to(self, scenario):
        self.settle()
        with self.answered():
            self.choose("Scenario", scenario)

    def go(self, title):
        """To a page, by the menu at the top."""
        header = self.page.get_by_test_id("stHeader")
        section = next(section for section, pages in menu.SECTIONS.items() if title in pages.values())
        self.settle()
        with self.answered():
            if section:
                header.get_by_text(section, exact=True).last.click()
                self.page.get_by_role("menuitem", name=title, exact=True).click()
            else:
                header.get_by_role("link", name=title, exact=True).click()

    def upload(self, path):
        with self.answered():
            self.page.locator("input[type=file]").set_input_files(path)

    def add_scenario(self, path):
        self.go("Import and export")
        self.upload(path)
        self.press("Add as a new scenario")
        self.page.wait_for_url("**/plan?*")
        self.settle()

    def download(self, name, within=None):
        self.settle()
        with self.page.expect_download() as started:
            (within or self.page).get_by_role("button", name=name).first.click()
        return started.value.path().read_bytes()

    @property
    def version(self):
        return int(self.page.locator(".fp-saved").last.inner_text().split()[-1])

    @contextmanager
    def saving(self):
        """Waits until the page says that the edit is saved."""
        before = self.version
        yield
        wait_for(lambda: self.version > before, 60)
        self.settle()

    def select(self, table, row, field):
        """A cell of an editor. Rows count from 1, and so do the columns after the names where periods go across."""
        grid, first, column = self.page.locator(f".st-key-grid-{table}"), 0, field
        if isinstance(field, str):
            has_ranges = self.page.locator(f".st-key-above-{table}").get_by_text("Hide ranges").count()
            shown = folding.columns(table, [table, folding.ranges(table)] if has_ranges else [table])
            first, column = 1, list(shown).index(field) + 2

        def reached():  # the editor drops a click that comes while it is still measuring its columns
            grid.locator(".dvn-scroller").click(position={"x": 50, "y": 20 + 30 * row})
            for _ in range(column - first):
                self.page.keyboard.press("ArrowRight", delay=20)
            with suppress(AssertionError):
                cell = grid.get_by_test_id(f"glide-cell-{column}-{row - 1}")
                expect(cell).to_have_attribute("aria-selected", "true", timeout=2000)
                return True
            self.page.keyboard.press("Escape")  # a click on the selected cell opens it
            return False

        wait_for(reached, 60)

    def type(self, table, row, field, text):
        self.type_at(lambda: self.select(table, row, field), text)

    def type_at(self, select, text):
        """In the cell that `select` goes to."""
        editor = self.page.locator("#portal").locator("textarea, input")

        def opened():  # a table drops a click while it measures its columns, and its selection when drawn again
            select()
            self.page.keyboard.press("Enter")
            with suppress(AssertionError):
                expect(editor).to_be_editable(timeout=5000)
                return True
            self.page.keyboard.press("Escape")
            return False

        wait_for(opened, 60)
        editor.fill(str(text))
        editor.press("Enter")

    def pick(self, table, row, field, option):
        """From a cell's drop-down. Returns all that it offered."""
        self.select(table, row, field)
        self.page.keyboard.press("Enter")
        wanted = self.page.get_by_role("option", name=option, exact=True)
        expect(wanted).to_be_visible()
        offered = self.page.get_by_role("option").all_inner_texts()
        wanted.click()
        return [text for text in offered if text]

    def cells(self, table, row):
        """Those of a row that are in view."""
        return self.page.locator(f".st-key-grid-{table} tbody tr").nth(row - 1).locator("td")

    def lay_out(self, table, view):
        with self.answered():
            self.page.locator(f".st-key-above-{table}").get_by_text(view, exact=True).click()

    def headings(self, table):
        """Those of an editor's columns that are in view."""
        headings = self.page.locator(f".st-key-grid-{table}").locator("th")
        expect(headings.first).to_be_attached()
        return headings.all_text_contents()

    def open_data(self, title):
        """By the list in the sidebar."""
        self.settle()
        self.page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()
        expect(self.headline).to_have_text(title)
        self.settle()

    def paste(self, table, row, field, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.select(table, row, field)
        self.page.keyboard.press("ControlOrMeta+v")

    def add_row(self, table, row):
        """By a click on the blank last one."""
        blank = self.page.locator(f".st-key-grid-{table} .dvn-scroller")
        expect(blank).to_be_visible()
        self.settle()
        before = self._traffic.requests

        def asked():  # the editor drops a click that comes while it is still measuring its columns
            blank.click(position={"x": 150, "y": 20 + 30 * row})
            with suppress(AssertionError):
                expect(self.cells(table, row).first).to_have_text("new", timeout=5000)
                return True
            return False

        wait_for(asked, 60)
        self.settle(before + 1)

    def delete_row(self, table, row):
        self.page.locator(f".st-key-grid-{table} .dvn-scroller").click(position={"x": 15, "y": 20 + 30 * row})
        self.page.keyboard.press("Delete")

    def edit(self, table, row, field, text):
        with self.saving():
            self.type(table, row, field, text)

    def view(self, name):
        self.page.get_by_role("tab", name=name).click()
        panel = self.page.get_by_role("tabpanel", name=name)
        expect(panel.locator(".fp-finding")).to_be_visible()
        self.settle()
        return panel

    def objective(self, name):
        self.settle()
        return float(self.page.get_by_role("region", name=name).locator("b").inner_text().replace(",", ""))

    def says(self, text):
        expect(self.main).to_contain_text(text)

    def study_ends(self, headline):
        """A study shows its partial results, which stay on the page until the whole ones are drawn."""
        expect(self.headline).to_contain_text(headline)
        expect(self.main).not_to_contain_text("Working.")
        self.settle()

    def map_shows(self, colour, pixels=150):
        """Wait until the map has at least so many pixels of a colour."""
        self.settle()

        def count():
            image = Image.open(io.BytesIO(self.page.get_by_test_id("stDeckGlJsonChart").screenshot())).convert("RGB")
            shades = image.getcolors(image.width * image.height)
            return sum(n for n, shade in shades if all(abs(a - b) < 6 for a, b in zip(shade, rgb(colour), strict=True)))

        return wait_for(lambda: count() >= pixels)


def start_long_solve(app):
    app.switch_to("Case study")
    app.page.get_by_text("Advanced").click()
    app.fill("Gap", 0)
    app.fill("Time limit", 600)
    app.page.get_by_role("slider", name="Confidence").press("ArrowRight")
    app.says("out of date")
    app.press("Solve")
    app.says(re.compile(r"Solving: \d+ s of at most 600\. Best profit so far USD [\d,]+, gap [\d,.]+%"))
