"""`forestplan distances`: each lane's km by road, as on the Lanes page."""

import sys
import time
from pathlib import Path

from engine.cli import output
from engine.distances import measuring
from engine.distances.measuring import Filled, Progress
from engine.distances.router import Router
from engine.report import road_findings
from engine.scenario import Problem, Scenario, from_data, save, warnings_for
from engine.scenario.files.layers.formats import NoSystem, layer_bytes
from engine.scenario.problems import refusal
from engine.scenario.sheets import Sheets, to_data


def by_roads(scenario: Scenario, sheets: Sheets, file: Path, layer: str, system: str) -> Filled:
    from engine.distances import network, road_layer  # GDAL is slow to import

    asked = measuring.wanted(scenario)
    try:
        roads = road_layer.read_roads(layer_bytes(file), layer, system)
    except NoSystem as error:
        raise refusal(f"{error} Name its system like --crs EPSG:3067.") from None
    if roads.layers[1:] and not layer:
        print(f'The layer "{roads.layer}" is read. --layer names another.', file=sys.stderr)
    return measuring.filled(sheets, asked, network.measure(roads, asked, _progress()))


def by_router(scenario: Scenario, sheets: Sheets, address: str) -> Filled:
    router, asked = Router(address), measuring.wanted(scenario)
    print(road_findings.LEAVES_THE_MACHINE.format(router.host), file=sys.stderr)
    return measuring.filled(sheets, asked, router.measure(asked, _progress()))


def write(done: Filled, target: Path, *, close: bool) -> None:
    """With `close`, the lanes that have no route are closed."""
    sheets, gaps = done.sheets, done.gaps
    if close:
        sheets, gaps = measuring.with_closed(sheets, gaps.no_route), gaps.model_copy(update={"cut_off": []})
    scenario = from_data(to_data(sheets))
    doubts = [f"{name} is cut off, and its lanes without a route are closed." for name in done.gaps.cut_off if close]
    doubts += road_findings.doubts(gaps, scenario)
    output.print_problems("warning", [*map(Problem, doubts), *warnings_for(scenario)], sys.stderr)
    save(scenario, target)
    print(f"{road_findings.outcome(done)}.", f"Wrote {target}", sep="\n")


def _progress() -> Progress:
    due = time.monotonic() + output.PROGRESS_SECONDS

    def report(share: float, step: str) -> None:
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + output.PROGRESS_SECONDS
            print(f"{share:4.0%}: {step}", file=sys.stderr)

    return report
