"""The workspace file: versions, undo, faults and migrations."""

import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import pytest
from pytest import approx

from engine.scenario import ScenarioError, load
from engine.scenario.sheets import to_sheets
from engine.workspace import database
from engine.workspace.database import FILE_NAME, Database, WorkspaceError
from engine.workspace.store import Workspace
from engine.workspace.studies import KINDS
from tests.support import ONE_MILL, ROOT, newest, tiny, typed


@pytest.fixture
def workspace(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.scenarios.create(to_sheets(tiny().to_data()), "Tiny", "Made")
    return workspace


def volume(workspace):
    return newest(workspace, 1).scenario.sites[0].volume


def with_pragma(monkeypatch, pragma):
    connect = database._connect

    def limited(path, mode):
        (sql := connect(path, mode)).execute(f"PRAGMA {pragma}")
        return sql

    monkeypatch.setattr(database, "_connect", limited)


def test_undo_and_redo_walk_the_edits_and_remove_no_version(workspace):
    scenarios, volumes = workspace.scenarios, []
    for value in (1, 2):
        scenarios.change(1, typed("sites", 0, volume=value))
    for step in (*[scenarios.undo] * 3, *[scenarios.redo] * 3, scenarios.undo):
        step(1, scenarios.head(1).number)
        volumes.append(volume(workspace))
    assert volumes == [1, 1000, 1000, 1, 2, 2, 1]
    assert scenarios.content(1, 3).scenario.sites[0].volume == 2
    with pytest.raises(ScenarioError, match="Someone else has just changed"):
        scenarios.undo(1, 3)


def test_a_draft_with_errors_is_kept_but_not_solved(workspace, tmp_path):
    workspace.scenarios.change(1, typed("sites", 0, volume="lots"))
    (error,) = newest(Workspace(tmp_path), 1).errors
    assert (error.row, error.field, error.value) == (1, "volume", "lots")
    with pytest.raises(ScenarioError):
        workspace.runs.submit(1)


def test_a_deleted_scenario_comes_back_and_the_last_one_stays(workspace):
    scenarios = workspace.scenarios
    for _ in range(2):
        scenarios.create(newest(workspace, 1).sheets, "'; DROP TABLE runs; --", "Made")
    scenarios.delete(1)
    scenarios.delete(2)
    with pytest.raises(ScenarioError, match="only scenario"):
        scenarios.delete(3)
    scenarios.bring_back(1)
    assert [e.name for e in scenarios.entries().values() if not e.deleted] == ["Tiny", "'; DROP TABLE runs; -- (2)"]


def test_dashboards_that_share_a_file_lose_no_edit(workspace, tmp_path):
    def edit(field):
        mine = Workspace(tmp_path)
        for value in range(1, 11):
            mine.scenarios.change(1, typed("sites", 0, **{field: value}))

    with ThreadPoolExecutor() as pool:
        list(pool.map(edit, ("volume", "lease_cost", "waste_ratio")))
    site = newest(workspace, 1).scenario.sites[0]
    assert (site.volume, site.lease_cost, site.waste_ratio, workspace.scenarios.head(1).number) == (10, 10, 10, 31)


@pytest.mark.parametrize(
    ("pragma", "cause"), [("max_page_count = 1", "the disk is full"), ("query_only = ON", "cannot be written")]
)
def test_a_full_or_read_only_disk_is_named_and_changes_nothing(workspace, monkeypatch, pragma, cause):
    before = workspace.database.path.read_bytes()
    with_pragma(monkeypatch, pragma)
    with pytest.raises(WorkspaceError, match=cause):
        workspace.scenarios.change(1, typed("sites", 0, id=str(list(range(9000)))))
    assert (workspace.database.path.read_bytes(), volume(workspace)) == (before, 1000)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda whole: b"not a database, but somebody's notes", "damaged"),
        (lambda whole: whole[:5000], "damaged"),
        (lambda whole: whole[:4096] + b"\xff" * 4096 + whole[8192:], "damaged"),
        (lambda whole: whole[:68] + b"else" + whole[72:], "not a workspace"),
        (lambda whole: whole[:60] + (99).to_bytes(4) + whole[64:], "has schema 99, which is newer"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_and_left_alone(workspace, tmp_path, spoil, cause):
    path = workspace.database.path
    path.write_bytes(spoiled := spoil(path.read_bytes()))
    with pytest.raises(WorkspaceError, match=cause):
        Workspace(tmp_path)
    assert path.read_bytes() == spoiled


def test_a_migration_keeps_a_copy_and_a_failed_one_changes_nothing(workspace, tmp_path, monkeypatch):
    known, before = database.MIGRATIONS, workspace.database.path.read_bytes()
    monkeypatch.setattr(database, "MIGRATIONS", (*known, ("CREATE TABLE more (a)", "nonsense")))
    with pytest.raises(WorkspaceError):
        Workspace(tmp_path)
    assert workspace.database.path.read_bytes() == before
    monkeypatch.setattr(database, "MIGRATIONS", (*known, ("CREATE TABLE more (a)",)))
    assert Workspace(tmp_path).database.rows("SELECT count(*) FROM more") == [(0,)]
    with closing(sqlite3.connect(tmp_path / f"forestplan.schema-{len(known)}.sqlite")) as copy:
        assert copy.execute("SELECT name FROM versions").fetchall() == [("Tiny",)]


@pytest.mark.parametrize("schema", [1, 2])
def test_a_file_of_each_schema_opens_whole(tmp_path, schema):
    """Each fixture was written once, and is never written again."""
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / f"schema-{schema}.sqlite", tmp_path / FILE_NAME)
    workspace = Workspace(tmp_path)
    scenarios, runs = workspace.scenarios, workspace.runs
    assert [entry[:4] for entry in scenarios.entries().values()] == [
        (1, "One mill", None, False),
        (2, "=جنگل", 1, False),
        (3, "Gone", None, True),
    ]
    assert scenarios.content(1, 1).scenario == load(ONE_MILL)
    assert [version.origin for version in scenarios.history(1, 9)] == [2, 3, 2, 1]
    assert newest(workspace, 1).options.gap == 0
    assert [error.value for error in newest(workspace, 2).errors] == ["4OO"]
    assert [(run.id, run.state) for run in runs.of(1)] == [(8, "queued"), (1, "finished")]
    assert runs.plan(runs.get(1)).objectives.profit == approx(32155)
    assert runs.steps(runs.get(1))[-1].bound == approx(32155)
    (front,) = runs.of(1, "pareto")
    assert workspace.studies.study(front).against == ("co2",)
    assert (workspace.studies.names(front), workspace.studies.plan(front, 2).leases) == ({2: "Idle"}, ())
    for kind in map(KINDS.get, ("pareto", "exact", "sensitivity", "caution", "conflict", "ranges", "scales")):
        assert workspace.studies.result(runs.of(3 if kind.KIND == "conflict" else 1, kind.KIND)[0], kind).done
    assert workspace.studies.named(1) == [(2, 2, "Idle"), (9, 1, "CO₂ within 3,000 kg")]
    assert workspace.studies.named(2) == ([(1, 0, "As it is")] if schema > 1 else [])
    (choice,) = workspace.choices.of(1)
    assert (choice.note, choice.author, scenarios.head(1).author) == ("Clean enough", *["ana@example.com"] * 2)
    assert workspace.studies.plan(runs.get(choice.run), choice.point).scenario.budgets.co2 == 3000
    assert workspace.studies.plan(runs.of(1, "sensitivity")[0]).leases == ("North",)
    scenarios.redo(1, 4)
    assert volume(workspace) == 400


def test_a_commit_waits_for_the_disk(tmp_path):
    settings = [Database(tmp_path).rows(f"PRAGMA {name}") for name in ("journal_mode", "synchronous", "fullfsync")]
    assert settings == [[("delete",)], [(3,)], [(1,)]]


def test_a_backup_needs_no_serialize(tmp_path, monkeypatch):
    class Plain(sqlite3.Connection):
        serialize = None

    Database(tmp_path / "live").write("INSERT INTO scenarios (id) VALUES (7)")
    monkeypatch.setattr(sqlite3, "connect", partial(sqlite3.connect, factory=Plain))
    (tmp_path / FILE_NAME).write_bytes(database.snapshot(tmp_path / "live"))
    assert Database(tmp_path).rows("SELECT id FROM scenarios") == [(7,)]
