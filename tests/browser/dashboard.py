"""The dashboard as a user handles it."""

import io
from urllib.parse import urlsplit

from PIL import Image
from playwright.sync_api import expect

from engine.report.theme import rgb
from tests.support import wait_for

VIEWS = ("Leases", "Machine assignments", "Supplier shares", "Trucks", "Production", "Money and CO₂", "Proof")


class Dashboard:
    def __init__(self, browser, url):
        self.page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
        self.page.set_default_timeout(60_000)
        self.outside_requests = []
        home = urlsplit(url).netloc
        self.page.route(lambda address: urlsplit(address).netloc != home, self._block)
        self.page.goto(url)
        self.headline = self.page.get_by_role("heading", level=1)
        self.main = self.page.get_by_test_id("stMain")
        expect(self.headline).to_be_visible()
        self.settle()

    def _block(self, route):
        self.outside_requests.append(route.request.url)
        route.abort()

    def settle(self):
        self.page.wait_for_timeout(300)
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def fill(self, label, value):
        field = self.page.get_by_role("spinbutton", name=label)
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def budget(self, label, value):
        self.page.get_by_text(label).first.click()
        self.settle()
        self.fill(label, value)

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()

    def upload(self, path):
        self.press("Upload")
        self.page.locator("input[type=file]").set_input_files(path)
        self.settle()

    def view(self, name):
        self.page.get_by_role("tab", name=name).click()
        panel = self.page.get_by_role("tabpanel", name=name)
        expect(panel.locator(".fp-finding")).to_be_visible()
        self.settle()
        return panel

    def objective(self, name):
        return float(self.page.get_by_role("region", name=name).locator("b").inner_text().replace(",", ""))

    def says(self, text):
        expect(self.main).to_contain_text(text)

    def map_shows(self, colour, pixels=150):
        """Wait until the map has at least so many pixels of a colour."""

        def count():
            image = Image.open(io.BytesIO(self.page.get_by_test_id("stDeckGlJsonChart").screenshot())).convert("RGB")
            shades = image.getcolors(image.width * image.height)
            return sum(n for n, shade in shades if all(abs(a - b) < 6 for a, b in zip(shade, rgb(colour), strict=True)))

        return wait_for(lambda: count() >= pixels)
