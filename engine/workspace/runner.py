"""The thread that takes runs from the queue, solves each in a worker, and stores how it goes."""

import os
import threading
import time
from dataclasses import dataclass

from engine.plan import Plan
from engine.workspace.database import WorkspaceError
from engine.workspace.job import Job
from engine.workspace.runs import Run, Runs, State

_POLL_SECONDS = 0.1
_RECORD_SECONDS = 1.0


@dataclass
class _Active:
    job: Job
    recorded: float = 0.0
    best: Plan | None = None


class Runner:
    """`trouble` is why nothing can be stored just now. Results are held until they can be."""

    def __init__(self, runs: Runs, slots: int | None = None) -> None:
        self.trouble = ""
        self._runs, self._slots = runs, slots or os.cpu_count() or 1
        self._active: dict[int, _Active] = {}
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._loop, daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Stop the solves, and store what they have."""
        self._closed.set()
        self._thread.join()

    def _loop(self) -> None:
        while not self._closed.is_set() or (self._active and not self.trouble):
            try:
                for run in list(self._active):
                    self._watch(run)
                self._runs.mark_interrupted(mine=self._active)
                while not self._closed.is_set() and (queued := self._runs.claim(self._slots)):
                    self._start(queued)
                self.trouble = ""
            except WorkspaceError as error:
                self.trouble = str(error)
            time.sleep(_POLL_SECONDS * (1 if self._active else 2))

    def _start(self, run: Run) -> None:
        scenario, earlier = self._runs.scenario(run), self._runs.get(run.start)
        if scenario is None:  # queued by a release whose checks it passed
            self._runs.record(run.id, "failed", 0, (), log="The scenario has errors.")
        else:
            self._active[run.id] = _Active(Job(scenario, self._runs.options(run), earlier and self._runs.plan(earlier)))

    def _watch(self, run: int) -> None:
        active, stored = self._active[run], self._runs.get(run)
        job = active.job
        if self._closed.is_set() or stored is None or stored.stopping:
            job.stop()
        if result := job.result:
            stopped = job.stopping and result.status in ("feasible", "no_plan")
            state: State = "failed" if job.failure else "stopped" if stopped else "finished"
            self._runs.record(run, state, result.seconds, job.steps, result, job.log if job.failure else "")
            del self._active[run]
        elif job.seconds > active.recorded + _RECORD_SECONDS:
            best = job.best
            self._runs.record(run, "running", job.seconds, list(job.steps), None if best is active.best else best)
            active.recorded, active.best = job.seconds, best
