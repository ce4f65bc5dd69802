"""Edits to sheets: renames, deletions, imports, and two people at once."""

import json

import pytest

from engine.scenario import from_data, load
from engine.scenario.editing.calendar import with_periods
from engine.scenario.editing.differences import differences
from engine.scenario.editing.edits import edit_rows
from engine.scenario.editing.references import cells_of
from engine.scenario.sheets import names_in, to_data, to_sheets
from tests.support import PLAIN_DISTRICT, STARTER, company_data, tiny_data

SHEETS = to_sheets(load(STARTER).to_data())
DISTRICT = load(PLAIN_DISTRICT)
FOREST = to_sheets(DISTRICT.to_data())


def seen(sheets, table):
    return {key: cells_of(row) for key, row in sheets[table].items()}


def edit(sheets, table, row, since=None, accepted=(), **cells):
    """With no cells, the row is deleted. `since` is what the editor last saw."""
    before = seen(since or sheets, table)
    key = list(before)[row]
    after = before | {key: {name: value for name, value in (before[key] | cells).items() if value is not None}}
    return edit_rows(sheets, table, before, after if cells else {k: r for k, r in before.items() if k != key}, accepted)


def checked(sheets):
    return from_data(to_data(sheets))


def test_a_renamed_period_is_followed_everywhere():
    scenario = checked(edit(SHEETS, "periods", 0, period="Maj").sheets)
    assert (scenario.periods[0], scenario.demand[0].period, scenario.availability[0].period) == ("Maj",) * 3


@pytest.mark.parametrize("meanwhile", [None, "Town Pellets", "Lakeside"])
def test_a_rename_is_followed_even_through_a_blank_or_taken_name(meanwhile):
    sheets = edit(edit(SHEETS, "suppliers", 0, id=meanwhile).sheets, "suppliers", 0, id="New").sheets
    tiers = [tier.supplier for tier in checked(sheets).supplier_tiers]
    assert tiers == ["New"] * 3 + ["Town Pellets"] * 2 + ["Hill Co-op"] * 2


@pytest.mark.parametrize(
    "steps",
    [
        [{0: "B"}, {1: "E"}],
        [{0: "B"}, {1: "A"}],
        [{0: "B", 1: "A"}],
        [{0: "B", 1: "E"}],
        [{0: None}, {1: "A"}, {0: "B"}],
        [{0: "B"}, {1: "C"}, {2: "A"}],
    ],
)
def test_references_stay_with_their_row_when_it_takes_the_name_of_another(steps):
    closed = [{"item": name, "share": 0} for name in "ABC"]
    sheets = to_sheets(tiny_data(sites={name: {} for name in "ABC"}, availability=closed))
    for step in steps:
        before = seen(sheets, "sites")
        after = {key: row | {"id": step.get(at, row.get("id")) or ""} for at, (key, row) in enumerate(before.items())}
        sheets = edit_rows(sheets, "sites", before, after).sheets
    assert [row["item"] for row in sheets["availability"].values()] == names_in(sheets, "sites")
    assert sheets["sites"] == seen(sheets, "sites")


def test_a_name_can_pass_from_one_table_to_another():
    sheets = edit(
        edit(SHEETS, "sites", names_in(SHEETS, "sites").index("South Moor"), id="Bulk Pellets").sheets,
        "suppliers",
        0,
        id="Bulk",
    ).sheets
    expected = json.dumps(load(STARTER).to_data()).replace("Bulk Pellets", "Bulk").replace("South Moor", "Bulk Pellets")
    assert checked(sheets) == from_data(json.loads(expected))


def test_swapped_products_keep_their_assortments_and_buyers():
    sheets = edit(edit(FOREST, "products", 2, id="pulpwood").sheets, "products", 3, id="spruce sawlog").sheets
    text = json.dumps(DISTRICT.to_data()).replace("pulpwood", "@").replace("spruce sawlog", "pulpwood")
    assert checked(sheets) == from_data(json.loads(text.replace("@", "spruce sawlog")))


def test_a_list_that_is_pasted_in_another_order_moves_no_reference():
    before = seen(FOREST, "sites")
    pasted = edit_rows(FOREST, "sites", before, dict(zip(before, reversed(before.values()), strict=True))).sheets
    assert checked(pasted).yields == DISTRICT.yields


def test_a_new_row_that_repeats_a_name_takes_no_references():
    sheets = edit_rows(SHEETS, "suppliers", {}, {"new": {"id": "Bulk Pellets", "capacity": 1}}).sheets
    assert edit(sheets, "suppliers", -1, id="New").sheets["supplier_tiers"] == SHEETS["supplier_tiers"]
    assert names_in(edit(sheets, "suppliers", 0, id="Old").sheets, "supplier_tiers")[:3] == ["Old"] * 3


def test_a_renamed_product_takes_its_plants_customers_trucks_and_tiers_along():
    sheets = edit(SHEETS, "products", 0, id="planks").sheets
    scenario = checked(edit(sheets, "products", 0, id="boards").sheets)
    assert (scenario.plants[0].product, scenario.customers[0].product, scenario.trucks[3].cargo) == ("boards",) * 3
    assert "boards" in {tier.cargo for tier in scenario.truck_tiers}


@pytest.mark.parametrize(
    ("table", "row", "names"),
    [
        ("assortments", 1, ["fir"]),
        ("assortments", 1, [None, "fir"]),
        ("assortments", 1, ["pulpwood", "fir"]),
        ("assortments", 1, ["logs", "fir"]),
        ("products", 2, ["fir"]),
        ("products", 2, [None, "fir"]),
    ],
)
def test_an_assortment_and_the_product_that_prices_it_are_renamed_together(table, row, names):
    sheets = FOREST
    for name in names:
        sheets = edit(sheets, table, row, id=name).sheets
    assert checked(sheets) == from_data(json.loads(json.dumps(DISTRICT.to_data()).replace("spruce sawlog", "fir")))


def test_a_rename_never_makes_two_rows_of_one_name():
    own = edit(SHEETS, "products", 0, id="planks").sheets
    assert names_in(edit(own, "products", 0, id="logs").sheets, "trucks") == names_in(own, "trucks")
    own = edit(FOREST, "products", 0, id="planks").sheets
    assert names_in(edit(own, "assortments", 2, id="planks").sheets, "products") == names_in(own, "products")


def test_a_deleted_assortment_takes_its_price_and_buyers_and_a_deleted_price_leaves_the_assortment():
    asked = edit(FOREST, "assortments", 1)
    (question,) = asked.held
    assert "1 row of intakes, 1 row of products, 2 rows of supplier tiers, 1 row of suppliers" in question
    assert "spruce sawlog" not in json.dumps(edit(FOREST, "assortments", 1, accepted=asked.held).sheets)
    scenario = checked(edit(FOREST, "products", 3, accepted=edit(FOREST, "products", 3).held).sheets)
    assert (scenario.assortments, scenario.yields) == (DISTRICT.assortments, DISTRICT.yields)
    assert "pulpwood" not in {customer.product for customer in scenario.customers}


def test_a_deletion_says_what_goes_with_it_and_waits():
    asked = edit(SHEETS, "products", 0)
    assert asked.sheets == SHEETS
    assert asked.held == ("Deleting lumber also deletes 1 row of customers, 3 rows of demand, 1 row of plants.",)
    scenario = checked(edit(SHEETS, "products", 0, accepted=asked.held).sheets)
    assert [plant.product for plant in scenario.plants] == ["mdf", "ethanol"]


def test_a_deletion_blanks_an_optional_reference_and_takes_a_quota_along():
    roads = [{"id": "Main"}, {"id": "Spur", "joins": "Main"}]
    quotas = [{"id": "Cap", "measure": "cut", "place": "A", "most": 5}]
    sheets = to_sheets(tiny_data(sites={"A": {"road": "Main"}}) | {"roads": roads, "quotas": quotas})
    renamed = checked(edit(sheets, "roads", 0, id="Trunk").sheets)
    assert (renamed.sites[0].road, renamed.roads[1].joins) == ("Trunk", "Trunk")
    asked = edit(sheets, "roads", 0)
    assert asked.held == ("Deleting Main leaves a blank in its place in 1 row of roads, 1 row of sites.",)
    left = checked(edit(sheets, "roads", 0, accepted=asked.held).sheets)
    assert (left.sites[0].road, [(road.id, road.joins) for road in left.roads]) == (None, [("Spur", None)])
    assert edit(sheets, "sites", 0, accepted=edit(sheets, "sites", 0).held).sheets["quotas"] == {}


def test_no_row_is_deleted_until_all_may_be():
    asked = edit_rows(SHEETS, "sites", seen(SHEETS, "sites"), {})
    assert (asked.sheets, asked.held) == (SHEETS, ("Deleting South Moor also deletes 1 row of availability.",))
    assert edit_rows(SHEETS, "sites", seen(SHEETS, "sites"), {}, asked.held).sheets["sites"] == {}


def test_no_cell_is_changed_while_one_clashes():
    theirs = edit(SHEETS, "sites", 0, volume=1).sheets
    assert edit(theirs, "sites", 0, since=SHEETS, volume=2, lease_cost=3).sheets == theirs


def test_an_edit_finds_its_row_after_the_scenario_was_replaced():
    replaced = to_sheets(load(STARTER).to_data())
    mine = edit(replaced, "sites", 0, since=SHEETS, volume=2)
    assert mine == edit(replaced, "sites", 0, volume=2)
    assert names_in(edit(replaced, "sites", 0, since=SHEETS).sheets, "sites") == names_in(SHEETS, "sites")[1:]


def test_two_entries_in_one_empty_cell_clash():
    def enter(sheets, key, accepted=(), **cells):
        before, row = seen(SHEETS, "availability"), {"item": "Lakeside", "period": load(STARTER).periods[0]}
        return edit_rows(sheets, "availability", before, before | {key: row | cells}, accepted)

    theirs = enter(SHEETS, "theirs", share=0.5).sheets
    asked = enter(theirs, "mine", share=0.3)
    assert (asked.sheets, len(asked.held)) == (theirs, 1)
    assert "to 0.5. Your change makes it 0.3." in asked.held[0]
    assert enter(theirs, "mine", asked.held, share=0.3).sheets == enter(SHEETS, "theirs", share=0.3).sheets
    both = checked(enter(theirs, "mine", road_closed=True).sheets).availability[-1]
    assert (both.share, both.road_closed) == (0.5, True)


def test_edits_of_different_cells_merge():
    theirs = edit(SHEETS, "sites", 0, id="Renamed", volume=1).sheets
    mine = edit(theirs, "sites", 0, since=SHEETS, lease_cost=2)
    site = checked(mine.sheets).sites[0]
    assert (site.id, site.volume, site.lease_cost, mine.held) == ("Renamed", 1, 2, ())
    assert mine.note == "Sites: Lease cost of Renamed from 100000 to 2"


@pytest.mark.parametrize(
    ("theirs", "mine", "expected"),
    [
        ({"volume": 1}, {"volume": 2}, "Someone else set Volume of North Ridge to 1. Your change makes it 2."),
        ({"volume": 1}, {}, "Someone else changed North Ridge, which you deleted."),
        ({}, {"volume": 2}, "Someone else deleted North Ridge. Your change brings it back."),
    ],
)
def test_a_clash_is_held_until_accepted(theirs, mine, expected):
    sheets = edit(SHEETS, "sites", 0, **theirs).sheets
    asked = edit(sheets, "sites", 0, since=SHEETS, **mine)
    assert (asked.sheets, asked.held) == (sheets, (expected,))
    sites = checked(edit(sheets, "sites", 0, since=SHEETS, accepted=asked.held, **mine).sheets).sites
    assert [site.volume for site in sites if site.id == "North Ridge"] == list(mine.values())


COMPANY = to_sheets(company_data())


@pytest.mark.parametrize(
    ("table", "row", "field"),
    [("roads", 0, "id"), ("terminals", 0, "id"), ("sites", 0, "id"), ("assortments", 1, "id"), ("products", 1, "id"),
     ("periods", 0, "period"), ("periods", 1, "period")],
)  # fmt: skip
def test_a_rename_is_followed_through_a_whole_company(table, row, field):
    old = json.dumps(list(COMPANY[table].values())[row][field])
    expected = from_data(json.loads(json.dumps(company_data()).replace(old, '"New"')))
    assert checked(edit(COMPANY, table, row, **{field: "New"}).sheets) == expected


def test_a_quota_follows_its_group_only_where_the_whole_group_gets_a_new_name():
    def place(*groups):
        before = seen(COMPANY, "sites")
        after = {key: row | {"group": group} for (key, row), group in zip(before.items(), groups, strict=True)}
        return next(iter(edit_rows(COMPANY, "sites", before, after).sheets["quotas"].values()))["place"]

    assert place("South", "Hills", "Hills") == "Hills"
    assert place("South", "Hills", "North") == place("South", "South", "South") == "North"


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("roads", "leaves a blank in its place in 1 row of roads, 1 row of sites"),
        ("terminals", "also deletes 1 row of intakes, 1 row of lanes, 1 row of quotas"),
        ("periods", "leaves a blank in its place in 1 row of settings"),
    ],
)
def test_a_deletion_in_a_company_asks_first_and_leaves_no_error(table, said):
    held = edit(COMPANY, table, 0).held
    assert said in " ".join(held)
    assert len(getattr(checked(edit(COMPANY, table, 0, accepted=held).sheets), table)) == len(COMPANY[table]) - 1


def test_new_periods_carry_deadlines_quotas_and_frozen_periods():
    weeks = ["2027-W01", "2027-W02"]
    held = with_periods(COMPANY, weeks).held
    assert {"Quotas: 4 rows would move to the new periods unchanged.", "Settings: Overhead would count per week."} < {
        *held
    }
    s = checked(with_periods(COMPANY, weeks, held).sheets)
    assert [s.settings.frozen_through, s.sites[2].cut_by] == [s.quotas[1].last, s.quotas[3].first] == weeks


def test_history_names_a_change_in_a_companys_tables():
    sheets = edit(edit(COMPANY, "quotas", 2, most=None, least=5).sheets, "sites", 1, road=None).sheets
    assert [tuple(change) for change in differences(checked(COMPANY), checked(sheets))] == [
        ("Sites", "B", "Road", "Spur", "the public network"),
        ("Quotas", "Total", "At least", "no limit", "5"),
        ("Quotas", "Total", "At most", "345", "no limit"),
    ]
