"""The alerts on Plan lead to their causes."""

import pytest
from streamlit.testing.v1 import AppTest

from engine.scenario.sheets import to_sheets
from tests.report.test_overview import troubled
from tests.support import ROOT, best


@pytest.mark.parametrize(
    ("label", "key", "value"),
    [
        ("Where does the money go?", "question", "Where is the money made?"),
        ("Why is it short?", "question", "Why is demand lost?"),
        ("What does it cost?", "question", "What does a quota cost?"),
        ("Follow the wood", "view", "Wood flow"),
    ],
)
def test_an_alerts_link_opens_its_tab(empty_workspace, label, key, value):
    plan = best(troubled())
    empty_workspace.runs.keep(empty_workspace.scenarios.create(to_sheets(plan.scenario.to_data()), "T", "Made"), plan)
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).run()
    next(button for button in app.button if button.label == label).click().run()
    assert (list(app.exception), app.session_state[key]) == ([], value)
    assert [tab.label for tab in app.tabs if tab.children] == [value]
