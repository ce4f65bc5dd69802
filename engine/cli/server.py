"""Starting Streamlit."""

import errno
import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path
from urllib.parse import urlsplit

import typer

from engine import access
from engine.scenario.files.shipped import ROOT
from engine.workspace.database import WorkspaceError
from engine.workspace.location import VARIABLE, risk
from engine.workspace.store import dashboard_workspace

LOOPBACK = "127.0.0.1"
_PORTS = range(8501, 8601)

# A flag wins over the user's own Streamlit settings, whether in a file or the environment. A list cannot be emptied by
# a flag, so each names an origin that Streamlit trusts in any case.
_CHECKS = (
    "--server.enableCORS=true",
    "--server.corsAllowedOrigins=http://localhost",
    "--client.allowedOrigins=http://localhost",
    "--server.enableXsrfProtection=true",
    "--server.xsrfCookieSameSite=lax",
    "--server.xsrfCookiePartitioned=false",
    "--server.trustedUserHeaders={}",
    "--server.enableAgentApi=false",
    "--global.developmentMode=false",
)


def guard(host: str, sign_in: Path | None, *, trusted: bool) -> list[str]:
    """Decide who is let in, and give Streamlit's flags for that."""
    os.environ[access.SIGN_IN], os.environ[access.TRUSTED] = str(sign_in.resolve() if sign_in else ""), "1" * trusted
    if sign_in and trusted:
        raise typer.BadParameter("Give --sign-in or --trust-proxy-or-network, not both.")
    if sign_in:
        try:
            allowed, origin, viewers = access.read_sign_in(sign_in)
        except access.AccessError as error:
            raise typer.BadParameter(str(error), param_hint="--sign-in") from None
        print(f"Users open {origin} and sign in.", file=sys.stderr)
        for role, entries in (("May change", allowed - viewers), ("Viewers", viewers)):
            print(f"{role}: {', '.join(sorted(entries)) or 'nobody'}", file=sys.stderr)
        names = [f"--server.allowedHosts={name}" for name in (urlsplit(origin).hostname, LOOPBACK, "localhost")]
        return [f"--secrets.files={sign_in.resolve()}", *names]
    if trusted:
        print("warning: There is no sign-in. Whoever reaches this server can read and change it all.", file=sys.stderr)
        return ["--server.allowedHosts=*"]
    if not access.is_loopback(host):
        raise typer.BadParameter(
            f"At {host!r}, other computers could read and change every scenario. Add --sign-in FILE, or "
            "--trust-proxy-or-network if a proxy or a trusted network decides who gets in.",
            param_hint="--host",
        )
    return [f"--server.allowedHosts={name}" for name in (_bracketed(host), LOOPBACK, "localhost")]


def serve(host: str, port: int | None, workspace: Path | None, flags: list[str], *, open_browser: bool) -> None:
    free = next((number for number in ([port] if port else _PORTS) if _is_free(host, number)), None)
    if free is None:
        raise typer.BadParameter(
            f"Port {port or _PORTS[0]} is in use or reserved. Choose another.", param_hint="--port"
        )
    if workspace is not None:
        try:
            workspace.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise typer.BadParameter(f"Cannot use {workspace}: {error.strerror}.", param_hint="--workspace") from None
        os.environ[VARIABLE] = str(workspace.resolve())
    try:
        opened, _ = dashboard_workspace()  # now, so that queued runs go on before anyone opens a page
        if advice := risk(opened.database.path):
            print(f"warning: {advice}", file=sys.stderr)
    except WorkspaceError as error:
        print(f"error: {error}", file=sys.stderr)  # the page says so too, and tries again
    if open_browser and access.is_loopback(host) and not os.environ[access.SIGN_IN]:
        threading.Thread(target=_open_when_ready, args=(host, free), daemon=True).start()
    flags = [*flags, *_CHECKS, f"--server.address={host}", f"--server.port={free}", "--server.headless=true"]
    flags.append(f"--browser.serverAddress={_bracketed(host)}")  # or Streamlit asks a web service for its address
    sys.argv = ["streamlit", "run", str(ROOT / "app.py"), *flags]
    runpy.run_path(str(ROOT / "pages" / "frame" / "launch.py"))  # in this process, so no child outlives us


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _is_free(host: str, port: int) -> bool:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError, ValueError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EACCES):
            return False
        advice = f"{host!r} is not an address of this computer. 0.0.0.0 stands for all of them."
        raise typer.BadParameter(advice, param_hint="--host") from None
    return True


def _open_when_ready(host: str, port: int) -> None:
    for _ in range(600):
        try:
            socket.create_connection((host, port), timeout=1).close()
        except OSError:
            time.sleep(0.1)
        else:
            webbrowser.open(f"http://{_bracketed(host)}:{port}")
            return
