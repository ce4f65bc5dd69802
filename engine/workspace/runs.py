"""The stored runs: a queue, and then a record of each solve with its plan."""

import hashlib
import json
import time
from collections.abc import Collection, Sequence
from dataclasses import asdict
from functools import lru_cache
from importlib.metadata import distributions
from typing import Any, Literal, NamedTuple

from engine.plan.audit import AuditError
from engine.plan.plan import Plan, carried_over
from engine.scenario import Scenario, ScenarioError
from engine.solve import Options
from engine.workspace.database import Database, pack, unpack
from engine.workspace.job import Step
from engine.workspace.scenarios import Scenarios

State = Literal["queued", "running", "finished", "stopped", "failed", "interrupted"]

SILENT_SECONDS = 10.0  # after which a running solve's dashboard is taken to be gone
_INTERRUPTED = "The dashboard was closed during this solve. Solve again to finish it."
_RELEASE = next((found.version for found in distributions(name="forestplan")), "")


class Run(NamedTuple):
    """`status` is that of its plan, once it has ended. `profit` is None while it has no plan."""

    id: int
    scenario: int
    version: int
    start: int | None
    state: State
    asked: float
    seconds: float
    stopping: bool
    reused: int | None
    status: str
    message: str
    profit: float | None
    log: str

    @property
    def pending(self) -> bool:
        return self.state in ("queued", "running")


class Runs:
    def __init__(self, database: Database, scenarios: Scenarios) -> None:
        self._db, self._scenarios = database, scenarios

    def get(self, run: int | None) -> Run | None:
        return next(iter(self._select("id = ?", run)), None)

    def of(self, scenario: int) -> list[Run]:
        """The newest first."""
        return self._select("scenario = ?", scenario)

    def with_plans(self) -> list[Run]:
        return self._select("profit IS NOT NULL AND state != 'running'")

    def ahead_of(self, run: Run) -> int:
        return len(self._select("state IN ('queued', 'running') AND id < ?", run.id))

    def options(self, run: Run) -> Options:
        return Options(**json.loads(self._field(run.id, "options")))

    def steps(self, run: Run) -> list[Step]:
        return [Step(*step) for step in json.loads(self._field(run.id, "steps"))]

    def scenario(self, run: Run) -> Scenario | None:
        return self._scenarios.content(run.scenario, run.version).scenario

    def plan(self, run: Run) -> Plan | None:
        """Audited anew. None where the run has no plan, or one that the audit no longer passes."""
        scenario = self.scenario(run)
        with self._db.transaction():
            blob = self._field(run.id, "plan")
            return _audited(blob, scenario) if blob and scenario else None

    def submit(self, scenario: int, start: int | None = None) -> int:
        """Queue a solve of the newest version, unless the same request has been made before."""
        with self._db.transaction(write=True):
            version = self._scenarios.head(scenario).number
            content = self._scenarios.content(scenario, version)
            if content.scenario is None:
                raise ScenarioError(content.errors)
            start = start if content.warm else None
            inputs = content.scenario.model_dump(mode="json", exclude={"name", "description"})
            options = asdict(content.options) | {"gap": float(content.options.gap)}
            options["seconds"] = float(options["seconds"])
            request = hashlib.sha256(json.dumps([inputs, options, start, _RELEASE]).encode()).hexdigest()
            same = self._select("request = ? AND scenario = ? AND NOT stopping", request, scenario)
            if same and (
                same[0].pending or (same[0] == self.of(scenario)[0] and self._answered(request) == same[0].id)
            ):
                return same[0].id
            run = self._insert(scenario, version, options, start, request)
            self._reuse(run)
            return run

    def keep(self, scenario: int, plan: Plan) -> None:
        """Store a plan that was made elsewhere for the newest version."""
        with self._db.transaction(write=True):
            run = self._insert(scenario, self._scenarios.head(scenario).number, asdict(Options()), None, "")
            self.record(run, "finished", plan.seconds, (), plan)

    def stop(self, run: int) -> None:
        with self._db.transaction(write=True):
            self._db.write("UPDATE runs SET stopping = 1 WHERE id = ? AND state = 'running'", run)
            self._db.write(
                "UPDATE runs SET state = 'stopped', message = ? WHERE id = ? AND state = 'queued'",
                "The solve was stopped before it began. Solve again when you are ready.",
                run,
            )

    def claim(self, slots: int) -> Run | None:
        """The next run to solve, if fewer than `slots` are running in all the dashboards that share the file."""
        waiting = (
            "state = 'queued' AND (SELECT count(*) FROM runs WHERE state = 'running') < ? "
            "AND request NOT IN (SELECT request FROM runs WHERE state = 'running')"
        )
        if not self._select(waiting, slots):
            return None
        with self._db.transaction(write=True):
            for run in reversed(self._select(waiting, slots)):
                if not self._reuse(run.id):
                    self.record(run.id, "running", 0, ())
                    return run
        return None

    def record(
        self, run: int, state: State, seconds: float, steps: Sequence[Step], plan: Plan | None = None, log: str = ""
    ) -> None:
        """With no plan, the last one stays."""
        with self._db.transaction(write=True):
            self._db.write(
                "UPDATE runs SET state = ?, seconds = ?, heartbeat = ?, steps = ?, log = ? WHERE id = ?",
                *(state, seconds, time.time(), json.dumps(steps), log, run),
            )
            if plan:
                self._db.write("UPDATE runs SET status = ?, message = ? WHERE id = ?", plan.status, plan.message, run)
            if plan and plan.objectives:
                update = "UPDATE runs SET profit = ?, plan = ? WHERE id = ?"
                self._db.write(update, plan.objectives.profit, pack(plan.to_data()), run)

    def mark_interrupted(self, mine: Collection[int]) -> None:
        """End the runs whose dashboard has fallen silent. Each keeps its best plan."""
        silent = "state = 'running' AND abs(heartbeat - ?) > ?"
        for run in self._select(silent, time.time(), SILENT_SECONDS):
            if run.id not in mine:
                update = f"UPDATE runs SET state = 'interrupted', message = ? WHERE id = ? AND {silent}"
                self._db.write(update, _INTERRUPTED, run.id, time.time(), SILENT_SECONDS)

    def _insert(self, scenario: int, version: int, options: dict[str, Any], start: int | None, request: str) -> int:
        return self._db.write(
            "INSERT INTO runs (scenario, version, options, start, request, state, asked) VALUES (?,?,?,?,?,'queued',?)",
            *(scenario, version, json.dumps(options), start, request, time.time()),
        )

    def _answered(self, request: str) -> int | None:
        """The newest run of this request that ended by itself with an answer."""
        found = self._select("request = ? AND state = 'finished' AND status != 'no_plan'", request)[:1]
        return next((run.id for run in found if run.profit is None or self.plan(run)), None)

    def _reuse(self, run: int) -> bool:
        if source := self._answered(self._field(run, "request")):
            fields = "state, seconds, status, message, profit, steps, plan"
            copy = f"UPDATE runs SET (reused, {fields}) = (SELECT id, {fields} FROM runs WHERE id = ?) WHERE id = ?"
            self._db.write(copy, source, run)
        return bool(source)

    def _field(self, run: int, name: str) -> Any:
        return self._db.rows(f"SELECT {name} FROM runs WHERE id = ?", run)[0][0]

    def _select(self, where: str, *values: Any) -> list[Run]:
        query = f"SELECT {', '.join(Run._fields)} FROM runs WHERE {where} ORDER BY id DESC"
        return [Run(*row) for row in self._db.rows(query, *values)]


@lru_cache(maxsize=32)
def _audited(blob: bytes, scenario: Scenario) -> Plan | None:
    try:
        return carried_over(unpack(blob), scenario)
    except AuditError:
        return None
