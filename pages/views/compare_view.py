"""Plans side by side. The first is the base."""

from collections.abc import Callable, Mapping

import streamlit as st

from engine.analysis.comparison import compare
from engine.meeting.comparisons import compared
from engine.plan import Plan
from engine.report.studies import comparing, network_changes
from engine.report.style import words
from engine.workspace.runs import Run
from pages.frame import draw
from pages.frame.state import Session
from pages.views import study_status


def closely(session: Session, plans: dict[str, Plan], runs: Mapping[str, Run]) -> dict[str, Plan]:
    """The best known plans, with the progress of the closer solves that start by themselves."""
    found = compared(session.workspace, runs, plans)
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        for run in found.closer:
            study_status.progress(session, run, "", "Solving both more closely, to narrow the range")
    return found.plans


def show(
    plans: dict[str, Plan], exports: Callable[[str], None] = lambda name: None, stored: Mapping[str, Plan] | None = None
) -> None:
    """`exports` gets the name of the plan that is shown in detail. `stored` are the runs' own plans."""
    (base_name, base), *others = plans.items()
    comparisons = {name: compare(base, plan) for name, plan in others}
    name = others[0][0]
    if len(others) > 1:
        name = st.selectbox("In detail", list(comparisons), width=500)
    comparison = comparisons[name]
    with draw.row():
        draw.headline(comparing.headline(comparison))
        exports(name)
    is_settled = comparison.difference and comparison.difference.is_settled
    draw.notice("info" if is_settled else "warning", *comparing.verdict(comparison))
    if stored and any(stored[key].objectives != plans[key].objectives for key in (base_name, name)):
        profits = [words.number(o.profit) for key in (base_name, name) if (o := stored[key].objectives)]
        draw.text(f"Closer solves have improved on these runs, whose own plans earn {words.listing(profits)}.", "note")
    for caveat in comparing.caveats(comparison):
        draw.text(caveat, "note")
    draw.frame(comparing.objectives(base_name, comparisons), "objectives")
    left, right = st.columns([4, 5], gap="medium")
    with left:
        if not comparison.mismatch:
            draw.chart("From one profit to the other", comparing.bridge(comparison))
        draw.frame(comparing.deliveries(comparison), "deliveries", "Deliveries by product", "None to compare.")
    with right:
        draw.frame(comparing.inputs(comparison.inputs), "inputs", "Inputs that differ", "The inputs are the same.")
        draw.text("Leases", "title")
        draw.text(comparing.leases(comparison), "finding")
        if max(len(comparison.leases_added), len(comparison.leases_dropped)) > words.MOST_NAMED:
            with st.expander("All the leases that moved"):
                draw.frame(comparing.moved_leases(comparison), "leases")
        if not (changes := network_changes.table(comparison)).frame.empty:
            draw.frame(changes, "network", network_changes.TITLE)
        draw.frame(comparing.shares(comparison), "shares", "Supplier shares that moved", "None moved.")
    draw.frame(comparing.placements(comparison), "placements", "Machine assignments that moved", "None moved.")
