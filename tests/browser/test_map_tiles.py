"""The map's roads and towns. The test answers for the tile service, which the browser cannot reach."""

import io
import json
import re

from PIL import Image
from playwright.sync_api import expect

from engine.report.style import theme

TILE = re.compile(r"https://tile\.openstreetmap\.org/\d+/\d+/\d+\.png")


def test_tiles_are_fetched_only_once_they_are_turned_on(app):
    Image.new("RGB", (256, 256), "black").save(tile := io.BytesIO(), "png")
    referrers = []

    def answer(route):
        referrers.append(route.request.headers.get("referer"))
        route.fulfill(body=tile.getvalue(), content_type="image/png", headers={"Access-Control-Allow-Origin": "*"})

    app.page.route(TILE, answer)
    assert app.map_shows(theme.SITE_COLOURS[0])
    assert json.loads(app.download("GeoJSON"))["features"][0]["properties"]["id"] == "North Ridge"
    assert app.outside_requests == []
    with app.answered():
        app.page.get_by_text("Roads and towns").click()
    assert app.map_shows("#666666", 50_000)
    expect(app.page.get_by_text("Background © OpenStreetMap contributors")).to_be_visible()
    assert all(referrers)  # the service's terms ask for that, and for the credit
    app.page.close()
    app.outside_requests[:] = [url for url in app.outside_requests if not TILE.fullmatch(url)]
