"""One rule for the numbers that are typed."""

import pytest
from streamlit.testing.v1 import AppTest

from engine.scenario.editing.entries import Entry, NumberRule, as_text, read_cell, shortened
from engine.scenario.sheets import flat_columns


@pytest.mark.parametrize(
    ("text", "rule", "value"),
    [
        ("290,5", NumberRule(), 290.5),
        ("1.234,5", NumberRule(), 1234.5),
        ("1,234.5", NumberRule(), 1234.5),
        ("4 200 m³", NumberRule(unit="m³"), 4200),
        ("0,125", NumberRule(), 0.125),
        ("12,5%", NumberRule(unit="%"), 12.5),
        ("−10", NumberRule(low=-100), -10),
        ("1.125", NumberRule(high=100), 1.125),
        ("1.125", NumberRule(whole=True), 1125),
        (" ", NumberRule(), None),
    ],
)
def test_a_text_with_one_meaning_is_read(text, rule, value):
    assert rule.read(text) == Entry(value)


@pytest.mark.parametrize("text", ["4.200", "4,200"])
def test_a_doubt_is_settled_only_by_the_numbers_beside_it(text):
    assert NumberRule().read(text) == (None, f"Is “{text}” 4\u202f200 or 4.2? Enter one of the two.", (4200, 4.2))
    assert NumberRule().read(text, {text[1]}) == Entry(4.2)


@pytest.mark.parametrize(
    ("text", "rule", "advice"),
    [
        ("lots", NumberRule(), "not a number"),
        ("-1", NumberRule(), "a number of 0 or more"),
        ("2,5", NumberRule(1, 9, whole=True), "a whole number from 1 to 9"),
    ],
)
def test_a_fault_says_what_to_enter(text, rule, advice):
    assert rule.read(text).value is None
    assert advice in rule.read(text).fault


@pytest.mark.parametrize("number", [4.205, -4.205, 4205, 1234.567, 0.125, 1e-7, 123456789.25])
def test_what_is_shown_reads_back_without_a_question(number):
    assert NumberRule(low=-5).read(as_text(number)) == Entry(number)


def test_a_field_shows_what_it_understood():
    def page():
        import streamlit as st

        from pages.views import number_input

        st.session_state["entry"] = number_input.field("Limit", 1200, "limit", required=True)

    app = AppTest.from_function(page, default_timeout=60).run()
    assert (app.text_input[0].value, app.session_state["entry"].value) == ("1\u202f200", 1200)
    app.text_input[0].set_value("290,5").run()
    assert (app.text_input[0].value, app.session_state["entry"].value) == ("290.5", 290.5)
    for text in ("4.200", ""):
        app.text_input[0].set_value(text).run()
        assert (app.text_input[0].value, app.session_state["entry"].value) == (text, None)
        assert app.session_state["entry"].fault in app.get("html")[0].proto.body


@pytest.mark.parametrize(
    ("field", "text", "marks", "values"),
    [
        ("sites.volume", "4.200", "", [4200, 4.2]),
        ("sites.volume", "4.200", ",", [4200]),
        ("sites.volume", "€4,200", "", [4200, 4.2]),
        ("sites.volume", "4OO", "", ["4OO"]),
        ("sites.lat", "60,125", "", [60.125]),
        ("sites.lon", "-120.125", "", [-120.125]),
        ("sites.development", "12.500%", "", [0.125]),
        ("sites.id", "4.200", "", ["4.200"]),
        ("machines.owned", "1.250", "", [1250]),
    ],
)
def test_a_cell_is_in_doubt_only_if_its_column_takes_both_readings(field, text, marks, values):
    table, name = field.split(".")
    assert read_cell(text, flat_columns(table)[name], set(marks), "EUR") == values


@pytest.mark.parametrize(
    ("budget", "text"), [(228418.4656, "228\u202f418"), (0.51234567, "0.512346"), (290.5, "290.5")]
)
def test_a_computed_budget_is_shown_with_few_digits(budget, text):
    assert as_text(shortened(budget)) == text
