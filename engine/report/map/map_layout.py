"""Where places, flows and names go on a map, whether the dashboard draws it or a slide."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from engine.plan import Plan
from engine.report.exhibits import round_step, sums
from engine.report.map import map_symbols, outlines
from engine.report.style import theme, words
from engine.scenario.chain import chain_of
from engine.scenario.lanes import EARTH_RADIUS_KM, Place
from engine.scenario.shapes import Shapes

WIDTH, HEIGHT = 590, 390  # pixels that the first view is fitted to
_MARGIN_X, _MARGIN_Y = 80, 60  # pixels of both edges together that hold no place
SEA, LAND, ROAD = "#d6e6f0", "#f3f5ee", "#b5a58c"
FEW_SITES = 10  # more are dots of one colour
SITE_SIZE, PLACE_SIZE = 22, 14
_MOST_LABELS = 60
_LEAST_SCALE, _LEAST_STAND = 45, 10  # pixels
_DASH, _MOST_DASHES = 12, 200  # pixels from one dash to the next, and dashes in a line
_CROWDED = 20  # with more places than this, plants and customers are named only when pointed at

Box = tuple[float, float, float, float]
Position = tuple[float, float]  # longitude, latitude


class Point(NamedTuple):
    name: str
    position: Position
    shape: str
    colour: str
    filled: bool
    note: str
    size: int = PLACE_SIZE
    mark: str = ""  # a number or letter inside it

    @property
    def is_main(self) -> bool:
        """Whether it is named in any case, and in bold."""
        return self.size >= SITE_SIZE


class Route(NamedTuple):
    """A line on the map. One that is no flow has no `cargo`."""

    path: tuple[Position, ...]
    cargo: str
    colour: str
    width: float
    quantity: float
    note: str
    dashed: bool = False


class View(NamedTuple):
    longitude: float
    latitude: float
    zoom: float


class MapLayout(NamedTuple):
    """`points` are in the order in which they deserve a label. `dots` are sites that lie below them.

    A site is also drawn as its polygon in `shapes`, over the roads there.
    """

    view: View
    points: Sequence[Point]
    dots: Sequence[Point] = ()
    routes: Sequence[Route] = ()
    names_all: bool = False  # wherever there is room, however many places there are
    size: tuple[int, int] = WIDTH, HEIGHT  # pixels that `view` is fitted to
    shapes: Shapes = Shapes()
    names_dots: bool = False  # as far as there is room at each zoom

    @property
    def stands(self) -> list[tuple[Point, Any]]:
        """The sites that have a polygon, each with it."""
        polygons = outlines.stands(self.shapes)
        sites = {point.name: point for point in (*self.points, *self.dots) if point.shape == "site"}
        return [(site, polygons[name]) for name, site in sites.items() if name in polygons]

    @property
    def small_dots(self) -> list[Point]:
        """Those with no polygon, or with one that is too small to see in the first view."""
        polygons = outlines.stands(self.shapes)
        return [
            dot
            for dot in self.dots
            if dot.name not in polygons or span(polygons[dot.name], self.view.zoom) < min(dot.size, _LEAST_STAND)
        ]

    def fitted(self, width: int, height: int) -> "MapLayout":
        """Zoomed so that the same places are in view in a map of another size."""
        scale = min((width - _MARGIN_X) / (self.size[0] - _MARGIN_X), (height - _MARGIN_Y) / (self.size[1] - _MARGIN_Y))
        return self._replace(view=self.view._replace(zoom=self.view.zoom + math.log2(scale)), size=(width, height))


def has_many_sites(plan: Plan) -> bool:
    return len(plan.sites) > FEW_SITES


def other_shapes(plan: Plan, among: Sequence[Point] | None = None) -> dict[str, tuple[str, bool]]:
    """The key to the places that are no sites, or to those `among` some: each one's shape, and whether it is filled."""
    shapes = ("plant", *["terminal"] * bool(plan.scenario.terminals), "customer", "supplier")
    key = {words.title(shape): (shape, True) for shape in shapes}
    closed = chain_of(plan.scenario).facilities.keys() - plan.open
    is_plant = any(plant.id in closed for plant in plan.scenario.plants)
    key |= {"Closed": ("plant" if is_plant else "terminal", False)} if closed else {}
    drawn = key.values() if among is None else {(point.shape, point.filled) for point in among}
    return {name: symbol for name, symbol in key.items() if symbol in drawn}


def points_of(plan: Plan) -> Iterator[Point]:
    """The places, in the order in which they deserve a label."""
    s, cargoes = plan.scenario, chain_of(plan.scenario).cargoes
    by_cargo, leases, is_many = theme.cargo_colours(s), set(plan.leases), has_many_sites(plan)
    colours = theme.site_colours(s) | theme.supplier_colours(s)
    if is_many:
        colours |= {site.id: theme.GREEN if site.id in leases else theme.GREY for site in s.sites}
    notes = {u.site: f"Leased: {words.number(u.cut)} m³ cut" if u.leased else "Not leased" for u in plan.sites}
    notes |= {p.id: f"Makes {words.cargo_spoken(p.product)}" for p in s.plants}
    notes |= {p.id: f"Sells {words.cargo_spoken(p.cargo)}" for p in s.suppliers}
    notes |= {p.id: f"Buys {words.some([words.cargo_spoken(c) for c in cargoes.takes[p.id]])}" for p in s.customers}
    received = sums(plan.terminals, "terminal", "received")
    notes |= {p.id: f"Terminal: receives {words.number(received[p.id])} m³" for p in s.terminals}
    closed = chain_of(s).facilities.keys() - plan.open
    notes |= dict.fromkeys(closed, "Closed")
    places: list[tuple[Place, str, str]] = [
        *((p, "site", colours[p.id]) for p in sorted(s.sites, key=lambda p: p.id not in leases)),
        *((p, "plant", by_cargo[p.product]) for p in s.plants),
        *((p, "terminal", theme.INK) for p in s.terminals),
        *((p, "supplier", colours[p.id]) for p in s.suppliers),
        *((p, "customer", by_cargo[p.product]) for p in s.customers),
    ]
    for place, shape, colour in places:
        if place.lat is not None and place.lon is not None:
            filled = place.id in leases if shape == "site" else place.id not in closed
            yield Point(place.id, position(place.lat, place.lon), shape, colour, filled, notes[place.id])


def position(lat: float, lon: float) -> Position:
    return lon, max(-85, min(lat, 85))


def pixels(position: Position, zoom: float) -> tuple[float, float]:
    """Web Mercator, with y running down."""
    longitude, latitude = position
    world = 512 * 2**zoom
    return world * longitude / 360, -world * math.asinh(math.tan(math.radians(latitude))) / math.tau


def position_at(x: float, y: float, zoom: float) -> Position:
    world = 512 * 2**zoom
    return x * 360 / world, math.degrees(math.atan(math.sinh(-y * math.tau / world)))


def metres_per_pixel(at: Position, zoom: float) -> float:
    return 1000 * math.tau * EARTH_RADIUS_KM * math.cos(math.radians(at[1])) / (512 * math.pow(2, zoom))


def first_view(points: Sequence[Point], closest: float = 11) -> View:
    xs, ys = zip(*(pixels(point.position, 0) for point in points), strict=True)
    fit = min((WIDTH - _MARGIN_X) / max(max(xs) - min(xs), 1e-9), (HEIGHT - _MARGIN_Y) / max(max(ys) - min(ys), 1e-9))
    return View(*position_at((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2, 0), min(math.log2(fit), closest))


def is_in_view(layout: MapLayout, point: Point) -> bool:
    view = layout.view
    spots = zip(pixels(point.position, view.zoom), pixels((view.longitude, view.latitude), view.zoom), strict=True)
    return all(2 * abs(at - middle) + point.size < side for (at, middle), side in zip(spots, layout.size, strict=True))


def paints(site: Point) -> tuple[str, str]:
    """The fill and the edge of its dot or polygon."""
    if site.mark:
        return theme.pale(site.colour), site.colour  # so that its marker and its route stand out
    return (site.colour, theme.FAINT) if site.filled else ("#ffffff", site.colour)


def span(geometry: Any, zoom: float) -> float:
    """The pixels from corner to corner of the box around it."""
    west, south, east, north = geometry.bounds
    return math.dist(pixels(position(south, west), zoom), pixels(position(north, east), zoom))


def bowed(start: Position, end: Position, aside: float, zoom: float) -> tuple[Position, ...]:
    """A path whose middle lies so many pixels to one side, so that cargoes on one lane do not hide each other."""
    (x, y), (to_x, to_y) = pixels(start, zoom), pixels(end, zoom)
    dx, dy = to_x - x, to_y - y
    if not aside or not (length := math.hypot(dx, dy)):
        return start, end
    bends = (position_at(x + dx * t - dy * aside / length, y + dy * t + dx * aside / length, zoom) for t in (0.2, 0.8))
    return start, *bends, end


def scale_bar(layout: MapLayout) -> tuple[tuple[Position, ...], str]:
    """The path and the label of a round distance, in the lower left corner of the first view."""
    view, (width, height) = layout.view, layout.size
    x, y = pixels((view.longitude, view.latitude), view.zoom)
    left, low = x - width / 2 + 16, y + height / 2 - 12
    km_per_pixel = metres_per_pixel(position_at(left, low, view.zoom), view.zoom) / 1000
    km = round_step(5 * _LEAST_SCALE * km_per_pixel)
    right = left + km / km_per_pixel
    corners = (left, low - 5), (left, low), (right, low), (right, low - 5)
    label = f"{km:,g} km" if km >= 1 else f"{km * 1000:g} m"
    return tuple(position_at(*corner, view.zoom) for corner in corners), label


def dashes(path: Sequence[Position], zoom: float) -> Iterator[tuple[Position, Position]]:
    """The pieces of a dashed line."""
    for (x, y), (to_x, to_y) in pairwise(pixels(corner, zoom) for corner in path):
        steps = 2 * min(round(math.hypot(to_x - x, to_y - y) / _DASH), _MOST_DASHES) + 1
        ends = [position_at(x + (to_x - x) * n / steps, y + (to_y - y) * n / steps, zoom) for n in range(steps + 1)]
        yield from zip(ends[::2], ends[1::2], strict=True)


def labels(
    layout: MapLayout, wanted: Callable[[Point], bool] = bool, *, may_cover: bool = True
) -> Iterator[tuple[Point, float, float]]:
    """Put each name on a side of its marker that is free in the first view. A main one `may_cover` others."""
    view, points = layout.view, layout.points
    left, top = pixels((view.longitude, view.latitude), view.zoom)
    spots = [(x - left, y - top) for x, y in (pixels(point.position, view.zoom) for point in points)]
    taken: list[Box] = [(x, y, p.size - 4, p.size - 4) for p, (x, y) in zip(points, spots, strict=True)]
    taken.append((90 - layout.size[0] / 2, layout.size[1] / 2 - 14, 160, 16))  # the scale
    unnamed = ("plant", "customer") if len(points) > _CROWDED and not layout.names_all else ()
    for point, (x, y) in zip(points[:_MOST_LABELS], spots, strict=False):
        if not wanted(point) or point.shape in unnamed:
            continue
        width, height = map_symbols.label_width(point.name, bold=point.is_main), map_symbols.LABEL_HEIGHT - 5
        across, down = (point.size + width) / 2 - 1, (point.size + height) / 2
        sides = [
            (dx, dy)
            for dx, dy in ((0, down), (0, -down), (across, 0), (-across, 0))
            if abs(x + dx) + width / 2 < layout.size[0] / 2 and abs(y + dy) + height / 2 < layout.size[1] / 2
        ]
        free = [(dx, dy) for dx, dy in sides if not any(_overlap((x + dx, y + dy, width, height), b) for b in taken)]
        for dx, dy in (free or sides * (point.is_main and may_cover))[:1]:
            taken.append((x + dx, y + dy, width, height))
            yield point, dx, dy


def _overlap(a: Box, b: Box) -> bool:
    """Boxes are a centre, a width and a height."""
    return abs(a[0] - b[0]) < (a[2] + b[2]) / 2 and abs(a[1] - b[1]) < (a[3] + b[3]) / 2
