"""The map of leases and flows, with its legend and tables."""

import streamlit as st

from engine.plan import Plan
from engine.report import findings, flow_map, map_symbols, theme, words
from pages.widgets import draw


def show(plan: Plan) -> None:
    periods = plan.scenario.periods
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        draw.text(findings.leases(plan), "finding")
        period = st.selectbox(
            "Flows in period", periods, index=None, placeholder="All periods", label_visibility="collapsed", width=170
        )
    deck = flow_map.flow_map(plan, period)
    if deck is None:
        draw.table(plan, "sites")
        draw.text("There is no map, because no place has coordinates. Add lat and lon to see one.", "note")
    else:
        left, right = st.columns([3, 2])
        with left:
            st.pydeck_chart(deck, height=flow_map.HEIGHT, alt="Sites, plants, customers, suppliers and flows")
            _legend(plan)
            if missing := flow_map.unmapped(plan):
                draw.text(f"Not shown, for want of coordinates: {words.count(missing, 'place')}.", "note")
        with right:
            draw.table(plan, "sites")
            draw.text("Used is the cut as a share of the site's volume. Point at the map for names and amounts.", "note")
    draw.table(plan, "flows", "Flows", **({} if period is None else {"period": period}))


def _legend(plan: Plan) -> None:
    symbols = {
        "Leased site": map_symbols.marker("site", theme.INK),
        "Not leased": map_symbols.marker("site", theme.INK, filled=False),
        **{words.title(shape): map_symbols.marker(shape, theme.INK) for shape in ("plant", "customer", "supplier")},
    }
    moved = {flow.cargo for flow in plan.flows}
    places = "".join(f'<span><img alt="" src="{icon["url"]}">{name}</span>' for name, icon in symbols.items())
    lines = "".join(
        f'<span><i style="background:{colour}"></i>{words.title(cargo)}</span>'
        for cargo, colour in theme.CARGO_COLOURS.items()
        if cargo in moved
    )
    st.html(f'<div class="fp-legend">{places}</div><div class="fp-legend">{lines}</div>')
