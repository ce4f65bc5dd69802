"""The steps of `forestplan roll`, and what it prints."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import typer

from engine.analysis.rolling import doubts
from engine.analysis.rolling.changes import changes
from engine.analysis.rolling.forward import rolled
from engine.analysis.rolling.past import as_planned, periods_through, with_volumes
from engine.cli import keeping, output
from engine.cli.exports import is_same_file
from engine.plan import Plan, carried
from engine.plan.schedule import Schedule
from engine.report.studies import replanning
from engine.running.job import Job
from engine.scenario import Scenario, save
from engine.scenario.editing.paths import assign
from engine.scenario.files.opened import Opened
from engine.solve.options import Keep, Options


def check(source: Path, target: Path, excel: Path | None, scenario: Scenario, through: str) -> None:
    """At once, so that no solve is lost to a slip."""
    faults = {
        "End the name in .yaml or .xlsx.": target.suffix.lower() not in (".yaml", ".yml", ".xlsx"),
        "Name a file in a folder that exists.": os.path.isdir(target) or not os.path.isdir(target.parent),  # noqa: PTH112
        "It is the file being read. Choose another name.": is_same_file(source, target),
        "--excel would replace it. Choose another name.": excel and os.path.abspath(excel) == os.path.abspath(target),  # noqa: PTH100
    }
    for advice in (advice for advice, is_so in faults.items() if is_so):
        raise typer.BadParameter(advice, param_hint="OUT")
    if periods_through(scenario, through) == scenario.periods:
        raise typer.BadParameter("It is the last period, so none would be left.", param_hint="--through")


def old_plan(opened: Opened, scenario: Scenario, options: Options) -> Plan:
    """The one that the file carries, for that is the one that was followed."""
    if plan := carried.from_text(opened.carried, scenario):
        return plan
    if opened.carried:
        print("warning: The scenario has changed since its plan was made, so it is solved again.", file=sys.stderr)
    return output.follow(Job(scenario, options))


def next_plan(
    old: Plan, through: str, actual: Sequence[str], target: Path, options: Options, min_gain: float
) -> keeping.Kept:
    """Another volume on a worked site means another cut, which moves its quotas, its deadline and its crew too."""
    past = as_planned(old, through)
    expected = rolled(old.scenario, past)
    past = with_volumes(past, old.scenario, expected, assign(expected, actual))
    scenario = assign(rolled(old.scenario, past), actual)
    for doubt in (*doubts.about_next(old.scenario, scenario), *replanning.overdue(old.scenario, scenario)):
        print(f"warning: {doubt}", file=sys.stderr)
    save(scenario, target)
    print(f"Wrote {target}", file=sys.stderr)
    return keeping.solve(scenario, options, old, Keep(Schedule.of(old), min_gain))


def data(old: Plan, kept: keeping.Kept, through: str) -> dict[str, Any]:
    if (new := kept.plan).objectives is None:
        return new.to_data()
    found = changes(old, new, through)
    moves = [move._asdict() | {"words": replanning.local_reason(found, move)} for move in found.moves]
    return new.to_data() | kept.data() | {"moves": moves, "reasons": replanning.reasons(found)}


def text(old: Plan, kept: keeping.Kept, through: str) -> str:
    if (new := kept.plan).objectives is None:
        return new.message
    found = changes(old, new, through)
    table = ["", replanning.table(found).text()] if found.moves else []
    return "\n".join(
        [
            output.summary(new),
            *kept.lines(lists_changes=False),
            "",
            f"{replanning.headline(found)}.",
            *replanning.reasons(found),
            *table,
        ]
    )
