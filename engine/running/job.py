"""One solve in a worker process, watched from this one. A job always ends, whatever the worker does."""

import subprocess
import threading
import time
from dataclasses import replace
from typing import NamedTuple

from engine.plan.plan import Plan, relative_gap, restore
from engine.scenario import Scenario
from engine.scenario.chain import standing_costs
from engine.solve import Options, messages
from engine.solve.cores import usable_cores
from engine.solve.options import Keep
from engine.solve.processes import Worker, WorkerLost
from engine.solve.steady import SteadyTask
from engine.solve.task import Report, Task

_STOP_SECONDS = 2.0  # for the worker to answer Stop

_DIED = "The solver stopped unexpectedly. Solve again; if it repeats, close other programs or plan fewer periods."
_OVERRAN = "The solver ran past its time limit and was ended. Solve again with more time or a wider gap."


class Step(NamedTuple):
    """The best score, the bound and the solver's phase at one moment. A solve's steps are its trace."""

    seconds: float
    score: float | None
    bound: float
    standing: float = 0.0  # the costs within both that the gap leaves out
    phase: str = ""

    @property
    def gap(self) -> float | None:
        return None if self.score is None else relative_gap(self.score, self.bound, self.standing)


class Job:
    """`best` and `steps` move while it runs. At the end `result` is set, and `failure` too if the worker failed.

    If it is to `keep` a schedule, `forgone` is any better plan that it passed over. Unless it `is_patient`,
    it ends once its gap has stopped narrowing.
    """

    def __init__(
        self,
        scenario: Scenario,
        options: Options,
        start: Plan | None = None,
        keep: Keep | None = None,
        *,
        is_patient: bool = True,
    ) -> None:
        self.scenario, self.options, self._start, self._keep = scenario, options, start, keep
        self._is_patient = is_patient
        self.forgone: Plan | None = None
        self.best: Plan | None = None
        self.steps: list[Step] = []
        self.result: Plan | None = None
        self.failure = ""
        self.log = ""
        self.stopping = False
        self.process: subprocess.Popen[bytes] | None = None
        self._started = time.monotonic()
        self._finished = threading.Event()
        threading.Thread(target=self._run, daemon=True).start()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def gap(self) -> float | None:
        return self.steps[-1].gap if self.steps else None

    def stop(self) -> None:
        """End soon, and keep the best plan so far."""
        self.stopping = True

    def wait(self, seconds: float | None = None) -> Plan | None:
        self._finished.wait(seconds)
        return self.result

    def _run(self) -> None:
        overran, starts = False, (self._start,) if self._start else ()
        try:
            worker = Worker.take()
            self.process = worker.process
            task = Task(
                self.scenario, self.options, starts=starts, cores=usable_cores(), is_watched=True, explains=True
            )
            task = replace(task, is_patient=self._is_patient)
            task = SteadyTask(**vars(task), keep=self._keep) if self._keep else task
            answer = worker.run(task, lambda: self.stopping, _STOP_SECONDS, self._follow)
            plan = restore(self.scenario, answer.plan.to_data())
            if plan.objectives and plan.bound is not None:
                standing = standing_costs(self.scenario)
                self.steps.append(Step(plan.seconds, plan.objectives.score, plan.bound, standing, "finish"))
            self.forgone = answer.forgone and restore(self.scenario, answer.forgone.to_data())
            self.result = plan
        except WorkerLost as lost:
            overran, self.log = lost.overran, lost.log
        except (OSError, ValueError) as error:
            self.log = str(error)
        finally:
            self.result = self.result or self._salvage(overran)
            self._finished.set()

    def _follow(self, report: Report) -> None:
        if report.plan:
            self.best = restore(self.scenario, report.plan)
        score = self.best.objectives.score if self.best and self.best.objectives else None
        self.steps.append(Step(report.seconds, score, report.bound, standing_costs(self.scenario), report.phase))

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
