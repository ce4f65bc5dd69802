"""Plans side by side. The first is the base."""

from collections.abc import Callable

import streamlit as st

from engine.analysis.comparison import compare
from engine.plan import Plan
from engine.report.studies import comparing
from engine.report.style import words
from pages.frame import draw


def show(plans: dict[str, Plan], exports: Callable[[str], None] = lambda name: None) -> None:
    """`exports` gets the name of the plan that is shown in detail."""
    (base_name, base), *others = plans.items()
    comparisons = {name: compare(base, plan) for name, plan in others}
    name = others[0][0]
    if len(others) > 1:
        name = st.selectbox("In detail", list(comparisons), width=500)
    comparison = comparisons[name]
    with draw.row():
        draw.headline(comparing.headline(comparison))
        exports(name)
    draw.notice("warning" if comparison.within_gap else "info", *comparing.verdict(comparison))
    for caveat in comparing.caveats(comparison):
        draw.text(caveat, "note")
    draw.frame(comparing.objectives(base_name, comparisons), "objectives")
    left, right = st.columns(2, gap="medium")
    with left:
        draw.chart("From one profit to the other", comparing.bridge(comparison))
    with right:
        draw.frame(comparing.inputs(comparison.inputs), "inputs", "Inputs that differ", "The inputs are the same.")
        draw.text("Leases", "title")
        draw.text(comparing.leases(comparison), "finding")
        if max(len(comparison.leases_added), len(comparison.leases_dropped)) > words.MOST_NAMED:
            with st.expander("All the leases that moved"):
                draw.frame(comparing.moved_leases(comparison), "leases")
        draw.frame(comparing.shares(comparison), "shares", "Supplier shares that moved", "None moved.")
    draw.frame(comparing.placements(comparison), "placements", "Machine assignments that moved", "None moved.")
