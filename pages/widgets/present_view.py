"""The options of a meeting in large type. Choosing one needs no solve."""

from pathlib import Path

import streamlit as st

from engine.analysis.comparison import Comparison, compare
from engine.analysis.pareto import Point
from engine.report.map import flow_map, map_layout
from engine.report.plan.frames import OBJECTIVES
from engine.report.studies import comparing, front_charts
from engine.report.style import words
from engine.scenario import limits
from engine.scenario.columns import columns
from engine.scenario.schema import Budgets
from engine.workspace.slate import Slate
from pages.widgets import actions, draw, exports, front_view, lease_view, study_status
from pages.widgets.state import Desk

_NOTE_LENGTH = 500


def show(desk: Desk, slate: Slate) -> None:
    st.html(Path(__file__).with_name("present.css"))
    run, limit = slate.run, desk.limit
    if limit is not None and (best := slate.best_within(limit)):
        desk.points[run.source] = best.number
    point = slate.points.get(desk.points.get(run.source, 0), slate.baseline)
    plan, base = slate.plan(point), slate.plan(slate.baseline)
    study_status.show(desk, run, "plans", [columns(Budgets)[name].label for name in slate.front.against])
    if plan is None or base is None:
        draw.notice("warning", "The stored plan does not pass this release's audit.", "Build the front again.")
        return
    comparison = compare(base, plan)
    is_baseline = point is slate.baseline
    draw.headline(f"{slate.label(point)}: " + ("the baseline" if is_baseline else comparing.trade(comparison)))
    with st.container(horizontal=True, vertical_alignment="center"):
        _options(desk, slate, point)
        _ask_limit(desk)
    with st.container():  # one slot, so that what follows keeps its place as the answer comes and goes
        if limit is not None:
            _answer(desk, slate, limit)
    _cards(comparison, is_baseline)
    differs = f"{comparing.moved(comparison)} {comparing.largest_moves(comparison)}"
    draw.text(f"Leases: {words.leased(plan)}." if is_baseline else differs, "finding")
    left, right = st.columns(2, gap="medium")
    with left:
        name = "co2" if "co2" in slate.front.against else slate.front.against[0]
        beside = [point for point in slate.points.values() if point.number < 0]
        chart = front_charts.scatter(
            slate.front, name, slate.names, plan.scenario.currency, point.number, map_layout.HEIGHT, beside
        )
        front_view.clickable(desk, run, front_charts.enlarged(chart, limit if name == "co2" else None), point)
    with right:
        if deck := flow_map.flow_map(plan):
            st.pydeck_chart(deck, height=map_layout.HEIGHT, alt="The option's leases and flows")
            lease_view.legend(plan)
        else:
            draw.table(plan, "sites")
    with st.container():
        for choice in desk.workspace.choices.of(desk.id)[:1]:
            draw.notice("info", f"Chosen {choice.signature}: {choice.label}.", choice.note)
    with draw.row():
        _record(desk, slate, point)
        exports.buttons(desk, slate.source(point)[0], plan)
    draw.text(f"{words.proof(plan)} · {study_status.made_by(desk, run)}", "note")


def _options(desk: Desk, slate: Slate, chosen: Point) -> None:
    with st.container(horizontal=True, gap="xsmall", key="options"):
        for point in slate.named:
            role = " (balanced)" * (point is slate.front.balanced and point.number not in slate.names)
            st.button(
                draw.markdown_safe(slate.label(point) + (" (baseline)" if point is slate.baseline else role)),
                key=f"option {point.number}",
                type="primary" if point is chosen else "secondary",
                on_click=desk.later(desk.choose, slate.run, point.number),
            )


def _ask_limit(desk: Desk) -> None:
    label = "What if CO₂ must be below this? (kg)"
    key = desk.watch("limit", desk.limit, lambda new: setattr(desk, "limit", new))
    st.number_input(
        label, 0.0, limits.NUMBER, None, 1000.0, "%.0f", key, placeholder=label, label_visibility="collapsed", width=400
    )


def _answer(desk: Desk, slate: Slate, limit: float) -> None:
    solve, best, within = slate.exact.get(limit), slate.best_within(limit), f"within {words.number(limit)} kg"
    if solve and solve.pending:
        study_status.progress(desk, solve, "plans")
    elif solve and solve.state == "finished" and solve.status == "infeasible":
        draw.notice("error", f"No plan can stay {within} and meet the other budgets.")
    elif solve and solve.state == "finished" and solve.status == "optimal" and best:
        proof = f"Its proven gap is {words.gap(best.gap)}." if best.gap else ""
        draw.notice("info", f"Solved exactly: this is the best plan {within}.", proof)
    else:
        with draw.row():
            lead = f"{slate.label(best)} is the best stored plan {within}." if best else f"No stored plan is {within}."
            draw.notice("info" if best else "warning", lead, solve.message if solve else "")
            st.button("Solve exactly", on_click=desk.later(actions.study, desk, slate.solve_exactly(limit), slate.run))


def _cards(comparison: Comparison, is_baseline: bool) -> None:
    cards = []
    for name in OBJECTIVES:
        before, after = getattr(comparison.before, name), getattr(comparison.after, name)
        change = words.signed(after - before, 3 * (name == "social"))
        note = "Baseline" if is_baseline else f"{change} on the baseline" if change.strip("0.") else "As the baseline"
        heading = words.heading(name, comparison.base.scenario.currency)
        cards.append(draw.Card(heading, words.objective(name, after), "", note))
    draw.cards(cards)


def _record(desk: Desk, slate: Slate, point: Point) -> None:
    label = "Why this option?"
    note = st.text_input(label, max_chars=_NOTE_LENGTH, placeholder=label, label_visibility="collapsed", key="why")
    if st.button("Record this choice", type="primary"):
        desk.later(desk.workspace.choices.record, *slate.source(point), slate.label(point), note)()
        st.rerun()
