"""What `scripts/app` and `scripts/test` do, on every system. It needs only Python, and installs uv where missing."""

import os
import shutil
import subprocess
import sys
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
    only_the_app = ["--no-dev", "--inexact"] if task == "app" else []
    if status := subprocess.run([uv, "sync", "--frozen", *only_the_app], cwd=ROOT).returncode:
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
