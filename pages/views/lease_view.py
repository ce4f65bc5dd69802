"""The map of leases and flows, with its filters, legend and tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from engine.plan import Plan
from engine.report.map import geojson, map_layout, map_symbols, plan_map
from engine.report.map.plan_map import EVERYTHING, Filter
from engine.report.plan import findings
from engine.report.style import theme, words
from engine.scenario.cargoes import PLACES
from pages.frame import draw
from pages.views import maps

_WHOLE, _CLOSE_UP = "Whole chain", "Sites close up"


def show(plan: Plan) -> None:
    said = partial(words.in_terms, plan.scenario)
    is_many, close_up = map_layout.has_many_sites(plan), False
    if is_many:
        draw.text(findings.leases(plan), "finding")
        with draw.row():
            if any(site.lat is not None for site in plan.scenario.sites):
                close_up = (
                    st.segmented_control(
                        "Map",
                        (_WHOLE, _CLOSE_UP),
                        default=_WHOLE,
                        required=True,
                        format_func=said,
                        label_visibility="collapsed",
                    )
                    == _CLOSE_UP
                )
            chosen = _site_filters(plan, _flow_filters(plan))
    else:
        with draw.row():
            draw.text(findings.leases(plan), "finding")
            chosen = _flow_filters(plan)
    shown = replace(plan, sites=tuple(chosen.sites(plan)), flows=tuple(chosen.flows(plan)))
    if layout := plan_map.layout(plan, chosen, close_up=close_up):
        left, right = st.columns([3, 2])
        with left:
            maps.show(layout, "Sites, plants, customers, suppliers and flows")
            legend(plan, chosen)
            with draw.row():
                maps.tiles_switch()
                draw.download("GeoJSON", partial(geojson.written, plan), "plan.geojson")
            if missing := plan_map.unmapped(plan):
                draw.text(f"Not shown, for want of coordinates: {words.count(missing, 'place')}.", "note")
        with right:
            draw.table(shown, "sites")
            hint = " Find a site to see its flows." * close_up or " Nearby sites share their lines." * is_many
            draw.text(
                said(f"Used is the cut as a share of the site's volume. Point at the map for names and amounts.{hint}"),
                "note",
            )
    else:
        draw.table(shown, "sites")
        draw.text("There is no map, because no place has coordinates. Add latitudes and longitudes to see one.", "note")
    total = words.quantities(plan.scenario, ((flow.cargo, flow.quantity) for flow in shown.flows))
    summary = f": {len(shown.flows):,} of {len(plan.flows):,}" + f", carrying {total}" * bool(total)
    draw.table(shown, "flows", "Flows" + summary * (is_many and chosen.narrows_flows))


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
    maps.legend(symbols, lines, plan_map.TRAIN * bool(plan.departures))
