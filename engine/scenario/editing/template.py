"""Scenarios to fill in, and what a valid one may still lack."""

from collections.abc import Callable, Iterator
from typing import Any

from engine.scenario.cargoes import LOGS
from engine.scenario.chain import chain_of
from engine.scenario.problems import Problem
from engine.scenario.schema import FORMAT, Scenario
from engine.scenario.sheets import Sheets, to_sheets

_HARMLESS = ("machines", "trucks", "customers", "roads")  # a row that is left idle there is mostly meant to be


def template() -> Sheets:
    """The shortest chain, from a site through a sawmill to a customer. Its figures are left blank."""
    return to_sheets(
        {
            "format": FORMAT,
            "periods": ["Month 1"],
            "products": [{"id": "lumber"}],
            "sites": [{"id": "Site 1"}],
            "machines": [{"id": "Harvester", "kind": "harvester", "owned": 1}],
            "plants": [{"id": "Sawmill", "product": "lumber"}],
            "customers": [{"id": "Customer 1", "product": "lumber"}],
            "demand": [{"customer": "Customer 1", "period": "Month 1"}],
            "trucks": [{"cargo": cargo, "owned": 1, "loads_per_truck": 20} for cargo in ("logs", "lumber")],
            "lanes": [
                {"origin": "Site 1", "destination": "Sawmill"},
                {"origin": "Sawmill", "destination": "Customer 1"},
            ],
        }
    )


def forest_template() -> Sheets:
    """Two stands, one behind a road, and a crew that cuts them in one go. A haulier takes sawlogs to their buyer, and
    pulpwood there or to a railhead. Its figures are left blank.

    A 0 is the default anyway. It keeps its column from being folded away.
    """
    stands, buyers = ("Stand A", "Stand B"), {"Sawmill": "sawlog", "Pulp mill": "pulpwood"}
    wood = [{"id": name} for name in buyers.values()]
    return to_sheets(
        {
            "format": FORMAT,
            "periods": ["Month 1"],
            "settings": {"whole_loads": False, "one_go": True, "overhead": 0},
            "assortments": wood,
            "products": wood,
            "sites": [{"id": "Stand A"}, {"id": "Stand B", "road": "Forest road"}],
            "roads": [{"id": "Forest road"}],
            "terminals": [{"id": "Railhead", "open": "auto"}],
            "intakes": [{"plant": "Railhead", "cargo": "pulpwood"}],
            "quotas": [{"id": "Allowable cut", "measure": "cut"}],
            "yields": [{"site": stand, "assortment": name} for stand in stands for name in buyers.values()],
            "machines": [{"id": "Crew", "kind": "harvester", "owned": 1, "moves": True}],
            "customers": [{"id": buyer, "product": name} for buyer, name in buyers.items()],
            "demand": [{"customer": buyer, "period": "Month 1", "committed": 0} for buyer in buyers],
            "trucks": [{"cargo": LOGS, "haulier": True}],
            "lanes": [
                *({"origin": stand, "destination": place} for stand in stands for place in (*buyers, "Railhead")),
                {"origin": "Railhead", "destination": "Pulp mill"},
            ],
        }
    )


def loose_ends(scenario: Scenario) -> Iterator[Problem]:
    """Rows that no plan can use, and lanes with no distance. They are allowed, so only the editors point them out."""
    chain = chain_of(scenario)
    lanes = chain.lanes
    origins, supplied = {a for a, _, _ in lanes}, {b for _, b, cargo in lanes if cargo not in chain.heat}
    linked = "Give it and the other end coordinates, or add a lane. Check that its cargo has a row of trucks."
    wanted = {row.customer for row in scenario.demand}
    checks: dict[str, tuple[Callable[[Any], object], str]] = {
        "sites": (lambda row: row.id in origins, f"No lane leaves this site. {linked}"),
        "machines": (lambda row: row.owned + row.rentable, "None is owned or rentable, so none can work."),
        "suppliers": (lambda row: row.id in origins, "No lane leaves this supplier. Give it coordinates or a lane."),
        "trucks": (
            lambda row: row.haulier or row.owned + row.max_hired,
            "None is owned or can be hired, so this cargo cannot move.",
        ),
        "plants": (lambda row: row.id in supplied, f"No lane brings wood to this plant. {linked}"),
        "terminals": (lambda row: row.id in origins, f"No lane leaves this terminal. {linked}"),
        "roads": (
            lambda row: chain.behind[row.id],
            "No site lies behind this road. Choose it as the road of its sites.",
        ),
        "customers": (lambda row: row.id in wanted, "This customer has no row in demand, so it buys nothing."),
    }
    free = {(a, b) for (a, b, _), lane in lanes.items() if not (lane.km or lane.cost or lane.by_train)}
    checks["lanes"] = (
        lambda row: (row.origin, row.destination) not in free or row.km is not None or row.cost is not None,
        "This lane has no distance, so transport on it is free. Enter its km, or coordinates for both ends.",
    )
    for table, (is_sound, advice) in checks.items():
        for number, row in enumerate(getattr(scenario, table), 1):
            if not is_sound(row):
                yield Problem(advice, table, number, row_name=getattr(row, row.KEY[0]), minor=table in _HARMLESS)
