"""What a measuring left open. A workspace keeps it with the scenario, in a sheet beside its own."""

from pydantic import BaseModel

from engine.scenario import Scenario
from engine.scenario.cargoes import PLACES
from engine.scenario.sheets import Sheets, single

SHEET = "road gaps"

Position = tuple[float, float]  # longitude, latitude
Pair = tuple[str, str]  # origin, destination


class Gaps(BaseModel, frozen=True, defer_build=True):
    far: dict[str, float] = {}  # places with their km to a road, the furthest first
    cut_off: list[str] = []
    positions: dict[str, Position] = {}  # of both, as they were measured
    no_route: list[Pair] = []  # open lanes that were left as they are
    reachable: list[Pair] = []  # closed lanes that had no km, and now have a route
    off_map: list[str] = []  # places whose lanes cannot be measured
    warnings: list[str] = []  # about the file


def positions_in(scenario: Scenario) -> dict[str, Position]:
    places = (place for table in PLACES for place in getattr(scenario, table))
    return {place.id: (place.lon, place.lat) for place in places if place.lat is not None}


def with_gaps(sheets: Sheets, gaps: Gaps) -> Sheets:
    return sheets | {SHEET: {"": {"json": gaps.model_dump_json(exclude_defaults=True)}}}


def stored_gaps(sheets: Sheets, scenario: Scenario) -> Gaps:
    """Without what has been dealt with since: a place that was moved, or a lane that was closed or given a km."""
    gaps, now = Gaps.model_validate_json(str(single(sheets, SHEET).get("json", "{}"))), positions_in(scenario)
    if gaps == Gaps():
        return gaps
    positions = {name: position for name, position in gaps.positions.items() if now.get(name) == position}
    closed = {(row.origin, row.destination) for row in scenario.lanes if row.closed}
    settled = closed | {(r.origin, r.destination) for r in scenario.lanes if r.km not in (None, r.filled_km)}
    open_pairs = (pair for pair in gaps.no_route if pair not in settled and all(end in now for end in pair))
    no_route = [pair for pair in open_pairs if any(end in positions and end in gaps.cut_off for end in pair)]
    stranded = {end for pair in no_route for end in pair}
    return Gaps(
        far={name: km for name, km in gaps.far.items() if name in positions},
        cut_off=[name for name in gaps.cut_off if name in positions and name in stranded],
        positions=positions,
        no_route=no_route,
        reachable=[pair for pair in gaps.reachable if pair in closed],
        off_map=[name for name in gaps.off_map if name not in now],
        warnings=gaps.warnings,
    )
