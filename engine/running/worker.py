"""The worker process: `python -m engine.running.worker`.

It reads one request from standard input and writes JSON lines to standard output. When its input closes, because
the parent asked it to stop or has died, it ends the solve and reports the best plan so far.
"""

import json
import os
import sys
import threading
from typing import Any

from engine.plan.plan import Plan, restore
from engine.scenario import from_data
from engine.solve import Options, Progress, solve
from engine.solve.processes import pipes_to_parent

_ORPHAN_SECONDS = 10


def main() -> None:
    requests, replies = pipes_to_parent()
    request = json.loads(requests.readline())
    stop = threading.Event()

    def watch_parent() -> None:
        requests.read()
        stop.set()
        threading.Event().wait(_ORPHAN_SECONDS)
        os._exit(1)

    def send(**message: Any) -> None:
        replies.write(json.dumps(message).encode() + b"\n")
        replies.flush()

    sent: Plan | None = None

    def report(progress: Progress) -> None:
        nonlocal sent
        news = progress.plan.to_data() if progress.plan and progress.plan is not sent else None
        send(seconds=progress.seconds, bound=progress.bound, plan=news)
        sent = progress.plan

    threading.Thread(target=watch_parent, daemon=True).start()
    scenario, options = from_data(request["scenario"]), Options(**request["options"])
    start = request["start"] and restore(from_data(request["start"]["scenario"]), request["start"]["plan"])
    send(result=solve(scenario, options, start=start, on_progress=report, should_stop=stop.is_set).to_data())
    sys.stderr.flush()
    os._exit(0)  # freeing a large model takes seconds and serves nobody


if __name__ == "__main__":
    main()
