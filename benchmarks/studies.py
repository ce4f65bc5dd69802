"""The dashboard's default studies against the same solves run cold: `uv run python -m benchmarks.studies`.

The cold solves run one after another in this process, so they pay for no process start, and each has every core.
"""

import argparse
import time
from concurrent.futures import Future
from contextlib import closing
from dataclasses import replace
from math import inf
from pathlib import Path
from statistics import fmean
from typing import Any

from engine.analysis.parameters import largest
from engine.analysis.pareto import Pareto
from engine.analysis.pool import ProcessPool
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import Study, Work
from engine.scenario import load
from engine.solve import Options, solve
from engine.solve.processes import end_idle_workers
from engine.solve.task import Answer, Task

_USABLE = 3  # plans of a front, or runs of a tornado
_ROOT = Path(__file__).parents[1]
_FILES = [_ROOT / "scenarios" / "case-study.yaml", _ROOT / "tests" / "data" / "forests" / "district.yaml"]


class Recording(ProcessPool):
    def __init__(self) -> None:
        super().__init__()
        self.asked: list[tuple[Task, Future[Answer]]] = []

    def submit(self, task: Task) -> Future[Answer]:
        self.asked.append((task, future := super().submit(task)))
        return future


def measure(study: Study[Any], work: Work, pool: Recording, every: int) -> str:
    end_idle_workers()
    started = time.monotonic()
    with closing(pool):
        times = [(time.monotonic() - started, result.done) for result in study.run(work)]
    whole, usable = times[-1][0], min(seconds for seconds, done in times if done >= _USABLE)
    sample = pool.asked[every // 2 :: every]
    cold = [replace(task, starts=(), bound=inf, cores=None, is_patient=True).run().plan for task, _ in sample]
    total = fmean(plan.seconds for plan in cold) * len(pool.asked)
    sides = [future.result().plan for _, future in sample], cold
    gaps = ", ".join(f"{fmean(plan.gap for plan in plans if plan.gap is not None):.2%}" for plans in sides)
    return f"{len(pool.asked)} | {usable:.0f} s | {whole:.0f} s | {total:.0f} s | {whole / total:.0%} | {gaps}"


parser = argparse.ArgumentParser(prog="python -m benchmarks.studies", description=__doc__)
parser.add_argument("files", nargs="*", type=Path, default=_FILES)
parser.add_argument("--every", type=int, default=1, help="run every nth solve cold, and scale their time up")
arguments = parser.parse_args()
print("| Example | Study | Solves | First three | All | Cold | Share | Mean gap, and cold |\n" + "|---" * 8 + "|")
for path in arguments.files:
    plan = solve(scenario := load(path), Options(seconds=10))
    studies: dict[str, Study[Any]] = {
        "Front": Pareto(against=("co2",), give_up=0.2),
        "Tornado": Sensitivity(parameters=largest(scenario, plan), fractional=True),
    }
    for title, study in studies.items():
        work = Work(scenario, Options(), pool := Recording(), (plan,))
        print(f"| {path.stem} | {title} | {measure(study, work, pool, arguments.every)} |", flush=True)
