"""An import changes only what the file says."""

import json

import pytest

from engine.scenario.editing.importing import imported, missing_keys
from engine.scenario.sheets import LISTS, flat_columns, keyed, to_sheets
from tests.readings import read, said
from tests.support import tiny_data

A = {"id": "Stand A", "lat": 60, "lon": 15, "volume": 100, "lease_cost": 500}
B = {"id": "007", "volume": 200, "lease_cost": 600}
MAY = {"customer": "Town", "period": "May", "quantity_low": 80, "quantity": 100, "quantity_high": 120}
JUNE = {"customer": "Town", "period": "June", "quantity": 50, "price": 9}
STORED = to_sheets(tiny_data(periods=["May", "June"], assortments=[{"id": "pine"}, {"id": "pulp"}])) | {
    "sites": keyed([A, B]),
    "demand": keyed([MAY, JUNE]),
    "lanes": keyed([{"origin": "007", "destination": "Mill", "km": 5}, {"origin": "Mill", "destination": "Town"}]),
}


def merge(table, text, stored=STORED, chosen=None, **how):
    reading = read(table, text, stored, chosen={table: chosen or {}})
    assert reading.errors == []
    return imported(stored, reading, **how)


def after(table, text, **how):
    return list(merge(table, text, **how).sheets[table].values())


def without(row, *names):
    return {name: value for name, value in row.items() if name not in names}


def layer(*features):
    return json.dumps({"type": "FeatureCollection", "features": [{"geometry": None} | f for f in features]}).encode()


@pytest.mark.parametrize("keep_others", [True, False])
def test_a_blank_or_missing_cell_keeps_its_value(keep_others):
    text = "id,volume,lease_cost|Stand A,140,|007,,"
    assert after("sites", text, keep_others=keep_others) == [A | {"volume": 140}, B]
    assert MAY in after("demand", "customer,May,June|Town,,60", keep_others=keep_others)
    assert {"origin": "007", "destination": "Mill", "km": 5} in after(
        "lanes", "km,Stand A,007|Mill,8,", keep_others=keep_others
    )


@pytest.mark.parametrize("table", LISTS)
def test_a_file_of_names_and_blanks_changes_no_table(table):
    names = list(flat_columns(table))
    lines = [",".join(str(row.get(n, "")) * (n in LISTS[table].KEY) for n in names) for row in STORED[table].values()]
    assert merge(table, "|".join([",".join(names), *lines]), keep_others=False).sheets == STORED


def test_blanks_clear_values_when_the_user_says_so():
    text = "id,lease_cost|Stand A,|007,7"
    assert after("sites", text, clear_blanks=True) == [without(A, "lease_cost"), B | {"lease_cost": 7}]
    text = "customer,period,quantity,quantity_low|Town,May,100,"
    assert after("demand", text, clear_blanks=True) == [without(MAY, "quantity_low"), JUNE]
    assert after("demand", "customer,May,June|Town,,50", clear_blanks=True) == [JUNE]


def test_replacing_deletes_other_rows_and_names_what_goes_with_them():
    result = merge("sites", "id,volume|New,1|Stand A,145", keep_others=False)
    assert list(result.sheets["sites"].values()) == [{"id": "New", "volume": 1}, A | {"volume": 145}]
    assert result.risks == ["Deleting 007 also deletes 1 row of lanes."]
    assert result.counts == {"sites": "1 added, 1 changed, 1 deleted"}
    assert [change[1:] for change in result.changes] == [
        ("Stand A", "Volume", "100", "145"),
        ("007", "", "there", "deleted"),
        ("New", "", "not there", "added"),
    ]


def test_a_feature_without_geometry_keeps_its_position():
    point = {"type": "Point", "coordinates": [16, 61]}
    content = layer({"properties": {"id": "Stand A", "volume": 1}}, {"properties": {"id": "007"}, "geometry": point})
    assert after("sites", content) == [A | {"volume": 1}, B | {"lat": 61, "lon": 16}]


@pytest.mark.parametrize(
    ("text", "corners"),
    [
        ("customer,May|Town,200", (160, 200, 240)),
        ("customer,period,quantity,quantity_low,quantity_high|Town,May,200,,", (160, 200, 240)),
        ("customer,period,quantity,quantity_low|Town,May,200,190", (190, 200, 240)),
        ("customer,period,quantity_high|Town,May,150", (80, 100, 150)),
    ],
)
def test_a_range_follows_its_figure(text, corners):
    row = after("demand", text)[0]
    assert (row["quantity_low"], row["quantity"], row["quantity_high"]) == corners


def test_an_old_corner_gives_way_to_the_files_own_range():
    stored = STORED | {"demand": keyed([MAY | {"quantity_likely_to": 115}])}
    text = "customer,period,quantity_low,quantity,quantity_high|Town,May,90,100,110"
    assert after("demand", text, stored=stored) == [MAY | {"quantity_low": 90, "quantity_high": 110}]


def test_prices_by_period_leave_a_products_usual_price():
    assert merge("products", "id,May,June|lumber,7,8").sheets["products"] == STORED["products"]


def test_a_blank_among_percents_keeps_its_share_and_the_volumes():
    yields = [{"site": "Stand A", "assortment": name, "share": share} for name, share in (("pine", 0.6), ("pulp", 0.4))]
    sheets = merge("sites", "id,pine,pulp|Stand A,60,|007,50,50", STORED | {"yields": keyed(yields)}).sheets
    assert sheets["sites"] == STORED["sites"]
    assert [row["share"] for row in sheets["yields"].values()] == [0.6, 0.4, 0.5, 0.5]


def test_a_stored_name_alone_below_a_gap_is_no_caption():
    assert after("sites", "id,volume|007,200||Stand A,||Our survey", keep_others=False) == [B, A]


def test_an_assortment_that_a_stand_no_longer_yields_keeps_its_stock():
    pulp = {"site": "Stand A", "assortment": "pulp", "share": 1, "opening_stock": 30}
    result = merge("sites", "id,pine|STAND A,100%", STORED | {"yields": keyed([pulp])})
    pine = {"site": "Stand A", "assortment": "pine", "share": 1}
    assert list(result.sheets["yields"].values()) == [pulp | {"share": 0}, pine]
    assert "so it yields no more pulp" in result.risks[0]


@pytest.mark.parametrize("name", ["STAND A", "stand  a", "StandA", "Ｓtand\u00a0A"])
def test_a_name_that_looks_the_same_is_the_same_row(name):
    assert after("sites", f"id,volume|{name},1") == [A | {"volume": 1}, B]


def test_a_name_that_a_spreadsheet_made_a_number_is_the_same_row_unless_both_are_there():
    assert after("sites", "id,volume|7,1") == [A, B | {"volume": 1}]
    assert '"7" is taken for "007"' in said(read("sites", "id,volume|7,1", STORED))
    assert [row["id"] for row in after("sites", "id,volume|7,1|007,2")] == ["Stand A", "007", "7"]
    assert "the file has both" in said(read("sites", "id,volume|7,1|007,2", STORED))
    stored = STORED | {"sites": keyed([{"id": "12.10"}])}
    assert [row["id"] for row in after("sites", "id,volume|12.1,1", stored=stored)] == ["12.10", "12.1"]
    assert after("periods", "period|MAY|July") == [{"period": name} for name in ("May", "June", "July")]


@pytest.mark.parametrize(("stored", "given"), [({}, "lumber"), ({"product": "lumber"}, "")])
def test_a_blank_product_is_the_customers_own(stored, given):
    sheets = STORED | {"demand": keyed([JUNE | stored])}
    rows = after("demand", f"customer,period,product,quantity|Town,June,{given},2|Town,June,mdf,3", stored=sheets)
    assert [(row["quantity"], row.get("price")) for row in rows] == [(2, 9), (3, None)]


def test_a_row_number_does_not_displace_a_name():
    names, expected = ("Stand A", "007"), [A | {"volume": 5}, B | {"volume": 5}]
    content = layer(*({"id": n, "properties": {"STAND": name, "volume": 5}} for n, name in enumerate(names)))
    assert missing_keys(read("sites", content), "sites") == ["id"]
    assert after("sites", content, chosen={"stand": "id"}) == expected
    assert after("sites", "id,name,volume|1,Stand A,5|2,007,5") == expected
    numbered = STORED | {"sites": keyed([{"id": "1"}])}
    assert "Keep only one" in str(read("sites", "id,name,volume|1,North,5|2,South,5", numbered).errors)
    assert after("sites", "id,Stand,volume|8,Stand A,5|3,007,5", chosen={"stand": "id"}) == expected
    assert after("sites", layer(*({"id": name, "properties": {"volume": 5}} for name in names))) == expected


def test_a_stand_whose_figures_are_the_sum_above_it_is_kept():
    text = "id,volume,lease_cost|Stand A,100,500|007,200,600|{},300,1100"
    assert "looks like a row of totals, but is read as data" in said(read("sites", text.format("Lake"), STORED))
    assert after("sites", text.format("Lake"))[2] == {"id": "Lake", "volume": 300, "lease_cost": 1100}
    assert after("sites", text.format("Summa")) == [A, B]
    stored = STORED | {"sites": keyed([A, B, {"id": "Summa"}])}
    assert after("sites", text.format("Summa"), stored=stored)[2]["volume"] == 300
    assert said(read("sites", text.format("Summa"), stored)) == ""
