"""Changing values by path."""

import pytest

from engine.scenario import ScenarioError, load, scale_values
from engine.scenario.editing.paths import assign
from tests.support import CHAINS, tiny

SCENARIO = tiny(
    periods=["May", "June"],
    sites={"A, [old]": {}, "O'Neil": {}, "x=y": {}, "007": {}},
    machines={"H": {"regular_cost": 10}, "G": {"owned": 5}, "chipper": {}, "C": {"kind": "chipper"}},
    plants={"Mill 2": {}, "MDF 2": {"product": "mdf"}},
    customers={"Shop": {"product": "mdf"}},
    demand=[{"customer": c, "period": p, "quantity": [10, 20, 40]} for c in ("Town", "Shop") for p in ("May", "June")],
    trucks={"logs": {"cost_per_km": 2}},
    lanes=[{"origin": "A", "destination": "Mill", "km": 10}, {"origin": "A", "destination": "MDF 2"}],
    availability=[{"item": "H", "period": "May", "share": 0.5}, {"item": "A", "period": "May", "share": 0.9}],
)


@pytest.mark.parametrize(
    ("path", "rows"),
    [
        ("sites.volume", [0, 1, 2, 3, 4]),
        ('sites.volume["A, [old]"]', [1]),
        ("sites.volume['O''Neil']", [2]),
        ("sites.volume[O'Neil]", [2]),
        ("sites.volume[x=y]", [3]),
        ("sites.volume[007]", [4]),
        ("trucks.owned[logs]", [0]),
        ("plants.storage[lumber]", [0, 1]),
        ("plants.storage[ MDF 2 ]", [2]),
        ("machines.rent[harvester]", [0, 1, 2]),
        ("machines.rent[chipper]", [2]),  # the id wins over the kind
        ("demand.quantity[mdf]", [2, 3]),
        ("demand.quantity[lumber, June]", [1]),
        ("demand.quantity[May,Shop]", [2]),
        ("lanes.cost[A, Mill]", [0]),
        ("availability.share[H]", [0]),
    ],
)
def test_a_filter_picks_its_rows(path, rows):
    changed, table = assign(SCENARIO, [f"{path}=1"]), path.split(".")[0]
    pairs = zip(getattr(SCENARIO, table), getattr(changed, table), strict=True)
    assert [number for number, (old, new) in enumerate(pairs) if old != new] == rows


def test_values_are_yaml_and_are_checked_after_the_last_change():
    texts = [
        "machines.overtime_cost[H]=2",
        "machines.regular_cost[H]=1",
        "machines.rate[G]=[8, 10, 12]",
        "budgets.co2=1e3",
        "budgets.social=1",
        "budgets.social=null",
        "settings.lambda=0",
        "settings.whole_loads=false",
    ]
    changed = assign(SCENARIO, texts)
    assert (changed.machines[0].overtime_cost, changed.machines[1].rate) == (2, (8, 10, 10, 12))
    assert (changed.budgets.co2, changed.budgets.social, changed.settings.lambda_, changed.settings.whole_loads) == (
        1000,
        None,
        0,
        False,
    )
    assert SCENARIO.budgets.co2 is None


def test_a_relative_change_scales_corners_defaults_and_computed_values():
    assert scale_values(SCENARIO, "demand.quantity[Town, May]", -0.1).demand[0].quantity == (9, 18, 18, 36)
    assert scale_values(SCENARIO, "settings.pellet_energy", 1).settings.pellet_energy == 34
    assert scale_values(SCENARIO, "machines.overtime_cost[H]", 0.5).machines[0].overtime_cost == 15
    assert scale_values(SCENARIO, "lanes.cost[Mill]", 0.5).lanes[0].cost == 30
    assert scale_values(SCENARIO, "budgets.co2", 0.5) == SCENARIO


@pytest.mark.parametrize(("change", "owned"), [(-0.1, 5), (-0.5, 3), (0.3, 7), (-0.9, 1), (-0.11, 4)])
def test_whole_numbers_round_half_up(change, owned):
    assert scale_values(SCENARIO, "machines.owned[G]", change).machines[1].owned == owned


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sites.volume", "is not PATH=VALUE"),
        ("sites.volume[A=1", "is not PATH=VALUE"),
        ("sites.volume[]=1", "is not PATH=VALUE"),
        ("sites.volume=[1", "the value cannot be read"),
        ("site.volume=1", 'Did you mean "sites"?'),
        ("sites.volum=1", 'Did you mean "volume"?'),
        ("plants.storage[mill]=1", 'matches nothing: no row of plants has "mill". Did you mean "Mill"?'),
        ("demand.quantity[Town, mdf]=1", "matches nothing"),
        ("suppliers.capacity=1", "matches nothing"),
        ("settings.alpha[May]=1", "matches nothing"),
        ("settings.alpha=2", "from 0.5 to 1"),
        ("sites.volume[A]=null", "required"),
    ],
)
def test_a_bad_change_names_its_cause(text, expected):
    with pytest.raises(ScenarioError) as caught:
        assign(SCENARIO, [text])
    assert expected in str(caught.value)


@pytest.mark.parametrize(
    ("path", "expected"), [("availability.share[A]", "from 0 to 1"), ("sites.lease", "not a number")]
)
def test_a_relative_change_that_cannot_be_made(path, expected):
    with pytest.raises(ScenarioError, match=expected):
        scale_values(SCENARIO, path, 0.2)


FOREST = load(CHAINS / "chain-05.yaml")


def shares(scenario, site):
    return [row.share for row in scenario.yields if row.site == site]


def test_a_sites_other_shares_make_room_in_proportion():
    assert shares(assign(FOREST, ["yields.share[S3, sawlog]=0.45"]), "S3") == pytest.approx([0.45, 0.15, 0.4])
    both = assign(FOREST, ["yields.share[S3, sawlog]=0.5", "yields.share[S3, birch]=0.2"])
    assert shares(both, "S3") == pytest.approx([0.5, 0.3, 0.2])
    more = scale_values(FOREST, "yields.share[sawlog]", 0.5)
    assert shares(more, "S2") == [1, 0]
    assert shares(more, "S3") == pytest.approx([0.66, 0.34 * 15 / 55, 0.34 * 40 / 55])
    assert scale_values(FOREST, "yields.share[S2]", 0.2) == scale_values(FOREST, "yields.share[birch]", 0) == FOREST
    with pytest.raises(ScenarioError, match="from 0 to 1"):
        scale_values(FOREST, "yields.share[S2, sawlog]", 0.5)


def test_a_commitment_falls_with_its_quantity_unless_it_is_set_too():
    path = "demand.quantity[pulpwood, P1]"
    assert [scale_values(FOREST, path, change).demand[2].committed for change in (-0.2, -0.6)] == [38, 22]
    assert assign(FOREST, [f"{path}=[5, 10, 50]"]).demand[2].committed == 10
    with pytest.raises(ScenarioError, match="likely-to"):
        assign(FOREST, [f"{path}=10", "demand.committed[pulpwood, P1]=11"])


def test_terms_match_the_names_of_the_chain_and_blanks_scale_from_what_they_stand_for():
    dearer = scale_values(FOREST, "demand.price[Neighbour, P2]", 1)
    assert [row.price[0] for row in dearer.demand if row.price] == [204, 84, 77]
    less = scale_values(FOREST, "demand.quantity[sawlog]", -0.5)  # the customer's own product, not its other rows
    assert {row.product for row, old in zip(less.demand, FOREST.demand, strict=True) if row != old} == {None}
    assert [row.recovery for row in scale_values(FOREST, "intakes.recovery[Saw]", 1).intakes[:3]] == [1, 0.8, None]
    assert [row.factor for row in assign(FOREST, ["site_rates.factor[Crew]=2"]).site_rates] == [0.7, 2]
    tiers = scale_values(FOREST, "supplier_tiers.price[pellets]", 1).supplier_tiers
    assert [row.price for row in tiers] == [300, 260, 45, 37]


def test_a_lane_whose_cargoes_cost_differently_has_no_one_cost_to_scale():
    scenario = tiny(
        products={"byproduct": {}},
        demand=[{"customer": "Town", "product": "byproduct", "quantity": 1}],
        trucks={"lumber": {"cost_per_km": 2}},
        lanes=[{"origin": "Mill", "destination": "Town", "km": 5}],
    )
    with pytest.raises(ScenarioError, match=r"trucks\.cost_per_km instead"):
        scale_values(scenario, "lanes.cost", 0.1)


def test_every_bad_change_is_reported_at_once():
    with pytest.raises(ScenarioError) as caught:
        assign(SCENARIO, ["nonsense", "sites.colour=red", "sites.volume[A]=-1"])
    assert len(caught.value.problems) == 3
