"""The errors and warnings of obligations, crews and the network."""

from contextlib import suppress

import pytest

from engine.scenario import ScenarioError, from_data, scale_values, set_values, warnings_for
from engine.scenario.columns import columns
from engine.scenario.schema import GROUPS, TABLES
from tests.generator import random_company
from tests.support import tiny, tiny_data

HOME = {"lat": 1, "lon": 0}
PLACED = [{"machine": "H", "site": "A", "period": "May"}]
YARDS = {"terminals": [{"id": "T"}, {"id": "U"}]}


def quota(measure="cut", **fields):
    return {"periods": ["May", "June"], "quotas": [{"id": "Q", "measure": measure, "most": 9, **fields}]}


# The table and field that are blamed, some of the advice, and the changes to `tiny`.
ERRORS = [
    ("machines", "lat", "come together", {"machines": {"H": {"lat": 1}}}),
    ("placements", "site", "144.6 km from the machine's home", {"machines": {"H": HOME | {"max_km": 99}}, "placements": PLACED}),
    ("sites", "cut_by", "never leased cannot be cut", {"sites": {"A": {"cut_by": "May", "lease": "never"}}}),
    ("sites", "cut_by", "not in periods", {"sites": {"A": {"cut_by": "Mai"}}}),
    ("settings", "frozen_through", "not in periods", {"settings": {"frozen_through": "Mai"}}),
    ("quotas", "least", "needs a limit", quota(most=None)),
    ("quotas", "least", "above most (9)", quota(least=10)),
    ("quotas", "first", "after the last period", quota(first="June", last="May")),
    ("quotas", "penalty", "above 0", quota(penalty=0)),
    ("quotas", "place", "Enter a site or a group", quota(place="Mill")),
    ("quotas", "place", "Unknown", quota(place="Nowhere")),
    ("quotas", "place", "Enter a site, group, plant", quota("stock", place="Town")),
    ("quotas", "place", "delivered needs this", quota("delivered", cargo="logs")),
    ("quotas", "place", "Enter a plant, terminal or customer", quota("delivered", place="A", cargo="logs")),
    ("quotas", "cargo", "Enter a cargo", quota("delivered", place="Mill")),
    ("quotas", "cargo", "an assortment or logs", quota(cargo="chips")),
    ("quotas", "cargo", "residue or chips", quota("stock", cargo="lumber")),
    ("sites", "group", "plants row 1 has this name", {"sites": {"A": {"group": "Mill"}}}),
    ("roads", "joins", "a loop: R → S → R", {"roads": [{"id": "Q", "joins": "R"}, {"id": "R", "joins": "S"}, {"id": "S", "joins": "R"}]}),
    ("roads", "joins", "a loop: R → R", {"roads": [{"id": "R", "joins": "R"}]}),
    ("roads", "joins", "more than 200 rows", {"roads": [{"id": f"R{n}", "joins": f"R{n + 1}"} for n in range(300)] + [{"id": "R300"}]}),
    ("roads", "id", "Repeated: sites row 1", {"roads": [{"id": "A"}]}),
    ("sites", "road", "not in roads", {"sites": {"A": {"road": "R"}}}),
    ("availability", "share", "has no share", {"roads": [{"id": "R"}], "availability": [{"item": "R", "period": "May", "share": 1}]}),
    ("lanes", "destination", "a loop: T → U → T", YARDS | {"lanes": [{"origin": a, "destination": b} for a, b in ("TU", "UT")]}),
    ("lanes", "destination", "Illegal lane", YARDS | {"lanes": [{"origin": "Mill", "destination": "T"}]}),
    ("lanes", "destination", "delivers to plants only", YARDS | {"suppliers": {"S": {"cargo": "logs"}}, "supplier_tiers": [{"supplier": "S", "min_quantity": 1, "price": 1}], "lanes": [{"origin": "S", "destination": "T"}]}),
    ("intakes", "recovery", "makes nothing", YARDS | {"intakes": [{"plant": "T", "cargo": "logs", "recovery": 1}]}),
    ("availability", "road_closed", "Only a site", YARDS | {"availability": [{"item": "T", "period": "May", "road_closed": True}]}),
    ("lanes", "payload", "start at a terminal", {"lanes": [{"origin": "A", "destination": "Mill", "payload": 9, "cost": 1}]}),
    ("lanes", "payload", "above 0", YARDS | {"lanes": [{"origin": "T", "destination": "U", "payload": 0, "cost": 1}]}),
    ("lanes", "cost", "cost of a departure", YARDS | {"lanes": [{"origin": "T", "destination": "U", "payload": 9}]}),
    ("lanes", "max_loads", "Enter their payload", YARDS | {"lanes": [{"origin": "T", "destination": "U", "max_loads": 9}]}),
    ("plants", "opening_stock", "Set open of Mill to always", {"plants": {"Mill": {"open": "auto", "opening_stock": 1}}}),
    ("intakes", "opening_stock", "Set open of T to always", {"terminals": [{"id": "T", "open": "never"}], "intakes": [{"plant": "T", "cargo": "logs", "opening_stock": 1}]}),
    ("assortments", "downgrade", "a loop: a → b → a", {"assortments": [{"id": "a", "downgrade": "b"}, {"id": "b", "downgrade": "a"}]}),
    ("assortments", "downgrade", "not in assortments", {"assortments": [{"id": "a", "downgrade": "logs"}]}),
    ("machines", "moves", "every harvester moves", {"settings": {"one_go": True}}),
    ("machines", "rentable", "this has 2 machines", {"settings": {"one_go": True}, "machines": {"H": {"moves": True, "rentable": 1}}}),
    ("machines", "start_site", "Only a harvester", {"machines": {"C": {"kind": "chipper", "start_site": "A"}}}),
]  # fmt: skip
WARNINGS = [
    ("sites", "lat", "0 km from every machine's home", {"machines": {"H": HOME}, "sites": {"B": {"lat": None, "lon": None}}}),
    ("customers", "id", "No lane reaches", {"terminals": [{"id": "T"}], "customers": {"Power": {"product": "chips", "lat": None, "lon": None}}, "lanes": [{"origin": "T", "destination": "Power"}]}),
    ("assortments", "downgrade", "higher stock value (2 against 1)", {"assortments": [{"id": "a", "downgrade": "b", "stock_value": 1}, {"id": "b", "stock_value": 2}]}),
    ("assortments", "stock_value", "S sells this wood for 7", {"assortments": [{"id": "a", "stock_value": 8}], "suppliers": {"S": {"cargo": "a"}}, "supplier_tiers": [{"supplier": "S", "min_quantity": 1, "price": 7}]}),
    ("quotas", "cargo", "Town takes no logs", {"quotas": [{"id": "Q", "measure": "delivered", "place": "Town", "cargo": "logs", "most": 1}]}),
    ("machines", "start_site", "one_go is off", {"machines": {"H": {"start_site": "A"}}}),
    ("sites", "in_parts", "one_go is off", {"sites": {"A": {"in_parts": True}}}),
]  # fmt: skip


@pytest.mark.parametrize(("table", "field", "advice", "changes"), ERRORS, ids=[row[2] for row in ERRORS])
def test_an_error_names_its_cell_and_causes_no_other(table, field, advice, changes):
    with pytest.raises(ScenarioError) as caught:
        from_data(tiny_data(**changes))
    (problem,) = caught.value.problems
    assert (problem.table, problem.field) == (table, field)
    assert advice in str(problem)


@pytest.mark.parametrize(("table", "field", "advice", "changes"), WARNINGS, ids=[row[2] for row in WARNINGS])
def test_a_doubt_is_a_warning(table, field, advice, changes):
    assert [(p.table, p.field) for p in warnings_for(tiny(**changes)) if advice in str(p)] == [(table, field)]


def test_a_term_matches_a_sites_road_or_group():
    sites = {"A": {"road": "R", "group": "East"}, "B": {"group": "East"}, "C": {}}
    scenario = tiny(sites=sites, roads=[{"id": "R"}], site_rates=[{"site": name, "factor": 1} for name in sites])
    changed = set_values(scenario, {"sites.volume[East]": 5, "sites.volume[R]": 7, "site_rates.factor[East]": 2})
    assert [site.volume for site in changed.sites] == [7, 5, 1000]
    assert [row.factor for row in changed.site_rates] == [2, 2, 1]


@pytest.mark.parametrize("seed", range(4))
def test_a_relative_change_reaches_every_number(seed):
    """It may be refused, as where a share would pass 1, but only with a reason."""
    scenario, reached = from_data(random_company(seed)), 0
    for table, record in (TABLES | GROUPS).items():
        for name in (name for name, column in columns(record).items() if column.type in (float, int)):
            with suppress(ScenarioError):
                reached += scale_values(scenario, f"{table}.{name}", -0.01) != scenario
    assert reached > 50
