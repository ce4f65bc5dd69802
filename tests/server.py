"""A real `forestplan app` on a free loopback port."""

import json
import secrets
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from typing import NamedTuple

import psutil

from tests.support import wait_for

_SECRET = secrets.token_hex()


class Server(NamedTuple):
    url: str
    process: psutil.Process


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def sign_in_file(folder, port=1, provider=1, allowed=("@forest.example",), viewers=()):
    path = folder / "sign-in.toml"
    path.write_text(
        f"""allowed = {json.dumps(list(allowed))}
{f"viewers = {json.dumps(list(viewers))}" if viewers else ""}
[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "{_SECRET}"
client_id = "forestplan"
client_secret = "any"
server_metadata_url = "http://127.0.0.1:{provider}/.well-known/openid-configuration"
"""
    )
    return path


@contextmanager
def running_app(folder, command=(sys.executable, "-m", "engine"), flags=(), port=None, env=None):
    port = port or free_port()
    arguments = ["app", "--no-browser", "--port", str(port), "--workspace", str(folder / "workspace"), *flags]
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
