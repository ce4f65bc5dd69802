"""A real `forestplan app` on a free loopback port."""

import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from typing import NamedTuple

import psutil

from tests.support import wait_for


class Server(NamedTuple):
    url: str
    process: psutil.Process


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running_app(folder, command=(sys.executable, "-m", "engine"), env=None):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    arguments = ["app", "--no-browser", "--port", str(port), "--workspace", str(folder / "workspace")]
    child = subprocess.Popen([*command, *arguments], cwd=folder, env=env)
    process = psutil.Process(child.pid)
    try:
        wait_for(lambda: _listens(port) or child.poll() is not None)
        assert child.poll() is None
        yield Server(f"http://127.0.0.1:{port}", process)
    finally:
        with suppress(psutil.NoSuchProcess):
            for started in (*process.children(recursive=True), process):
                started.kill()
        child.wait()
