"""The map of leases and flows, with its filters, legend and tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from engine.plan import Plan
from engine.report import files
from engine.report.map import geojson, map_layout, map_symbols, plan_map, shading
from engine.report.map.map_layout import MapLayout
from engine.report.map.plan_map import EVERYTHING, Filter
from engine.report.map.shading import Shading
from engine.report.plan import findings
from engine.report.style import theme, words
from engine.scenario.cargoes import PLACES
from pages.frame import draw
from pages.views import full_screen, maps

_WHOLE, _FULL = "Whole chain", "leases"


def show(plan: Plan) -> None:
    is_many = map_layout.has_many_sites(plan)
    with full_screen.frame(_FULL, is_allowed=any(map_layout.points_of(plan))) as size:
        if plan_map.has_close_up(plan) or is_many:
            if not size:
                draw.text(findings.leases(plan), "finding")
            with draw.row():
                shades, chosen = _shading(plan), _flow_filters(plan)
                chosen = _site_filters(plan, chosen) if is_many else chosen
        else:
            with draw.row():
                draw.text(findings.leases(plan), "finding")
                shades, chosen = None, _flow_filters(plan)
        layout = plan_map.close_up(plan, shades, chosen) if shades else plan_map.layout(plan, chosen)
        if layout and size:
            _map(plan, layout, shades, chosen, size)
            return
    shown = replace(plan, sites=tuple(chosen.sites(plan)), flows=tuple(chosen.flows(plan)))
    if layout:
        left, right = st.columns([3, 2])
        with left:
            _map(plan, layout, shades, chosen)
        with right:
            draw.table(shown, "sites")
            hints = ["Used is the cut as a share of the site's volume. Point at the map for names and amounts."]
            if shades:
                hints += [shades.rule, "Zoom in for names.", *["Find a site to see its flows."] * is_many]
            elif is_many:
                hints.append("Nearby sites share their lines.")
            draw.text(words.in_terms(plan.scenario, " ".join(hints)), "note")
    else:
        draw.table(shown, "sites")
        draw.text("There is no map, because no place has coordinates. Add latitudes and longitudes to see one.", "note")
    total = words.quantities(plan.scenario, ((flow.cargo, flow.quantity) for flow in shown.flows))
    summary = f": {len(shown.flows):,} of {len(plan.flows):,}" + f", carrying {total}" * bool(total)
    draw.table(shown, "flows", "Flows" + summary * (is_many and chosen.narrows_flows))


def _map(
    plan: Plan, layout: MapLayout, shades: Shading | None, chosen: Filter, size: full_screen.Size | None = None
) -> None:
    maps.show(layout, "The stands" if shades else "Sites, plants, customers, suppliers and flows", size)
    if shades:
        _stands_legend(plan, layout, shades, chosen)
    else:
        legend(plan, chosen)
    with draw.row():
        maps.tiles_switch()
        full_screen.button(_FULL)
        draw.download("GeoPackage", partial(files.geopackage, plan), "plan.gpkg")
        draw.download("GeoJSON", partial(geojson.written, plan), "plan.geojson")
    if missing := plan_map.unmapped(plan):
        draw.text(f"Not shown, for want of coordinates: {words.count(missing, 'place')}.", "note")


def _shading(plan: Plan) -> Shading | None:
    """None is the whole chain, which comes first unless the stands have polygons."""
    if not plan_map.has_close_up(plan):
        return None
    by = st.selectbox(
        "Map",
        [_WHOLE, *shading.CHOICES],
        int(bool(plan.scenario.shapes.sites)),
        lambda choice: choice if choice == _WHOLE else f"Stands by {choice.lower()}",
        label_visibility="collapsed",
        width=220,
    )
    return None if by == _WHOLE else shading.shading(plan, by)


def _flow_filters(plan: Plan) -> Filter:
    width = 170 if plan.scenario.assortments else 140
    return Filter(
        _one("All periods", plan.scenario.periods, str), _one("All cargo", _carried(plan), words.cargo, width)
    )


def _site_filters(plan: Plan, chosen: Filter) -> Filter:
    noun = words.site(plan.scenario)
    leased = {f"All {noun}s": None, "Leased": True, "Not leased": False}
    rule = st.selectbox(f"{noun.capitalize()}s shown", list(leased), label_visibility="collapsed", width=130)
    names = [row.id for table in PLACES for row in getattr(plan.scenario, table)]
    label = f"Find a {noun} or other place"
    place = st.selectbox(label, names, None, placeholder=label, label_visibility="collapsed", width=240)
    return chosen._replace(place=place, leased=leased[rule])


def _one(everything: str, choices: Sequence[str], name: Callable[[str], str], width: int = 140) -> str | None:
    chosen = st.selectbox(
        f"Flows shown: {everything.lower()}, or one",
        ["", *choices],
        format_func=lambda choice: name(choice) if choice else everything,
        label_visibility="collapsed",
        width=width,
    )
    return chosen or None


def _carried(plan: Plan) -> list[str]:
    carried = {flow.cargo for flow in plan.flows}
    return [cargo for cargo in theme.cargo_colours(plan.scenario) if cargo in carried]


def legend(plan: Plan, chosen: Filter = EVERYTHING) -> None:
    is_many = map_layout.has_many_sites(plan)
    symbols = {f"Leased {words.site(plan.scenario)}": map_symbols.marker("site", theme.GREEN if is_many else theme.INK)}
    if is_many and chosen.narrows_flows:
        symbols["Leased, sends none of this"] = map_symbols.marker("site", plan_map.IDLE)
    symbols["Not leased"] = map_symbols.marker("site", theme.GREY if is_many else theme.INK, filled=False)
    for name, (shape, filled) in map_layout.other_shapes(plan).items():
        symbols[name] = map_symbols.marker(shape, theme.INK, filled=filled)
    colours = theme.cargo_colours(plan.scenario)
    lines = [(words.cargo(cargo), colours[cargo]) for cargo in _carried(plan)]
    maps.legend(symbols, lines + _road(plan), plan_map.TRAIN * bool(plan.departures))


def _stands_legend(plan: Plan, layout: MapLayout, shades: Shading, chosen: Filter) -> None:
    colours = [(band.name, band.colour) for band in shades.bands]
    colours += [("Sends none of this", plan_map.DIMMED)] * chosen.narrows_flows
    maps.swatches(shades.title, [*colours, (shading.UNCUT, "white")])
    others = map_layout.other_shapes(plan, layout.points).items()
    symbols = {name: map_symbols.marker(shape, theme.INK, filled=filled) for name, (shape, filled) in others}
    lines = list({words.cargo(route.cargo): route.colour for route in layout.routes if route.cargo}.items())
    maps.legend(symbols, lines + _road(plan), is_short=True)


def _road(plan: Plan) -> list[tuple[str, str]]:
    return [("Road", map_layout.ROAD)] * bool(plan.scenario.shapes.roads)
