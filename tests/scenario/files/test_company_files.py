"""A whole company's tables and fields, through every kind of file."""

import json

import pytest

from engine.scenario import from_data, warnings_for
from engine.scenario.editing.importing import imported
from engine.scenario.files.opening import workbook_bytes, yaml_bytes
from engine.scenario.files.tabular.csv_text import write_csv
from engine.scenario.files.tabular.headers import NEWER_FIELDS, NEWER_TABLES
from engine.scenario.sheets import LISTS, flat_columns, to_data, to_sheets
from tests.readings import read, said
from tests.support import company_data, load_bytes, tiny_data

COMPANY = from_data(company_data())
SHEETS = to_sheets(COMPANY.to_data())
TINY = to_sheets(tiny_data())


def only_row(reading, table):
    assert reading.errors == []
    (row,) = reading.sheets[table].values()
    return row


def test_the_example_has_every_newer_field():
    for table, fields in (NEWER_FIELDS | {table: flat_columns(table) for table in NEWER_TABLES}).items():
        assert set(fields) <= {name for row in SHEETS[table].values() for name in row}


@pytest.mark.parametrize("write", [yaml_bytes, workbook_bytes])
def test_a_whole_file_keeps_the_version(write):
    assert load_bytes(write(SHEETS))[0].version == COMPANY.version


@pytest.mark.parametrize("table", [table for table in LISTS if SHEETS[table]])
def test_so_does_each_table_as_csv(table):
    reading = read(table, write_csv(SHEETS, table), emptied := SHEETS | {table: {}})
    assert (reading.errors, reading.warnings) == ([], [])
    assert from_data(to_data(imported(emptied, reading).sheets)).version == COMPANY.version


@pytest.mark.parametrize(
    ("table", "text", "row"),
    [
        ("quotas", "Quota,Measure,Min,Maximum (m³),First period|Q,Cut,1,2,june",
         {"id": "Q", "measure": "cut", "least": 1, "most": 2, "first": "June"}),
        ("quotas", "id,measure,place,most|Q,cut,NORTH,2", {"id": "Q", "measure": "cut", "place": "North", "most": 2}),
        ("roads", "Road,Cost,Leads to|New,5,spur", {"id": "New", "cost": 5, "joins": "Spur"}),
        ("sites", "Name,Hectares,Deadline|A,3,May", {"id": "A", "area": 3, "cut_by": "May"}),
        ("machines", "Name,Latitude,Longitude,Max distance (km)|Crew,60,15,70",
         {"id": "Crew", "lat": 60, "lon": 15, "max_km": 70}),
    ],
)  # fmt: skip
def test_usual_headings_are_understood(table, text, row):
    assert only_row(read(table, text, SHEETS), table) == row


@pytest.mark.parametrize(
    ("table", "text", "kept", "unread"),
    [
        ("sites", "id,Road,Area|A,gravel,3", {"id": "A", "area": 3}, "Road"),
        ("sites", "id,area,Group|A,hilly,Mill", {"id": "A"}, "area, Group"),
        ("sites", "id,Area (ha),Area (net)|A,2,5", {"id": "A"}, "Area (ha), Area (net)"),
        ("plants", "id,Open|Mill,yes", {"id": "Mill"}, "Open"),
        ("lanes", "origin,destination,Payload|A,Mill,40", {"origin": "A", "destination": "Mill"}, "Payload"),
    ],
)
def test_an_owners_column_that_does_not_fit_a_newer_field_is_passed_over(table, text, kept, unread):
    reading = read(table, text, TINY)
    assert (only_row(reading, table), f"are not read: {unread}. To use them" in said(reading)) == (kept, True)


def test_it_is_read_once_the_user_says_so():
    reading = read("sites", "id,Road|A,Spur", TINY, chosen={"sites": {"road": "road"}})
    assert only_row(reading, "sites") == {"id": "A", "road": "Spur"}


@pytest.mark.parametrize(("table", "more"), [("terminals", True), ("machines", True), ("roads", False)])
def test_terminals_homes_and_roads_come_from_a_map(table, more):
    line = {"type": "LineString", "coordinates": [[15, 60], [17, 62]]}
    feature = {"type": "Feature", "properties": {"name": "New"}, "geometry": line}
    row = only_row(read(table, json.dumps(feature).encode(), SHEETS), table)
    assert row == {"id": "New"} | ({"lat": 61, "lon": 16} if more else {})


def test_a_group_in_two_spellings_gets_a_warning():
    sheets = imported(SHEETS, read("sites", "id,group|C,north.", SHEETS)).sheets
    (warning,) = (each for each in warnings_for(from_data(to_data(sheets))) if each.field == "group")
    assert (warning.row_name, 'looks like "North"' in warning.advice) == ("C", True)


def test_a_fence_after_a_byte_order_mark_is_no_road():
    assert only_row(read("roads", "\ufeff```csv\nid,cost\nNew,5\n```".encode(), SHEETS), "roads") == {
        "id": "New",
        "cost": 5,
    }
