"""The runs that are studies: what each asked, what it has found, and the names given to its plans."""

from functools import lru_cache
from typing import Any, TypeVar, cast

from engine.analysis.caution import Caution
from engine.analysis.closer import Closer
from engine.analysis.conflict import Conflict
from engine.analysis.limits import Ranges, Scales
from engine.analysis.pareto import Exact, Pareto
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import Result, Study
from engine.analysis.why.explain import Explain
from engine.plan import Plan
from engine.plan.audit import AuditError
from engine.scenario import Scenario
from engine.workspace.database import pack, unpack
from engine.workspace.runs import Run, Runs, State

_KINDS: tuple[type[Study[Any]], ...] = (Pareto, Exact, Sensitivity, Caution, Conflict, Ranges, Scales, Closer, Explain)
KINDS = {kind.KIND: kind for kind in _KINDS}

R = TypeVar("R", bound=Result)


class Studies:
    def __init__(self, runs: Runs) -> None:
        self._runs, self._db = runs, runs.database

    def study(self, run: Run) -> Study[Any]:
        return KINDS[run.kind].model_validate_json(self._runs.field(run.id, "study"))

    def result(self, run: Run, kind: type[Study[R]]) -> R:
        with self._db.transaction():
            return cast(R, _parsed(self._runs.field(run.id, "plan"), kind.RESULT))

    def scenario(self, run: Run) -> Scenario | None:
        """The one that it solves. Around a point of a front, that has the point's budgets."""
        point, front = run.kind and self.study(run).point, self._runs.get(run.start)
        if not (point and front):
            return self._runs.scenario(run)
        plan = self.plan(front, point)
        return plan.scenario if plan else None

    def plan(self, run: Run, point: int = 0) -> Plan | None:
        """A plain run's plan, or one that a study holds. Audited anew."""
        if not run.kind or (scenario := self.scenario(run)) is None:
            return self._runs.plan(run)
        try:
            plan: Plan | None = self.result(run, KINDS[run.kind]).plan(scenario, point)
        except AuditError:
            return None
        return plan

    def record(self, run: int, state: State, seconds: float, result: Result | None, failure: str, log: str) -> None:
        """With no result, the last one stays."""
        with self._db.transaction(write=True):
            self._runs.record(run, state, seconds, (), log=log)
            if result:
                self._db.write(
                    "UPDATE runs SET status = ?, message = ?, done = ?, plan = ? WHERE id = ?",
                    *(result.base.status, failure or result.base.message, result.done),
                    *(pack(result.model_dump(mode="json")), run),
                )

    def names(self, run: Run) -> dict[int, str]:
        return dict(self._db.rows("SELECT point, name FROM point_names WHERE run = ? AND name != ''", run.source))

    def name(self, run: Run, point: int, name: str) -> None:
        self._db.write("INSERT OR REPLACE INTO point_names VALUES (?,?,?)", run.source, point, name)


@lru_cache(maxsize=8)
def _parsed(blob: bytes | None, kind: type[Result]) -> Result:
    return kind.model_validate(unpack(blob) if blob else {})
