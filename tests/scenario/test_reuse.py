"""What is kept from one check of a scenario for the next must never change a result."""

import pickle

import pytest

from engine.scenario import ScenarioError, set_values
from engine.scenario.files.opening import open_bytes, yaml_bytes
from engine.scenario.sheets import to_sheets
from tests.support import tiny


def test_an_edit_shares_the_rows_that_it_leaves_alone():
    before = set_values(tiny(sites={"A": {}, "B": {}}), {"sites.volume[A]": 5})
    after = set_values(before, {"sites.volume[A]": 6})
    assert (after.sites[0].volume, after.sites[1] is before.sites[1]) == (6, True)


def test_a_row_that_only_equals_a_sound_one_is_checked_for_itself():
    text = yaml_bytes(to_sheets(tiny(sites={"A": {"volume": 1}}).to_data()))
    with pytest.raises(ScenarioError, match="not a number"):
        tiny(sites={"A": {"volume": True}})
    assert not open_bytes(text).errors
    assert "repeated" in open_bytes(text.replace(b"{id: A,", b"{id: A, id: A,")).errors[0].advice


def test_a_known_row_follows_the_spelling_of_each_scenario():
    lanes = [{"origin": "north", "destination": "Mill", "km": 3}]
    names = ["North", "NORTH", "north"]
    assert [tiny(sites={name: {}}, lanes=lanes).lanes[0].origin for name in names] == names


def test_a_copy_has_a_hash_of_its_own():
    first = hash(scenario := tiny())
    assert hash(scenario.model_copy(update={"name": "Other"})) == hash(tiny(name="Other")) != first
    assert b"_hash" not in pickle.dumps(scenario)
