"""A worker as its parent sees it. One that has answered is kept warm for the next solve or study."""

import atexit
import math
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

import engine
from engine.solve.cores import usable_cores
from engine.solve.task import Answer, Report, Task

GRACE_SECONDS = 10.0  # past the time limit, which HiGHS can overrun
_START_SECONDS = 30.0  # more, until a first report: for Python to start and the model to be built
_PING_SECONDS = 5.0

_idle: list["Worker"] = []
_lock = threading.Lock()


class Ping:
    """A message that an idle worker sends straight back."""


class WorkerLost(Exception):
    """It died, or was ended because it overran or did not answer Stop."""

    def __init__(self, log: str, *, overran: bool) -> None:
        self.log, self.overran = log, overran


class Worker:
    """Started with `python -m`, which works from a page script and on Windows."""

    def __init__(self) -> None:
        # -P and the path: the worker must import this engine, and nothing from the current folder.
        paths = [str(Path(engine.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
        self._log = tempfile.TemporaryFile()  # noqa: SIM115  (it lives as long as the process)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "engine.solve.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
        )
        # Threads hold the pipes, since a worker that hangs would block a read or a write.
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._replies: SimpleQueue[Report | Answer | Ping | None] = SimpleQueue()
        for carry in (self._write, self._read):
            threading.Thread(target=carry, daemon=True).start()

    @staticmethod
    def take() -> "Worker":
        """An idle worker that still answers, or else a new one."""
        while True:
            with _lock:
                if not _idle:
                    break
                worker = _idle.pop()
            if worker._answers_ping():
                return worker
            worker.end()
        return Worker()

    def run(
        self,
        task: Task,
        should_stop: Callable[[], bool],
        stop_seconds: float,
        on_report: Callable[[Report], None] | None = None,
    ) -> Answer:
        """Always ends, and gives the worker up. It has `stop_seconds` to answer Stop."""
        try:
            answer = self._await(task, should_stop, stop_seconds, on_report)
        except BaseException:
            self.end()
            raise
        with _lock:
            _idle.append(self)
            for surplus in _idle[: -max(usable_cores(), 2)]:
                _idle.remove(surplus)
                surplus.end()
        return answer

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self._requests.put(b"")
        self._log.close()

    def _answers_ping(self) -> bool:
        """`poll` cannot tell: a killed process counts as running until the system has freed its memory."""
        self._requests.put(pickle.dumps(Ping()))
        try:
            return isinstance(self._replies.get(timeout=_PING_SECONDS), Ping)
        except Empty:
            return False

    def _await(
        self,
        task: Task,
        should_stop: Callable[[], bool],
        stop_seconds: float,
        on_report: Callable[[Report], None] | None,
    ) -> Answer:
        self._requests.put(pickle.dumps(task))
        limit, start, stop_at = time.monotonic() + task.options.seconds, _START_SECONDS, math.inf
        while True:
            if stop_at == math.inf and should_stop():
                self._requests.put(pickle.dumps(None))
                stop_at = time.monotonic() + stop_seconds
            with suppress(Empty):
                reply = self._replies.get(timeout=0.05)
                if isinstance(reply, Answer):
                    return reply
                if not isinstance(reply, Report):
                    raise self._lost(overran=False)
                start = 0
                if on_report:
                    on_report(reply)
                if not self._replies.empty():
                    continue
            if (overran := time.monotonic() > limit + GRACE_SECONDS + start) or time.monotonic() >= stop_at:
                raise self._lost(overran=overran)

    def _lost(self, *, overran: bool) -> WorkerLost:
        self._log.seek(0)
        return WorkerLost(self._log.read().decode(errors="replace")[-4000:], overran=overran)

    def _write(self) -> None:
        assert self.process.stdin is not None
        with suppress(OSError, ValueError), self.process.stdin as pipe:
            while request := self._requests.get():
                pipe.write(request)
                pipe.flush()

    def _read(self) -> None:
        assert self.process.stdout is not None
        try:
            with suppress(OSError, EOFError, pickle.UnpicklingError), self.process.stdout as pipe:
                while True:
                    self._replies.put(pickle.load(pipe))
        finally:
            self._replies.put(None)


@atexit.register
def end_idle_workers() -> None:
    with _lock:
        while _idle:
            _idle.pop().end()
