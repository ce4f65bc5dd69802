"""YAML files as users write and save them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.scenario import ScenarioError, from_data, load
from tests.support import CASES, ONE_MILL, ROOT, SIZES, load_bytes

TEXT = ONE_MILL.read_text(encoding="utf-8")


def read(text):
    return load_bytes(text.encode())[0]


def errors(content):
    with pytest.raises(ScenarioError) as caught:
        load_bytes(content if isinstance(content, bytes) else content.encode())
    return str(caught.value)


@pytest.mark.parametrize(
    "word", ["NO", "NA", "007", "1.10", "2027-05-01", "2027", "on", "1e3", "0x1F", "12:30", "NULL", "جنگل"]
)
def test_ids_and_periods_stay_text(word):
    scenario = read(TEXT.replace("North", word).replace("May", word))
    assert (scenario.sites[0].id, scenario.lanes[0].origin, scenario.periods, scenario.demand[0].period) == (
        word,
        word,
        (word,),
        word,
    )


@pytest.mark.parametrize("spelling", ["1e3", "1E+3", "1000.0", "1_000", "01000", "'1000'", "+1000", "۱۰۰۰"])
def test_spellings_of_a_number(spelling):
    assert read(TEXT.replace("volume: 1000", f"volume: {spelling}")).sites[0].volume == 1000


def test_defaults_blanks_and_fuzzy_forms():
    scenario = read(
        TEXT.replace("overtime_cost: 80", "overtime_cost: , rent: null, min_hours: ' '").replace(
            "[9, 13, 14, 15]", "[9, 13, 15]"
        )
        + "budgets: {co2: 0, social: ~, lost_demand: NULL}\navailability:\n"
    )
    machine = scenario.machines[0]
    assert (machine.overtime_price, machine.rent, machine.min_hours, machine.rate) == (50, 0, 0, (9, 13, 13, 15))
    assert scenario.products[0].price == (200,) * 4
    assert dict(scenario.budgets) == {"co2": 0, "social": None, "lost_demand": None}
    assert (scenario.settings.road_factor, scenario.settings.pellet_energy, scenario.trucks[0].loads_per_truck) == (
        1.3,
        17,
        1,
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(encoding, newline):
    text = TEXT.replace("North", "Sjöåsen")
    scenario, warnings = load_bytes(text.replace("\n", newline).encode(encoding))
    assert scenario == read(text)
    assert ["Windows-1252" in warning.advice for warning in warnings] == [True] * (encoding == "cp1252")


def test_letter_case_of_choices_and_stray_spaces_do_not_matter():
    assert read(TEXT.replace("kind: harvester", "kind: Harvester").replace("id: North", "id: ' North '")) == load(
        ONE_MILL
    )


def test_pasted_no_break_spaces_are_spaces():
    assert read(TEXT.replace(": ", ":\xa0").replace("  - ", "\xa0\xa0-\xa0")) == load(ONE_MILL)


def test_a_row_can_copy_another_through_an_alias():
    text = TEXT.replace("- {id: North", "- &north {id: North").replace(
        "machines:", "  - {<<: *north, id: South, volume: 5}\nmachines:"
    )
    assert [(site.id, site.volume, site.lease_cost) for site in read(text).sites] == [
        ("North", 1000, 2000),
        ("South", 5, 2000),
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "The file is empty"),
        ("just words", "does not hold a scenario"),
        (TEXT.replace("format: 1", "format: 2\nnew_table: []"), "format 2, which is newer than format 1"),
        (
            TEXT.replace("volume: 1000", "volume: 1000, volume: 5"),
            "sites, row 1 (North), volume = 1000: This key is repeated on line 10, as 5",
        ),
        (TEXT + "periods: [June]\n", "periods = [May]: This key is repeated"),
        (TEXT.replace("  - {id: North", "\t- {id: North"), "Indent with spaces"),
        (TEXT.replace("[May]", "[May"), "from line 5"),
        (TEXT + "---\n" + TEXT, "a second YAML document"),
        (TEXT.replace("One mill", "!!python/object/apply:os.getcwd []"), "is not allowed"),
        (TEXT + "x: &a [*a]", "names no complete value"),
        (TEXT.replace("volume: 1000", "volume: 1,000"), "A comma inside a number"),
        (TEXT.replace("North", "Северный").encode("cp1251"), "Line 10 is not in UTF-8"),
        (TEXT.replace("North", "جنگل شمال").encode("cp1256"), "Line 10 is not in UTF-8"),
        (TEXT.replace("North", "Sjö").encode() + b"# \xe9", "Save the file as UTF-8"),
        (b"PK\x03\x04...", "is not a workbook"),
        (bytes(range(1, 256)), "Save the file as UTF-8"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_bad_file_names_its_cause(content, expected):
    assert expected in errors(content)


@pytest.mark.parametrize(
    "path",
    [*sorted(CASES.glob("mixed-0*.yaml")), ROOT / "scenarios" / "starter.yaml", SIZES / "ten-times.yaml"],
    ids=lambda path: path.stem,
)
def test_a_scenario_survives_a_round_trip_as_data(path):
    scenario = load(path)
    again = from_data(scenario.to_data())
    assert (again, hash(again), again.version) == (scenario, hash(scenario), scenario.version)


JUNK = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.text(max_size=5)
    | st.sampled_from(["North", "May", "lumber"]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(["id", "lat", "x"]), inner, max_size=2),
    max_leaves=5,
)


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(st.data())
def test_any_value_anywhere_is_accepted_or_gets_a_message(draws):
    data = node = load(ONE_MILL).to_data()
    while True:
        key = draws.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not isinstance(node[key], dict | list) or draws.draw(st.integers(0, 4)) == 0:
            break
        node = node[key]
    node[key] = draws.draw(JUNK)
    try:
        outcome = from_data(data).version
    except ScenarioError as error:
        outcome = str(error)
    assert outcome


@pytest.mark.parametrize("reference", ["Sjo\u0308 a\u030as", "SJÖ ÅS", "Sjö\xa0 ås", "Sjöås", "Ｓjö ås\u200b"])
def test_a_reference_means_the_one_id_that_it_looks_like(reference):
    text = TEXT.replace("id: North", "id: Sjö ås")
    assert read(text.replace("origin: North", f"origin: {reference}")) == read(text.replace("North", "Sjö ås"))


def test_a_reference_that_looks_like_two_ids_is_an_error():
    text = TEXT.replace("machines:", "  - {id: NORTH, volume: 5}\nmachines:").replace("origin: North", "origin: north")
    assert "origin = north: Unknown" in errors(text)
