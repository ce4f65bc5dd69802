"""A dashboard's server without its pages. It edits and solves until it is killed, and prints each saved edit."""

import sys
import time
from pathlib import Path

from engine.workspace import runs
from engine.workspace.runner import Runner
from engine.workspace.store import Workspace
from tests.support import typed

runs.SILENT_SECONDS = 0
workspace = Workspace(Path(sys.argv[1]))
Runner(workspace.runs, slots=1)
while True:
    volume = 2000 + workspace.scenarios.head(1).number
    head, _ = workspace.scenarios.change(1, typed("sites", 0, volume=volume))
    print(head.number, volume, flush=True)
    if not any(run.state == "queued" for run in workspace.runs.of(1)):
        workspace.runs.submit(1)
    time.sleep(0.005)
