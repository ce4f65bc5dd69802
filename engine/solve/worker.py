"""The worker process: `python -m engine.solve.worker`.

It answers task after task, and ends at once when its parent closes its input or dies. Messages are pickled. The parent
sends a Task, or None to stop the last one. The worker sends a Report now and then if asked to, and last an Answer.
Between tasks it answers a Ping.
"""

import os
import pickle
import signal
import sys
import threading
import traceback
from queue import SimpleQueue
from typing import BinaryIO

from engine.plan import Plan
from engine.solve.options import Progress
from engine.solve.processes import Ping
from engine.solve.task import Report, Task


def main() -> None:
    requests, replies = _pipes_to_parent()
    tasks: SimpleQueue[tuple[Task | Ping, threading.Event]] = SimpleQueue()

    def listen() -> None:
        stop = threading.Event()
        try:
            while True:
                if task := pickle.load(requests):
                    tasks.put((task, stop := threading.Event()))
                else:
                    stop.set()
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            _answer(*tasks.get(), replies)
    finally:
        traceback.print_exc()
        sys.stderr.flush()
        os._exit(1)


def _answer(task: Task | Ping, stop: threading.Event, replies: BinaryIO) -> None:
    sent: Plan | None = None

    def send(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    def report(progress: Progress) -> None:
        nonlocal sent
        news = progress.plan.to_data() if progress.plan and progress.plan is not sent else None
        send(Report(progress.seconds, progress.bound, news, progress.phase))
        sent = progress.plan

    send(task if isinstance(task, Ping) else task.run(stop.is_set, report if task.is_watched else None))


def _pipes_to_parent() -> tuple[BinaryIO, BinaryIO]:
    """Private copies: HiGHS prints to the real output, and on Windows a read of the real input blocks imports."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the whole console, and the parent decides
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return requests, replies


if __name__ == "__main__":
    main()
