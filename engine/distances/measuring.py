"""Which lanes are measured, what the km do to their rows, and what is left to say. Both sources of km come here."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from engine.distances.gaps import Gaps, Pair, Position, positions_in
from engine.scenario import Scenario, limits
from engine.scenario.cargoes import PLACES
from engine.scenario.lanes import road_pairs
from engine.scenario.lookalikes import Names
from engine.scenario.problems import refusal
from engine.scenario.schema import TABLES
from engine.scenario.sheets import Row, Sheets, keyed, names_in, tidy, with_shapes
from engine.scenario.sizes import SPLIT

FAR_KM = 2.0  # from the nearest road

Progress = Callable[[float, str], object]  # the share that is done, and the present step


class Measured(NamedTuple):
    km: Mapping[Pair, float]  # without the pairs that have no route
    to_road: Mapping[str, float]  # each place's km to its nearest road, where one was found
    roads: str | None = None  # their shape for the map, if they came from a file
    warnings: Sequence[str] = ()


class Wanted(NamedTuple):
    """The lanes that can be measured, and their ends. The lanes of places `off_map` cannot."""

    places: dict[str, Position]
    pairs: list[Pair]
    off_map: list[str]


def wanted(scenario: Scenario) -> Wanted:
    """Raises ScenarioError where there is nothing to measure, or more than a scenario can hold."""
    positions, every = positions_in(scenario), road_pairs(scenario)
    pairs = [pair for pair in every if pair[0] in positions and pair[1] in positions]
    if not pairs:
        raise refusal("No lane by road has coordinates at both ends. Give the places a latitude and a longitude.")
    added = len(set(pairs) - {(row.origin, row.destination) for row in scenario.lanes})
    if (size := added + sum(len(getattr(scenario, table)) for table in TABLES)) > limits.ROWS:
        raise refusal(
            f"With a row for each of its {len(pairs):,} lanes the scenario would have {size:,} rows, past the limit "
            f"of {limits.ROWS:,}. Leave out places that the plan does not need, or {SPLIT}."
        )
    places = {name: positions[name] for name in dict.fromkeys(chain.from_iterable(pairs))}
    return Wanted(places, pairs, [name for name in dict.fromkeys(chain.from_iterable(every)) if name not in positions])


class Filled(NamedTuple):
    """Sheets with measured km in their lanes."""

    sheets: Sheets
    measured: int
    changed: int  # of those
    typed: int  # lanes that keep a km of the user's
    gaps: Gaps


def filled(sheets: Sheets, asked: Wanted, found: Measured) -> Filled:
    """A row's km is replaced only where it is blank, or is still the one that was measured last."""
    rows = dict(sheets["lanes"])
    keys = _keys(sheets)
    added: list[Row] = []
    no_route: list[Pair] = []
    reachable: list[Pair] = []
    measured = changed = typed = 0
    for pair in asked.pairs:
        row: Row = rows[keys[pair]] if pair in keys else {"origin": pair[0], "destination": pair[1]}
        if "km" in row and row["km"] != row.get("filled_km"):
            typed += 1
        elif pair not in found.km:
            no_route += [] if row.get("closed") else [pair]
        else:
            km = tidy(round(found.km[pair], 2 if found.km[pair] >= 1 else 3))
            measured += 1
            changed += km != row.get("km")
            reachable += [pair] if row.get("closed") and "km" not in row else []
            row = row | {"km": km, "filled_km": km}
            if pair in keys:
                rows[keys[pair]] = row
            else:
                added.append(row)
    far = dict(sorted(((name, km) for name, km in found.to_road.items() if km > FAR_KM), key=lambda each: -each[1]))
    cut_off = _cut_off(asked, found, no_route)
    gaps = Gaps(
        far=far,
        cut_off=cut_off,
        positions={name: asked.places[name] for name in (*far, *cut_off)},
        no_route=no_route,
        reachable=reachable,
        off_map=asked.off_map,
        warnings=list(found.warnings),
    )
    sheets = with_shapes(sheets, roads=found.roads) | {"lanes": rows | keyed(added)}
    return Filled(sheets, measured, changed, typed, gaps)


def with_closed(sheets: Sheets, pairs: Sequence[Pair], *, closed: bool = True) -> Sheets:
    """With these lanes closed, or opened."""
    rows, keys = dict(sheets["lanes"]), _keys(sheets)
    for key in (keys[pair] for pair in pairs if pair in keys):
        row = {name: value for name, value in rows[key].items() if name != "closed"}
        rows[key] = row | {"closed": True} if closed else row
    added: list[Row] = [{"origin": a, "destination": b, "closed": True} for a, b in pairs if (a, b) not in keys]
    return sheets | {"lanes": rows | keyed(added if closed else ())}


def _keys(sheets: Sheets) -> dict[Pair, str]:
    """The row of each listed lane. Its ends may be spelled as only a look-alike of the place's name."""
    names, keys = Names(names_in(sheets, *PLACES)), {}
    for key, row in sheets["lanes"].items():
        origin, destination = (str(row.get(end, "")) for end in ("origin", "destination"))
        keys[names.find(origin) or origin, names.find(destination) or destination] = key
    return keys


def _cut_off(asked: Wanted, found: Measured, no_route: Sequence[Pair]) -> list[str]:
    """A lane without a route is blamed on the end that lacks routes for more of its lanes."""
    if not no_route:
        return []
    lanes = Counter(chain.from_iterable(asked.pairs))
    lacking = Counter(chain.from_iterable(pair for pair in asked.pairs if pair not in found.km))
    blame = {name: (count / lanes[name], count) for name, count in lacking.items()}
    return list(
        dict.fromkeys(end for pair in no_route for end in pair if blame[end] == max(map(blame.__getitem__, pair)))
    )
