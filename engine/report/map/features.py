"""A plan for a GIS: points for places and crews' homes, and lines for flows, departures and crews' routes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from engine.plan import Plan
from engine.plan.decisions import Flow
from engine.plan.tables import Shipment
from engine.report.map import route_map
from engine.scenario.cargoes import PLACES
from engine.scenario.chain import chain_of


def features(plan: Plan) -> Iterator[dict[str, Any]]:
    """As in GeoJSON."""
    scenario, spots, worked = plan.scenario, {}, defaultdict(set)
    chain = chain_of(scenario)
    for stint in plan.assignments:
        worked[stint.site].add(stint.period)
    uses = {use.site: {name: value for name, value in asdict(use).items() if name != "site"} for use in plan.sites}
    for table in PLACES:
        for place in getattr(scenario, table):
            spots[place.id] = None if place.lat is None else [place.lon, place.lat]
            properties = {"kind": table[:-1], "id": place.id} | uses.get(place.id, {})
            if table == "sites":
                properties["periods"] = ", ".join(period for period in scenario.periods if period in worked[place.id])
                properties |= {"road": place.road, "group": place.group}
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


def _feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates} if coordinates else None
    return {"type": "Feature", "geometry": geometry, "properties": properties}
