"""Every view of a plan, for companies that use all of the model."""

import pytest
from streamlit.testing.v1 import AppTest

from engine.report.plan import operations
from engine.scenario.sheets import to_sheets
from tests.odd_chains import COMPANIES, company_plan
from tests.support import ROOT


def said(app):
    assert not app.exception
    return [element.proto.body for element in app.get("html")]


@pytest.mark.parametrize("name", COMPANIES[::2])
def test_every_view_is_drawn_and_each_finding_is_on_one(empty_workspace, name):
    plan, texts = company_plan(name), []
    scenario = empty_workspace.scenarios.create(to_sheets(plan.scenario.to_data()), "Company", "Made")
    empty_workspace.runs.keep(scenario, plan)
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).run()
    for view in [tab.label for tab in app.tabs]:
        app.session_state["view"] = view
        texts += said(app.run())
        for part in [part for group in app.segmented_control for part in group.options[1:] if group.label == "Show"]:
            app.session_state["view"] = view
            texts += said(app.segmented_control[0].set_value(part).run())
    findings = [topic.finding for topic in operations.topics(plan)]
    assert findings
    assert [finding for finding in findings if f'<p class="fp-finding">{finding}</p>' not in texts] == []
