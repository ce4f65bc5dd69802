"""The map of the crews' homes and routes, with the km that they move."""

from functools import partial

import streamlit as st

from engine.plan import Plan
from engine.report.map import map_symbols, route_map
from engine.report.plan import schedule
from engine.report.style import theme, words
from pages.frame import draw
from pages.views import full_screen, maps

_FULL = "routes"


def show(plan: Plan, name: str | None) -> None:
    """Of one crew, or of all. Nothing where none of them travels."""
    if not (crews := [crew for crew in route_map.travelling(plan) if name in (None, crew.name)]):
        return
    has_homes = any(route_map.spot(crew.machine) for crew in crews)
    said = partial(words.in_terms, plan.scenario)
    with full_screen.frame(_FULL) as size:
        with draw.row():
            draw.text(route_map.finding(plan, crews), "title")
            close_up = has_homes and st.toggle(said("Sites close up"), route_map.are_homes_far(plan, crews))
        left, right = (st.container(), None) if size else st.columns([3, 2])
    with left:
        layout = route_map.layout(plan, crews, close_up=close_up)
        maps.show(layout, "The crews' homes and routes", size)
        numbered = {said("Site, with its place in the route"): map_symbols.marker("site", theme.INK, mark="1")}
        symbols = {said("Site"): map_symbols.marker("site", theme.INK)} if layout.dots else numbered
        symbols |= {"Home": map_symbols.marker("home", theme.INK)} if has_homes else {}
        colours = schedule.colours(plan)
        lines = [(crew.name, colours[crew.name]) for crew in crews] if len(crews) <= len(theme.CREW_COLOURS) else []
        maps.legend(symbols, lines, said(route_map.FROM_HOME) * has_homes)
        if layout.dots and not name:
            draw.text(said("Choose a crew to see its sites numbered in order."), "note")
        with draw.row():
            maps.tiles_switch()
            full_screen.button(_FULL)
    if right is None:
        return
    with right:
        stays = schedule.stays_table(plan, crews).without(0, -2, -1)  # the schedule below has hours and volumes
        draw.frame(stays if name else route_map.table(plan, crews), "routes", terms=plan.scenario)
        average = " Those from home are an average over the hours worked." * (has_homes and not name)
        draw.text(f"The km are straight lines times the road factor.{average}", "note")
