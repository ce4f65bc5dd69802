"""Distances by road, on the Lanes page in real Chromium."""

import shapely
from playwright.sync_api import expect
from pytest import approx

from engine.scenario.sheets import to_sheets
from tests import layers
from tests.browser.dashboard import NEW
from tests.distances.osrm import running_osrm
from tests.distances.support import BASE, without_the_spur
from tests.support import newest


def test_a_layer_leaves_a_stand_cut_off_and_a_router_then_reaches_it(server, stored, visit, tmp_path):
    lines = shapely.get_parts(shapely.from_geojson(without_the_spur()))
    members = layers.files("a stands.shp") | layers.files("b roads.shp", lines, {})
    (path := tmp_path / "gis.zip").write_bytes(layers.zipped(members, without=".prj"))
    stored.scenarios.create(to_sheets(BASE.to_data()), "Roads", "Made")
    app = visit(f"{server.url}/lanes?scenario={NEW}")
    dialog = app.page.get_by_role("dialog")
    app.press("Distances by road")
    app.upload(path)
    expect(dialog.get_by_role("combobox", name="Layer")).to_be_visible()
    app.fill("Coordinate system", "EPSG:3067")
    expect(dialog).to_contain_text("Read 3 lines of road")
    with app.saving():
        dialog.get_by_role("button", name="Measure").dblclick()
    assert [row.km for row in newest(stored, NEW).scenario.lanes] == approx([112.4, 59.9], rel=0.01)
    app = visit(app.page.url)
    expect(app.main).to_contain_text("B is cut off: there is no route by road for 2 lanes")
    expect(app.main.get_by_test_id("stDeckGlJsonChart")).to_be_visible()
    with app.saving():
        app.press("Close 2 lanes with no route")
    expect(app.main).not_to_contain_text("cut off")

    app.press("Distances by road")
    with app.answered():
        app.page.get_by_text("A routing server (OSRM)").click()
    expect(app.page.get_by_role("dialog")).to_contain_text("The coordinates of your places leave this computer")
    with running_osrm() as osrm:
        app.fill("The server's address", osrm.url)
        assert not osrm.requests
        with app.saving():
            app.press("Measure")
    with app.saving():
        app.press("Open 2 lanes with a route")
    expect(app.main).to_contain_text("4 open lanes by road: 4 measured")
