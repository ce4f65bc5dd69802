"""The executor on a Dask cluster. Its scheduler runs a task again when the worker that had it is lost."""

import logging
import secrets
import threading
from contextlib import suppress
from typing import Any

from engine.analysis.pool import Pool
from engine.scenario.problems import refusal, shown
from engine.solve.task import Answer, Task

_CONNECT_SECONDS = 10


class DaskPool(Pool):
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise refusal('A scheduler needs the dask extra. In the clone, run: pip install ".[dask]"') from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise refusal(f"No Dask scheduler answers at {shown(address)}. Check the address.") from None
        super().__init__(sum(self._client.nthreads().values()))
        if not self.size:
            self._client.close()
            raise refusal(f"The Dask scheduler at {shown(address)} has no workers. Start some.")
        self._stop = distributed.Event(f"forestplan-{secrets.token_hex(8)}", self._client)

    def submit(self, task: Task) -> Any:
        return self._client.submit(_Remote(task, self._stop.name), key=f"forestplan-{secrets.token_hex(8)}")

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self._stop.set()
        self._client.close()


class _Remote:
    """Hides the task from Dask, which would take a dataclass apart."""

    def __init__(self, task: Task, stop: str) -> None:
        self.task, self.stop = task, stop

    def __call__(self) -> Answer:
        import distributed

        asked, ended = distributed.Event(self.stop, distributed.get_client()), threading.Event()

        def watch() -> None:
            while not ended.wait(1):
                if asked.is_set():
                    ended.set()

        threading.Thread(target=watch, daemon=True).start()
        try:
            return self.task.run(ended.is_set)
        finally:
            ended.set()
