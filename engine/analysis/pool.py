"""The one executor of all studies."""

import threading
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

    def cores_each(self, tasks: int) -> int:
        """The cores for a task that starts as one of so many."""
        return 1

    def as_asked(self, ask: Callable[[list[Key]], tuple[Key, Task] | None]) -> Iterator[tuple[Key, Answer]]:
        """Whenever a worker is free, `ask` gets the keys under way and may give a task. Ends when all are idle."""
        running: dict[Any, tuple[Key, Task]] = {}
        ended: SimpleQueue[Any] = SimpleQueue()
        while not self.stopped.is_set():
            busy, new = [key for key, _ in running.values()], []
            while len(busy) < self.size and (asked := ask(busy.copy())):
                busy.append(asked[0])
                new.append(asked)
            for key, task in new:
                running[future := self.submit(replace(task, cores=self.cores_each(len(busy))))] = key, task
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
