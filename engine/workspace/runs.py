"""The stored runs: a queue, and then a record of each solve with its plan."""

import hashlib
import json
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict
from functools import lru_cache
from importlib.metadata import distributions
from typing import Any, Literal, NamedTuple

from engine.analysis.study import Study
from engine.plan.audit import AuditError
from engine.plan.plan import Plan, carried_over
from engine.plan.schedule import Schedule, Visit, visits_in
from engine.running.job import Step
from engine.scenario import Scenario, ScenarioError
from engine.scenario.editing.differences import differences
from engine.scenario.sheets import SHAPES, Sheets, row_name
from engine.solve.options import Keep, Options
from engine.workspace.database import Database, pack, unpack
from engine.workspace.scenarios import Scenarios

State = Literal["queued", "running", "finished", "stopped", "failed", "interrupted"]

SILENT_SECONDS = 10.0  # after which a running solve's dashboard is taken to be gone
_INTERRUPTED = "The dashboard was closed during this solve. Solve again to finish it."
_FORGONE = "forgone"  # a key in a stored plan
_RELEASE = next((found.version for found in distributions(name="forestplan")), "")


class Run(NamedTuple):
    """`status` is that of its plan, once it has ended. `profit` is None while it has no plan.

    A study has a `kind` and no profit, and `done` counts its progress.
    """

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
    kind: str
    done: int
    cores: int
    author: str

    @property
    def source(self) -> int:
        """The run that did the work."""
        return self.reused or self.id

    @property
    def pending(self) -> bool:
        return self.state in ("queued", "running")


class Runs:
    def __init__(self, database: Database, scenarios: Scenarios) -> None:
        self.database, self._scenarios = database, scenarios

    def get(self, run: int | None) -> Run | None:
        return next(iter(self._select("id = ?", run)), None)

    def of(self, scenario: int, kind: str = "") -> list[Run]:
        """The newest first."""
        return self._select("scenario = ? AND kind = ?", scenario, kind)

    def with_plans(self) -> list[Run]:
        return self._select("profit IS NOT NULL AND state != 'running'")

    def pending(self) -> list[Run]:
        """The solves and studies of every scenario that run or wait, in the order of the queue."""
        return self._select("state IN ('queued', 'running')")[::-1]

    def ahead_of(self, run: Run) -> int:
        return sum(other.id < run.id for other in self.pending())

    def options(self, run: Run) -> Options:
        return Options(
            **{name: value for name, value in self._asked(run).items() if name not in ("min_gain", "goes_on")}
        )

    def goes_on(self, run: Run) -> bool:
        """Whether a solve is to use all its time, even once its gap has stopped narrowing."""
        return "goes_on" in self._asked(run)

    def keeping(self, run: Run) -> Keep | None:
        """The schedule that a run is to keep, if any: its start's, under the names that its own version uses."""
        min_gain, start = self._asked(run).get("min_gain"), self.get(run.start)
        if min_gain is None or start is None or (plan := self.plan(start)) is None:
            return None
        then, now = (self._scenarios.content(each.scenario, each.version).sheets for each in (start, run))
        names = [_new_names(then, now, table) for table in ("machines", "sites", "periods")]
        visits = (
            Visit(*(new.get(old, old) for new, old in zip(names, visit, strict=True)))
            for visit in visits_in(plan.assignments)
        )
        return Keep(Schedule(tuple(names[-1].get(old, old) for old in plan.scenario.periods), tuple(visits)), min_gain)

    def steps(self, run: Run) -> list[Step]:
        return [Step(*step) for step in json.loads(self.field(run.id, "steps"))]

    def scenario(self, run: Run) -> Scenario | None:
        return self._scenarios.content(run.scenario, run.version).scenario

    def plan(self, run: Run) -> Plan | None:
        """Audited anew. None where the run has no plan, or one that the audit no longer passes."""
        scenario = self.scenario(run)
        with self.database.transaction():
            blob = self.field(run.id, "plan")
            return _audited(blob, self._redrawn(run, scenario)) if blob and scenario and not run.kind else None

    def _redrawn(self, run: Run, scenario: Scenario) -> Scenario:
        """With the newest shapes, if no input has changed since the run."""
        newest = self._scenarios.content(run.scenario, self._scenarios.head(run.scenario).number)
        if newest.sheets[SHAPES] == self._scenarios.content(run.scenario, run.version).sheets[SHAPES]:
            return scenario
        now = newest.scenario
        return scenario.model_copy(update={SHAPES: now.shapes}) if now and not differences(scenario, now) else scenario

    def forgone(self, run: Run) -> Plan | None:
        """The better plan that a run passed over, to keep to its schedule. Audited anew."""
        scenario, blob = self.scenario(run), self.field(run.id, "plan")
        return _audited(blob, scenario, _FORGONE) if blob and scenario and not run.kind else None

    def unfinished_plan(self, run: Run) -> Plan | None:
        """The scenario's last plan before this run, if its solve had the same inputs and was cut short."""
        earlier = self._select("scenario = ? AND id < ? AND profit IS NOT NULL", run.scenario, run.id)
        if not earlier or earlier[0].state == "finished":
            return None
        plan, scenario = self.plan(earlier[0]), self.scenario(run)
        return plan if plan and scenario and not differences(plan.scenario, scenario) else None

    def submit(
        self,
        scenario: int,
        start: int | None = None,
        study: Study[Any] | None = None,
        version: int | None = None,
        *,
        keeps: bool = False,
        goes_on: bool = False,
    ) -> int:
        """Queue a solve or a study, by default of the newest version, unless the same request has been made before.

        A solve that `keeps` changes the schedule of its start only for a gain worth having.
        """
        with self.database.transaction(write=True):
            version = version or self._scenarios.head(scenario).number
            content = self._scenarios.content(scenario, version)
            if content.scenario is None:
                raise ScenarioError(content.errors)
            kind, asked = (study.KIND, study.model_dump_json()) if study else ("", "")
            inputs = content.scenario.model_dump(mode="json", exclude={"name", "description", "shapes"})
            options = asdict(content.options) | {"gap": float(content.options.gap)}
            options["seconds"] = float(options["seconds"])
            options |= {"goes_on": True} if goes_on else {}
            earlier = self.get(start)
            if keeps and earlier:
                options["min_gain"] = content.min_gain
                if self._answers(earlier, scenario, inputs, options):
                    return earlier.id
            request = _request(inputs, options, earlier, kind, asked)
            same = self._select("request = ? AND scenario = ? AND NOT stopping", request, scenario)[:1]
            if same and same == self.of(scenario, kind)[:1] and same[0].id == self._answered(request):
                return same[0].id
            if same and same[0].pending:
                return same[0].id
            run = self._insert(scenario, version, options, start, request)
            self.database.write("UPDATE runs SET kind = ?, study = ? WHERE id = ?", kind, asked, run)
            self._reuse(run)
            return run

    def keep(self, scenario: int, plan: Plan, version: int | None = None) -> int:
        """Store a plan that was made elsewhere, by default for the newest version."""
        with self.database.transaction(write=True):
            version = version or self._scenarios.head(scenario).number
            run = self._insert(scenario, version, asdict(Options()), None, "")
            self.record(run, "finished", plan.seconds, (), plan)
            return run

    def stop(self, run: int) -> None:
        with self.database.transaction(write=True):
            self.database.write("UPDATE runs SET stopping = 1 WHERE id = ? AND state = 'running'", run)
            self.database.write(
                "UPDATE runs SET state = 'stopped', message = ? WHERE id = ? AND state = 'queued'",
                "The solve was stopped before it began. Solve again when you are ready.",
                run,
            )

    def fail(self, run: int, message: str, log: str = "") -> None:
        self.database.write("UPDATE runs SET state = 'failed', message = ?, log = ? WHERE id = ?", message, log, run)

    def claim(self, slots: int, cores: Callable[[Run], int]) -> Run | None:
        """The next run, if its cores are free in all the dashboards that share the file."""

        def first() -> Run | None:
            waiting = "state = 'queued' AND request NOT IN (SELECT request FROM runs WHERE state = 'running')"
            if not (queued := self._select(waiting)):
                return None
            used = sum(run.cores for run in self._select("state = 'running'"))
            return queued[-1] if used + cores(queued[-1]) <= slots else None

        while first():  # at first without the write lock, because it is asked several times a second
            with self.database.transaction(write=True):
                if (run := first()) and not self._reuse(run.id):
                    self.record(run.id, "running", 0, ())
                    self.database.write("UPDATE runs SET cores = ? WHERE id = ?", cores(run), run.id)
                    return run
        return None

    def record(
        self, run: int, state: State, seconds: float, steps: Sequence[Step], plan: Plan | None = None, log: str = ""
    ) -> None:
        """With no plan, the last one stays."""
        with self.database.transaction(write=True):
            self.database.write(
                "UPDATE runs SET state = ?, seconds = ?, heartbeat = ?, steps = ?, log = ? WHERE id = ?",
                *(state, seconds, time.time(), json.dumps(steps), log, run),
            )
            if plan:
                self.database.write(
                    "UPDATE runs SET status = ?, message = ? WHERE id = ?", plan.status, plan.message, run
                )
            if plan and plan.objectives:
                update = "UPDATE runs SET profit = ?, plan = ? WHERE id = ?"
                self.database.write(update, plan.objectives.profit, pack(plan.to_data()), run)

    def record_forgone(self, run: int, plan: Plan) -> None:
        """Beside the plan that the run has recorded."""
        with self.database.transaction(write=True):
            both = unpack(self.field(run, "plan")) | {_FORGONE: plan.to_data()}
            self.database.write("UPDATE runs SET plan = ? WHERE id = ?", pack(both), run)

    def mark_interrupted(self, mine: Collection[int]) -> None:
        """End the runs whose dashboard has fallen silent. Each keeps its best plan."""
        silent = "state = 'running' AND abs(heartbeat - ?) > ?"
        for run in self._select(silent, time.time(), SILENT_SECONDS):
            if run.id not in mine:
                update = f"UPDATE runs SET state = 'interrupted', message = ? WHERE id = ? AND {silent}"
                self.database.write(update, _INTERRUPTED, run.id, time.time(), SILENT_SECONDS)

    def _insert(self, scenario: int, version: int, options: dict[str, Any], start: int | None, request: str) -> int:
        return self.database.write(
            "INSERT INTO runs (scenario, version, options, start, request, state, asked, author) "
            "VALUES (?,?,?,?,?,'queued',?,?)",
            *(scenario, version, json.dumps(options), start, request, time.time(), self._scenarios.author),
        )

    def _asked(self, run: Run) -> dict[str, Any]:
        return dict(json.loads(self.field(run.id, "options")))

    def _answers(self, run: Run, scenario: int, inputs: dict[str, Any], options: dict[str, Any]) -> bool:
        """Whether it is the scenario's latest solve, and has proven its plan for these very inputs and options."""
        if "min_gain" not in self._asked(run):
            options = {name: value for name, value in options.items() if name != "min_gain"}
        is_latest = [run] == self.of(scenario)[:1] and run.status == "optimal"
        return is_latest and run.id == self._answered(_request(inputs, options, self.get(run.start), "", ""))

    def _answered(self, request: str) -> int | None:
        """The newest run of this request that ended by itself with an answer."""
        found = self._select("request = ? AND state = 'finished' AND status != 'no_plan'", request)[:1]
        return next((run.id for run in found if run.profit is None or self.plan(run)), None)

    def _reuse(self, run: int) -> bool:
        if source := self._answered(self.field(run, "request")):
            fields = "state, seconds, status, message, profit, steps, plan, done"
            values = f"SELECT ifnull(reused, id), {fields} FROM runs WHERE id = ?"
            copy = f"UPDATE runs SET (reused, {fields}) = ({values}) WHERE id = ?"
            self.database.write(copy, source, run)
        return bool(source)

    def field(self, run: int, name: str) -> Any:
        return self.database.rows(f"SELECT {name} FROM runs WHERE id = ?", run)[0][0]

    def _select(self, where: str, *values: Any) -> list[Run]:
        query = f"SELECT {', '.join(Run._fields)} FROM runs WHERE {where} ORDER BY id DESC"
        return [Run(*row) for row in self.database.rows(query, *values)]


def _new_names(then: Sheets, now: Sheets, table: str) -> dict[str, str]:
    """By its name then, each row's name now. A row's key outlives a change of its name."""
    names = ((row_name(table, row), row_name(table, now[table].get(key, row))) for key, row in then[table].items())
    return dict(names)


def _request(inputs: dict[str, Any], options: dict[str, Any], start: Run | None, kind: str, study: str) -> str:
    """A fingerprint of all that a run's result depends on."""
    return hashlib.sha256(
        json.dumps([inputs, options, start and start.source, kind, study, _RELEASE]).encode()
    ).hexdigest()


@lru_cache(maxsize=32)
def _audited(blob: bytes, scenario: Scenario, key: str = "") -> Plan | None:
    data = unpack(blob).get(key) if key else unpack(blob)
    try:
        return carried_over(data, scenario) if data else None
    except AuditError:
        return None
