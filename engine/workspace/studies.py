"""The runs that are studies: what each asked, what it has found, and the names given to its plans."""

from functools import lru_cache
from typing import Any, TypeVar, cast

from engine.analysis.caution import Caution
from engine.analysis.conflict import Conflict
from engine.analysis.limits import Ranges, Scales
from engine.analysis.pareto import Exact, Pareto
from engine.analysis.refinement import RIVAL, Refinement
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import Result, Study
from engine.analysis.why.explain import Explain
from engine.plan import Plan
from engine.plan.audit import AuditError
from engine.scenario import Scenario
from engine.scenario.problems import refusal
from engine.workspace.database import pack, unpack
from engine.workspace.runs import Run, Runs, State

_KINDS: tuple[type[Study[Any]], ...] = (
    Pareto,
    Exact,
    Sensitivity,
    Caution,
    Conflict,
    Ranges,
    Scales,
    Refinement,
    Explain,
)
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

    def origin(self, run: Run, point: int) -> Run:
        """The run whose scenario and version a plan is for: its own, unless it is the rival in a closer solve."""
        study = self.study(run) if run.kind == Refinement.KIND and point == RIVAL else None
        return (isinstance(study, Refinement) and self._runs.get(study.rival_run)) or run

    def plan(self, run: Run, point: int = 0) -> Plan | None:
        """A plain run's plan, or one that a study holds. Audited anew."""
        if not run.kind or (scenario := self.scenario(self.origin(run, point))) is None:
            return self._runs.plan(run)
        return _audited(self._runs.field(run.id, "plan"), KINDS[run.kind].RESULT, scenario, point)

    def start(self, earlier: Run, scenario: Scenario) -> Plan | None:
        """The plan of an earlier run from which a solve of this scenario starts."""
        studied = self.scenario(earlier) if earlier.kind else None
        return self.plan(
            earlier, self.result(earlier, KINDS[earlier.kind]).point_for(studied, scenario) if studied else 0
        )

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

    def named(self, scenario: int) -> list[tuple[int, int, str]]:
        """The run, point and name of each of a scenario's options. The run may be a variant's."""
        return self._db.rows("SELECT run, point, name FROM options WHERE scenario = ? ORDER BY run, point", scenario)

    def names(self, run: Run) -> dict[int, str]:
        return {point: name for source, point, name in self.named(run.scenario) if source == run.source}

    def name(self, run: Run, point: int, name: str, scenario: int = 0) -> None:
        """Make a plan an option of a scenario, by default its own. A blank name takes it out of the options."""
        key = scenario or run.scenario, run.source, point
        if not (name := " ".join(name.split())):
            self._db.write("DELETE FROM options WHERE (scenario, run, point) = (?,?,?)", *key)
        else:
            require_settled(run)
            self._db.write("INSERT OR REPLACE INTO options VALUES (?,?,?,?)", *key, name)


def require_settled(run: Run) -> None:
    """A run under way may still replace a plan. An exact solve stores only its last."""
    if run.pending and run.kind != Exact.KIND:
        raise refusal("This plan may still change. Wait until the study has ended, or stop it.")


@lru_cache(maxsize=8)
def _parsed(blob: bytes | None, kind: type[Result]) -> Result:
    return kind.model_validate(unpack(blob) if blob else {})


@lru_cache(maxsize=32)
def _audited(blob: bytes | None, kind: type[Result], scenario: Scenario, point: int) -> Plan | None:
    try:
        return _parsed(blob, kind).plan(scenario, point)
    except AuditError:
        return None
