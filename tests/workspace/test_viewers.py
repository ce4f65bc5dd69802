"""A viewer's attempt at every kind of write is refused, and no way round the guard is left."""

import re
import sqlite3
from contextlib import closing

import pytest

from engine.analysis.conflict import Conflict
from engine.meeting import actuals, approvals, options, rolls
from engine.scenario.editing.edits import Edit
from engine.scenario.sheets import to_sheets
from engine.workspace.database import Database, ViewOnlyError
from engine.workspace.store import Workspace
from tests.support import ROOT, STARTER, SUMMER, best, tiny

SCENARIO = tiny(**SUMMER)
SHEETS = to_sheets(SCENARIO.to_data())
SOLVED, QUEUED = 1, 2  # runs
WRITES = {
    "create": lambda w: w.scenarios.create(SHEETS, "New", "Made"),
    "add an example": lambda w: w.add_shipped(STARTER),
    "edit": lambda w: w.scenarios.change(1, lambda _: Edit(SHEETS | {"solver": {"": {"gap": 0.5}}}, "Edited")),
    "undo": lambda w: w.scenarios.undo(1, 4),
    "redo": lambda w: w.scenarios.redo(1, 4),
    "delete": lambda w: w.scenarios.delete(2),
    "bring back": lambda w: w.scenarios.bring_back(3),
    "solve": lambda w: w.runs.submit(1),
    "study": lambda w: w.runs.submit(1, SOLVED, Conflict()),
    "stop": lambda w: w.runs.stop(QUEUED),
    "store a plan": lambda w: w.runs.keep(1, w.runs.plan(w.runs.get(SOLVED))),
    "roll forward": lambda w: rolls.roll(w, w.runs.get(SOLVED)),
    "name": lambda w: w.studies.name(w.runs.get(SOLVED), 0, "Green"),
    "remove a name": lambda w: w.studies.name(w.runs.get(SOLVED), 0, ""),
    "choose": lambda w: options.record(w, 1, options.option(w, (SOLVED, 0)), "Why not"),
    "approve": lambda w: approvals.approve(w, 1, options.option(w, (SOLVED, 0)), 4, name="Board"),
    "approve another scenario's plan": lambda w: approvals.approve(w, 2, options.option(w, (SOLVED, 0)), 1, name="Bo"),
    "enter actuals": lambda w: w.scenarios.change(
        1, lambda _: Edit(SHEETS | {actuals.SHEET: {"": {"Cut on A": 9}}}, "")
    ),
    "template": lambda w: w.templates.use("ours.pptx", b"slides"),
    "write while reading": lambda w: w.database.rows("DELETE FROM options"),
}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """A file in which each of the writes has something to change."""
    workspace = Workspace(tmp_path_factory.mktemp("stored"))
    for name in ("One", "Two", "Three"):
        workspace.scenarios.create(SHEETS, name, "Made")
    workspace.studies.name(workspace.runs.get(workspace.runs.keep(1, best(SCENARIO))), 0, "Plain")
    workspace.runs.submit(2)
    workspace.scenarios.delete(3)
    for gap in (0.1, 0.2):
        workspace.scenarios.change(1, lambda _, gap=gap: Edit(SHEETS | {"solver": {"": {"gap": gap}}}, "Edited"))
    workspace.scenarios.undo(1, 3)
    return workspace.database.path.read_bytes()


@pytest.fixture
def workspace(tmp_path, stored):
    (tmp_path / "forestplan.sqlite").write_bytes(stored)
    return Workspace(tmp_path)


def tables(workspace):
    with closing(sqlite3.connect(workspace.database.path)) as sql:
        names = [name for (name,) in sql.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {name: sql.execute(f"SELECT * FROM {name}").fetchall() for name in names}


@pytest.mark.parametrize("write", WRITES.values(), ids=WRITES)
def test_a_write_is_refused_from_the_moment_that_its_author_is_a_viewer(workspace, stored, write):
    rights = {"may write": True}
    ana = workspace.signed("ana", lambda: rights["may write"])
    before, rights["may write"] = tables(workspace), False
    with pytest.raises(ViewOnlyError, match="read and export, but not change"):
        write(ana)
    assert (workspace.database.path.read_bytes(), ana.runs.plan(ana.runs.get(SOLVED)).status) == (stored, "optimal")
    rights["may write"] = True
    write(ana)
    assert tables(workspace) != before


def test_the_writes_that_are_tried_reach_every_table(workspace, stored):
    """So a new table needs a case in WRITES."""
    before, reached = tables(workspace), set()
    for write in WRITES.values():
        write(workspace)
        reached |= {name for name, rows in tables(workspace).items() if rows != before[name]}
        workspace.database.path.write_bytes(stored)
    assert reached == set(before)


def test_every_part_of_a_viewers_workspace_has_the_guarded_database(workspace):
    def databases(part):
        inner = (found for each in getattr(part, "__dict__", {}).values() for found in databases(each))
        return {part} if isinstance(part, Database) else set(inner)

    viewer = workspace.signed("ana", lambda: False)
    assert databases(viewer) == {viewer.database} != {workspace.database}


@pytest.mark.parametrize(
    ("use", "users"),
    [
        (r"import sqlite3|from sqlite3|\._connection\(", {"engine/workspace/database.py"}),
        (r"\b(Database|Workspace)\(", {"engine/workspace/store.py"}),
        (r"\bdashboard_workspace\(", {"engine/workspace/store.py", "engine/cli/server.py", "pages/frame/state.py"}),
    ],
)
def test_nothing_else_opens_the_file_without_the_guard(use, users):
    sources = [path for folder in ("engine", "pages") for path in (ROOT / folder).rglob("*.py")]
    assert {path.relative_to(ROOT).as_posix() for path in sources if re.search(use, path.read_text("utf-8"))} == users
