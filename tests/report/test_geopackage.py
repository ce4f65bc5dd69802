"""A plan's GeoPackage, read back by SQLite and by GDAL."""

import json
import sqlite3
from contextlib import closing

import pyogrio
import shapely
from pytest import approx

from engine.report.files import geopackage
from engine.scenario import from_data, load, save
from engine.scenario.shapes import encoded
from tests.support import THREE_STANDS, best, forestplan, tiny, with_polygons

ODD = "B'); DROP TABLE stands; --"


def rows(path, query):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(query).fetchall()


def test_the_command_writes_the_stands_with_their_polygons_and_attributes(tmp_path):
    data = load(THREE_STANDS).to_data()
    data["settings"] |= {"first_day": "2027-05-01", "period_length": "month"}
    for at, site in enumerate(data["sites"]):
        site |= {"lat": 60 + at / 10, "lon": 15}
    data = with_polygons(from_data(data)).to_data()
    data["shapes"]["roads"] = encoded([(15, 60), (15, 60.2)])
    save(from_data(data), source := tmp_path / "forest.yaml")
    (path := tmp_path / "plan.gpkg").write_text("an earlier file")
    plan = json.loads(forestplan("solve", source, "--gap", 0, "--geopackage", path, "--json").stdout)
    ends = {visit["site"]: visit["last_day"] for visit in plan["schedule"]}
    assert dict(pyogrio.list_layers(path).tolist()) == {
        "stands": "MultiPolygon", "sites": "Point", "places": "Point",
        "flows": "LineString", "crew_routes": "LineString", "roads": "LineString",
    }  # fmt: skip
    assert rows(path, "SELECT id, leased, cut, period, periods, road, last_day FROM stands") == [
        ("A", 1, approx(250), "May", "May, June", None, ends["A"]),
        ("B", 1, approx(95), "June", "June", "Spur", ends["B"]),
        ("C", 0, 0, None, "", "Spur", None),
    ]
    about, _, polygons, _ = pyogrio.raw.read(path, "stands")
    assert (about["crs"], shapely.from_wkb(polygons[0]).bounds) == (
        "EPSG:4326",
        approx((14.998, 59.998, 15.002, 60.002)),
    )


def test_a_plan_that_cuts_nothing_keeps_its_fields_types_and_names_stay_text(tmp_path):
    plan = best(tiny(sites={"A": {"cut_cost": 99}, ODD: {"cut_cost": 99, "lat": None, "lon": None}}))
    (path := tmp_path / "plan.gpkg").write_bytes(geopackage(plan))
    assert rows(path, "SELECT id, geom IS NULL, margin_per_m3 FROM sites") == [("A", 0, None), (ODD, 1, None)]
    types = dict(rows(path, "SELECT name, type FROM pragma_table_info('sites')"))
    assert [types[name] for name in ("margin_per_m3", "first_day", "crew", "leased")] == [
        "REAL",
        "DATE",
        "TEXT",
        "BOOLEAN",
    ]
