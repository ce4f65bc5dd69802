"""How many cores this process may really use."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

CORES = "FORESTPLAN_CORES"
_CGROUP, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
_V2_QUOTA, _V1_QUOTA = ("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us")


def usable_cores(cgroup: Path = _CGROUP, membership: Path = _MEMBERSHIP) -> int:
    """What the user has set, or else the machine's cores less what affinity or a cgroup's quota holds back."""
    if (chosen := os.environ.get(CORES, "")).isdecimal() and int(chosen):
        return int(chosen)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    groups = _own_groups(membership)
    for controller, files in (("", _V2_QUOTA), ("cpu", _V1_QUOTA)):
        for folder in _folders(cgroup / controller, groups.get(controller, "/")):
            with suppress(OSError, ValueError):  # no such file, or "max"
                quota, period = map(int, " ".join((folder / name).read_text() for name in files).split())
                if quota > 0:
                    cores = min(cores, math.ceil(quota / period))
    return cores


def _own_groups(membership: Path) -> dict[str, str]:
    """This process's cgroup for each controller, from lines such as `4:cpu,cpuacct:/a/b`. Version 2 names none."""
    try:
        lines = [line.split(":", 2) for line in os.fsdecode(membership.read_bytes()).splitlines()]
        return {controller: group for _, controllers, group in lines for controller in controllers.split(",")}
    except (OSError, ValueError):
        return {}


def _folders(mount: Path, group: str) -> Iterator[Path]:
    """The folders of a cgroup and of all above it, each of whose quotas holds for it."""
    parts = [] if "/.." in group else group.strip("/").split("/")
    with suppress(OSError):
        while parts and not mount.joinpath(*parts).is_dir():  # a container mounts only its own branch
            del parts[0]
    for depth in range(len(parts) + 1):
        yield mount.joinpath(*parts[:depth])
