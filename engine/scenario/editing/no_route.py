"""A router writes a blank or 0 km where it finds no route. As it stands, that is a straight line or a free haul."""

from collections.abc import Iterator

from engine.scenario.cargoes import PLACES
from engine.scenario.files.tabular.across import cargoes_in
from engine.scenario.files.tabular.notes import listed
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.lanes import great_circle
from engine.scenario.lookalikes import Names
from engine.scenario.plausibility import spots_in
from engine.scenario.problems import Problem
from engine.scenario.sheets import Row, Rows, Sheets, flat_columns, keyed, names_in

_APART_KM = 1

Pair = tuple[str, str]


def unrouted(reading: Reading, stored: Sheets) -> dict[Pair, bool]:
    """The open lanes that a file of distances gives none, each with whether it says 0."""
    if "km" not in reading.fields["lanes"] and not _is_matrix(reading):
        return {}
    is_exported = reading.fields["lanes"] >= flat_columns("lanes").keys()  # so its blanks are no router's
    rows = dict.fromkeys(_matrix(reading, stored), Row()) | _by_pair(reading.sheets["lanes"])
    spots = {name: spot for table in PLACES for name, spot in spots_in(stored[table]).items()}
    sites, old = set(names_in(stored, "sites")), _by_pair(stored["lanes"])

    def is_apart(a: str, b: str) -> bool:
        return great_circle(spots[a], spots[b]) > _APART_KM if a in spots and b in spots else a in sites

    return {
        pair: "km" in row
        for pair, row in rows.items()
        if not (row.get("km") or "cost" in row or (old.get(pair, {}) | row).get("closed"))
        and (is_apart(*pair) if "km" in row else not is_exported and row.keys() <= {"origin", "destination", "closed"})
    }


def doubts(lanes: dict[Pair, bool]) -> Iterator[Problem]:
    for is_zero, has, effect in (
        (False, "no distance", "They stay open, at their stored km or in a straight line"),
        (True, "0 km, though their ends lie apart", "They stay open, and hauling on them is free"),
    ):
        if own := [f"{a} to {b}" for (a, b), zero in lanes.items() if zero == is_zero]:
            yield Problem(f"These lanes have {has}, which may mean no route: {listed(own)}. {effect}.")


def close(reading: Reading) -> None:
    """As if the file had said that its lanes with no route are closed."""
    rows = {key: row for key, row in reading.sheets["lanes"].items() if _pair(row) not in reading.no_route}
    reading.sheets["lanes"] = rows | keyed({"origin": a, "destination": b, "closed": True} for a, b in reading.no_route)
    said = set(doubts(reading.no_route))
    reading.warnings = [w for w in reading.warnings if w not in said and "A blank closes no lane" not in w.advice]


def _is_matrix(reading: Reading) -> bool:
    return any(match.across and match.column.name == "km" for match in reading.layouts["lanes"].found.values())


def _matrix(reading: Reading, stored: Sheets) -> Iterator[Pair]:
    """The lanes whose cell in a table of distances is blank."""
    layout, across = reading.layouts["lanes"], reading.across["lanes"]
    if not (across and _is_matrix(reading)):
        return
    cargoes, places = cargoes_in(stored), Names(names_in(stored, *PLACES))
    columns = [at for at, match in layout.found.items() if match.column.name == across.down]
    down = [(places.find(cells[at].text), cells) for cells in layout.body.values() for at in columns if at in cells]
    others = {at: match.across for at, match in layout.found.items() if match.across}
    for a, b in ((a, b) for a, cells in down if a for at, b in others.items() if at not in cells):
        yield from [pair for pair in ((a, b), (b, a)) if cargoes.is_legal(*pair)][:1]


def _pair(row: Row) -> Pair:
    return str(row.get("origin")), str(row.get("destination"))


def _by_pair(rows: Rows) -> dict[Pair, Row]:
    return {_pair(row): row for row in rows.values() if "origin" in row and "destination" in row}
