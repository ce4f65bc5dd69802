"""What the commands print."""

import sys
from collections.abc import Iterable
from typing import TextIO

from engine.plan import Plan
from engine.report.style import words
from engine.running.job import Job
from engine.scenario import Problem
from engine.scenario.columns import columns
from engine.scenario.schema import Budgets

PROGRESS_SECONDS = 2


def print_problems(kind: str, problems: Iterable[Problem], stream: TextIO) -> None:
    stream.writelines(f"{kind}: {problem}\n" for problem in problems)


def follow(job: Job) -> Plan:
    """Wait for a job, with its progress on standard error."""
    due = PROGRESS_SECONDS
    while True:
        try:
            if plan := job.wait(0.1):  # short waits, because Ctrl+C does not end a wait on Windows
                return plan
        except KeyboardInterrupt:
            job.stop()
        if job.seconds > due:
            due += PROGRESS_SECONDS
            best, gap = job.best and job.best.objectives, job.gap
            state = "no plan yet"
            if best and gap is not None:
                state = f"profit {words.money(best.profit, job.scenario.currency)}, gap {words.gap(gap)}"
            print(f"{job.seconds:4.0f} s: {state}", file=sys.stderr)


def summary(plan: Plan) -> str:
    if plan.objectives is None:
        return plan.message
    from engine.report.plan import operations  # slow to import, and not needed for JSON

    rows = {
        words.title(name): words.money(getattr(plan.objectives, name), plan.scenario.currency)
        for name in ("profit", "worst_profit", "score")
    }
    for name, budget in plan.scenario.budgets:
        limit = "" if budget is None else f" (budget {words.objective(name, budget)})"
        value = words.objective(name, getattr(plan.objectives, name))
        rows[words.title(name)] = f"{value} {columns(Budgets)[name].unit}{limit}"
    lines = [f"{words.headline(plan)}.", "", *(f"  {name:<18} {value}" for name, value in rows.items()), ""]
    if found := [topic.finding for topic in operations.topics(plan)]:
        lines += [*found, ""]
    lines.append(f"{words.proof(plan)} ({plan.status}, {plan.method} method, {plan.seconds:.1f} s).")
    return "\n".join(lines if plan.status == "optimal" else [*lines, plan.message])
