"""The options of a meeting in large type. Choosing one needs no solve."""

from pathlib import Path

import streamlit as st

from engine.analysis.comparison import Comparison, compare
from engine.analysis.pareto import Point
from engine.meeting.options import MeetingOptions
from engine.report.map import flow_map, map_layout
from engine.report.plan.frames import OBJECTIVES
from engine.report.studies import comparing, front_charts
from engine.report.style import words
from engine.scenario import limits
from engine.scenario.columns import columns
from engine.scenario.schema import Budgets
from pages.frame import actions, draw
from pages.frame.state import Desk
from pages.views import exports, front_view, lease_view, study_status

_NOTE_LENGTH = 500


def show(desk: Desk, options: MeetingOptions) -> None:
    st.html(Path(__file__).with_name("present.css"))
    run, limit = options.run, desk.limit
    if limit is not None and (best := options.best_within(limit)):
        desk.points[run.source] = best.number
    point = options.points.get(desk.points.get(run.source, 0), options.baseline)
    plan, base = options.plan(point), options.plan(options.baseline)
    study_status.show(desk, run, "plans", [columns(Budgets)[name].label for name in options.front.against])
    if plan is None or base is None:
        draw.notice("warning", "The stored plan does not pass this release's audit.", "Build the front again.")
        return
    comparison = compare(base, plan)
    is_baseline = point is options.baseline
    draw.headline(f"{options.label(point)}: " + ("the baseline" if is_baseline else comparing.trade(comparison)))
    with st.container(horizontal=True, vertical_alignment="center"):
        _options(desk, options, point)
        _ask_limit(desk)
    with st.container():  # one slot, so that what follows keeps its place as the answer comes and goes
        if limit is not None:
            _answer(desk, options, limit)
    _cards(comparison, is_baseline)
    differs = f"{comparing.moved(comparison)} {comparing.largest_moves(comparison)}"
    draw.text(f"Leases: {words.leased(plan)}." if is_baseline else differs, "finding")
    left, right = st.columns(2, gap="medium")
    with left:
        name = "co2" if "co2" in options.front.against else options.front.against[0]
        beside = [point for point in options.points.values() if point.number < 0]
        chart = front_charts.scatter(
            options.front, name, options.names, plan.scenario.currency, point.number, map_layout.HEIGHT, beside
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
        _record(desk, options, point)
        exports.buttons(desk, options.source(point)[0], plan)
    draw.text(f"{words.proof(plan)} · {study_status.made_by(desk, run)}", "note")


def _options(desk: Desk, options: MeetingOptions, chosen: Point) -> None:
    with st.container(horizontal=True, gap="xsmall", key="options"):
        for point in options.named:
            role = " (balanced)" * (point is options.front.balanced and point.number not in options.names)
            st.button(
                draw.markdown_safe(options.label(point) + (" (baseline)" if point is options.baseline else role)),
                key=f"option {point.number}",
                type="primary" if point is chosen else "secondary",
                on_click=desk.later(desk.choose, options.run, point.number),
            )


def _ask_limit(desk: Desk) -> None:
    label = "What if CO₂ must be below this? (kg)"
    key = desk.watch("limit", desk.limit, lambda new: setattr(desk, "limit", new))
    st.number_input(
        label, 0.0, limits.NUMBER, None, 1000.0, "%.0f", key, placeholder=label, label_visibility="collapsed", width=400
    )


def _answer(desk: Desk, options: MeetingOptions, limit: float) -> None:
    solve, best, within = options.exact.get(limit), options.best_within(limit), f"within {words.number(limit)} kg"
    if solve and solve.pending:
        study_status.progress(desk, solve, "plans")
    elif solve and solve.state == "finished" and solve.status == "infeasible":
        draw.notice("error", f"No plan can stay {within} and meet the other budgets.")
    elif solve and solve.state == "finished" and solve.status == "optimal" and best:
        proof = f"Its proven gap is {words.gap(best.gap)}." if best.gap else ""
        draw.notice("info", f"Solved exactly: this is the best plan {within}.", proof)
    else:
        with draw.row():
            lead = (
                f"{options.label(best)} is the best stored plan {within}." if best else f"No stored plan is {within}."
            )
            draw.notice("info" if best else "warning", lead, solve.message if solve else "")
            st.button(
                "Solve exactly", on_click=desk.later(actions.study, desk, options.solve_exactly(limit), options.run)
            )


def _cards(comparison: Comparison, is_baseline: bool) -> None:
    cards = []
    for name in OBJECTIVES:
        before, after = getattr(comparison.before, name), getattr(comparison.after, name)
        change = words.signed(after - before, 3 * (name == "social"))
        note = "Baseline" if is_baseline else f"{change} on the baseline" if change.strip("0.") else "As the baseline"
        heading = words.heading(name, comparison.base.scenario.currency)
        cards.append(draw.Card(heading, words.objective(name, after), "", note))
    draw.cards(cards)


def _record(desk: Desk, options: MeetingOptions, point: Point) -> None:
    label = "Why this option?"
    note = st.text_input(label, max_chars=_NOTE_LENGTH, placeholder=label, label_visibility="collapsed", key="why")
    if st.button("Record this choice", type="primary"):
        desk.later(desk.workspace.choices.record, *options.source(point), options.label(point), note)()
        st.rerun()
