"""Studies against the same solves run cold, one after another: `uv run python -m benchmarks.studies`.

The cold solves share one process, so they pay for no process start, and each has every core.
"""

import argparse
import time
from concurrent.futures import Future
from contextlib import closing
from dataclasses import replace
from math import inf
from typing import Any

from benchmarks.suites import load_size
from engine.analysis.pareto import Pareto
from engine.analysis.pool import ProcessPool
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import Study, Work
from engine.solve import Options
from engine.solve.task import Answer, Task

STUDIES: dict[str, Study[Any]] = {
    "20-point CO₂ front": Pareto(against=("co2",), points=20),
    "Default tornado": Sensitivity(),
}


class Recording(ProcessPool):
    def __init__(self) -> None:
        super().__init__()
        self.tasks: list[Task] = []

    def submit(self, task: Task) -> Future[Answer]:
        self.tasks.append(task)
        return super().submit(task)


parser = argparse.ArgumentParser(prog="python -m benchmarks.studies", description=__doc__)
parser.add_argument("--seconds", type=float, default=Options.seconds, help="the time limit of each solve")
options = Options(seconds=parser.parse_args().seconds)
print(
    "| Study | Solves | As a study | Cold | Share | Timed out, study | Timed out, cold |\n|---|---|---|---|---|---|---|"
)
for name, study in STUDIES.items():
    started = time.monotonic()
    with closing(Recording()) as pool:
        *_, result = study.run(Work(load_size("case-study"), options, pool))
    warm = time.monotonic() - started
    late = sum(outcome.status == "feasible" for outcome in getattr(result, "points", None) or result.runs)
    statuses = [replace(task, starts=(), bound=inf).run().plan.status for task in pool.tasks]
    cold = time.monotonic() - started - warm
    times = f"{warm:.0f} s | {cold:.0f} s | {warm / cold:.0%}"
    print(f"| {name} | {len(statuses)} | {times} | {late} | {statuses.count('feasible')} |", flush=True)
