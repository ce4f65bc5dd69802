"""Where a workspace is kept on Windows."""

import os

from engine.workspace.database import Database
from engine.workspace.location import risk, windows_folder


def test_a_new_workspace_lasts_and_an_existing_one_is_found(tmp_path):
    data, lasting = tmp_path / "AppData" / "Local" / "forestplan", tmp_path / "forestplan-workspace"
    old, new = (
        data.parent / f"Packages/PythonSoftwareFoundation.Python.{version}_qbz5n2kfra8p0/LocalCache/Local/forestplan"
        for version in ("3.12", "3.11")
    )
    assert windows_folder(tmp_path, data) == lasting
    for day, folder in enumerate((old, new, data, lasting), 1):
        file = Database(folder).path
        os.utime(file, (86400 * day,) * 2)
        assert windows_folder(tmp_path, data) == folder
        assert ("is deleted if that is removed" in risk(file)) == (folder in (old, new))
