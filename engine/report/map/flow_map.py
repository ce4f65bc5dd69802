"""The map of a plan. Everything on it is in the deck itself, so it draws with no network."""

from itertools import cycle
from typing import Any

import pydeck

from engine.plan import Plan
from engine.report.map import map_symbols
from engine.report.map.land import land_within
from engine.report.map.map_layout import LAND, SEA, Point, Route, first_view, labels, points_of, routes
from engine.report.style import theme, words
from engine.scenario.cargoes import PLACES
from engine.scenario.problems import shown
from engine.scenario.sheets import Sheets

_PLAIN = "\u2060"  # an invisible first character: deck.gl reads a string that starts with "@@" as code


def flow_map(plan: Plan, period: str | None = None, cargo: str | None = None) -> pydeck.Deck | None:
    """Places and flows, of one period and cargo or of all. None where no place has coordinates."""
    points = list(points_of(plan))
    return _deck(points, [_flow(route) for route in routes(plan, period, points) if cargo in (None, route.cargo)])


def places_map(sheets: Sheets, first: str) -> pydeck.Deck | None:
    """The places of sheets that may be half filled in. Those of the table `first` stand out."""
    points = []
    for table in sorted(PLACES, key=lambda table: table != first):
        palette = cycle(theme.SITE_COLOURS if table == "sites" else theme.SUPPLIER_COLOURS)
        for row, colour in zip(sheets[table].values(), palette, strict=False):
            lat, lon = row.get("lat", ""), row.get("lon", "")
            if not isinstance(lat, str) and not isinstance(lon, str) and abs(lat) <= 90 and abs(lon) <= 180:
                colour = theme.CARGO_COLOURS.get(str(row.get("product")), colour) if table == first else theme.GREY
                name, shape = shown(row.get("id")), table[:-1]
                points.append(Point(name, (lon, max(-85, min(lat, 85))), shape, colour, True, words.title(shape)))
    return _deck(points, [])


def _deck(points: list[Point], flows: list[dict[str, Any]]) -> pydeck.Deck | None:
    if not points:
        return None
    view = first_view(points)
    reach = 360 / 2**view.zoom * 4
    west, south, east, north = (
        view.longitude - reach,
        view.latitude - reach,
        view.longitude + reach,
        view.latitude + reach,
    )
    land = [{"polygon": polygon} for polygon in land_within(west, south, east, north)]
    sea = [{"polygon": [[x, -85], [x + 180, -85], [x + 180, 85], [x, 85]]} for x in (-180, 0)]
    markers = [
        {
            "position": p.position,
            "icon": map_symbols.marker(p.shape, p.colour, filled=p.filled),
            "size": p.size,
            "tip": f"{_PLAIN}{p.name}\n{p.note}",
        }
        for p in reversed(points)
    ]
    names = [
        {"position": p.position, "icon": map_symbols.label(p.name, bold=p.shape == "site"), "offset": offset}
        for p, *offset in labels(points, view.zoom)
    ]
    icons = {"get_position": "position", "get_icon": "icon", "texture_parameters": {"mipmapFilter": "nearest"}}
    layers = [
        pydeck.Layer("SolidPolygonLayer", sea, id="sea", get_polygon="polygon", get_fill_color=theme.rgb(SEA)),
        pydeck.Layer("SolidPolygonLayer", land, id="land", get_polygon="polygon", get_fill_color=theme.rgb(LAND)),
        pydeck.Layer(
            "LineLayer", flows, id="flows", pickable=True,
            get_source_position="origin", get_target_position="destination", get_color="colour", get_width="width",
        ),
        pydeck.Layer("IconLayer", markers, id="places", get_size="size", pickable=True, **icons),
        pydeck.Layer(
            "IconLayer", names, id="labels",
            get_size=map_symbols.LABEL_HEIGHT, get_pixel_offset="offset", **icons,
        ),
    ]  # fmt: skip
    return pydeck.Deck(
        layers, initial_view_state=pydeck.ViewState(**view._asdict()), map_provider=None, tooltip={"text": "{tip}"}
    )


def unmapped(plan: Plan) -> int:
    """How many places have no coordinates."""
    s = plan.scenario
    return len(s.sites) + len(s.plants) + len(s.customers) + len(s.suppliers) - len(list(points_of(plan)))


def _flow(route: Route) -> dict[str, Any]:
    unit = "t" if route.cargo in ("pellets", "byproduct") else "m³"
    amount = f"{words.title(route.cargo)}: {words.number(route.quantity)} {unit}"
    return {
        "origin": route.origin.position,
        "destination": route.destination.position,
        "colour": [*theme.rgb(theme.CARGO_COLOURS[route.cargo]), 190],
        "width": route.width,
        "tip": f"{_PLAIN}{route.origin.name} → {route.destination.name}\n{amount}",
    }
