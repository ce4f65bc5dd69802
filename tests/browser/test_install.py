"""Installed outside the checkout, from a wheel and from a git URL."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect
from pytest import approx

from scripts.bootstrap import find_uv
from tests.server import running_app
from tests.support import ONE_MILL, ROOT


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


@pytest.mark.parametrize("source", ["wheel", pytest.param("git", marks=pytest.mark.slow)])
def test_an_installed_copy_solves_and_opens(source, tmp_path, visit):
    uv, copy, env = os.environ.get("UV") or find_uv(), tmp_path / "copy", tmp_path / "env"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", ".venv", ".tools", ".*_cache", "__pycache__"))
    if source == "wheel":
        run(uv, "build", "-q", "--out-dir", tmp_path, cwd=copy)
        (package,) = tmp_path.glob("*.whl")
        assert {name.split("/")[0] for name in zipfile.ZipFile(package).namelist() if ".dist-info" not in name} == {
            "engine"
        }
    else:
        run("git", "init", "-q", cwd=copy)
        run("git", "add", ".", cwd=copy)
        run(
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.invalid",
            "-c",
            "commit.gpgsign=false",
            "commit",
            "-qm",
            "test",
            cwd=copy,
        )
        package = f"git+{copy.as_uri()}"
    run(
        uv,
        "export",
        "-q",
        "--frozen",
        "--no-dev",
        "--no-emit-project",
        "--no-hashes",
        "-o",
        tmp_path / "pins.txt",
        cwd=copy,
    )
    run(uv, "venv", "-q", "--python", sys.executable, env, cwd=tmp_path)
    run(uv, "pip", "install", "-q", "--python", env, "-c", "pins.txt", package, cwd=tmp_path)
    copy.rename(tmp_path / "gone")
    command = env / ("Scripts" if os.name == "nt" else "bin") / "forestplan"
    assert json.loads(run(command, "solve", ONE_MILL, "--json", cwd=tmp_path))["objectives"]["profit"] == approx(
        32155, rel=0.01
    )
    with running_app(tmp_path, [command]) as server:
        app = visit(server.url)
        expect(app.headline).to_contain_text("Lease North Ridge")
        expect(app.page.get_by_role("button", name="Solve", exact=True)).to_have_css(
            "background-color", "rgb(31, 107, 79)"
        )
