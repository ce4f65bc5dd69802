"""What `scripts/app` and `scripts/test` do, on every system. It needs only Python, and installs uv where missing."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TOOLS = ROOT / ".tools"

CHECKS = (
    ["ruff", "check"],
    ["ruff", "format", "--check"],
    ["mypy"],
    ["lint-imports", "--no-logo"],
    ["python", "scripts/chromium.py"],
    # Where Python writes no bytecode itself, every worker that a test starts would compile the source again.
    ["python", "-m", "compileall", "-q", "engine", "pages"],
)

# pyarrow has no wheels for ARM or 32-bit Windows. Both kinds of Python mostly run where an x86-64 one does too.
OTHER_PYTHON = dict.fromkeys(("win-arm64", "win32"), "cpython-3.13-windows-x86_64-none")
# pyproj's wheels for Python 3.13 and later need this macOS. An older Mac gets an older Python, and so an older pyproj.
RECENT_MACOS = {"arm64": 14, "x86_64": 15}
OTHER_PYTHON["older-mac"] = ">=3.11,<3.13"
NOT_INSTALLED = """
forestplan could not be installed, for the reason above.
- If a package has no binary distribution or wheel: forestplan needs 64-bit Windows (Windows 11 on ARM), macOS 12 or
  later, or a recent Linux. With a very new Python, set UV_PYTHON=3.13 and try again.
- Otherwise, check the connection to the internet, and any proxy."""


def this_system() -> str:
    release, _, processor = platform.mac_ver()
    is_older = release and int(release.split(".")[0]) < RECENT_MACOS.get(processor, 0)
    return "older-mac" if is_older else sysconfig.get_platform()


def sync_flags(task: str, system: str) -> list[str]:
    """Only wheels, so that no compiler is ever started."""
    flags = ["--frozen", "--no-build", *(["--no-dev", "--inexact"] if task == "app" else [])]
    if system in OTHER_PYTHON and not os.environ.get("UV_PYTHON"):
        flags += ["--python", OTHER_PYTHON[system]]
    return flags


def find_uv() -> str | None:
    return shutil.which(
        "uv", path=os.pathsep.join([os.environ.get("PATH", ""), str(TOOLS / "bin"), str(TOOLS / "Scripts")])
    )


def install_uv() -> str:
    """Into the checkout, so that nothing else on the machine changes. Some Pythons lack pip, and others venv."""
    print("Installing uv in .tools", flush=True)
    if subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--upgrade", "--target", TOOLS, "uv"]).returncode:
        python = TOOLS / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        if not subprocess.run([sys.executable, "-m", "venv", TOOLS]).returncode:
            subprocess.run([python, "-m", "pip", "install", "-q", "uv"])
    return find_uv() or sys.exit("Could not install uv. Install it from https://docs.astral.sh/uv/ and try again.")


def main(task: str, *arguments: str) -> int:
    uv = find_uv() or install_uv()
    os.environ.pop("VIRTUAL_ENV", None)
    if status := subprocess.run([uv, "sync", *sync_flags(task, this_system())], cwd=ROOT).returncode:
        print(NOT_INSTALLED, file=sys.stderr)
        return status
    run = [uv, "run", "--no-sync", "--project", str(ROOT)]
    if task == "app":
        command = [*run, "forestplan", "app", *arguments]
        if os.name != "nt":
            os.execv(command[0], command)  # so that ending this process ends the dashboard
        return subprocess.run(command).returncode
    for check in (*CHECKS, ["pytest", "-n", "2", *arguments]):
        print(">", *check, flush=True)
        if status := subprocess.run([*run, *check], cwd=ROOT).returncode:
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
