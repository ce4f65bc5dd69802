"""A map on a page, over roads and towns if its user asks for them."""

import streamlit as st

from engine.report.map import flow_map, map_layout
from engine.report.map.map_layout import MapLayout
from pages.frame import draw

_HELP = "Your browser then fetches the background from OpenStreetMap, which sees what area you look at."


def show(layout: MapLayout, alt: str) -> None:
    st.pydeck_chart(flow_map.deck(layout, tiles=_has_tiles()), height=map_layout.HEIGHT, alt=alt)
    if _has_tiles():  # a small map folds its own credit away
        draw.text("Background © OpenStreetMap contributors", "note")


def _has_tiles() -> bool:
    return bool(st.session_state.get("tiles"))


def tiles_switch() -> None:
    """The choice holds for every map, until the tab is closed or refreshed."""

    def keep() -> None:
        st.session_state["tiles"] = st.session_state["tiles switch"]

    st.toggle("Roads and towns", _has_tiles(), key="tiles switch", on_change=keep, help=_HELP)
