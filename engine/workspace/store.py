"""Opening a workspace: where it is, and what a new one holds."""

import threading
from collections.abc import Callable
from copy import copy
from pathlib import Path
from typing import Self

from engine.scenario import load
from engine.scenario.files.shipped import shipped_scenarios
from engine.scenario.sheets import to_sheets
from engine.workspace.choices import Choices
from engine.workspace.database import Database
from engine.workspace.location import usual_folder
from engine.workspace.record import Record
from engine.workspace.runner import Runner
from engine.workspace.runs import Runs
from engine.workspace.scenarios import Scenarios
from engine.workspace.stored import stored_plan
from engine.workspace.studies import Studies
from engine.workspace.templates import Templates


class Workspace:
    """Raises WorkspaceError where the folder or its file cannot be used."""

    def __init__(self, folder: Path) -> None:
        self.database = Database(folder)
        self._sign("")

    def signed(self, author: str, may_write: Callable[[], bool] | None = None) -> Self:
        """The same workspace, with every change put down to this person, and refused unless they `may_write`."""
        view = copy(self)
        if may_write:
            view.database = self.database.guarded(may_write)
        view._sign(author)
        return view

    def _sign(self, author: str) -> None:
        self.scenarios = Scenarios(self.database, author)
        self.runs = Runs(self.database, self.scenarios)
        self.studies = Studies(self.runs)
        self.choices = Choices(self.database, author)
        self.record = Record(self.database, author)
        self.templates = Templates(self.database, author)

    def add_shipped(self, path: Path, name: str = "") -> int:
        """A copy of an example, with its plan."""
        scenario = load(path)
        plan = stored_plan(scenario, path)
        with self.database.transaction(write=True):
            note = f"Started from the example {scenario.name}"
            added = self.scenarios.create(to_sheets(scenario.to_data()), name or scenario.name, note)
            if plan:
                self.runs.keep(added, plan)
        return added

    def add_examples_if_empty(self) -> None:
        if not self.scenarios.entries():
            with self.database.transaction(write=True):
                for path in () if self.scenarios.entries() else shipped_scenarios().values():
                    self.add_shipped(path)


_opening = threading.Lock()
_opened: list[tuple[Workspace, Runner]] = []


def dashboard_workspace() -> tuple[Workspace, Runner]:
    """The one workspace of this process, and the runner that solves its queue."""
    with _opening:
        if not _opened:
            workspace = Workspace(usual_folder())
            workspace.add_examples_if_empty()
            _opened.append((workspace, Runner(workspace.runs)))
        return _opened[0]
