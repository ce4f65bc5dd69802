"""The commands and their flags."""

import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from engine.cli import output, server
from engine.report.words import count
from engine.scenario import ScenarioError, save
from engine.scenario.files import load_bytes, read_bytes
from engine.solve.options import Method, Options
from engine.workspace.job import Job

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


@cli.command()
def app(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: 8501, or the next free one.")] = None,
    workspace: Annotated[Path | None, typer.Option(metavar="DIR", help="Where the dashboard keeps its files.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Open the dashboard, on this computer only."""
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
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="PATH=VALUE", help="Change values first. Repeatable.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the whole plan as one JSON object.")] = False,
    gap: Annotated[float, typer.Option(help="Stop within this share of the best possible score.")] = Options.gap,
    seconds: Annotated[float, typer.Option(help="The time limit.")] = Options.seconds,
    method: Annotated[Method, typer.Option(help="How to solve.")] = Options.method,
) -> None:
    """Find one plan. Ctrl+C stops early and keeps the best plan so far."""
    try:
        options = Options(gap=gap, seconds=seconds, method=method)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
    scenario, warnings = load_bytes(read_bytes(file), changes or ())
    output.print_problems("warning", warnings, sys.stderr)
    plan = output.follow(Job(scenario, options))
    print(json.dumps(plan.to_data()) if as_json else output.summary(plan))
    raise typer.Exit(_EXIT_STATUS[plan.status])
