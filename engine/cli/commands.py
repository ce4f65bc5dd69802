"""The commands and their flags."""

import json
import math
import os
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from engine.analysis.conflict import Conflict
from engine.analysis.parameters import usual
from engine.analysis.pareto import MOST_POINTS, Pareto
from engine.analysis.prices import suggested
from engine.analysis.sensitivity import MOST_RUNS, Sensitivity
from engine.analysis.study import BUDGETS
from engine.analysis.why.break_evens import MOST_SITES
from engine.analysis.why.explain import Explain
from engine.analysis.why.shortfalls import delivers_nothing
from engine.cli import importing, output, server, studies
from engine.cli.exports import Exports, checked_target, is_same_file, write_model
from engine.plan import Plan, carried
from engine.report.packs import Pack
from engine.report.style.words import count
from engine.running.job import Job
from engine.running.study_job import SCHEDULER, StudyJob
from engine.scenario import Scenario, ScenarioError, save, scale_values
from engine.scenario.editing.importing import imported
from engine.scenario.files.opened import Opened
from engine.scenario.files.opening import open_bytes, read_bytes, write_whole
from engine.scenario.problems import refusal
from engine.solve.cores import CORES
from engine.solve.obligations import obligations_of
from engine.solve.options import Keep, Method, Options
from engine.workspace.database import FILE_NAME, WorkspaceError, snapshot
from engine.workspace.location import usual_folder

BAD_INPUT = 2
_BASE_SHARE = 0.3  # of a study's time limit, for the plan that it explains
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
Within = Annotated[
    float | None,
    typer.Option(metavar="S", callback=studies.checked_seconds, help="A time limit for the whole study, in seconds."),
]
How = Annotated[Method, typer.Option(help="How to solve.")]
Folder = Annotated[Path | None, typer.Option(metavar="DIR", help="Where the dashboard keeps its files.")]
Excel = Annotated[Path | None, typer.Option(metavar="OUT", readable=False, help="Also write an .xlsx workbook.")]
Reader = Annotated[Pack | None, typer.Option(help="Make that workbook a short one, for this reader.")]
Slides = Annotated[Path | None, typer.Option(metavar="OUT", readable=False, help="Also write a .pptx deck.")]
GeoPackage = Annotated[
    Path | None, typer.Option(metavar="OUT", readable=False, help="Also write a .gpkg file, for a GIS.")
]
Template = Annotated[
    Path | None, typer.Option(metavar="FILE", readable=False, help="Your company's .potx or .pptx, for the deck.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", envvar=SCHEDULER, help="Run many solves on this Dask scheduler.")
]


def _use_cores(cores: int | None) -> None:
    if cores:
        os.environ[CORES] = str(cores)


def _a_share(share: float) -> float:
    if not 0 <= share <= 1:
        raise typer.BadParameter("Use a share from 0 to 1, such as 0.005 for 0.5% of the score.")
    return share


MinGain = Annotated[
    float,
    typer.Option(metavar="SHARE", callback=_a_share, help="The share of the score that a new schedule must gain."),
]
Cores = Annotated[
    int | None,
    typer.Option(
        "--cores", min=1, max=256, envvar=CORES, callback=_use_cores, help="Default: all that this process may use."
    ),
]


@cli.command()
def app(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: 8501, or the next free one.")] = None,
    workspace: Folder = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. 0.0.0.0 serves other computers too.")
    ] = server.LOOPBACK,
    sign_in: Annotated[
        Path | None,
        typer.Option(metavar="FILE", readable=False, help="The OpenID Connect settings, and who may come in."),
    ] = None,
    trusted: Annotated[
        bool,
        typer.Option("--trust-proxy-or-network", help="No sign-in: a proxy or a trusted network decides who gets in."),
    ] = False,
    scheduler: Scheduler = None,
    _cores: Cores = None,
) -> None:
    """Open the dashboard, on this computer or for a team."""
    if scheduler:
        os.environ[SCHEDULER] = scheduler
    server.serve(host, port, workspace, server.guard(host, sign_in, trusted=trusted), open_browser=not no_browser)


@cli.command()
def backup(
    target: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write.", readable=False)],
    workspace: Folder = None,
) -> None:
    """Copy the workspace, even while the dashboard runs."""
    folder = workspace or usual_folder()
    if is_same_file(folder / FILE_NAME, target):
        raise typer.BadParameter("It is the workspace itself. Choose another name.", param_hint="OUT")
    try:
        write_whole(target, snapshot(folder))
    except WorkspaceError as error:
        raise refusal(str(error)) from None
    print(f"Wrote {target}")


@cli.command()
def check(file: File) -> None:
    """List a scenario's errors and warnings."""
    try:
        _, warnings = _open(file).checked()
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
    scenario, warnings = _open(source).checked()
    if is_same_file(source, target):
        raise typer.BadParameter("It is the file being read. Choose another name.", param_hint="OUT")
    output.print_problems("warning", warnings, sys.stderr)
    save(scenario, target)
    print(f"Wrote {target}")


@cli.command("import")
def import_table(
    source: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario in YAML or Excel.", readable=False)],
    table: Annotated[str, typer.Argument(metavar="TABLE", help="Such as sites, demand or lanes.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, a workbook or a GIS layer.", readable=False)],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="A .yaml or .xlsx file to write.", readable=False)],
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING=FIELD", help="Read a column as FIELD, or skip it with none. Repeatable."),
    ] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Delete the rows that the file lacks.")] = False,
    clear_blanks: Annotated[bool, typer.Option("--clear-blanks", help="A blank cell clears its value.")] = False,
    sheet: Annotated[
        str, typer.Option("--sheet", "--layer", metavar="NAME", help="Default: the table's own, or else the first.")
    ] = "",
    crs: Annotated[str, typer.Option(metavar="CODE", help="The layer's coordinate system, such as EPSG:3067.")] = "",
    swap: Annotated[bool, typer.Option("--swap-axes", help="Exchange the layer's x and y.")] = False,
    number: Annotated[str | None, typer.Option(metavar="PREFIX", help="Name the rows PREFIX1, PREFIX2 and on.")] = None,
    value: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=VALUE", help="One value for all rows. Repeatable.")
    ] = None,
    unit: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=UNIT", help="Such as volume=CCF/acre or km=miles. Repeatable.")
    ] = None,
    factor: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=NUMBER", help="The m³ in a tonne, cord or MBF. Repeatable.")
    ] = None,
    join: Annotated[
        Path | None, typer.Option(metavar="FILE", readable=False, help="A second file with more fields, by name.")
    ] = None,
    join_sheet: Annotated[str, typer.Option(metavar="NAME", help="The second file's sheet or layer.")] = "",
    close: Annotated[bool, typer.Option("--close-unrouted", help="Close the lanes that have no route.")] = False,
) -> None:
    """Add and update one table's rows from a file. Only what the file says is changed."""
    table, opened = importing.table_named(table), _open(source)
    opened.checked()
    if any(is_same_file(read, target) for read in (source, file, join) if read):
        raise typer.BadParameter("It is a file being read. Choose another name.", param_hint="OUT")
    flags = importing.Flags(
        column or (), sheet, crs, swap, number, value or (), unit or (), factor or (), join, join_sheet, close
    )
    reading = importing.read(file, table, opened.sheets, flags)
    result = imported(opened.sheets, reading, keep_others=not replace, clear_blanks=clear_blanks)
    scenario, warnings = importing.checked(result, reading)
    output.print_problems("warning", [*opened.warnings, *warnings], sys.stderr)
    save(scenario, target)
    print(*(f"{name}: {counts}" for name, counts in result.counts.items()), f"Wrote {target}", sep="\n")


@cli.command("distances")
def measure_distances(
    source: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario in YAML or Excel.", readable=False)],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="A .yaml or .xlsx file to write.", readable=False)],
    roads: Annotated[
        Path | None, typer.Option(metavar="FILE", readable=False, help="A layer of lines, or an OpenStreetMap extract.")
    ] = None,
    layer: Annotated[str, typer.Option(metavar="NAME", help="Of that file. Default: its first of lines.")] = "",
    crs: Annotated[str, typer.Option(metavar="CODE", help="Its coordinate system, such as EPSG:3067.")] = "",
    router: Annotated[
        str, typer.Option(metavar="URL", help="Ask this OSRM server instead. Your places' coordinates are sent to it.")
    ] = "",
    close: Annotated[bool, typer.Option("--close-unrouted", help="Close the lanes that have no route.")] = False,
) -> None:
    """Fill in each lane's km by road. A km or cost that you typed is kept."""
    from engine.cli import distances

    if bool(roads) == bool(router):
        raise typer.BadParameter("Give either --roads FILE or --router URL.")
    checked_target(target, source, "OUT", ".yaml", ".yml", ".xlsx")
    scenario, _ = (opened := _open(source)).checked()
    output.print_problems("warning", opened.warnings, sys.stderr)
    if roads:
        done = distances.by_roads(scenario, opened.sheets, roads, layer, crs)
    else:
        done = distances.by_router(scenario, opened.sheets, router)
    distances.write(done, target, close=close)


@cli.command()
def solve(
    file: File,
    start: Annotated[
        Path | None, typer.Option(metavar="PLAN", readable=False, help="A plan's workbook, whose schedule to keep.")
    ] = None,
    min_gain: MinGain = Keep.min_gain,
    changes: Changes = None,
    as_json: Json = False,
    gap: Gap = Options.gap,
    seconds: Seconds = Options.seconds,
    method: How = Options.method,
    excel: Excel = None,
    pack: Reader = None,
    slides: Slides = None,
    template: Template = None,
    geopackage: GeoPackage = None,
    model: Annotated[
        Path | None,
        typer.Option("--write-model", metavar="OUT", readable=False, help="First write the model as .mps or .lp."),
    ] = None,
    _cores: Cores = None,
) -> None:
    """Find one plan, or say which obligations conflict. Ctrl+C stops early and keeps the best plan so far."""
    options, exports = _options(gap, seconds, method), Exports(file, excel, slides, template, geopackage, pack=pack)
    opened, kept = _open(file), None
    if model:
        write_model(opened.checked(changes or ())[0], file, model)
    if start:
        from engine.cli import keeping

        kept = keeping.from_workbook(_open(start), _read(opened, changes), options, min_gain)
    plan = kept.plan if kept else _solved(opened, changes, options)
    scenario, data, lines = plan.scenario, plan.to_data(), [output.summary(plan)]
    if kept:
        data, lines = data | kept.data(), [*lines, *kept.lines()]
    if plan.status == "optimal" and delivers_nothing(plan):
        from engine.cli import explaining

        why = studies.follow(StudyJob(Explain(questions=("shortfalls",)), scenario, options, plan), Explain)
        data["shortfalls"], lines = explaining.shortfall_data(why, scenario), [*lines, *explaining.empty(why, scenario)]
    if plan.status == "infeasible" and obligations_of(scenario):
        found = studies.follow(StudyJob(Conflict(), scenario, options), Conflict)
        data["conflict"], lines = studies.conflict_data(found), [*lines, *studies.conflict_lines(found, scenario)]
    print(json.dumps(data) if as_json else "\n".join(lines))
    exports.write(plan)
    raise typer.Exit(_EXIT_STATUS[plan.status])


@cli.command()
def explain(
    file: File,
    site: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help=f"A site to find the break-even of. Repeatable. Default: up to {MOST_SITES}."),
    ] = None,
    asset: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="The same for a road, a terminal or a plant.")
    ] = None,
    quota: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="A quota to find the cost of, likewise.")
    ] = None,
    changes: Changes = None,
    as_json: Json = False,
    gap: Gap = Options.gap,
    seconds: Seconds = Options.seconds,
    within: Within = None,
    method: How = Options.method,
    excel: Excel = None,
    pack: Reader = None,
    slides: Slides = None,
    template: Template = None,
    geopackage: GeoPackage = None,
    scheduler: Scheduler = None,
    _cores: Cores = None,
) -> None:
    """Say why demand is lost, what each choice is worth, where the money is made, and what one more would add."""
    from engine.cli import explaining

    options, exports, opened = (
        _options(gap, seconds, method),
        Exports(file, excel, slides, template, geopackage, pack=pack),
        _open(file),
    )
    study = explaining.asked(opened.checked(changes or ())[0], site or (), asset or (), quota or ())
    started = time.monotonic()
    plan = _solved(opened, changes, replace(options, seconds=min(seconds, _BASE_SHARE * (within or math.inf))))
    study = study.model_copy(update={"within": within and max(within - (time.monotonic() - started), 1e-3)})
    found = studies.follow(StudyJob(study, plan.scenario, options, plan, scheduler=scheduler), Explain)
    print(json.dumps(explaining.data(found, plan)) if as_json else explaining.text(found, plan))
    exports.write(plan, answers=found)
    raise typer.Exit(_EXIT_STATUS[plan.status])


@cli.command()
def roll(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A plan's workbook, or a scenario.", readable=False)],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="A .yaml or .xlsx file to write.", readable=False)],
    through: Annotated[str, typer.Option(metavar="PERIOD", help="The last period that has passed.")],
    actual: Annotated[
        list[str] | None, typer.Option(metavar="PATH=VALUE", help="Change values in the next scenario. Repeatable.")
    ] = None,
    min_gain: MinGain = Keep.min_gain,
    changes: Changes = None,
    as_json: Json = False,
    gap: Gap = Options.gap,
    seconds: Seconds = Options.seconds,
    method: How = Options.method,
    excel: Excel = None,
    pack: Reader = None,
    slides: Slides = None,
    template: Template = None,
    geopackage: GeoPackage = None,
    _cores: Cores = None,
) -> None:
    """Write the scenario for the periods that are left, plan them, and say what changes for the crews."""
    from engine.cli import rolling

    options, exports, opened = (
        _options(gap, seconds, method),
        Exports(file, excel, slides, template, geopackage, pack=pack),
        _open(file),
    )
    scenario = _read(opened, changes)
    rolling.check(file, target, excel, scenario, through)
    old = rolling.old_plan(opened, scenario, options)
    if old.objectives is None:
        print(json.dumps(old.to_data()) if as_json else f"{old.message} So there is no plan to roll forward.")
        raise typer.Exit(_EXIT_STATUS[old.status])
    new = rolling.next_plan(old, through, actual or (), target, options, min_gain)
    print(json.dumps(rolling.data(old, new, through)) if as_json else rolling.text(old, new, through))
    exports.write(new.plan)
    raise typer.Exit(_EXIT_STATUS[new.plan.status])


@cli.command()
def pareto(
    file: File,
    against: Annotated[str, typer.Option(help="One or more objectives, with commas between.")] = ",".join(BUDGETS),
    points: Annotated[int, typer.Option(min=1, max=MOST_POINTS, help="The most plans to find.")] = 12,
    give_up: Annotated[
        float | None, typer.Option(metavar="SHARE", help="The most profit to give up, such as 0.2. Default: any.")
    ] = None,
    changes: Changes = None,
    as_json: Json = False,
    gap: Gap = Options.gap,
    seconds: Seconds = Options.seconds,
    within: Within = None,
    method: How = Options.method,
    excel: Excel = None,
    pack: Reader = None,
    slides: Slides = None,
    template: Template = None,
    geopackage: GeoPackage = None,
    scheduler: Scheduler = None,
    _cores: Cores = None,
) -> None:
    """Trade the score against other objectives. Ctrl+C stops early and keeps the plans so far."""
    names = tuple(dict.fromkeys(name.strip().lower() for name in against.split(",")))
    if not set(names) <= set(BUDGETS):
        raise typer.BadParameter(f"Use one or more of {', '.join(BUDGETS)}, not {against!r}.", param_hint="--against")
    if give_up is not None and not 0 <= give_up <= 1:
        raise typer.BadParameter("Use a share from 0 to 1, such as 0.2 for 20% of the profit.", param_hint="--give-up")
    options, exports = _options(gap, seconds, method), Exports(file, excel, slides, template, geopackage, pack=pack)
    scenario = _read(_open(file), changes)
    job = StudyJob(
        Pareto(against=names, points=points, give_up=give_up, within=within), scenario, options, scheduler=scheduler
    )
    front = studies.follow(job, Pareto)
    print(json.dumps(studies.front_data(front, scenario)) if as_json else studies.front_text(front, scenario))
    exports.write(front.plan(scenario, suggested(front).number) if front.points else None, front=front)
    raise typer.Exit(_EXIT_STATUS[front.base.status])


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
    within: Within = None,
    method: How = Options.method,
    excel: Excel = None,
    pack: Reader = None,
    slides: Slides = None,
    template: Template = None,
    geopackage: GeoPackage = None,
    scheduler: Scheduler = None,
    _cores: Cores = None,
) -> None:
    """Solve once for each parameter and relative change. Ctrl+C stops early and keeps the runs so far."""
    options, exports = _options(gap, seconds, method), Exports(file, excel, slides, template, geopackage, pack=pack)
    scenario = _read(_open(file), changes)
    if not all(map(math.isfinite, change or ())):
        raise typer.BadParameter("Use a finite number, such as -0.2 for 20% less.", param_hint="--change")
    study = Sensitivity(parameters=tuple(parameter or usual(scenario)), changes=tuple(change or Sensitivity().changes))
    study = study.model_copy(update={"within": within})
    if len(study.parameters) * len(study.changes) > MOST_RUNS:
        raise typer.BadParameter(f"That is more than the limit of {MOST_RUNS} runs. Ask for fewer.")
    for path in parameter or ():
        scale_values(scenario, path, 0)  # refuses a path that reaches no number
    found = studies.follow(StudyJob(study, scenario, options, scheduler=scheduler), Sensitivity)
    print(json.dumps(studies.runs_data(found)) if as_json else studies.runs_text(found, scenario))
    exports.write(found.plan(scenario, 0), tornado=found if found.runs else None)
    raise typer.Exit(_EXIT_STATUS[found.base.status])


def _options(gap: float, seconds: float, method: Method) -> Options:
    try:
        return Options(gap=gap, seconds=seconds, method=method)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def _solved(opened: Opened, changes: list[str] | None, options: Options) -> Plan:
    scenario = _read(opened, changes)
    solved = output.follow(Job(scenario, options))
    return carried.preferred(solved, carried.from_text(opened.carried, scenario), options.gap)


def _open(file: Path) -> Opened:
    return open_bytes(read_bytes(file))


def _read(opened: Opened, changes: list[str] | None) -> Scenario:
    scenario, warnings = opened.checked(changes or ())
    output.print_problems("warning", warnings, sys.stderr)
    return scenario
