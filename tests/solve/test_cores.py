"""The cores that a solve uses."""

import os

import pytest
from typer.testing import CliRunner

from engine.cli.commands import cli
from engine.solve.cores import CORES, usable_cores
from tests.support import ONE_MILL


@pytest.fixture(autouse=True)
def eight_cores(monkeypatch):
    monkeypatch.delenv(CORES, raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000\n"}, 8),
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"cpu.max": "1600000 100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 8),
    ],
)
def test_affinity_and_a_containers_quota_limit_the_cores(tmp_path, files, cores):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores


@pytest.mark.parametrize(
    ("membership", "quotas", "cores"),
    [
        ("0::/system.slice/plans.service", {"system.slice/plans.service": 2, "system.slice/other.service": 1}, 2),
        ("0::/system.slice/plans.service", {"system.slice": 3, "system.slice/plans.service": 5}, 3),
        ("5:cpuset:/a\n4:cpu,cpuacct:/b\n0::/", {"cpu/a": 1, "cpu/b": 4}, 4),
        ("4:cpu:/docker/abc/job", {"cpu": 6, "cpu/job": 2}, 2),
        ("0::/../elsewhere", {"": 6, "../elsewhere": 1}, 6),
    ],
)
def test_the_least_quota_on_the_way_to_its_own_cgroup_holds(tmp_path, membership, quotas, cores):
    (tmp_path / "membership").write_text(f"{membership}\n")
    for group, quota in quotas.items():
        (folder := tmp_path / "cgroup" / group).mkdir(parents=True, exist_ok=True)
        files = {"cpu.cfs_quota_us": quota * 1000, "cpu.cfs_period_us": 1000}
        for name, text in (files if group.startswith("cpu") else {"cpu.max": f"{quota * 1000} 1000"}).items():
            (folder / name).write_text(f"{text}\n")
    assert usable_cores(tmp_path / "cgroup", tmp_path / "membership") == cores


def test_a_system_without_affinity_uses_all_its_cores(monkeypatch, tmp_path):
    monkeypatch.delattr(os, "sched_getaffinity")
    assert usable_cores(tmp_path) == 64


def test_the_users_number_wins(monkeypatch, tmp_path):
    monkeypatch.setenv(CORES, "12")
    assert usable_cores(tmp_path) == 12


def test_the_flag_sets_the_users_number(monkeypatch):
    monkeypatch.setenv(CORES, "12")
    assert CliRunner().invoke(cli, ["solve", str(ONE_MILL), "--cores", "1"]).exit_code == 0
    assert usable_cores() == 1
