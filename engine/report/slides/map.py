"""The dashboard's map in native shapes. Sites carry their number in the table beside it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from pptx.enum.shapes import MSO_CONNECTOR, MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt

from engine.plan import Plan
from engine.report.map import map_layout, map_symbols
from engine.report.map.land import land_within
from engine.report.map.map_layout import HEIGHT, WIDTH, Point, pixels
from engine.report.slides.canvas import Box, Slide, colour, fill_in, flatten
from engine.report.style import measure, theme, words

Spot = tuple[float, float]

_SHAPES = {
    "site": MSO_SHAPE.OVAL,
    "plant": MSO_SHAPE.RECTANGLE,
    "customer": MSO_SHAPE.ISOSCELES_TRIANGLE,
    "supplier": MSO_SHAPE.DIAMOND,
}
_MOST_ROUTES = 150


def draw(slide: Slide, left: float, top: float, width: float, plan: Plan, numbers: Mapping[str, int]) -> None:
    """The plan must have a place with coordinates. The key goes below the map."""
    points, scale = list(map_layout.points_of(plan)), width / WIDTH
    view, box = map_layout.first_view(points), Box(left, top, width, HEIGHT * scale)
    middle = pixels((view.longitude, view.latitude), view.zoom)

    def spot(position: Iterable[float]) -> Spot:
        longitude, latitude = position
        x, y = pixels((longitude, max(-85, min(latitude, 85))), view.zoom)
        return left + (x - middle[0] + WIDTH / 2) * scale, top + (y - middle[1] + HEIGHT / 2) * scale

    _land(slide, box, view, spot)
    routes = sorted(map_layout.routes(plan, None, points), key=lambda route: -route.quantity)[:_MOST_ROUTES]
    for route in routes:
        ends = spot(route.origin.position), spot(route.destination.position)
        _line(slide, *ends, theme.CARGO_COLOURS[route.cargo], route.width * 0.6)
    for point in reversed(points):
        _marker(slide, spot(point.position), point, numbers.get(point.name))
    named = [p for p in points if len(p.name) <= map_symbols.LABEL_LENGTH]
    for point, dx, dy in map_layout.labels(points, view.zoom, lambda p: p.shape == "site" and p.filled and p in named):
        (x, y), wide = spot(point.position), measure.ems(point.name) * 10.5 + 6
        at = Box(x + dx * scale - wide / 2, y + dy * scale - 7, wide, 14)
        label = slide.text(at, [point.name], 11, bold=True, align=PP_ALIGN.CENTER, anchor=MSO_ANCHOR.MIDDLE)
        slide.styled(label, "white")
    _key(slide, box, [cargo for cargo in theme.CARGO_COLOURS if any(route.cargo == cargo for route in routes)])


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


def _line(slide: Slide, start: Spot, end: Spot, code: str, weight: float) -> None:
    line = slide.shapes.add_connector(MSO_CONNECTOR.STRAIGHT, *map(Pt, (*start, *end)))
    line.line.color.rgb, line.line.width = colour(code), Pt(weight)
    flatten(line)


def _marker(slide: Slide, at: Spot, point: Point, number: int | None = None) -> None:
    size = point.size * 0.85
    paints: tuple[Any, ...] = (point.colour, "white") if point.filled else ("white", point.colour, 1.5)
    shape = slide.shape(_SHAPES[point.shape], Box(at[0] - size / 2, at[1] - size / 2, size, size), *paints)
    if number:
        frame = shape.text_frame
        frame.word_wrap, frame.vertical_anchor = False, MSO_ANCHOR.MIDDLE
        frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
        ink = theme.ink_on(point.colour) if point.filled else theme.INK
        fill_in(frame, [str(number)], 10, ink, True, PP_ALIGN.CENTER)


def _key(slide: Slide, box: Box, cargoes: list[str]) -> None:
    def name(x: float, y: float, text: str) -> float:
        wide = measure.ems(text) * 10 + 4
        slide.text(Box(x, y - 7, wide, 14), [text], 10, theme.FAINT, anchor=MSO_ANCHOR.MIDDLE)
        return x + wide + 6

    x, y = box.left, box.top + box.height + 14
    for text, shape in {
        "Leased": "site",
        "Not leased": "site",
        **{words.title(s): s for s in list(_SHAPES)[1:]},
    }.items():
        _marker(slide, (x + 10, y), Point("", (0, 0), shape, theme.INK, text != "Not leased", ""))
        x = name(x + 23, y, text)
    x, y = box.left, y + 20
    for cargo in cargoes:
        _line(slide, (x, y), (x + 12, y), theme.CARGO_COLOURS[cargo], 3)
        x = name(x + 15, y, words.title(cargo))
