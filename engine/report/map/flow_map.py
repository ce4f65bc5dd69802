"""A map for the dashboard. Unless tiles are asked for, it is all in the deck itself, and draws with no network."""

import json
import unicodedata
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

import pydeck
from pydeck.bindings.json_tools import default_serialize
from pydeck.types import String

from engine.plan import Plan
from engine.report.map import map_symbols, naming, outlines, plan_map
from engine.report.map.land import land_within
from engine.report.map.map_layout import (
    HEIGHT,
    LAND,
    ROAD,
    SEA,
    WIDTH,
    MapLayout,
    Point,
    View,
    dashes,
    labels,
    metres_per_pixel,
    paints,
    scale_bar,
)
from engine.report.style import measure, theme

_PIXELS = String("pixels")
_LINES = {"get_path": "path", "width_units": _PIXELS}
_NAME_BOX = 48  # pixels
_EDGE = 15  # metres, so that from afar a stand's edge does not hide its colour
_MOST_IMAGES = 500  # more may not fit in a graphics card's texture
_PLAIN = "\u2060"  # an invisible first character: deck.gl reads a string that starts with "@@" as code


def flow_map(plan: Plan, period: str | None = None, size: tuple[int, int] = (WIDTH, HEIGHT)) -> pydeck.Deck | None:
    """Places and flows, of one period or of all. None where no place has coordinates."""
    layout = plan_map.layout(plan, plan_map.Filter(period))
    return deck(layout.fitted(*size)) if layout else None


class _Deck(pydeck.Deck):  # type: ignore[misc]
    def to_json(self) -> str:
        """pydeck's own puts each number on a line of its own, which is ten times the text and the time."""
        return json.dumps(self, default=default_serialize, separators=(",", ":"))


def deck(layout: MapLayout, *, tiles: bool = False) -> pydeck.Deck:
    """With `tiles`, OpenStreetMap's roads and towns take the place of the land and the sea."""
    layers = [*_roads(layout), *_stands(layout), _flows(layout), *_stand_names(layout), *_places(layout)]
    ground: dict[str, str | None] = {"map_provider": None}
    if tiles:
        ground = {"map_provider": "maplibre", "map_style": _tile_style()}
    else:
        layers = [*_land(layout.view), *layers]
    first = pydeck.ViewState(**layout.view._asdict())
    return _Deck(layers, initial_view_state=first, tooltip={"text": "{tip}"}, **ground)


def _land(view: View) -> list[pydeck.Layer]:
    reach = 360 / 2 ** min(view.zoom, 11) * 4
    box = view.longitude - reach, view.latitude - reach, view.longitude + reach, view.latitude + reach
    land = [{"polygon": polygon} for polygon in land_within(*box)]
    sea = [{"polygon": [[x, -85], [x + 180, -85], [x + 180, 85], [x, 85]]} for x in (-180, 0)]
    return [
        pydeck.Layer("SolidPolygonLayer", sea, id="sea", get_polygon="polygon", get_fill_color=theme.rgb(SEA)),
        pydeck.Layer("SolidPolygonLayer", land, id="land", get_polygon="polygon", get_fill_color=theme.rgb(LAND)),
    ]


def _roads(layout: MapLayout) -> Iterator[pydeck.Layer]:
    if lines := [{"path": outlines.corners(line)} for line in outlines.roads(layout.shapes)]:
        yield pydeck.Layer("PathLayer", lines, id="roads", get_color=theme.rgb(ROAD), get_width=1.2, **_LINES)


def _stands(layout: MapLayout) -> Iterator[pydeck.Layer]:
    """A dot lies below its polygon, which covers it once the map is zoomed in."""

    def painted(site: Point) -> dict[str, Any]:
        fill, edge = paints(site)
        return {"fill": theme.rgb(fill), "edge": theme.rgb(edge), "tip": _tip(site)}

    style = {"get_fill_color": "fill", "get_line_color": "edge", "pickable": True}
    dots = [{"position": dot.position, "radius": dot.size / 2, **painted(dot)} for dot in reversed(layout.small_dots)]
    if dots:
        yield pydeck.Layer(
            "ScatterplotLayer", dots, id="dots", stroked=True, get_line_width=0.8,
            get_position="position", get_radius="radius", radius_units=_PIXELS, line_width_units=_PIXELS, **style,
        )  # fmt: skip
    stands = [{"rings": rings, **painted(site)} for site, polygon in layout.stands for rings in outlines.rings(polygon)]
    if stands:
        yield pydeck.Layer(
            "PolygonLayer", stands, id="stands", get_polygon="rings", get_line_width=_EDGE,
            line_width_min_pixels=0.3, line_width_max_pixels=1.2, **style,
        )  # fmt: skip


def _stand_names(layout: MapLayout) -> Iterator[pydeck.Layer]:
    """deck.gl hides a text while its box, which is given in metres, is less than so many pixels tall.

    It sets letters one by one, so a name in a joined or right-to-left script is an image, which grows with the map.
    """
    texts, images = [], []
    for dot, zoom in naming.zooms_within(layout):
        name, metre = measure.shortened(dot.name, map_symbols.LABEL_LENGTH), metres_per_pixel(dot.position, zoom)
        if _needs_shaping(name):
            size = round(map_symbols.LABEL_HEIGHT * metre, 2)
            images.append({"position": dot.position, "icon": map_symbols.label(name, bold=False), "size": size})
        else:
            half = round(_NAME_BOX / 2 * metre, 2)
            texts.append({"position": dot.position, "name": _PLAIN + name, "box": [0, -half, -1, 2 * half]})
    if not texts and not images:
        return
    below = {"get_position": "position", "get_pixel_offset": [0, naming.below(layout)]}
    if texts:
        yield pydeck.Layer(
            "TextLayer", texts, id="stand-names", get_text="name", get_size=12, get_color=theme.rgb(theme.INK),
            get_content_box="box", content_cutoff_pixels=[0, _NAME_BOX], character_set=String("auto"),
            font_family=String(map_symbols.FONTS), font_weight=600,
            font_settings={"sdf": True, "fontSize": 36, "buffer": 8, "smoothing": 0.18},
            outline_width=9, outline_color=[255, 255, 255, 255], **below,
        )  # fmt: skip
    if images:
        yield pydeck.Layer(
            "IconLayer", images[:_MOST_IMAGES], id="stand-labels", get_icon="icon", get_size="size",
            size_units=String("meters"), size_max_pixels=map_symbols.LABEL_HEIGHT, **below,
        )  # fmt: skip


def _needs_shaping(name: str) -> bool:
    return any(unicodedata.bidirectional(c) in ("R", "AL") or unicodedata.category(c)[0] == "M" for c in name)


def _flows(layout: MapLayout) -> pydeck.Layer:
    flows = [
        {"path": path, "colour": [*theme.rgb(r.colour), 190], "width": r.width, "tip": f"{_PLAIN}{r.note}"}
        for r in layout.routes
        for path in (dashes(r.path, layout.view.zoom) if r.dashed else [r.path])
    ]
    return pydeck.Layer("PathLayer", flows, id="flows", pickable=True, get_color="colour", get_width="width", **_LINES)


def _places(layout: MapLayout) -> list[pydeck.Layer]:
    """Their markers and names, and the scale."""
    markers = [
        {
            "position": p.position,
            "icon": map_symbols.marker(p.shape, p.colour, filled=p.filled, mark=p.mark),
            "size": p.size,
            "tip": _tip(p),
        }
        for p in reversed(layout.points)
    ]
    names = [
        {"position": p.position, "icon": map_symbols.label(p.name, bold=p.is_main), "offset": offset}
        for p, *offset in labels(layout)
    ]
    bar, distance = scale_bar(layout)
    beside = map_symbols.label_width(distance, bold=False) / 2 + 3
    names.append({"position": bar[-1], "icon": map_symbols.label(distance, bold=False), "offset": [beside, 0]})
    icons = {"get_position": "position", "get_icon": "icon", "texture_parameters": {"mipmapFilter": "nearest"}}
    return [
        pydeck.Layer("PathLayer", [{"path": bar}], id="scale", get_color=theme.rgb(theme.INK), get_width=1.5, **_LINES),
        pydeck.Layer("IconLayer", markers, id="places", get_size="size", pickable=True, **icons),
        pydeck.Layer(
            "IconLayer", names, id="labels", get_size=map_symbols.LABEL_HEIGHT, get_pixel_offset="offset", **icons
        ),
    ]


def _tip(point: Point) -> str:
    return f"{_PLAIN}{point.name}\n{point.note}"


def _tile_style() -> str:
    """Streamlit takes a style only by its address. Its own styles are CARTO's, which a company needs a key for."""
    source = {
        "type": "raster",
        "tiles": ["https://tile.openstreetmap.org/{z}/{x}/{y}.png"],
        "tileSize": 256,
        "maxzoom": 19,
        "attribution": '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
    }
    layer = {"id": "ground", "type": "raster", "source": "tiles", "paint": {"raster-opacity": 0.6}}
    return "data:application/json," + quote(json.dumps({"version": 8, "sources": {"tiles": source}, "layers": [layer]}))
