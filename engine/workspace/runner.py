"""The thread that takes runs from the queue, sets each going, and stores how it goes."""

import os
import threading
import time
import traceback
from dataclasses import dataclass

from engine.running.job import Job
from engine.running.study_job import SCHEDULER, StudyJob
from engine.solve.cores import usable_cores
from engine.workspace.database import WorkspaceError
from engine.workspace.runs import Run, Runs, State
from engine.workspace.studies import KINDS, Studies

_POLL_SECONDS = 0.1
_RECORD_SECONDS = 1.0
_UNREADABLE = "Its request cannot be read, perhaps because another release queued it. Ask for it again."


@dataclass
class _Active:
    job: Job | StudyJob
    recorded: float = 0.0
    stored: object = None


class Runner:
    """`trouble` is why nothing can be stored just now. Results are held until they can be."""

    def __init__(self, runs: Runs, slots: int | None = None) -> None:
        self.trouble = ""
        self._runs, self._studies, self._slots = runs, Studies(runs), slots or usable_cores()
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
                while not self._closed.is_set() and (queued := self._runs.claim(self._slots, self._cores)):
                    self._start_or_fail(queued)
                self.trouble = ""
            except WorkspaceError as error:
                self.trouble = str(error)
            time.sleep(_POLL_SECONDS * (1 if self._active else 2))

    def _cores(self, run: Run) -> int:
        """Never more than there are, or the run would wait for ever. Of more than two, a study leaves one free."""
        if run.kind not in KINDS:
            return 1
        most = self._slots - 1 if self._slots > 2 else self._slots
        return min(KINDS[run.kind].MOST_CORES or most, most)

    def _start_or_fail(self, run: Run) -> None:
        """A run that cannot start must not end this thread, on which every later run waits."""
        try:
            self._start(run)
        except WorkspaceError:
            raise
        except Exception:
            self._runs.fail(run.id, _UNREADABLE, traceback.format_exc())

    def _start(self, run: Run) -> None:
        scenario, earlier, options = self._studies.scenario(run), self._runs.get(run.start), self._runs.options(run)
        study = self._studies.study(run) if run.kind else None
        if scenario is None:  # queued by a release whose checks it passed
            self._runs.fail(run.id, "The scenario has errors.")
        elif study:
            start = earlier and self._studies.plan(earlier, study.point)
            before = self._runs.get(study.sharpens)
            so_far = before and self._studies.result(before, type(study))
            job = StudyJob(study, scenario, options, start, self._cores(run), os.environ.get(SCHEDULER), so_far)
            self._active[run.id] = _Active(job)
        else:
            start = self._runs.unfinished_plan(run) or (earlier and self._studies.start(earlier, scenario))
            keep, goes_on = self._runs.keeping(run), self._runs.goes_on(run)
            self._active[run.id] = _Active(Job(scenario, options, start, keep, is_patient=goes_on))

    def _watch(self, run: int) -> None:
        active, stored = self._active[run], self._runs.get(run)
        job = active.job
        state: State = "running"
        if self._closed.is_set() or stored is None or stored.stopping:
            job.stop()
        if isinstance(job, Job):
            result = job.result
            has_ended, stopped = bool(result), job.stopping and result and result.status in ("feasible", "no_plan")
        else:
            has_ended, stopped = job.wait(0), job.was_stopped
        if has_ended:
            state = "failed" if job.failure else "stopped" if stopped else "finished"
        if has_ended or job.seconds > active.recorded + _RECORD_SECONDS:
            self._record(run, active, state)
        if has_ended:
            del self._active[run]

    def _record(self, run: int, active: _Active, state: State) -> None:
        job, is_running = active.job, state == "running"
        log = job.log if job.failure else ""
        if isinstance(job, Job):
            latest: object = (plan := job.best if is_running else job.result)
            seconds = job.seconds if is_running or plan is None else plan.seconds
            with self._runs.database.transaction(write=True):
                self._runs.record(run, state, seconds, list(job.steps), None if plan is active.stored else plan, log)
                if job.forgone and not is_running:
                    self._runs.record_forgone(run, job.forgone)
        else:
            latest = result = job.latest
            news = None if is_running and result is active.stored else result
            self._studies.record(run, state, job.seconds, news, job.failure, log)
        active.recorded, active.stored = job.seconds, latest
