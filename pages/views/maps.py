"""A map on a page, over roads and towns if its user asks for them."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import streamlit as st

from engine.report.map import flow_map
from engine.report.map.map_layout import MapLayout
from engine.report.style import theme
from pages.frame import draw

_HELP = "Your browser then fetches the background from OpenStreetMap, which sees what area you look at."


def show(layout: MapLayout, alt: str, size: tuple[int, int] | None = None) -> None:
    layout = layout.fitted(*size) if size else layout
    st.pydeck_chart(flow_map.deck(layout, tiles=_has_tiles()), height=layout.size[1], alt=alt)
    if _has_tiles():  # a small map folds its own credit away
        draw.text("Background © OpenStreetMap contributors", "note")


def _has_tiles() -> bool:
    return bool(st.session_state.get("tiles"))


def tiles_switch() -> None:
    """The choice holds for every map, until the tab is closed or refreshed."""

    def keep() -> None:
        st.session_state["tiles"] = st.session_state["tiles switch"]

    st.toggle("Roads and towns", _has_tiles(), key="tiles switch", on_change=keep, help=_HELP)


def legend(
    symbols: Mapping[str, Mapping[str, Any]],
    lines: Iterable[tuple[str, str]],
    dashed: str = "",
    *,
    is_short: bool = False,
) -> None:
    """Markers by name, lines as a name and a colour, and what a dashed line means if there is one."""
    places = "".join(f'<span><img alt="" src="{icon["url"]}">{escape(name)}</span>' for name, icon in symbols.items())
    styles = [(name, f"background:{colour}") for name, colour in lines]
    styles += [(dashed, f"height:0;border-top:2px dashed {theme.INK}")] if dashed else []
    strokes = "".join(f'<span><i style="{style}"></i>{escape(name)}</span>' for name, style in styles)
    rows = [places + strokes] if is_short else [places, strokes]
    st.html("".join(f'<div class="fp-legend">{row}</div>' for row in rows))


def swatches(title: str, colours: Iterable[tuple[str, str]]) -> None:
    """The key to filled areas: each a name and a colour."""
    keys = "".join(f'<span><u style="background:{colour}"></u>{escape(name)}</span>' for name, colour in colours)
    st.html(f'<div class="fp-legend"><b>{escape(title)}</b>{keys}</div>')
