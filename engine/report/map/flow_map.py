"""A map for the dashboard. Unless tiles are asked for, it is all in the deck itself, and draws with no network."""

import json
from urllib.parse import quote

import pydeck

from engine.plan import Plan
from engine.report.map import map_symbols, plan_map
from engine.report.map.land import land_within
from engine.report.map.map_layout import HEIGHT, LAND, SEA, WIDTH, MapLayout, dashes, labels, scale_bar
from engine.report.style import theme

_PLAIN = "\u2060"  # an invisible first character: deck.gl reads a string that starts with "@@" as code


def flow_map(plan: Plan, period: str | None = None, size: tuple[int, int] = (WIDTH, HEIGHT)) -> pydeck.Deck | None:
    """Places and flows, of one period or of all. None where no place has coordinates."""
    layout = plan_map.layout(plan, plan_map.Filter(period))
    return deck(layout.fitted(*size)) if layout else None


def deck(layout: MapLayout, *, tiles: bool = False) -> pydeck.Deck:
    """With `tiles`, OpenStreetMap's roads and towns take the place of the land and the sea."""
    view = layout.view
    reach = 360 / 2 ** min(view.zoom, 11) * 4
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
            "icon": map_symbols.marker(p.shape, p.colour, filled=p.filled, mark=p.mark),
            "size": p.size,
            "tip": f"{_PLAIN}{p.name}\n{p.note}",
        }
        for p in reversed([*layout.points, *layout.dots])
    ]
    names = [
        {"position": p.position, "icon": map_symbols.label(p.name, bold=p.is_main), "offset": offset}
        for p, *offset in labels(layout)
    ]
    bar, distance = scale_bar(layout)
    beside = map_symbols.label_width(distance, bold=False) / 2 + 3
    names.append({"position": bar[-1], "icon": map_symbols.label(distance, bold=False), "offset": [beside, 0]})
    flows = [
        {"path": path, "colour": [*theme.rgb(r.colour), 190], "width": r.width, "tip": f"{_PLAIN}{r.note}"}
        for r in layout.routes
        for path in (dashes(r.path, view.zoom) if r.dashed else [r.path])
    ]
    icons = {"get_position": "position", "get_icon": "icon", "texture_parameters": {"mipmapFilter": "nearest"}}
    layers = [
        pydeck.Layer("SolidPolygonLayer", sea, id="sea", get_polygon="polygon", get_fill_color=theme.rgb(SEA)),
        pydeck.Layer("SolidPolygonLayer", land, id="land", get_polygon="polygon", get_fill_color=theme.rgb(LAND)),
        pydeck.Layer(
            "PathLayer", flows, id="flows", pickable=True,
            get_path="path", get_color="colour", get_width="width", width_units=pydeck.types.String("pixels"),
        ),
        pydeck.Layer(
            "PathLayer", [{"path": bar}], id="scale",
            get_path="path", get_color=theme.rgb(theme.INK), get_width=1.5, width_units=pydeck.types.String("pixels"),
        ),
        pydeck.Layer("IconLayer", markers, id="places", get_size="size", pickable=True, **icons),
        pydeck.Layer(
            "IconLayer", names, id="labels",
            get_size=map_symbols.LABEL_HEIGHT, get_pixel_offset="offset", **icons,
        ),
    ]  # fmt: skip
    ground = {"map_provider": "maplibre", "map_style": _tile_style()} if tiles else {"map_provider": None}
    first = pydeck.ViewState(**view._asdict())
    return pydeck.Deck(layers[2:] if tiles else layers, initial_view_state=first, tooltip={"text": "{tip}"}, **ground)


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
