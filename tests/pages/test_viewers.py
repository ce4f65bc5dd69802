"""What a viewer sees on the pages, also on those that start a study by themselves."""

import pytest
from streamlit.testing.v1 import AppTest

from engine.scenario.sheets import to_sheets
from engine.workspace.database import ViewOnlyError
from pages.frame import menu, visitor
from tests.support import best, tiny

REFUSAL = str(ViewOnlyError())
CASES = {
    "planned": tiny(),
    "infeasible": tiny(quotas=[{"id": "Much", "measure": "cut", "least": 5000}]),
    "empty": tiny(sites={"A": {"lease_cost": 1e6}}),
}


@pytest.fixture
def viewer(empty_workspace, monkeypatch):
    """Opens a page of a solved scenario. The test fails if the workspace changes after that."""
    monkeypatch.setattr(visitor, "right_to_change", lambda: lambda: False)
    workspace, stored = empty_workspace, []

    def opened(case):
        workspace.runs.keep(workspace.scenarios.create(to_sheets(CASES[case].to_data()), case, ""), best(CASES[case]))
        stored.append(workspace.database.path.read_bytes())
        return AppTest.from_string("from pages.frame import shell; shell.run()", default_timeout=60).run()

    yield opened
    assert stored == [workspace.database.path.read_bytes()]


def said(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def test_every_page_can_be_read(viewer):
    app = viewer("planned")
    for page in (name for section in menu.SECTIONS.values() for name in section):
        app.session_state["session"].next_page = page
        text = said(app.run())
        assert (app.session_state["session"].page, REFUSAL in text, "cannot be used" in text) == (page, False, False)


@pytest.mark.parametrize(("case", "words"), [("infeasible", "Much"), ("empty", "The plan delivers nothing")])
def test_no_explanation_starts_by_itself(viewer, case, words):
    text = said(viewer(case))
    assert (words in text, REFUSAL in text) == (True, False)


def test_a_button_is_refused_and_an_edit_is_taken_back(viewer):
    app = viewer("planned")
    assert REFUSAL in said(next(button for button in app.button if button.label == "Solve").click().run())
    before = app.slider[0].value
    assert REFUSAL in said(app.slider[0].set_value(0.9).run())
    assert app.slider[0].value == before != 0.9
    text = said(app.run())
    assert (REFUSAL in text, "View only, version 1" in text) == (False, True)


def test_an_approval_is_refused(viewer):
    app = viewer("planned")
    app.session_state["session"].next_page = "year"
    app.run().text_input("approved by").set_value("Me")
    app.button("approve").click().run()
    assert REFUSAL in said(next(button for button in app.button if button.label == "Approve").click().run())
