"""Changing values by path."""

import pytest

from engine.scenario import ScenarioError, scale_values
from engine.scenario.editing.paths import assign
from tests.support import tiny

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


def test_every_bad_change_is_reported_at_once():
    with pytest.raises(ScenarioError) as caught:
        assign(SCENARIO, ["nonsense", "sites.colour=red", "sites.volume[A]=-1"])
    assert len(caught.value.problems) == 3
