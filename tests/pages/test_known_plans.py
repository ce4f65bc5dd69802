"""Pages that tell of what another run has found."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from engine.analysis.sensitivity import Sensitivity
from engine.scenario import set_values
from engine.scenario.sheets import to_sheets
from tests.support import ROOT, best, tiny

BASE = tiny(sites={"A": {"lease_cost": 10}, "B": {"lease_cost": 200}})


@pytest.fixture
def workspace(empty_workspace):
    empty_workspace.scenarios.create(to_sheets(BASE.to_data()), "Base", "Made")
    return empty_workspace


def opened():
    return AppTest.from_file(ROOT / "app.py", default_timeout=60).run()


def said(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def test_plan_offers_a_better_plan_and_takes_it(workspace):
    workspace.runs.keep(1, best(BASE))
    workspace.runs.keep(1, replace(best(set_values(BASE, {"sites.lease[A]": "never"})), scenario=BASE, bound=5000))
    app = opened()
    assert "Run 1 found a plan for the same inputs that earns USD 190 more." in said(app)
    next(button for button in app.button if button.label == "Use it").click().run()
    assert ("Lease A: profit USD 990" in said(app), "found a plan" in said(app)) == (True, False)


def test_a_tornado_tells_of_a_larger_risk_that_another_found(workspace, study):
    for parameter in ("products.price", "sites.lease_cost"):
        run = workspace.runs.submit(1, None, asked := Sensitivity(parameters=(parameter,)))
        workspace.studies.record(run, "finished", 0, study(asked, BASE), "", "")
    text = said(opened().switch_page("pages/sensitivity.py").run())
    assert "The largest risk among 1 input tried: Lease costs +20% costs USD 2" in text
    assert "From another tornado, a larger risk is known: Prices −20% costs USD 200." in text
