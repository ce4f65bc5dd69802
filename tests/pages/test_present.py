"""Present, with one plan and with many."""

import pytest
from streamlit.testing.v1 import AppTest

from engine.scenario.sheets import to_sheets
from tests.pages.test_viewers import said
from tests.support import best, tiny


@pytest.fixture
def present(empty_workspace):
    """With a plan, and a named what-if for each of these lease costs."""

    def opened(*costs):
        workspace = empty_workspace
        for cost in (0, *costs):
            scenario = tiny(sites={"A": {"lease_cost": cost}})
            made = workspace.scenarios.create(to_sheets(scenario.to_data()), "Tiny", "", 1 if cost else None)
            run = workspace.runs.get(workspace.runs.keep(made, best(scenario)))
            workspace.studies.name(run, 0, f"Lease at {cost}" * bool(cost), 1)
        app = AppTest.from_string("from pages.frame import shell; shell.run()", default_timeout=60).run()
        app.session_state["session"].next_page = "present"
        return app.run()

    return opened


def note(app):
    return next(field for field in app.text_input if field.label == "Why this option?")


def test_a_single_plan_is_presented_and_can_be_chosen(present, empty_workspace):
    assert "Lease A: profit USD 1,000" in said(app := present())
    assert "Chosen on" in said(app.button("record").click().run())
    assert [choice.run for choice in empty_workspace.choices.of(1)] == [1]


def test_a_note_stays_with_the_option_that_it_was_typed_for(present, empty_workspace):
    app = present(10, 20, 30, 40, 50)
    note(app).set_value("For the first")
    app.button("option 5").click().run()
    assert note(app).value == ""
    app.button("record").click().run()
    app.button("option 0").click().run()
    assert note(app).value == "For the first"
    app.button("record").click().run()
    assert [(choice.run, choice.note) for choice in empty_workspace.choices.of(1)] == [(1, "For the first"), (6, "")]
