"""Starting a worker with `python -m`, which works from a page script and on Windows, and a worker's own first step."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import IO, BinaryIO

import engine


def start_worker(module: str, log: IO[bytes] | int) -> subprocess.Popen[bytes]:
    # -P and the path: the worker must import this engine, and nothing from the current folder.
    paths = [str(Path(engine.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=log,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
    )


def pipes_to_parent() -> tuple[BinaryIO, BinaryIO]:
    """Private copies: HiGHS prints to the real output, and on Windows a read of the real input blocks imports."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the whole console, and the parent decides
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return requests, replies
