"""The lock installs from wheels on every system."""

import os
import subprocess
import sys

import pytest

from scripts.bootstrap import find_uv, sync_flags, this_system
from tests.support import ROOT


def dry_run(platform, folder):
    command = [os.environ.get("UV") or find_uv(), "sync", *sync_flags("app", ""), "--dry-run", "--offline"]
    env = os.environ | {"UV_PROJECT_ENVIRONMENT": str(folder / "env")}
    env["MACOSX_DEPLOYMENT_TARGET"] = "12.0" if sys.version_info < (3, 13) else "15.0"
    command += ["--python", sys.executable, "--python-platform", platform]
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize(
    "platform",
    [
        "x86_64-pc-windows-msvc",
        *(f"{c}-{s}" for c in ("x86_64", "aarch64") for s in ("apple-darwin", "manylinux_2_28")),
    ],
)
def test_the_dashboard_installs_with_no_compiler(platform, tmp_path):
    result = dry_run(platform, tmp_path)
    assert (result.returncode, "+ pyarrow" in result.stderr) == (0, True), result.stderr


def test_arm_windows_starts_no_compiler_and_gets_a_python_that_has_wheels(tmp_path, monkeypatch):
    monkeypatch.delenv("UV_PYTHON", raising=False)
    assert "no binary distribution" in " ".join(dry_run("aarch64-pc-windows-msvc", tmp_path).stderr.split())
    assert sync_flags("app", "win-arm64")[-2:] == ["--python", "cpython-3.13-windows-x86_64-none"]


@pytest.mark.parametrize(
    ("release", "processor", "is_older"),
    [("12.7.6", "x86_64", True), ("13.6", "arm64", True), ("14.5", "x86_64", True), ("14.5", "arm64", False)],
)
def test_an_older_mac_gets_a_python_for_which_pyproj_has_wheels(release, processor, is_older, monkeypatch):
    monkeypatch.delenv("UV_PYTHON", raising=False)
    monkeypatch.setattr("platform.mac_ver", lambda: (release, ("", "", ""), processor))
    assert (sync_flags("app", this_system())[-2:] == ["--python", ">=3.11,<3.13"]) == is_older
