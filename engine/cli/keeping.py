"""A solve that keeps to an earlier plan's schedule, and what it prints about that."""

import sys
from typing import Any, NamedTuple

import typer

from engine.cli import output
from engine.plan import Plan, carried
from engine.plan.schedule import Schedule, changes
from engine.report.plan import steadiness
from engine.running.job import Job
from engine.scenario import Scenario
from engine.scenario.files.opened import Opened
from engine.scenario.sheets import names_in
from engine.solve.options import Keep, Options


class Kept(NamedTuple):
    """A plan that was to `keep` a schedule, and any better one that it passed over."""

    plan: Plan
    keep: Keep
    forgone: Plan | None

    def data(self) -> dict[str, Any]:
        if self.plan.objectives is None:
            return {}
        found = changes(self.keep.schedule, Schedule.of(self.plan))
        gain = steadiness.gain(self.plan, self.forgone)
        return {"start": {"kept": not found, "gain": gain, "changes": [change._asdict() for change in found]}}

    def lines(self, *, lists_changes: bool = True) -> list[str]:
        if self.plan.objectives is None:
            return []
        said = steadiness.headline(self.keep.schedule, self.plan), steadiness.cost(self.keep, self.plan, self.forgone)
        table = steadiness.table(self.keep.schedule, self.plan)
        return ["", " ".join(filter(None, said)), *(["", table.text()] if lists_changes and len(table.frame) else [])]


def solve(scenario: Scenario, options: Options, start: Plan | None, keep: Keep) -> Kept:
    job = Job(scenario, options, start, keep)
    return Kept(output.follow(job), keep, job.forgone)


def from_workbook(book: Opened, scenario: Scenario, options: Options, min_gain: float) -> Kept:
    """The workbook's own scenario may differ from this one, and may have been edited since its plan was made."""
    schedule = carried.schedule_in(book.carried, tuple(names_in(book.sheets, "periods")))
    if schedule is None:
        advice = "The file holds no plan. Name a workbook written by --excel, or by the Excel button of a plan."
        raise typer.BadParameter(advice, param_hint="--start")
    if not schedule.during(scenario.periods).periods:
        print(
            "warning: The plan to start from has none of these periods, so there is nothing to keep.", file=sys.stderr
        )
    start = carried.from_text(book.carried, book.scenario) if book.scenario else None
    return solve(scenario, options, start, Keep(schedule, min_gain))
