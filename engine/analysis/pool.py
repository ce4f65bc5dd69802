"""The one executor of all studies: worker processes that stay alive from one solve to the next."""

import os
import pickle
import subprocess
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from engine.plan import Plan
from engine.solve.processes import start_worker
from engine.solve.task import Answer, Task

Key = TypeVar("Key")

OVERRUN_SECONDS = 40.0  # for Python to start, the model to be built, and HiGHS to overrun its limit
_LOST = "The solver stopped unexpectedly, or ran far past its time limit. Try again."


class Stopped(Exception):
    """The study was stopped. Its solves under way are given up."""


class Pool:
    """Runs at most `size` tasks at once. A subclass says where."""

    def __init__(self, size: int) -> None:
        self.size, self.solves = size, 0
        self.stopped = threading.Event()

    def submit(self, task: Task) -> Any:
        """Gives a future."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def as_asked(self, ask: Callable[[list[Key]], tuple[Key, Task] | None]) -> Iterator[tuple[Key, Answer]]:
        """Whenever a worker is free, `ask` gets the keys under way and may give a task. Ends when all are idle."""
        running: dict[Any, tuple[Key, Task]] = {}
        ended: SimpleQueue[Any] = SimpleQueue()
        while not self.stopped.is_set():
            while len(running) < self.size and (asked := ask([key for key, _ in running.values()])):
                running[future := self.submit(asked[1])] = asked
                future.add_done_callback(lambda _, future=future: ended.put(future))
            if not running:
                return
            with suppress(Empty):
                key, task = running.pop(future := ended.get(timeout=0.1))
                self.solves += 1
                yield key, self._answer(future, task)
        raise Stopped

    def each(self, tasks: Iterable[tuple[Key, Task]]) -> Iterator[tuple[Key, Answer]]:
        """In the order in which they end."""
        waiting = iter(tasks)
        return self.as_asked(lambda _: next(waiting, None))

    def one(self, task: Task) -> Answer:
        return dict(self.each([(0, task)]))[0]

    def _answer(self, future: Any, task: Task) -> Answer:
        try:
            answer: Answer = future.result()
        except Exception as error:  # one lost solve must not cost the others
            message = f"{_LOST} ({type(error).__name__})"
            return Answer(Plan(scenario=task.scenario, status="no_plan", message=message, method="", seconds=0))
        return answer


class ProcessPool(Pool):
    def __init__(self, size: int | None = None) -> None:
        super().__init__(size or os.cpu_count() or 1)
        self._threads, self._own = ThreadPoolExecutor(self.size), threading.local()
        self._starting = threading.Lock()
        self.processes: list[subprocess.Popen[bytes]] = []

    def submit(self, task: Task) -> Future[Answer]:
        return self._threads.submit(self._run, task)

    def close(self) -> None:
        with self._starting:
            self.stopped.set()
        for process in self.processes:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self.processes:
            with suppress(OSError), process:
                pass

    def _run(self, task: Task) -> Answer:
        """A task whose worker dies gets a second."""
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            return self._exchange(task)
        return self._exchange(task)

    def _exchange(self, task: Task) -> Answer:
        process = vars(self._own).pop("process", None) or self._start()
        deadline = threading.Timer(min(task.options.seconds + OVERRUN_SECONDS, threading.TIMEOUT_MAX), process.kill)
        deadline.start()
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            pickle.dump(task, process.stdin)
            process.stdin.flush()
            answer: Answer = pickle.load(process.stdout)
        finally:
            deadline.cancel()
        self._own.process = process
        return answer

    def _start(self) -> subprocess.Popen[bytes]:
        with self._starting:
            if self.stopped.is_set():
                raise Stopped
            self.processes.append(start_worker("engine.analysis.pool_worker", subprocess.DEVNULL))
            return self.processes[-1]
