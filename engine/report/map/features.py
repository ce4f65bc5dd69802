"""A plan for a GIS: points for places and crews' homes, and lines for flows, departures and crews' routes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from engine.plan import Plan
from engine.plan.decisions import Flow
from engine.plan.tables import Shipment
from engine.report.map import route_map, shading
from engine.scenario.cargoes import PLACES
from engine.scenario.chain import chain_of


def features(plan: Plan) -> Iterator[dict[str, Any]]:
    """As in GeoJSON."""
    scenario, spots, uses = plan.scenario, {}, dict(_uses(plan))
    chain = chain_of(scenario)
    for table in PLACES:
        for place in getattr(scenario, table):
            spots[place.id] = None if place.lat is None else [place.lon, place.lat]
            properties = {"kind": table[:-1], "id": place.id}
            if table == "sites":
                properties |= uses[place.id] | {"road": place.road, "group": place.group}
            elif place.id in chain.facilities:
                properties["open"] = place.id in plan.open
            yield _feature("Point", spots[place.id], properties)

    def line(kind: str, row: Flow | Shipment, **more: Any) -> dict[str, Any]:
        ends = [spots[row.origin], spots[row.destination]]
        return _feature("LineString", all(ends) and ends, {"kind": kind, **asdict(row), **more})

    for flow in plan.flows:
        yield line("flow", flow, unit=chain.unit(flow.cargo), by_train=(flow.origin, flow.destination) in chain.trains)
    for shipment in plan.departures:
        yield line("departures", shipment)
    for machine in (machine for machine in scenario.machines if machine.lat is not None):
        yield _feature("Point", [machine.lon, machine.lat], {"kind": "home", "id": machine.id})
    for crew in route_map.travelling(plan):
        path, sites = route_map.path(plan, crew), ", ".join(stay.site for stay in crew.stays)
        yield _feature(
            "LineString", path[1:] and path, {"kind": "route", "id": crew.name, "sites": sites, "km": crew.km}
        )


def _uses(plan: Plan) -> Iterator[tuple[str, dict[str, Any]]]:
    """By site. Its `period` and `crew` are those that cut most of it."""
    stints, margins = defaultdict(list), shading.site_margins(plan)
    cuts = {by: shading.cuts(plan, by) for by in ("period", "crew")}
    for stint in plan.schedule:
        stints[stint.site].append(stint)
    for use in plan.sites:
        own, margin = stints[use.site], margins.get(use.site, 0.0)
        worked = {stint.period for stint in own}
        found = {name: value for name, value in asdict(use).items() if name != "site"}
        found["periods"] = ", ".join(period for period in plan.scenario.periods if period in worked)
        found |= {by: shading.largest(cut[use.site]) if use.site in cut else None for by, cut in cuts.items()}
        found["first_day"] = min((stint.first_day for stint in own if stint.first_day), default=None)
        found["last_day"] = max((stint.last_day for stint in own if stint.last_day), default=None)
        yield use.site, found | {"margin": margin, "margin_per_m3": margin / use.cut if use.cut else None}


def _feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates} if coordinates else None
    return {"type": "Feature", "geometry": geometry, "properties": properties}
