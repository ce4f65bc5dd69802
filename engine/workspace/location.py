"""Where the workspace is kept, unless a command names its folder."""

import os
import sys
from pathlib import Path

from platformdirs import user_data_path

from engine.workspace.database import FILE_NAME

VARIABLE = "FORESTPLAN_WORKSPACE"

_LASTING = "forestplan-workspace"  # in the home folder: Documents is often synchronised, which SQLite cannot bear
_IN_STORE_PYTHON = "Packages/PythonSoftwareFoundation.*/LocalCache/Local/forestplan"


def usual_folder() -> Path:
    if named := os.environ.get(VARIABLE):
        return Path(named)
    data = user_data_path("forestplan", appauthor=False)
    return windows_folder(Path.home(), data) if sys.platform == "win32" else data


def windows_folder(home: Path, data: Path) -> Path:
    """A new one is kept out of AppData, which Microsoft Store Python redirects into a package that goes with it."""
    redirected = sorted(data.parent.glob(f"{_IN_STORE_PYTHON}/{FILE_NAME}"), key=lambda file: -file.stat().st_mtime)
    known = (home / _LASTING, data, *(file.parent for file in redirected))
    return next((folder for folder in known if (folder / FILE_NAME).is_file()), known[0])


def risk(file: Path) -> str:
    """What to do about a workspace file that lies where it will not last."""
    if not file.parent.match(_IN_STORE_PYTHON):
        return ""
    return (
        "The workspace lies inside Microsoft Store Python, and is deleted if that is removed. Stop forestplan, and "
        f"move {file} into the folder {Path.home() / _LASTING}."
    )
