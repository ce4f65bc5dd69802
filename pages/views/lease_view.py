"""The map of leases and flows, with its legend and tables."""

from collections.abc import Callable, Sequence

import streamlit as st

from engine.plan import Plan
from engine.report.map import flow_map, map_layout, map_symbols
from engine.report.plan import findings
from engine.report.style import theme, words
from pages.frame import draw


def show(plan: Plan) -> None:
    cargoes = [cargo for cargo in theme.CARGO_COLOURS if any(flow.cargo == cargo for flow in plan.flows)]
    with draw.row():
        draw.text(findings.leases(plan), "finding")
        period = _filter("All periods", plan.scenario.periods, str)
        cargo = _filter("All cargo", cargoes, words.title)
    deck = flow_map.flow_map(plan, period, cargo)
    if deck is None:
        draw.table(plan, "sites")
        draw.text("There is no map, because no place has coordinates. Add latitudes and longitudes to see one.", "note")
    else:
        left, right = st.columns([3, 2])
        with left:
            st.pydeck_chart(deck, height=map_layout.HEIGHT, alt="Sites, plants, customers, suppliers and flows")
            legend(plan)
            if missing := flow_map.unmapped(plan):
                draw.text(f"Not shown, for want of coordinates: {words.count(missing, 'place')}.", "note")
        with right:
            draw.table(plan, "sites")
            draw.text(
                "Used is the cut as a share of the site's volume. Point at the map for names and amounts.", "note"
            )
    draw.table(plan, "flows", "Flows", period=period, cargo=cargo)


def _filter(everything: str, choices: Sequence[str], name: Callable[[str], str]) -> str | None:
    chosen = st.selectbox(
        f"Flows shown: {everything.lower()}, or one",
        ["", *choices],
        format_func=lambda choice: name(choice) if choice else everything,
        label_visibility="collapsed",
        width=140,
    )
    return chosen or None


def legend(plan: Plan) -> None:
    symbols = {
        "Leased site": map_symbols.marker("site", theme.INK),
        "Not leased": map_symbols.marker("site", theme.INK, filled=False),
        **{words.title(shape): map_symbols.marker(shape, theme.INK) for shape in ("plant", "customer", "supplier")},
    }
    places = "".join(f'<span><img alt="" src="{icon["url"]}">{name}</span>' for name, icon in symbols.items())
    lines = "".join(
        f'<span><i style="background:{colour}"></i>{words.title(cargo)}</span>'
        for cargo, colour in theme.CARGO_COLOURS.items()
        if any(flow.cargo == cargo for flow in plan.flows)
    )
    st.html(f'<div class="fp-legend">{places}</div><div class="fp-legend">{lines}</div>')
