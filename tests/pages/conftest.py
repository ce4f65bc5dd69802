from contextlib import closing

import pytest

from engine.workspace.runner import Runner
from engine.workspace.store import Workspace
from pages.frame import state


@pytest.fixture
def empty_workspace(tmp_path, monkeypatch):
    """The dashboard's. Its runner is closed, so that nothing that is queued starts."""
    workspace = Workspace(tmp_path)
    with closing(Runner(workspace.runs)) as runner:
        monkeypatch.setattr(state, "dashboard_workspace", lambda: (workspace, runner))
    return workspace
