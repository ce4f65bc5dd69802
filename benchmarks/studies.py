"""The dashboard's default studies against the same solves run cold: `uv run python -m benchmarks.studies`.

The cold solves run one after another in this process, so they pay for no process start, and each has every core.
"""

import argparse
import time
from concurrent.futures import Future
from contextlib import closing, suppress
from dataclasses import replace
from math import inf
from pathlib import Path
from statistics import fmean
from typing import Any

from engine.analysis.parameters import largest
from engine.analysis.pareto import Pareto
from engine.analysis.pool import OutOfTime, ProcessPool
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import Study, Work
from engine.analysis.why.explain import Explain
from engine.scenario import load
from engine.solve import Options, solve
from engine.solve.processes import end_idle_workers
from engine.solve.task import Answer, Task


class Recording(ProcessPool):
    def __init__(self) -> None:
        super().__init__()
        self.asked: list[tuple[Task, Future[Answer]]] = []

    def submit(self, task: Task) -> Future[Answer]:
        self.asked.append((task, future := super().submit(task)))
        return future


def measure(study: Study[Any], work: Work, pool: Recording, every: int) -> str:
    end_idle_workers()
    started, whole, gap = time.monotonic(), "never", ""
    pool.deadline = started + (study.within or inf)
    with closing(pool), suppress(OutOfTime):
        for result in study.run(work):
            if 1 < result.total == result.done:
                plans = getattr(result, "runs", ()) or getattr(result, "points", ())
                whole, gap = f"{time.monotonic() - started:.0f} s", f"{max((p.gap or 0 for p in plans), default=0):.1%}"
                break
    solves = len(pool.asked)
    sample = [task for task, _ in pool.asked[every // 2 :: every]]
    alone: dict[str, Any] = {"starts": (), "bound": inf, "cores": None, "enough": inf, "is_patient": True}
    cold = fmean(replace(task, options=Options(gap=0.03), **alone).run().plan.seconds for task in sample) * solves
    return f"{solves} | {whole} | {gap} | {cold:.0f} s"


parser = argparse.ArgumentParser(prog="python -m benchmarks.studies", description=__doc__)
parser.add_argument(
    "examples",
    nargs="*",
    default=["scenarios/case-study.yaml", "scenarios/district.yaml", "benchmarks/sizes/stands-040.yaml"],
)
parser.add_argument("--every", type=int, default=1, help="run every nth solve cold, and scale their time up")
arguments = parser.parse_args()
print("| Example | Study | Solves | Whole after | Widest gap then | Cold, to 3% |\n" + "|---" * 6 + "|")
for name in arguments.examples:
    plan = solve(scenario := load(Path(__file__).parents[1] / name), Options(seconds=10))
    studies: dict[str, Study[Any]] = {
        "Front": Pareto(against=("co2",), give_up=0.2, within=60),
        "Tornado": Sensitivity(parameters=largest(scenario, plan), fractional=True, within=60),
        "Causes": Explain(questions=("shortfalls",), within=30),
    }
    for title, study in studies.items():
        work = Work(scenario, Options(), pool := Recording(), (plan,))
        print(f"| {Path(name).stem} | {title} | {measure(study, work, pool, arguments.every)} |", flush=True)
