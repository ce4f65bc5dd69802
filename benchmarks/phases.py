"""Where a Lagrangian solve's time goes, cold and from an earlier plan: `uv run python -m benchmarks.phases`."""

import subprocess
import sys
import time
from collections import defaultdict
from typing import Any

from benchmarks.suites import load_size
from engine.scenario import set_values
from engine.solve import solve
from engine.solve.lagrangian.lease_set import LeaseSet
from engine.solve.lagrangian.tree import Tree
from engine.solve.search import Search

_PHASES = {"Build": (Search, "__init__"), "Lease tree": (Tree, "next_set"), "Repair and bound": (LeaseSet, "finish")}
_spent: dict[str, float] = defaultdict(float)


def _time(phase: str, owner: type, name: str) -> None:
    function = getattr(owner, name)

    def timed(*arguments: Any, **keywords: Any) -> Any:
        started = time.perf_counter()
        try:
            return function(*arguments, **keywords)
        finally:
            _spent[phase] += time.perf_counter() - started

    setattr(owner, name, timed)


def main() -> None:
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", "import engine.solve.lagrangian.method"], check=True)
    print(f"Starting Python and importing the solver: {time.perf_counter() - started:.1f} s\n")
    for phase, (owner, name) in _PHASES.items():
        _time(phase, owner, name)
    print(f"| Size | Start | {' | '.join(_PHASES)} | All |\n{'|---' * (len(_PHASES) + 3)}|")
    for size in ("case-study", "size-15"):
        scenario = load_size(size)
        for label, start in (("cold", None), ("warm", solve(scenario))):
            _spent.clear()
            plan = solve(set_values(scenario, {"settings.alpha": 0.82}), start=start)
            cells = " | ".join(f"{seconds:.1f} s" for seconds in (*(_spent[phase] for phase in _PHASES), plan.seconds))
            print(f"| {size} | {label} | {cells} |")


main()
