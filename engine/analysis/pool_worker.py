"""A process of the pool. It answers task after task, and ends at once when its parent closes its input or dies."""

import os
import pickle
import threading
from queue import SimpleQueue

from engine.solve.processes import pipes_to_parent
from engine.solve.task import Task


def main() -> None:
    requests, replies = pipes_to_parent()
    tasks: SimpleQueue[Task] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(pickle.load(requests))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            pickle.dump(tasks.get().run(), replies)
            replies.flush()
    finally:
        os._exit(1)


if __name__ == "__main__":
    main()
