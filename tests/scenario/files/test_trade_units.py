"""Figures in miles, cubic feet, tonnes or for each hectare."""

import io

import openpyxl
import pytest
from pytest import approx

from engine.scenario.files.opening import open_bytes, workbook_bytes
from engine.scenario.sheets import keyed
from tests.readings import AROUND, read, rows, said

MILE, CUBIC_FOOT, ACRE = 1.609344, 0.028316846592, 0.40468564224


def first(reading, field):
    assert reading.errors == []
    return next(row[field] for own in reading.sheets.values() for row in own.values() if field in row)


@pytest.mark.parametrize(
    ("heading", "volume"),
    [
        *((h, 200) for h in ("volume_per_ha", "Volume (m³/ha)", "VolumePerHa", "volume m3sk/ha", "VOLUME_HA")),
        *((h, 100 * CUBIC_FOOT) for h in ("volume_ft3", "Volume (cubic feet)", "Volume, cu. ft.", "VOLUME_CUFT")),
        *((h, 1e4 * CUBIC_FOOT) for h in ("Volume CCF", "volume (hundreds of cubic feet)", "volume (100 ft³)")),
        ("Volume (CCF/acre)", 1e4 * CUBIC_FOOT * 2 / ACRE),
        ("volume_per_acre", 200 / ACRE),
        ("Volume (m³)", 100),
    ],
)
def test_a_volume_is_converted_as_its_heading_says(heading, volume):
    reading = read("sites", f"id;area;{heading}|A;2;100")
    assert (first(reading, "volume"), said(reading)) == (approx(volume), "")
    assert bool(reading.warnings) == (volume != 100)


@pytest.mark.parametrize(
    "heading", ["VOL_PER_HA", "VOLHA", "VPH", "m3_per_ha", "M3HA", "LIVE_VOL_PER_HA_125", "NET_PER_H"]
)
def test_a_column_that_the_user_chooses_keeps_its_unit(heading):
    chosen = {"sites": {heading.lower().replace("_", ""): "volume"}}
    assert first(read("sites", f"id,AREA_HA,{heading}|A,2,100", chosen=chosen), "volume") == 200


@pytest.mark.parametrize(
    ("text", "km"),
    [
        ("origin,destination,miles|A,Mill,50", 50 * MILE),
        ("origin,destination,distance_m|A,Mill,50000", 50),
        ("origin,destination,Distance (metres)|A,Mill,50000", 50),
        ("origin,destination,distance|,,mi|A,Mill,50", 50 * MILE),
        ("Distances in miles|origin,destination,km|A,Mill,50", 50 * MILE),
        ("origin,destination,miles,km|A,Mill,50,81", 81),
        ("miles,Mill|A,50", 50 * MILE),
        ("miles,Mill|,-|A,50", 50 * MILE),
        ("m,Mill|A,50000", 50),
        ("From / to (meters),Mill|A,50000", 50),
        ("Road miles from stand to mill|,Mill|A,50", 50 * MILE),
        (",Mill (miles)|A,50", 50 * MILE),
        ("km,Mill|A,50", 50),
        ("Hauls to 100 Mile House|,Mill|A,50", 50),
        ("Miles Creek hauls|,Mill|A,50", 50),
        ("Stands within 80 miles|,Mill|A,50", 50),
        ("Block M|,Mill|A,50", 50),
    ],
)
def test_a_distance_is_converted_from_a_heading_a_title_or_a_corner(text, km):
    assert first(read("lanes", text), "km") == approx(km)


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("id,volume,Acres|A,1,10", "4.04685642,A,1"),
        ("id,Area (ha),Area (acres)|A,2,5", "2,A"),
        ("id,HA,volume_ha|A,2,100", "2,A,200"),
        ("id,volume,area_m2|A,1,15000", "1.5,A,1"),
        ("id,area (acres),volume (m3/ac)|A,10,5", "4.04685642,A,50"),
        ("Volumes in m³/ha|id,area,volume|A,2,100", "2,A,200"),
        ("Volumes in CCF, areas in acres|id,area,volume,cut_cost|A,10,100,9", "4.04685642,9,A,283.168466"),
        ("Harvest on 200 ha|id,area,volume|A,2,100", "2,A,100"),
        ("Volume and area (ha)|id,area,volume|A,2,100", "2,A,100"),
        ("id,area,volume_per_ha,volume|A,2,100,190", "2,A,190"),
        ("id,volume,Stumpage ($/CCF)|A,1,28.3168466", "10,A,1"),
        ("id,area,pine (m3/ha),pulp (m3/ha)|A,2,60,20", "2,A,160"),
        ("id,area,volume_per_ha,pine,pulp|A,2,80,60,20", "2,A,160"),
        ("Volumes in CCF|id,volume,pine,pulp|A,100,0.6,0.4", "A,283.168466"),
    ],
)
def test_areas_prices_and_assortments_are_converted_too(text, result):
    assert rows(read("sites", text), "sites") == result


def test_a_volume_per_hectare_takes_the_stored_area_and_is_refused_without_one():
    around = AROUND | {"sites": keyed([{"id": "A", "volume": 1, "area": 3}, {"id": "B", "volume": 1}])}
    assert rows(read("sites", "id,volume_per_ha|A,100", around)) == "A,300"
    [error] = read("sites", "id,volume_per_ha|A,100|B,100", around).errors
    assert "no area or polygon to multiply it by: B." in error.advice


def test_a_hint_keeps_the_unit():
    [error] = read("sites", "id,area,volume_net_ha|A,2,100").errors
    assert 'Did you mean "volume (m³/ha)"?' in error.advice


@pytest.mark.parametrize("unit", ["tonnes", "t", "cords", "MBF", "board feet", "green tons"])
def test_a_unit_with_no_fixed_factor_asks_for_one(unit):
    text = f"id,volume ({unit})|A,100"
    reading = read("sites", text)
    assert (first(reading, "volume"), reading.conversions[0].lacks_factor) == (100, True)
    assert "no fixed factor" in said(reading)
    reading = read("sites", text, chosen={"sites": {"factor volume": "1.2"}})
    assert (first(reading, "volume"), said(reading)) == (120, "")


def test_a_product_that_is_counted_in_tonnes_needs_no_factor():
    reading = read("products", "id,price ($/t)|byproduct,40")
    assert (first(reading, "price"), reading.warnings) == (40, [])
    assert "no fixed factor" in said(read("products", "id,price ($/t)|lumber,40"))


def test_a_unit_over_one_column_of_a_table_of_distances_holds_for_all():
    around = AROUND | {"plants": keyed({"id": name, "product": "lumber"} for name in ("Mill", "Saw"))}
    assert rows(read("lanes", "Hauls, metres|Stand,Mill,Saw|A,5000,6000", around)) == "Mill,5,A|Saw,6,A"


def test_a_corner_with_a_unit_of_no_distance_is_warned_of():
    assert 'names the unit "minutes"' in said(read("lanes", "minutes,Mill|A,50"))


def test_a_row_of_units_is_no_header():
    assert read("sites", "Stand,Vol,Size|,m3,ha|A,5,2").headings["sites"][0].text == "Stand"


def test_the_users_unit_wins():
    assert first(read("sites", "id,volume (CCF)|A,100", chosen={"sites": {"unit volume": "m³"}}), "volume") == 100
    assert first(read("lanes", ",Mill|A,50", chosen={"lanes": {"unit km": "miles"}}), "km") == approx(50 * MILE)


def test_a_scale_is_still_only_warned_of():
    reading = read("sites", "id,volume (1000 m3)|A,2")
    assert (first(reading, "volume"), "unconverted" in said(reading)) == (2, True)


@pytest.mark.parametrize(("unit", "volume", "word"), [("CCF", 1415.84233, "from CCF"), ("m3/ha", 500, "no area")])
def test_a_whole_workbook_is_converted_with_a_warning_and_always_opens(unit, volume, word):
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(AROUND)))
    next(cell for cell in book["sites"][1] if cell.value.startswith("volume")).value = f"volume ({unit})"
    book.save(content := io.BytesIO())
    opened = open_bytes(content.getvalue())
    assert ([*opened.sheets["sites"].values()][1]["volume"], word in said(opened)) == (volume, True)
    assert not any(error.field == "volume" or "area" in error.advice for error in opened.errors)
