"""Find a Chromium for the browser tests. Run as a script, it installs one where there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright


def system_chromium() -> str | None:
    """The one in CHROMIUM, else one on the PATH that runs. None leaves the choice to Playwright."""
    names = ("chromium", "chromium-browser", "google-chrome")
    found = filter(None, map(shutil.which, names))
    runs = (path for path in found if subprocess.run([path, "--version"], capture_output=True).returncode == 0)
    return os.environ.get("CHROMIUM") or next(runs, None)


def main() -> None:
    if system_chromium():
        return
    with sync_playwright() as playwright:
        if Path(playwright.chromium.executable_path).exists():
            return
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root and shutil.which("apt-get"):
        subprocess.run(["apt-get", "update", "-qq"])
        subprocess.run(
            ["apt-get", "install", "-y", "-qq", "chromium"], env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        )
    if not system_chromium():
        install = [sys.executable, "-m", "playwright", "install", *["--with-deps"] * is_root, "chromium"]
        if subprocess.run(install).returncode:
            sys.exit("Could not install Chromium. Install it yourself, and put it on the PATH or its path in CHROMIUM.")


if __name__ == "__main__":
    main()
