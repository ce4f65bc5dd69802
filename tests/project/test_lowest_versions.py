"""The lower bounds in pyproject.toml are true."""

import json
import os
import subprocess
import sys

import pytest

from scripts.bootstrap import find_uv
from tests.server import running_app
from tests.support import ROOT, STARTER


@pytest.mark.slow
def test_the_lowest_direct_versions_solve_export_and_serve(tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout

    uv, scripts = os.environ.get("UV") or find_uv(), tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(uv, "venv", "-q", "--python", sys.executable, "env")
    lowest = ("--resolution", "lowest-direct", "-r", ROOT / "pyproject.toml", "--extra", "dask")
    run(uv, "pip", "install", "-q", "--python", "env", *lowest, ROOT)
    command = scripts / "forestplan"
    for method in ("direct", "lagrangian"):
        flags = ("--json", "--method", method, "--excel", "plan.xlsx", "--slides", "plan.pptx")
        plan = json.loads(run(command, "solve", STARTER, *flags))
        assert (plan["status"], plan["method"]) == ("optimal", method)
    assert "valid" in run(command, "check", "plan.xlsx")
    with running_app(tmp_path, [command]) as server:
        assert server.process.is_running()
