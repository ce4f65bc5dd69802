"""A backup only reads."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from engine.workspace.database import FILE_NAME, WorkspaceError, snapshot
from tests.support import ROOT, forestplan

RELEASED = ROOT / "tests" / "data" / "workspaces" / "schema-1.sqlite"


@pytest.fixture
def live(tmp_path):
    (folder := tmp_path / "live").mkdir()
    shutil.copyfile(RELEASED, folder / FILE_NAME)
    return folder


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def dump(path):
    with closing(sqlite3.connect(path)) as sql:
        return sql.execute("PRAGMA user_version").fetchone()[0], list(sql.iterdump())


@pytest.mark.parametrize("schema", [1, 99])
def test_an_older_or_newer_workspace_is_copied_as_it_is_and_left_alone(live, tmp_path, schema):
    with closing(sqlite3.connect(live / FILE_NAME)) as sql:
        sql.execute(f"PRAGMA user_version = {schema}")
    before = files_in(live)
    assert forestplan("backup", tmp_path / "copy", "--workspace", live).returncode == 0
    assert files_in(live) == before
    assert dump(tmp_path / "copy") == (schema, dump(live / FILE_NAME)[1])


def test_a_change_that_a_crash_cut_short_is_undone_in_the_copy_alone(live, tmp_path):
    whole = dump(live / FILE_NAME)
    with closing(sqlite3.connect(live / FILE_NAME)) as sql:
        sql.execute("PRAGMA cache_size = 1")  # so that the change reaches the file before its commit
        sql.execute("UPDATE versions SET sheets = zeroblob(100000)")
        crashed = shutil.copytree(live, tmp_path / "crashed")
    before = files_in(crashed)
    assert before[FILE_NAME] != RELEASED.read_bytes()
    (tmp_path / "copy").write_bytes(snapshot(crashed))
    assert (dump(tmp_path / "copy"), files_in(crashed)) == (whole, before)


def test_a_damaged_workspace_is_refused(live):
    whole = RELEASED.read_bytes()
    (live / FILE_NAME).write_bytes(whole[:4096] + b"\xff" * 4096 + whole[8192:])
    with pytest.raises(WorkspaceError, match="damaged"):
        snapshot(live)
