"""Today's dashboard, started on a workspace that a released one left."""

import shutil

import pytest

from engine.workspace.database import FILE_NAME
from engine.workspace.store import Workspace
from tests import office
from tests.server import running_app
from tests.support import ROOT, newest, wait_for


@pytest.mark.parametrize("name", ["schema-1", "schema-2-in-use"])
def test_it_finishes_the_queue_on_one_core_presents_the_choice_and_takes_an_edit(name, visit, tmp_path):
    (folder := tmp_path / "workspace").mkdir()
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / f"{name}.sqlite", folder / FILE_NAME)
    with running_app(tmp_path, flags=["--cores", "1"]) as server:
        stored = Workspace(folder)
        wait_for(lambda: not stored.runs.pending())
        assert stored.database.rows("SELECT DISTINCT state FROM runs") == [("finished",)]
        app = visit(f"{server.url}/present?scenario=1")
        app.says("Idle")
        assert "Clean enough" in office.slides(app.download("Slides"))[0].text
        app.go("Sites")
        app.edit("sites", 1, "volume", 456)
        assert newest(stored, 1).scenario.sites[0].volume == 456
        app.page.close()
