"""The commands and their flags."""

import json
import math
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from engine.analysis.conflict import Conflict
from engine.analysis.pareto import MOST_POINTS, Pareto
from engine.analysis.sensitivity import MOST_RUNS, Sensitivity
from engine.analysis.study import BUDGETS
from engine.cli import output, server, studies
from engine.report.words import count
from engine.scenario import Scenario, ScenarioError, save, scale_values
from engine.scenario.files import load_bytes, read_bytes
from engine.solve.options import Method, Options
from engine.workspace.job import Job
from engine.workspace.study_job import SCHEDULER, StudyJob

BAD_INPUT = 2
_EXIT_STATUS = {"optimal": 0, "feasible": 0, "infeasible": 3, "no_plan": 4}

cli = typer.Typer(
    help="Plan a forest supply chain under uncertainty.",
    epilog="Exit status: 0 done; 2 bad input or usage; 3 proven infeasible; 4 no plan found in time.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

File = Annotated[Path, typer.Argument(metavar="FILE", help="A scenario in YAML or Excel.", readable=False)]
Changes = Annotated[
    list[str] | None, typer.Option("--set", metavar="PATH=VALUE", help="Change values first. Repeatable.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Gap = Annotated[float, typer.Option(help="Stop within this share of the best possible score.")]
Seconds = Annotated[float, typer.Option(help="The time limit of each solve.")]
How = Annotated[Method, typer.Option(help="How to solve.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", envvar=SCHEDULER, help="Run many solves on this Dask scheduler.")
]


@cli.command()
def app(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: 8501, or the next free one.")] = None,
    workspace: Annotated[Path | None, typer.Option(metavar="DIR", help="Where the dashboard keeps its files.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    scheduler: Scheduler = None,
) -> None:
    """Open the dashboard, on this computer only."""
    if scheduler:
        os.environ[SCHEDULER] = scheduler
    server.serve(port, workspace, open_browser=not no_browser)


@cli.command()
def check(file: File) -> None:
    """List a scenario's errors and warnings."""
    try:
        _, warnings = load_bytes(read_bytes(file))
    except ScenarioError as error:
        output.print_problems("error", error.problems, sys.stdout)
        print(f"The scenario cannot be solved: {count(len(error.problems), 'error')}.", file=sys.stderr)
        raise typer.Exit(BAD_INPUT) from None
    output.print_problems("warning", warnings, sys.stdout)
    print("The scenario is valid" + (f", with {count(len(warnings), 'warning')}." if warnings else "."))


@cli.command()
def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A scenario in YAML or Excel.", readable=False)],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="A .yaml or .xlsx file to write.", readable=False)],
) -> None:
    """Convert a scenario from YAML to Excel or back, losing no value."""
    scenario, warnings = load_bytes(read_bytes(source))
    if os.path.exists(target) and target.samefile(source):  # noqa: PTH110  (Path.exists raises on a bad name)
        raise typer.BadParameter("It is the file being read. Choose another name.", param_hint="OUT")
    output.print_problems("warning", warnings, sys.stderr)
    save(scenario, target)
    print(f"Wrote {target}")


@cli.command()
def solve(
    file: File,
    changes: Changes = None,
    as_json: Json = False,
    gap: Gap = Options.gap,
    seconds: Seconds = Options.seconds,
    method: How = Options.method,
) -> None:
    """Find one plan, or say which budgets conflict. Ctrl+C stops early and keeps the best plan so far."""
    options, scenario = _options(gap, seconds, method), _read(file, changes)
    plan = output.follow(Job(scenario, options))
    data, lines = plan.to_data(), [output.summary(plan)]
    if plan.status == "infeasible" and any(budget is not None for _, budget in scenario.budgets):
        found = studies.follow(StudyJob(Conflict(), scenario, options), Conflict)
        data["conflict"], lines = studies.conflict_data(found), [*lines, *studies.conflict_lines(found)]
    _finish(plan.status, json.dumps(data) if as_json else "\n".join(lines))


@cli.command()
def pareto(
    file: File,
    against: Annotated[str, typer.Option(help="One or more objectives, with commas between.")] = ",".join(BUDGETS),
    points: Annotated[int, typer.Option(min=1, max=MOST_POINTS, help="The most plans to find.")] = 12,
    changes: Changes = None,
    as_json: Json = False,
    gap: Gap = Options.gap,
    seconds: Seconds = Options.seconds,
    method: How = Options.method,
    scheduler: Scheduler = None,
) -> None:
    """Trade the score against other objectives. Ctrl+C stops early and keeps the plans so far."""
    names = tuple(dict.fromkeys(name.strip().lower() for name in against.split(",")))
    if not set(names) <= set(BUDGETS):
        raise typer.BadParameter(f"Use one or more of {', '.join(BUDGETS)}, not {against!r}.", param_hint="--against")
    options, scenario = _options(gap, seconds, method), _read(file, changes)
    job = StudyJob(Pareto(against=names, points=points), scenario, options, scheduler=scheduler)
    front = studies.follow(job, Pareto)
    _finish(
        front.base.status,
        json.dumps(studies.front_data(front, scenario)) if as_json else studies.front_text(front, scenario),
    )


@cli.command()
def sensitivity(
    file: File,
    parameter: Annotated[
        list[str] | None, typer.Option(metavar="PATH", help="What to change. Repeatable. Default: ten usual ones.")
    ] = None,
    change: Annotated[
        list[float] | None, typer.Option(metavar="SHARE", help="By how much. Repeatable. Default: -0.2 and 0.2.")
    ] = None,
    changes: Changes = None,
    as_json: Json = False,
    gap: Gap = Options.gap,
    seconds: Seconds = Options.seconds,
    method: How = Options.method,
    scheduler: Scheduler = None,
) -> None:
    """Solve once for each parameter and relative change. Ctrl+C stops early and keeps the runs so far."""
    options, scenario, usual = _options(gap, seconds, method), _read(file, changes), Sensitivity()
    if not all(map(math.isfinite, change or ())):
        raise typer.BadParameter("Use a finite number, such as -0.2 for 20% less.", param_hint="--change")
    study = Sensitivity(parameters=tuple(parameter or usual.parameters), changes=tuple(change or usual.changes))
    if len(study.parameters) * len(study.changes) > MOST_RUNS:
        raise typer.BadParameter(f"That is more than the limit of {MOST_RUNS} runs. Ask for fewer.")
    for path in parameter or ():
        scale_values(scenario, path, 0)  # refuses a path that reaches no number
    found = studies.follow(StudyJob(study, scenario, options, scheduler=scheduler), Sensitivity)
    _finish(found.base.status, json.dumps(studies.runs_data(found)) if as_json else studies.runs_text(found, scenario))


def _options(gap: float, seconds: float, method: Method) -> Options:
    try:
        return Options(gap=gap, seconds=seconds, method=method)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def _read(file: Path, changes: list[str] | None) -> Scenario:
    scenario, warnings = load_bytes(read_bytes(file), changes or ())
    output.print_problems("warning", warnings, sys.stderr)
    return scenario


def _finish(status: str, text: str) -> None:
    print(text)
    raise typer.Exit(_EXIT_STATUS[status])
