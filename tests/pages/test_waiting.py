"""How long a manager waits: a study's time limit, Sharpen, and a solve that goes on."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from engine.analysis.sensitivity import Sensitivity
from engine.running.job import Step
from engine.scenario.sheets import to_sheets
from engine.solve import messages
from tests.support import ROOT, best, tiny


@pytest.fixture
def workspace(empty_workspace):
    empty_workspace.scenarios.create(to_sheets(tiny().to_data()), "Base", "Made")
    return empty_workspace


def opened(page="plan"):
    app = AppTest.from_string("from pages.frame import shell; shell.run()", default_timeout=60).run()
    app.session_state["session"].next_page = page
    return app.run()


def button(app, label):
    assert not app.exception
    return next((button for button in app.button if button.label == label), None)


def test_a_study_is_given_the_time_that_was_chosen(workspace):
    app = opened("trade_offs")
    next(box for box in app.selectbox if box.label == "How long can you wait?").select("15 seconds").run()
    button(app, "Build the front").click().run()
    assert workspace.studies.study(workspace.runs.of(1, "pareto")[0]).within == 15


@pytest.mark.parametrize("ran_out", [True, False])
def test_sharpen_goes_on_from_a_study_whose_time_ran_out(workspace, study, ran_out):
    run = workspace.runs.submit(1, None, asked := Sensitivity(parameters=("products.price",), within=600))
    workspace.studies.record(run, "finished", 0, study(asked, tiny()).model_copy(update={"ran_out": ran_out}), "", "")
    sharpen = button(opened("sensitivity"), "Sharpen")
    assert bool(sharpen) is ran_out
    if sharpen:
        sharpen.click().run()
        again = workspace.studies.study(workspace.runs.of(1, "sensitivity")[0])
        assert (again.sharpens, again.within, again.parameters) == (run, 60, asked.parameters)


def test_a_solve_that_ended_by_itself_can_go_on(workspace):
    first = workspace.runs.keep(1, replace(best(tiny()), status="feasible", message=messages.SETTLED, bound=1030))
    button(opened(), "Go on").click().run()
    run = workspace.runs.of(1)[0]
    assert (run.start, workspace.runs.goes_on(run), workspace.runs.options(run).seconds) == (first, True, 60)


def test_a_what_if_shows_its_proven_range_while_it_solves(workspace):
    base = workspace.runs.keep(1, plan := best(tiny()))
    run, score = workspace.runs.submit(1, base), plan.objectives.score
    workspace.runs.record(run, "running", 1, [Step(1, score + 20, score + 50)], plan)
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60)
    app.query_params["compare"] = f"{base}-{run}"
    said = " ".join(element.proto.body for element in app.run().switch_page("pages/compare.py").run().get("html"))
    assert "it changes the score by USD 20 to USD 50." in said
