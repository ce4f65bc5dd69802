"""Present, with one plan and with many."""

import pytest
from streamlit.testing.v1 import AppTest

from engine.analysis.pareto import Pareto
from engine.scenario import load
from engine.scenario.editing.what_ifs import with_budgets
from engine.scenario.sheets import to_sheets
from tests.pages.test_viewers import said
from tests.support import ONE_MILL, best, tiny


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
        return page()

    return opened


def page():
    app = AppTest.from_string("from pages.frame import shell; shell.run()", default_timeout=60).run()
    app.session_state["session"].next_page = "present"
    return app.run()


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


def test_many_options_get_a_row_each_beside_the_front_also_one_that_is_not_on_it(empty_workspace, study):
    workspace, scenario, asked = empty_workspace, load(ONE_MILL), Pareto(against=("co2",), points=4)
    front = workspace.runs.submit(workspace.scenarios.create(to_sheets(scenario.to_data()), "Mill", ""), None, asked)
    workspace.studies.record(front, "finished", 0, found := study(asked, scenario, 0), "", "")
    for point in found.points:
        workspace.studies.name(workspace.runs.get(front), point.number, f"Point {point.number}")
    green = with_budgets(scenario, {"co2": 500})
    run = workspace.runs.keep(workspace.scenarios.create(to_sheets(green.to_data()), "Green", "", 1), best(green))
    workspace.studies.name(workspace.runs.get(run), 0, "Green", 1)
    text = said(page())
    assert (text.count('<section class="fp-option'), "fp-headings" in text) == (5, True)
