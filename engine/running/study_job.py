"""One study in a thread of this process, with its solves in a pool."""

import math
import threading
import time
import traceback
from contextlib import closing
from typing import Any

from engine.analysis.cluster import DaskPool
from engine.analysis.pool import OutOfTime, Pool, ProcessPool, Stopped
from engine.analysis.study import Outcome, Result, Study, Work
from engine.plan import Plan
from engine.scenario import Scenario, ScenarioError
from engine.solve import Options

SCHEDULER = "FORESTPLAN_SCHEDULER"
_NO_TIME = "The time ran out before the first plan. Allow more time."


class StudyJob:
    """`latest` grows while it runs. `failure` says why it could not go on."""

    def __init__(
        self,
        study: Study[Any],
        scenario: Scenario,
        options: Options,
        start: Plan | None = None,
        cores: int | None = None,
        scheduler: str | None = None,
        earlier: Result | None = None,
    ) -> None:
        self.latest: Result = earlier.model_copy(update={"ran_out": False}) if earlier else study.RESULT()
        self.failure, self.log, self.was_stopped = "", "", False
        self._started, self._stop, self._ended = time.monotonic(), threading.Event(), threading.Event()

        def run() -> None:
            try:
                pool: Pool = DaskPool(scheduler) if scheduler else ProcessPool(cores)
                pool.stopped, pool.deadline = self._stop, self._started + (study.within or math.inf)
                with closing(pool):
                    for result in study.run(Work(scenario, options, pool, (start,) if start else (), earlier)):
                        self.latest = result
            except OutOfTime:
                base = Outcome(message=_NO_TIME) if self.latest.base == Outcome() else self.latest.base
                self.latest = self.latest.model_copy(update={"ran_out": True, "base": base})
            except Stopped:
                self.was_stopped = True
            except ScenarioError as error:
                self.failure = str(error)
            except Exception as error:  # a study always ends, and keeps what it has
                self.failure, self.log = f"The study could not go on: {error!r}.", traceback.format_exc()
            finally:
                self._ended.set()

        threading.Thread(target=run, daemon=True).start()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def stop(self) -> None:
        self._stop.set()

    def wait(self, seconds: float | None = None) -> bool:
        """Whether it has ended."""
        return self._ended.wait(seconds)
