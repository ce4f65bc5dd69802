"""The one executor of all studies."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from engine.plan import Plan
from engine.solve.cores import usable_cores
from engine.solve.processes import Worker, WorkerLost
from engine.solve.task import Answer, Task

Key = TypeVar("Key")

_LOST = "The solver stopped unexpectedly, or ran far past its time limit. Try again."
_LAST = 0.4  # seconds before the deadline, in which an answer comes back
_OVERRUN = 1.0  # seconds after it, when solves are given up


class Stopped(Exception):
    """The study was stopped. Its solves under way are given up."""


class OutOfTime(Exception):
    """The time allowed for the whole study is up."""


class Pool:
    """Runs at most `size` tasks at once. A subclass says where.

    No task runs past the `deadline`, and each ends with a quick answer after `enough` seconds.
    """

    def __init__(self, size: int) -> None:
        self.size, self.solves = size, 0
        self.stopped = threading.Event()
        self.deadline = self.enough = math.inf

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def pace(self, tasks: int, seconds: float = math.inf) -> None:
        """So that this many quick answers fit in the time left, and in so many seconds. Some will take longer."""
        if self.deadline < math.inf:
            self.enough = min(self.seconds_left, seconds) * min(self.size / max(tasks, 1), 1) / 2

    def submit(self, task: Task) -> Any:
        """Gives a future."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def cores_each(self, tasks: int) -> int:
        """The cores for a task that starts as one of so many."""
        return 1

    def as_asked(self, ask: Callable[[list[Key]], tuple[Key, Task] | None]) -> Iterator[tuple[Key, Answer]]:
        """Whenever a worker is free, `ask` gets the keys under way and may give a task. Ends when all are idle."""
        running: dict[Any, tuple[Key, Task]] = {}
        ended: SimpleQueue[Any] = SimpleQueue()
        while not self.stopped.is_set():
            busy, new = [key for key, _ in running.values()], []
            has_time = self.seconds_left > 2 * _LAST
            while has_time and len(busy) < self.size and (asked := ask(busy.copy())):
                busy.append(asked[0])
                new.append(asked)
            for key, task in new:
                running[future := self.submit(self._fitted(task, len(busy)))] = key, task
                future.add_done_callback(lambda _, future=future: ended.put(future))
            if not has_time and (not running or self.seconds_left < -_OVERRUN):
                raise OutOfTime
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
        return next(self.each([(0, task)]))[1]

    def _fitted(self, task: Task, busy: int) -> Task:
        options = replace(task.options, seconds=min(task.options.seconds, max(self.seconds_left - _LAST, _LAST)))
        return replace(task, options=options, cores=self.cores_each(busy), enough=self.enough)

    def _answer(self, future: Any, task: Task) -> Answer:
        try:
            answer: Answer = future.result()
        except Exception as error:  # one lost solve must not cost the others
            message = f"{_LOST} ({type(error).__name__})"
            return Answer(Plan(scenario=task.scenario, status="no_plan", message=message, method="", seconds=0))
        return answer


class ProcessPool(Pool):
    def __init__(self, size: int | None = None) -> None:
        super().__init__(size or usable_cores())
        self._threads = ThreadPoolExecutor(self.size)

    def submit(self, task: Task) -> Future[Answer]:
        return self._threads.submit(self._run, task)

    def close(self) -> None:
        self.stopped.set()
        self._threads.shutdown(cancel_futures=True)

    def cores_each(self, tasks: int) -> int:
        return self.size // tasks

    def _run(self, task: Task) -> Answer:
        """A task whose worker dies gets a second. That one is new, because what killed one may be killing the rest."""
        try:
            return Worker.take().run(task, self.stopped.is_set, stop_seconds=0)
        except WorkerLost as lost:
            if lost.overran or self.stopped.is_set():
                raise
        return Worker().run(task, self.stopped.is_set, stop_seconds=0)
