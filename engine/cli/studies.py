"""What the commands print about a study."""

import math
import shlex
import sys
from typing import Any, TypeVar, cast

import typer

from engine.analysis.conflict import Explanation
from engine.analysis.easings import Change, Remedy
from engine.analysis.pareto import Plans
from engine.analysis.sensitivity import Runs
from engine.analysis.study import Result, Study
from engine.running.study_job import StudyJob
from engine.scenario import Scenario
from engine.scenario.editing.paths import path_to
from engine.scenario.problems import refusal

R = TypeVar("R", bound=Result)

# engine.report is imported where it is needed, because pandas and Plotly take a second to load.


def checked_seconds(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise typer.BadParameter("Use a number of seconds above 0.")
    return seconds


def follow(job: StudyJob, kind: type[Study[R]]) -> R:
    """Wait for a study, with its progress on standard error."""
    done = 0
    while True:
        try:
            if job.wait(0.1):
                break
        except KeyboardInterrupt:
            job.stop()
        if job.latest.done != done:
            done = job.latest.done
            print(f"{job.seconds:4.0f} s: {done} of {job.latest.total}", file=sys.stderr)
    if job.failure and job.latest == kind.RESULT():
        raise refusal(job.failure)
    if job.failure or job.was_stopped:
        print(f"warning: {job.failure or 'The study was stopped.'} This is what it had found.", file=sys.stderr)
    elif job.latest.ran_out and job.latest.done < job.latest.total:
        print(
            f"warning: The time ran out at {job.latest.done} of {job.latest.total}. Allow more with --within.",
            file=sys.stderr,
        )
    return cast(R, job.latest)


def front_data(front: Plans, scenario: Scenario) -> dict[str, Any]:
    kept = {name: budget for name, budget in scenario.budgets if budget is not None and name not in front.against}
    return {
        "status": front.base.status,
        "message": front.base.message,
        **front.model_dump(mode="json", include={"against", "payoff", "unanswered", "complete", "solves", "give_up"}),
        "points": [{"budgets": kept | front.budgets(point), **point.data} for point in front.points],
    }


def front_text(front: Plans, scenario: Scenario) -> str:
    from engine.report.studies import fronts, prices

    if not front.points:
        return front.base.message
    table, notes = fronts.table(front, {}, scenario).text(), fronts.caveats(front)
    knees = (prices.knee(front, name, {}, scenario) for name in front.against)
    return "\n".join([f"{prices.headline(front, scenario.currency)}.", "", table, "", *knees, *notes])


def runs_data(found: Runs) -> dict[str, Any]:
    internal = {"is_mean", "is_absent", "base"}
    runs = [run.model_dump(mode="json", exclude=internal) | {"effect": found.effect(run)} for run in found.runs]
    return {"base": found.base.model_dump(mode="json"), "runs": runs}


def runs_text(found: Runs, scenario: Scenario) -> str:
    from engine.report.studies import tornadoes

    lead = f"{tornadoes.headline(found, scenario.currency)}." if found.base.objectives else found.base.message
    return "\n".join([lead, "", tornadoes.table(found, scenario.currency).text(), "", *tornadoes.notes(found)]).strip()


def conflict_data(found: Explanation) -> dict[str, Any]:
    data = found.model_dump(mode="json", include={"conflicts", "gives", "nearest", "held_by", "minimal"})
    named = {name: [one._asdict() for one in getattr(found, name)] for name in ("obligations", "insufficient")}
    return data | named | {"remedies": [remedy.model_dump(mode="json", exclude={"data"}) for remedy in found.remedies]}


def conflict_lines(found: Explanation, scenario: Scenario) -> list[str]:
    from engine.report.studies import conflicts

    flags = " ".join(f"--set budgets.{name}={budget:.12g}" for name, budget in found.nearest.items())
    lines = [*conflicts.sentences(found), *([f"To apply them: {flags}"] if flags else [])]
    for remedy in found.remedies:
        lines += [conflicts.remedy(remedy, scenario), *_flags(remedy)]
    return ["", *lines] if lines else []


def _flags(remedy: Remedy) -> list[str]:
    """None where a row must go, which no path can do."""
    if not all(change.field for change in remedy.changes):
        return []
    return ["To apply it: " + " ".join(map(_flag, remedy.changes))]


def _flag(change: Change) -> str:
    """In double quotes, which Windows takes too, unless a shell would read something in them."""
    if isinstance(new := change.new, str):
        value = "'" + new.replace("'", "''") + "'"
    else:
        value = "null" if new is None else f"{new:.15g}"
    text = f"{path_to(change.table, change.field or '', *change.key.values())}={value}"
    return f'--set "{text}"' if set(text).isdisjoint('"$`\\!%') else f"--set {shlex.quote(text)}"
