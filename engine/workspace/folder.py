"""Where the dashboard keeps its files."""

import os
from pathlib import Path

from platformdirs import user_data_path

VARIABLE = "FORESTPLAN_WORKSPACE"


def workspace_folder() -> Path:
    return Path(os.environ.get(VARIABLE) or user_data_path("forestplan", appauthor=False))
