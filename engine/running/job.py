"""One solve in a worker process, watched from this one. A job always ends, whatever the worker does."""

import json
import math
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import asdict, replace
from typing import NamedTuple

from engine.plan.plan import Plan, relative_gap, restore
from engine.scenario import Scenario
from engine.solve import Options, messages
from engine.solve.processes import start_worker

GRACE_SECONDS = 10.0  # past the time limit, which HiGHS can overrun
STOP_SECONDS = 2.0  # for the worker to answer Stop
_START_SECONDS = 30.0  # for Python to start and the model to be built

_DIED = "The solver stopped unexpectedly. Solve again; if it repeats, close other programs or plan fewer periods."
_OVERRAN = "The solver ran past its time limit and was ended. Solve again with more time or a wider gap."


class Step(NamedTuple):
    """The best score and the bound at one moment."""

    seconds: float
    score: float | None
    bound: float


class Job:
    """`best` and `steps` move while it runs. At the end `result` is set, and `failure` too if the worker failed."""

    def __init__(self, scenario: Scenario, options: Options, start: Plan | None = None) -> None:
        self.scenario, self.options, self._start = scenario, options, start
        self.best: Plan | None = None
        self.steps: list[Step] = []
        self.result: Plan | None = None
        self.failure = ""
        self.log = ""
        self.stopping = False
        self.process: subprocess.Popen[bytes] | None = None
        self._answer: Plan | None = None
        self._started = time.monotonic()
        self._stop_at = math.inf
        self._finished = threading.Event()
        threading.Thread(target=self._run, daemon=True).start()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def gap(self) -> float | None:
        step = self.steps[-1] if self.steps else None
        return None if step is None or step.score is None else relative_gap(step.score, step.bound)

    def stop(self) -> None:
        """End soon, and keep the best plan so far."""
        self.stopping = True
        self._stop_at = min(self._stop_at, self.seconds + STOP_SECONDS)

    def wait(self, seconds: float | None = None) -> Plan | None:
        self._finished.wait(seconds)
        return self.result

    def _run(self) -> None:
        overran = False
        try:
            with tempfile.TemporaryFile() as log:
                self.process = start_worker("engine.running.worker", log)
                overran = self._supervise(self.process)
                log.seek(0)
                self.log += log.read().decode(errors="replace")[-4000:]
        except OSError as error:
            self.log += str(error)
        finally:
            self.result = self._answer or self._salvage(overran)
            self._finished.set()

    def _supervise(self, process: subprocess.Popen[bytes]) -> bool:
        """Wait for the worker's end, or bring it about. Tells whether it overran."""
        assert process.stdin is not None
        asked = threading.Event()
        listener = threading.Thread(target=self._converse, args=(process, asked), daemon=True)
        listener.start()
        overran = False
        while listener.is_alive() and self.seconds < self._stop_at and not overran:
            listener.join(0.05)
            if self.stopping and asked.is_set():
                with suppress(OSError):
                    process.stdin.close()
            overran = self.seconds > self.options.seconds + GRACE_SECONDS + (0 if self.steps else _START_SECONDS)
        process.kill()
        process.wait()
        with suppress(OSError, ValueError):
            listener.join(STOP_SECONDS)
            process.stdin.close()
        return overran

    def _converse(self, process: subprocess.Popen[bytes], asked: threading.Event) -> None:
        assert process.stdin is not None
        assert process.stdout is not None
        start = self._start and {"scenario": self._start.scenario.to_data(), "plan": self._start.to_data()}
        request = json.dumps(
            {"scenario": self.scenario.to_data(), "options": asdict(self.options), "start": start}
        ).encode()
        try:
            with process.stdout:
                process.stdin.write(request + b"\n")
                process.stdin.flush()
                asked.set()
                for message in map(json.loads, process.stdout):
                    if "result" in message:
                        self._answer = plan = restore(self.scenario, message["result"])
                        if plan.objectives and plan.bound is not None:
                            self.steps.append(Step(plan.seconds, plan.objectives.score, plan.bound))
                        return
                    if message["plan"]:
                        self.best = restore(self.scenario, message["plan"])
                    score = self.best.objectives.score if self.best and self.best.objectives else None
                    self.steps.append(Step(message["seconds"], score, message["bound"]))
        except (OSError, ValueError) as error:  # a broken pipe, or a line cut short
            self.log += f"{error}\n"

    def _salvage(self, overran: bool) -> Plan:
        """The result of a worker that gave none."""
        self.failure = "" if self.stopping else _OVERRAN if overran else _DIED
        if self.best is None:
            message = self.failure or messages.ending(self.scenario, "no_plan", stopped=True)
            return Plan(
                scenario=self.scenario,
                status="no_plan",
                message=message,
                method=self.options.method,
                seconds=self.seconds,
            )
        message = (
            f"{self.failure} {messages.BEST_SO_FAR}"
            if self.failure
            else messages.ending(self.scenario, "feasible", stopped=True)
        )
        return replace(self.best, message=message, seconds=self.seconds, bound=self.steps[-1].bound)
