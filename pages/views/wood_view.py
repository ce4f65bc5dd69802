"""The wood's way from the forest to the buyers, its stocks on the way, and the contracts that it fills."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from engine.plan import Plan
from engine.report.plan import contracts, downgrades, frames, sankey, scope, wood
from engine.report.style import words
from pages.frame import draw
from pages.views.plan_parts import choice, figures, side_by_side


def show(plan: Plan) -> None:
    parts: dict[str, tuple[str, Callable[[], None]]] = {
        "Forest to buyers": (wood.finding(plan), partial(_way, plan)),
        "By period": (wood.peaks(plan), partial(_periods, plan)),
    }
    if scope.has_contracts(plan.scenario):
        parts["Contracts"] = contracts.finding(plan), partial(_contracts, plan)
    parts |= {topic.title: (topic.finding, partial(figures, topic, plan.scenario)) for topic in downgrades.topics(plan)}
    with draw.row():
        sentence = st.container()
        finding, rest = parts[choice(list(parts))]
    with sentence:
        draw.text(finding, "finding")
    rest()


def _way(plan: Plan) -> None:
    if wood.balances(plan):
        draw.chart("From the forest to the buyers, over all periods", sankey.figure(plan))
        draw.text(sankey.note(plan), "note")
        draw.frame(wood.balance(plan).table, "wood balance", "Wood balance")


def _periods(plan: Plan) -> None:
    cargoes = [row.cargo for row in wood.balances(plan)]
    cargo = st.selectbox(
        "Wood", cargoes, None, words.cargo, placeholder="All wood", label_visibility="collapsed", width=220
    )
    charts = [chart for some in wood.by_period(plan, cargo).values() for chart in some]
    for start in range(0, len(charts), 2):
        side_by_side(charts[start : start + 2], 250)
    draw.frame(wood.table(plan, cargo), "wood flow", "By assortment and period", "The plan handles no wood.")
    if any(pile.stock or pile.discarded or pile.downgraded for pile in plan.roadside):
        with st.expander(f"At each {words.site(plan.scenario)}'s roadside"):
            draw.table(plan, "roadside", assortment=cargo)


def _contracts(plan: Plan) -> None:
    found, overview = contracts.contracts(plan), contracts.overview(plan)
    chosen = found[0]
    if found[1:]:
        at = st.selectbox(
            "Contract", range(len(found)), 0, lambda at: found[at].name, label_visibility="collapsed", width=300
        )
        chosen = found[at]
    by_period = contracts.by_period(plan, chosen)
    side_by_side([by_period, overview] if found[1:] else [by_period], 260)
    draw.frame(overview.table, "contracts", "All contracts")
    deliveries = frames.table(plan, "demand", customer=chosen.customer, product=chosen.product)
    draw.frame(deliveries, "deliveries", f"Deliveries to {chosen.name}")
