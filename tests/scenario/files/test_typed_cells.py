"""What typed text means in a column."""

import pytest

from engine.scenario.files.tabular.coordinates import split_pair
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.sheets import flat_columns


def read(path, text, currency="USD"):
    table, name = path.split(".")
    return read_value(text, flat_columns(table)[name], (), currency)


@pytest.mark.parametrize(
    ("path", "text", "value"),
    [
        *[("sites.lat", t, 49.5) for t in ("49°30'00\"N", "N 49° 30′", "49 30 0", "49:30:00", "49,5 n", "49º30,0'")],
        *[("sites.lon", t, -121.51) for t in ("121°30′36″W", "W121.51", "-121°30'36''", "121.51° W", "−121.51°")],
        ("sites.lat", "0°30'S", -0.5),
        ("sites.lon", "-0°30'", -0.5),
        ("machines.regular_hours", "40:00", 40),
        ("machines.move_hours", "1:30:00", 1.5),
        *[("plants.storage", dash, 0) for dash in ("-", "–", "—", "$ -", "- €")],
        ("demand.quantity", "-", 0),
        ("demand.quantity_low", "-", None),
        ("sites.lat", "-", None),
        *[("lanes.closed", word, True) for word in ("WAHR", "Ja", "oui", "Sí", "kyllä", "TAK", "ДА", "はい", "x")],
        *[("lanes.closed", word, False) for word in ("FALSCH", "nej", "Não", "EPÄTOSI", "нет", "ne", "否", "0")],
        *[("sites.lease_cost", text, 2000) for text in ("$2,000.00", "US$ 2000", "2000 usd")],
    ],
)
def test_what_a_manager_types_is_read_without_doubt(path, text, value):
    assert read(path, text) == (value, "", "")


@pytest.mark.parametrize(
    ("path", "text", "advice"),
    [
        ("sites.lat", "121°30'E", "one of N and S"),
        ("sites.lon", "-121°30'W", "either a sign"),
        ("sites.lat", "49°75'N", "below 60"),
        ("sites.lon", "10°30'O", "not a number"),  # east in German, and west in Spanish
        ("sites.volume", "40:00", "not a number"),
        ("sites.lease_cost", "2 kSEK", "not a number"),
    ],
)
def test_what_could_mean_two_things_is_refused(path, text, advice):
    assert advice in read(path, text).fault


@pytest.mark.parametrize(
    ("path", "text", "value", "doubt"),
    [
        ("sites.lease_cost", "€2000", 2000, "The unit here is €, but lease_cost is read in USD"),
        ("products.price", "200 SEK/m3", 200, "is SEK"),
        ("budgets.co2", "-", None, '"no limit". Enter 0 for zero'),
        ("availability.share", "-", 0, "A dash is read as 0"),
    ],
)
def test_a_doubt_is_named(path, text, value, doubt):
    typed = read(path, text)
    assert (typed.value, doubt in typed.doubt) == (value, True)


@pytest.mark.parametrize(("text", "currency"), [("5 kr", "SEK"), ("5 EUR", "€"), ("€5", "Euro"), ("$5", "CAD")])
def test_another_spelling_of_the_scenarios_currency_is_no_doubt(text, currency):
    assert read("sites.lease_cost", text, currency) == (5, "", "")


@pytest.mark.parametrize(
    "text",
    [
        *("49.5, -121.5", "49.5,-121.5", "49,5; -121,5", "49,5 -121,5", "49,5, -121,5", "(49.5, -121.5)"),
        *("49°30'00\"N 121°30'00\"W", "N 49° 30' W 121° 30'", "121.5 W, 49.5 N", "POINT (-121.5 49.5)"),
    ],
)
def test_both_coordinates_in_one_cell(text):
    lat, lon = split_pair(text)
    assert (read("sites.lat", lat).value, read("sites.lon", lon).value) == (49.5, -121.5)


@pytest.mark.parametrize("text", ["49,5", "49 30", "49 30 15.5", "49° 30' N", "49°30,5'", "by the river"])
def test_one_coordinate_is_no_pair(text):
    assert split_pair(text) is None
