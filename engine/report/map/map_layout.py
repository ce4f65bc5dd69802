"""Where places, flows and names go on a map, whether the dashboard draws it or a slide."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from engine.plan import Plan
from engine.report.map import map_symbols
from engine.report.style import theme, words
from engine.scenario.lanes import Place

WIDTH, HEIGHT = 590, 390  # pixels that the first view is fitted to
SEA, LAND = "#d6e6f0", "#f3f5ee"
_MOST_LABELS = 60
_CROWDED = 20  # with more places than this, plants and customers are named only when pointed at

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


class Route(NamedTuple):
    origin: Point
    destination: Point
    cargo: str
    quantity: float
    width: float


class View(NamedTuple):
    longitude: float
    latitude: float
    zoom: float


def points_of(plan: Plan) -> Iterator[Point]:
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


def routes(plan: Plan, period: str | None, points: list[Point]) -> list[Route]:
    """The flows of one period, or of all together."""
    at = {point.name: point for point in points}
    totals: dict[tuple[str, str, str], float] = defaultdict(float)
    for flow in plan.flows:
        if period in (None, flow.period) and flow.origin in at and flow.destination in at:
            totals[flow.origin, flow.destination, flow.cargo] += flow.quantity
    largest = max(totals.values() if period is None else (flow.quantity for flow in plan.flows), default=1)
    return [
        Route(at[origin], at[destination], cargo, quantity, round(1 + 6 * quantity / largest, 1))
        for (origin, destination, cargo), quantity in totals.items()
    ]


def pixels(position: tuple[float, float], zoom: float) -> tuple[float, float]:
    """Web Mercator, with y running down."""
    longitude, latitude = position
    world = 512 * 2**zoom
    return world * longitude / 360, -world * math.asinh(math.tan(math.radians(latitude))) / math.tau


def first_view(points: list[Point]) -> View:
    xs, ys = zip(*(pixels(point.position, 0) for point in points), strict=True)
    fit = min((WIDTH - 80) / max(max(xs) - min(xs), 1e-9), (HEIGHT - 60) / max(max(ys) - min(ys), 1e-9))
    latitude = math.degrees(math.atan(math.sinh(-(min(ys) + max(ys)) / 2 * math.tau / 512)))
    return View(longitude=(min(xs) + max(xs)) / 2 * 360 / 512, latitude=latitude, zoom=min(math.log2(fit), 11))


def labels(
    points: list[Point], zoom: float, wanted: Callable[[Point], bool] = bool
) -> Iterator[tuple[Point, float, float]]:
    """Put each name on a side of its marker that is free in the first view. A site is named in any case."""
    spots = [pixels(point.position, zoom) for point in points]
    xs = [x for x, _ in spots]
    middle = (min(xs) + max(xs)) / 2
    taken: list[Box] = [(x, y, p.size - 4, p.size - 4) for p, (x, y) in zip(points, spots, strict=True)]
    for point, (x, y) in zip(points[:_MOST_LABELS], spots, strict=False):
        if not wanted(point) or (len(points) > _CROWDED and point.shape in ("plant", "customer")):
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
            yield point, dx, dy


def _overlap(a: Box, b: Box) -> bool:
    """Boxes are a centre, a width and a height."""
    return abs(a[0] - b[0]) < (a[2] + b[2]) / 2 and abs(a[1] - b[1]) < (a[3] + b[3]) / 2
