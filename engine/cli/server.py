"""Starting Streamlit."""

import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path

import typer

from engine.scenario.shipped import ROOT
from engine.workspace.database import WorkspaceError
from engine.workspace.store import VARIABLE, dashboard_workspace

_LOOPBACK = "127.0.0.1"
_PORTS = range(8501, 8601)


def serve(port: int | None, workspace: Path | None, *, open_browser: bool) -> None:
    if workspace is not None:
        try:
            workspace.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise typer.BadParameter(f"Cannot use {workspace}: {error.strerror}.", param_hint="--workspace") from None
        os.environ[VARIABLE] = str(workspace.resolve())
    free = next(filter(_is_free, [port] if port else _PORTS), None)
    if free is None:
        raise typer.BadParameter(
            f"Port {port or _PORTS[0]} is in use or reserved. Choose another.", param_hint="--port"
        )
    try:
        dashboard_workspace()  # now, so that queued runs go on before anyone opens a page
    except WorkspaceError as error:
        print(f"error: {error}", file=sys.stderr)  # the page says so too, and tries again
    if open_browser:
        threading.Thread(target=_open_when_ready, args=(free,), daemon=True).start()
    # A flag wins over the user's own Streamlit settings, which could otherwise open the port to the network.
    flags = [f"--server.address={_LOOPBACK}", f"--server.port={free}", "--server.headless=true"]
    sys.argv = ["streamlit", "run", str(ROOT / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")  # as `python -m streamlit`, with no child to outlive us


def _is_free(port: int) -> bool:
    try:
        socket.create_server((_LOOPBACK, port)).close()
    except OSError:
        return False
    return True


def _open_when_ready(port: int) -> None:
    for _ in range(600):
        try:
            socket.create_connection((_LOOPBACK, port), timeout=1).close()
        except OSError:
            time.sleep(0.1)
        else:
            webbrowser.open(f"http://{_LOOPBACK}:{port}")
            return
