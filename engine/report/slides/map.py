"""The dashboard's maps in native shapes."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from string import ascii_uppercase
from typing import Any

from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR
from pptx.util import Pt
from shapely import LineString

from engine.plan import Plan
from engine.report.map import map_layout, map_symbols, naming, outlines, plan_map, route_map
from engine.report.map.land import land_within
from engine.report.map.map_layout import HEIGHT, WIDTH, MapLayout, Point, Route, pixels
from engine.report.map.shading import UNCUT, Shading
from engine.report.plan import schedule
from engine.report.plan.schedule import Crew
from engine.report.slides import outlines as drawn
from engine.report.slides.canvas import WIDEST_FONT, Box, Slide, inscribe
from engine.report.style import measure, theme, words

Spot = tuple[float, float]

_SHAPES = {
    "site": MSO_SHAPE.OVAL,
    "plant": MSO_SHAPE.RECTANGLE,
    "terminal": MSO_SHAPE.HEXAGON,
    "home": MSO_SHAPE.REGULAR_PENTAGON,
    "customer": MSO_SHAPE.ISOSCELES_TRIANGLE,
    "supplier": MSO_SHAPE.DIAMOND,
}
_OWN = ("plant", "terminal")
_MOST_ROUTES, _FEW_PLACES = 150, 20
_MOST_STOPS, _STOP_SIZE = 40, 17  # more stops have numbers and no names
_NAME_BELOW = 12  # pixels, because a name on a slide has a white ground
_INSET = 0.28  # of the map's width and height
_ROOM_FOR_THE_REST = 7.2  # ems at the end of the key


def draw(slide: Slide, left: float, top: float, width: float, plan: Plan, numbers: Mapping[str, int]) -> dict[str, str]:
    """The plan must have a place with coordinates. The key goes below the map. Sites without numbers go in groups.

    Gives the letter on each plant or terminal that is not named on the map.
    """
    layout = plan_map.one_by_one(plan) if numbers else plan_map.layout(plan)
    box = Box(left, top, width, HEIGHT * width / WIDTH)
    assert layout is not None
    before = len(slide.shapes)
    routes = sorted(layout.routes, key=lambda route: -route.quantity)[:_MOST_ROUTES]
    labels = list(map_layout.labels(layout, partial(_is_named, layout), may_cover=False))
    named = {point.name for point, _, _ in labels}
    unnamed = [point.name for point in layout.points if point.shape in _OWN and point.name not in named]
    letters = dict(zip(unnamed, ascii_uppercase, strict=False))
    points = [p._replace(mark=str(numbers.get(p.name) or letters.get(p.name, ""))) for p in layout.points]
    _picture(slide, box, layout._replace(points=points, routes=routes), labels)
    carried = {route.cargo for route in routes}
    lines = [(plan_map.TRAIN, theme.INK, True)] * any(route.dashed for route in routes)
    lines += [(words.cargo(c), code, False) for c, code in theme.cargo_colours(plan.scenario).items() if c in carried]
    _key(slide, box, {"Leased": ("site", True), "Not leased": ("site", False), **map_layout.other_shapes(plan)}, lines)
    slide.shapes.add_group_shape(list(slide.shapes)[before:]).name = "Map and key"
    return letters


def draw_stands(slide: Slide, left: float, top: float, width: float, plan: Plan, shading: Shading) -> None:
    """Some site must have coordinates. Stands are named where the dashboard's first view names them."""
    box, before = Box(left, top, width, HEIGHT * width / WIDTH), len(slide.shapes)
    layout = plan_map.close_up(plan, shading)
    layout = layout._replace(points=[point for point in layout.points if map_layout.is_in_view(layout, point)])
    labels = list(map_layout.labels(layout, may_cover=False))
    named = [dot for dot, zoom in naming.zooms(layout) if zoom <= layout.view.zoom]
    labels += [(dot, 0, max(naming.below(layout), _NAME_BELOW)) for dot in named]
    _picture(slide, box, layout, labels)
    shapes = {UNCUT: ("site", False), **map_layout.other_shapes(plan, layout.points)}
    bands = [(band.name, band.colour, False) for band in shading.bands]
    _key(slide, box, shapes, bands + [("Road", map_layout.ROAD, False)] * bool(layout.shapes.roads), len(bands))
    slide.shapes.add_group_shape(list(slide.shapes)[before:]).name = "Map and key"


def draw_routes(slide: Slide, left: float, top: float, width: float, plan: Plan, crews: Sequence[Crew]) -> None:
    """Homes that lie far from the sites are in a corner of their own."""
    box, before = Box(left, top, width, HEIGHT * width / WIDTH), len(slide.shapes)
    whole = layout = route_map.layout(plan, crews)
    if is_far := route_map.are_homes_far(plan, crews):
        layout = route_map.layout(plan, crews, close_up=True)
        sites = [point for point in layout.points if point.shape == "site"]
        layout = layout._replace(points=sites, routes=[route for route in layout.routes if not route.dashed])
    is_crowded = len(layout.points) > _MOST_STOPS
    points = [p._replace(size=_STOP_SIZE) if p.shape == "site" else p for p in layout.points]
    labels = map_layout.labels(layout, lambda point: point.is_main or not is_crowded, may_cover=False)
    _picture(slide, box, layout._replace(points=points), labels)
    if is_far:
        small = [point._replace(size=6 if point.shape == "site" else 10, mark="") for point in whole.points]
        places = [_projection(box, layout.view)(point.position) for point in points]
        _inset(slide, box, MapLayout(whole.view, small), "With the homes", places)
    colours, has_homes = schedule.colours(plan), any(point.shape == "home" for point in whole.points)
    lines = [(crew.name, colours[crew.name], False) for crew in crews]
    lines += [(words.in_terms(plan.scenario, route_map.FROM_HOME), theme.INK, True)] * (has_homes and not is_far)
    shapes = {words.site(plan.scenario).capitalize(): ("site", True)} | ({"Home": ("home", True)} if has_homes else {})
    _key(slide, box, shapes, lines)
    slide.shapes.add_group_shape(list(slide.shapes)[before:]).name = "Map and key"


def _picture(slide: Slide, box: Box, layout: MapLayout, labels: Iterable[tuple[Point, float, float]]) -> None:
    spot, scale = _projection(box, layout.view), box.width / WIDTH
    _land(slide, box, layout.view, spot)
    _stands(slide, box, layout, spot)
    _routes(slide, box, layout.routes, spot)
    for point in reversed(layout.points):
        _marker(slide, spot(point.position), point)
    for point, dx, dy in labels:
        (x, y), wide = spot(point.position), map_symbols.label_width(point.name, bold=point.is_main) * scale
        at = Box(x + dx * scale - wide / 2, y + dy * scale - 5.5, wide, 11)
        label = slide.shape(MSO_SHAPE.RECTANGLE, at, "white")
        name = measure.shortened(point.name, map_symbols.LABEL_LENGTH)
        inscribe(label, name, 10 if point.is_main else 9, theme.INK, bold=point.is_main)
    bar, distance = map_layout.scale_bar(layout)
    for start, end in pairwise(map(spot, bar)):
        slide.line(start, end, theme.INK, 1)
    slide.text(Box(end[0] + 3, end[1] - 5, 60, 13), [distance], 10)


def _routes(slide: Slide, box: Box, routes: Sequence[Route], spot: Callable[[Iterable[float]], Spot]) -> None:
    """Past `_MOST_ROUTES`, the solid lines of one colour are one shape."""
    merged = defaultdict(list)
    for route in routes:
        if len(routes) > _MOST_ROUTES and not route.dashed:
            merged[route.colour].append(LineString(route.path))
            continue
        for start, end in pairwise(route.path):
            slide.line(spot(start), spot(end), route.colour, route.width * 0.6, dashed=route.dashed)
    for code, paths in merged.items():
        drawn.lines(slide, drawn.placed(paths, spot, box), code, "Routes")


def _stands(slide: Slide, box: Box, layout: MapLayout, spot: Callable[[Iterable[float]], Spot]) -> None:
    """Roads, and on them dots and polygons. Those that are not filled lie lowest."""
    drawn.lines(slide, drawn.placed(outlines.roads(layout.shapes), spot, box), map_layout.ROAD, "Roads")
    dots, polygons, small = defaultdict(list), defaultdict(list), layout.small_dots
    for dot in sorted(small, key=lambda dot: dot.filled):
        dots[map_layout.paints(dot), dot.size].append(spot(dot.position))
    as_dots = {dot.name for dot in small}
    for site, polygon in layout.stands:
        if site.name not in as_dots:
            polygons[map_layout.paints(site)].append(polygon)
    for paints, own in polygons.items():
        drawn.areas(slide, drawn.placed(own, spot, box), *paints, "Stands")
    for (paints, size), spots in dots.items():
        drawn.areas(slide, [drawn.discs(spots, size * 0.85)], *paints, "Sites")


def _is_named(layout: MapLayout, point: Point) -> bool:
    """Leased sites, and the other places where they are few or the sites go in groups."""
    is_wanted = layout.names_all or (point.filled and (point.is_main or len(layout.points) <= _FEW_PLACES))
    return is_wanted and len(point.name) <= map_symbols.LABEL_LENGTH


def _inset(slide: Slide, box: Box, other: MapLayout, title: str, places: list[Spot]) -> None:
    """Another view's points, in the corner that lies furthest from any place. The scale keeps the lower left one."""
    width, height = box.width * _INSET, box.height * _INSET
    corners = [
        Box(left, top, width, height)
        for left in (box.left, box.left + box.width - width)
        for top in (box.top, box.top + box.height - height)
        if left > box.left or top == box.top
    ]

    def clearance(corner: Box) -> float:
        return min(
            max(abs(x - corner.left - width / 2) / width, abs(y - corner.top - height / 2) / height) for x, y in places
        )

    inset = max(corners, key=clearance)
    slide.shape(MSO_SHAPE.RECTANGLE, inset, "white", theme.GREY).name = "Close-up"
    slide.text(Box(inset.left + 3, inset.top + 1, width - 6, 12), [title], 9, theme.FAINT)
    spot = _projection(Box(inset.left + width * 0.075, inset.top + 13, width * 0.85, height), other.view)
    for point in reversed(other.points):
        _marker(slide, spot(point.position), point)


def _projection(box: Box, view: map_layout.View) -> Callable[[Iterable[float]], Spot]:
    middle, scale = pixels((view.longitude, view.latitude), view.zoom), box.width / WIDTH

    def spot(position: Iterable[float]) -> Spot:
        longitude, latitude = position
        x, y = pixels(map_layout.position(latitude, longitude), view.zoom)
        return box.left + (x - middle[0] + WIDTH / 2) * scale, box.top + (y - middle[1] + HEIGHT / 2) * scale

    return spot


def _land(slide: Slide, box: Box, view: map_layout.View, spot: Callable[[Iterable[float]], Spot]) -> None:
    slide.shape(MSO_SHAPE.RECTANGLE, box, map_layout.SEA).name = "Map"
    reach = 360 / 2**view.zoom * WIDTH / 512
    for shore, *lakes in land_within(
        view.longitude - reach, view.latitude - reach, view.longitude + reach, view.latitude + reach
    ):
        for ring, fill in ((shore, map_layout.LAND), *((lake, map_layout.SEA) for lake in lakes)):
            corners = [(Pt(x), Pt(y)) for x, y in _clipped([spot(corner) for corner in ring], box)]
            if len(set(corners)) > 2:
                outline = slide.shapes.build_freeform(*corners[0]).add_line_segments(corners[1:])
                slide.styled(outline.convert_to_shape(), fill)


def _clipped(ring: list[Spot], box: Box) -> list[Spot]:
    """Sutherland and Hodgman's method: cut the ring at each edge of the box in turn."""
    edges = (0, box.left, 1), (0, box.left + box.width, -1), (1, box.top, 1), (1, box.top + box.height, -1)
    for axis, edge, inwards in edges:
        kept = []
        for a, b in zip(ring[-1:] + ring, ring, strict=False):
            depth_a, depth_b = (a[axis] - edge) * inwards, (b[axis] - edge) * inwards
            if (depth_a < 0) != (depth_b < 0):
                share = depth_a / (depth_a - depth_b)
                kept.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
            if depth_b >= 0:
                kept.append(b)
        ring = kept
    return ring


def _marker(slide: Slide, at: Spot, point: Point) -> None:
    size = point.size * 0.85
    paints: tuple[Any, ...] = (point.colour, "white") if point.filled else ("white", point.colour, min(size / 8, 1.5))
    shape = slide.shape(_SHAPES[point.shape], Box(at[0] - size / 2, at[1] - size / 2, size, size), *paints)
    if point.mark:
        ink = theme.ink_on(point.colour) if point.filled else theme.INK
        inscribe(shape, point.mark, 10 if point.is_main else 8, ink, bold=True)


def _key(
    slide: Slide, box: Box, shapes: Mapping[str, tuple[str, bool]], lines: list[tuple[str, str, bool]], fills: int = 0
) -> None:
    """A line has a name, a colour, and whether it is dashed. The first `fills` of them stand for areas."""
    size = max(slide.fit.smallest, 10)

    def name(x: float, y: float, text: str) -> float:
        wide = measure.ems(text) * size + 4
        slide.text(Box(x, y - 7, wide * WIDEST_FONT, 14), [text], size, theme.FAINT, anchor=MSO_ANCHOR.MIDDLE)
        return x + wide + 6

    x, y = box.left, box.top + box.height + 12
    for text, (shape, filled) in shapes.items():
        _marker(slide, (x + 7, y), Point("", (0, 0), shape, theme.INK, filled, ""))
        x = name(x + 16, y, text)
    x, y, last, right = box.left, y + 15, y + 29, box.left + box.width
    for at, (label, code, dashed) in enumerate(lines):
        text = measure.shortened(label, map_symbols.LABEL_LENGTH)
        end = x + 19 + measure.ems(text) * size
        if y < last and end > right:
            x, y = box.left, last
        elif y == last and end > right - _ROOM_FOR_THE_REST * size:
            name(x, y, f"and {len(lines) - at:,} more")
            return
        slide.line((x, y), (x + 12, y), code, 9 if at < fills else 1.2 if dashed else 3, dashed=dashed)
        x = name(x + 15, y, text)
