"""An infeasible scenario on the Plan page, from its message to a plan."""

from contextlib import closing

from streamlit.testing.v1 import AppTest

from engine.scenario.sheets import to_sheets
from engine.workspace.runner import Runner
from engine.workspace.store import Workspace
from pages.frame import state
from tests.support import ROOT, SUMMER, newest, tiny, wait_for


def test_a_remedy_is_applied_and_solved_with_one_click(tmp_path, monkeypatch):
    quotas = [{"id": "<b>Cap</b>", "measure": "cut", "most": 250}]
    scenario = tiny(**SUMMER | {"sites": {"A": {"volume": 300, "cut_by": "July"}}, "quotas": quotas})
    workspace = Workspace(tmp_path)
    workspace.scenarios.create(to_sheets(scenario.to_data()), "Summer", "Made")

    def said():
        wait_for(lambda: not workspace.database.rows("SELECT 1 FROM runs WHERE state IN ('queued', 'running')"))
        assert not app.run().exception
        return " ".join(element.proto.body for element in app.get("html"))

    with closing(Runner(workspace.runs)) as runner:
        monkeypatch.setattr(state, "dashboard_workspace", lambda: (workspace, runner))
        app = AppTest.from_file(ROOT / "app.py", default_timeout=60)
        workspace.runs.submit(1)
        assert "No plan can meet the quotas (&lt;b&gt;Cap&lt;/b&gt;) and the deadlines (A by July)." in said()
        assert "Raise the upper limit of &lt;b&gt;Cap&lt;/b&gt; from 250 to 300 m³." in said()
        [button for button in app.button if button.label == "Apply"][1].click().run()
        assert "Lease A: profit USD 2,250" in said()
    eased = newest(workspace, 1).scenario
    assert (eased.sites[0].cut_by, eased.quotas) == (None, scenario.quotas)
