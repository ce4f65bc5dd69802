"""What is said of distances by road, on the Lanes page and by the command."""

from collections import Counter
from collections.abc import Iterator

from engine.distances.gaps import Gaps
from engine.distances.measuring import Filled
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.lanes import road_pairs
from engine.scenario.schema import LaneRow

LEAVES_THE_MACHINE = "The coordinates of your places leave this computer: they are sent to {}. Their names are not."


def outcome(done: Filled) -> str:
    changed = f", of which {done.changed:,} changed" * (done.changed < done.measured)
    kept = f", and kept {words.count(done.typed, 'typed distance')}" * bool(done.typed)
    return f"Measured {words.count(done.measured, 'lane')} by road{changed}{kept}"


def doubts(gaps: Gaps, scenario: Scenario) -> Iterator[str]:
    """A sentence for each place that is cut off or far from the roads, and for whatever else needs a look."""
    yield from gaps.warnings
    earlier = {(row.origin, row.destination) for row in scenario.lanes if row.km is not None}
    lanes = Counter(end for pair in gaps.no_route for end in pair)
    kept = Counter(end for pair in gaps.no_route if pair in earlier for end in pair)
    for name in gaps.cut_off:
        straight = f"a straight line × {scenario.settings.road_factor:g}"
        used = {0: straight, lanes[name]: "the km measured before"}.get(kept[name], f"the earlier km or {straight}")
        yield (
            f"{name} is cut off: there is no route by road for {words.count(lanes[name], 'lane')}. The plan uses "
            f"{used} there, unless you close the lane or type its km."
        )
    for name, km in gaps.far.items():
        yield f"{name} is far from any road: {km:,.1f} km, which its measured lanes include as a straight line."
    if gaps.off_map:
        yield f"Without coordinates, the lanes of {words.some(gaps.off_map)} were not measured."
    if gaps.reachable:
        named = words.some([f"{origin} to {destination}" for origin, destination in gaps.reachable])
        yield f"There is a route for {words.count(len(gaps.reachable), 'closed lane')}, not opened by itself: {named}."


def source_of_km(row: LaneRow | None) -> str:
    if row is None or row.km is None:
        return "straight line"
    return "measured" if row.km == row.filled_km else "typed"


def sources(scenario: Scenario) -> str:
    """Where the km of the open lanes by road come from. Blank if none was ever measured."""
    rows = {(row.origin, row.destination): row for row in scenario.lanes}
    if all(row.filled_km is None for row in rows.values()):
        return ""
    found = Counter(source_of_km(row) for row in map(rows.get, road_pairs(scenario)) if not (row and row.closed))
    parts = [f"{found[kind]:,} {kind}" for kind in ("measured", "typed") if found[kind]]
    parts += [f"{found['straight line']:,} in a straight line"] * bool(found["straight line"])
    return f"{words.count(found.total(), 'open lane')} by road: {words.listing(parts) or 'all are closed'}."
