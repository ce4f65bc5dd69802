"""The map of a plan. Everything on it is in the deck itself, so it draws with no network."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import cycle
from typing import Any, NamedTuple

import pydeck

from engine.plan import Plan
from engine.report import map_symbols, theme, words
from engine.report.land import land_within
from engine.scenario.lanes import Place
from engine.scenario.problems import shown
from engine.scenario.sheets import Sheets
from engine.scenario.validation import PLACES

WIDTH, HEIGHT = 590, 390  # pixels that the first view is fitted to
_MOST_LABELS = 60
_CROWDED = 20  # with more places than this, plants and customers are named only when pointed at
_PLAIN = "\u2060"  # an invisible first character: deck.gl reads a string that starts with "@@" as code

Box = tuple[float, float, float, float]


class Point(NamedTuple):
    name: str
    position: tuple[float, float]  # longitude, latitude
    shape: str
    colour: str
    filled: bool
    note: str

    @property
    def size(self) -> int:
        return 22 if self.shape == "site" else 14


def flow_map(plan: Plan, period: str | None = None, cargo: str | None = None) -> pydeck.Deck | None:
    """Places and flows, of one period and cargo or of all. None where no place has coordinates."""
    points = list(_points(plan))
    return _deck(points, _flows(plan, period, cargo, points))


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
    view = _view(points)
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
    icons = {"get_position": "position", "get_icon": "icon", "texture_parameters": {"mipmapFilter": "nearest"}}
    layers = [
        pydeck.Layer("SolidPolygonLayer", sea, id="sea", get_polygon="polygon", get_fill_color=[214, 230, 240]),
        pydeck.Layer("SolidPolygonLayer", land, id="land", get_polygon="polygon", get_fill_color=[243, 245, 238]),
        pydeck.Layer(
            "LineLayer", flows, id="flows", pickable=True,
            get_source_position="origin", get_target_position="destination", get_color="colour", get_width="width",
        ),
        pydeck.Layer("IconLayer", markers, id="places", get_size="size", pickable=True, **icons),
        pydeck.Layer(
            "IconLayer", list(_labels(points, view.zoom)), id="labels",
            get_size=map_symbols.LABEL_HEIGHT, get_pixel_offset="offset", **icons,
        ),
    ]  # fmt: skip
    return pydeck.Deck(layers, initial_view_state=view, map_provider=None, tooltip={"text": "{tip}"})


def unmapped(plan: Plan) -> int:
    """How many places have no coordinates."""
    s = plan.scenario
    return len(s.sites) + len(s.plants) + len(s.customers) + len(s.suppliers) - len(list(_points(plan)))


def _points(plan: Plan) -> Iterator[Point]:
    """The places, in the order in which they deserve a label."""
    s, by_product = plan.scenario, theme.CARGO_COLOURS
    colours = theme.site_colours(s) | theme.supplier_colours(s)
    notes = {u.site: f"Leased: {words.number(u.cut)} m³ cut" if u.leased else "Not leased" for u in plan.sites}
    places: list[tuple[Place, str, str, str]] = [
        *((p, "site", colours[p.id], notes[p.id]) for p in sorted(s.sites, key=lambda p: p.id not in plan.leases)),
        *((p, "plant", by_product[p.product], f"{words.title(p.product)} plant") for p in s.plants),
        *((p, "supplier", colours[p.id], "Pellet supplier") for p in s.suppliers),
        *((p, "customer", by_product[p.product], f"{words.title(p.product)} customer") for p in s.customers),
    ]
    for place, shape, colour, note in places:
        if place.lat is not None and place.lon is not None:
            filled = shape != "site" or place.id in plan.leases
            yield Point(place.id, (place.lon, max(-85, min(place.lat, 85))), shape, colour, filled, note)


def _flows(plan: Plan, period: str | None, only: str | None, points: list[Point]) -> list[dict[str, Any]]:
    at = {point.name: point.position for point in points}
    totals: dict[tuple[str, str, str], float] = defaultdict(float)
    for flow in plan.flows:
        if period in (None, flow.period) and flow.origin in at and flow.destination in at:
            totals[flow.origin, flow.destination, flow.cargo] += flow.quantity
    largest = max(totals.values() if period is None else (flow.quantity for flow in plan.flows), default=1)
    return [
        {
            "origin": at[origin],
            "destination": at[destination],
            "colour": [*theme.rgb(theme.CARGO_COLOURS[cargo]), 190],
            "width": round(1 + 6 * quantity / largest, 1),
            "tip": f"{_PLAIN}{origin} → {destination}\n{words.title(cargo)}: {words.number(quantity)} "
            + ("t" if cargo in ("pellets", "byproduct") else "m³"),
        }
        for (origin, destination, cargo), quantity in totals.items()
        if only in (None, cargo)
    ]


def _pixels(point: Point, zoom: float) -> tuple[float, float]:
    """Web Mercator, with y running down."""
    longitude, latitude = point.position
    world = 512 * 2**zoom
    return world * longitude / 360, -world * math.asinh(math.tan(math.radians(latitude))) / math.tau


def _view(points: list[Point]) -> pydeck.ViewState:
    xs, ys = zip(*(_pixels(point, 0) for point in points), strict=True)
    fit = min((WIDTH - 80) / max(max(xs) - min(xs), 1e-9), (HEIGHT - 60) / max(max(ys) - min(ys), 1e-9))
    latitude = math.degrees(math.atan(math.sinh(-(min(ys) + max(ys)) / 2 * math.tau / 512)))
    return pydeck.ViewState(
        longitude=(min(xs) + max(xs)) / 2 * 360 / 512, latitude=latitude, zoom=min(math.log2(fit), 11)
    )


def _labels(points: list[Point], zoom: float) -> Iterator[dict[str, Any]]:
    """Put each name on a side of its marker that is free in the first view. A site is named in any case."""
    spots = [_pixels(point, zoom) for point in points]
    xs = [x for x, _ in spots]
    middle = (min(xs) + max(xs)) / 2
    taken: list[Box] = [(x, y, p.size - 4, p.size - 4) for p, (x, y) in zip(points, spots, strict=True)]
    for point, (x, y) in zip(points[:_MOST_LABELS], spots, strict=False):
        if len(points) > _CROWDED and point.shape in ("plant", "customer"):
            continue
        is_site = point.shape == "site"
        width, height = map_symbols.label_width(point.name, bold=is_site), map_symbols.LABEL_HEIGHT - 5
        across, down = (point.size + width) / 2 - 1, (point.size + height) / 2
        sides = [
            (dx, dy)
            for dx, dy in ((0, down), (0, -down), (across, 0), (-across, 0))
            if abs(x + dx - middle) + width / 2 < WIDTH / 2
        ]
        free = [(dx, dy) for dx, dy in sides if not any(_overlap((x + dx, y + dy, width, height), b) for b in taken)]
        for dx, dy in (free or sides * is_site)[:1]:
            taken.append((x + dx, y + dy, width, height))
            yield {"position": point.position, "icon": map_symbols.label(point.name, bold=is_site), "offset": [dx, dy]}


def _overlap(a: Box, b: Box) -> bool:
    """Boxes are a centre, a width and a height."""
    return abs(a[0] - b[0]) < (a[2] + b[2]) / 2 and abs(a[1] - b[1]) < (a[3] + b[3]) / 2
