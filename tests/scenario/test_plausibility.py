"""Values that are allowed, and yet are probably slips."""

import pytest

from engine.scenario import load, set_values, warnings_for
from engine.scenario.files.shipped import shipped_scenarios
from tests.support import CASES, CHAINS, SIZES, STARTER, tiny

WEST = {"sites": {"A": {"lat": 49.5, "lon": -121.5}}, "plants": {"Mill": {"lat": 49.2, "lon": -121.7}}}


def warned(scenario):
    return "\n".join(map(str, warnings_for(scenario)))


@pytest.mark.parametrize(
    ("lat", "lon", "expected"),
    [
        (49.1, 122.2, "lon = 122.2: A minus sign looks lost"),
        (-49.1, -122.2, "lat = -49.1: A minus sign looks lost"),
        (0, 0, "lat = 0: 0, 0 is in the sea"),
        (4.91, -122.2, "lat = 4.91: Check the coordinates: this is 4,925 km"),
    ],
)
def test_a_place_far_from_the_others_is_named_with_its_slip(lat, lon, expected):
    (warning,) = warnings_for(tiny(**WEST, customers={"Town": {"lat": lat, "lon": lon}}))
    assert str(warning).startswith(f"customers, row 1 (Town), {expected}")


def test_a_customer_a_days_drive_away_is_no_slip():
    assert warned(tiny(**WEST, customers={"Town": {"lat": 45.5, "lon": -112}})) == ""


def test_places_that_are_all_at_0_0_are_named_once_distance_costs_something():
    assert warned(tiny()) == ""
    assert warned(tiny(trucks={"logs": {"cost_per_km": 2}})).count("0, 0 is in the sea") == 3


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ("plants.recovery[lumber]", 52, "recovery = 52: This is used as it stands, but is usually 0.02 to 1.5"),
        ("sites.residue_ratio", 15, "If it is 15%, enter 0.15. The same goes for 3 more of the rows."),
        ("settings.pellet_energy", 17000, "settings, pellet_energy = 17000: "),
        ("trucks.co2_per_km[logs]", 900, "usually at most 100 kg CO₂/km per load. Check its unit."),
    ],
)
def test_a_value_outside_its_usual_range_gets_one_warning(path, value, expected):
    (warning,) = warnings_for(set_values(load(STARTER), {path: value}))
    assert expected in str(warning)


def test_a_product_in_its_own_unit_has_no_usual_recovery():
    assert warned(tiny(products={"lumber": {"unit": "board feet"}}, plants={"Mill": {"recovery": 240}})) == ""


def test_sound_scenarios_raise_no_such_doubt():
    paths = [*shipped_scenarios().values(), *CASES.glob("m*"), *CHAINS.glob("chain-0*"), SIZES / "case-study.yaml"]
    text = "\n".join(warned(load(path)) for path in paths)
    assert [word for word in ("usually", "km from", "in the sea") if word in text] == []
