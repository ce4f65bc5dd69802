"""A Pareto front, and the plan chosen on it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine.analysis.parameters import largest
from engine.analysis.pareto import Plans, Point
from engine.analysis.prices import suggested
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import BUDGETS
from engine.meeting import options
from engine.meeting.known import KnownPlans
from engine.plan import Plan
from engine.report.plan.impact import impact
from engine.report.studies import front_charts, fronts, prices
from engine.report.style import words
from engine.workspace.runs import Run
from pages.frame import actions, draw
from pages.frame.state import Session
from pages.views import compare_view, exports, naming, number_input, plan_views, study_status

_VIEWS = ("Prices between plans", "The chosen plan", "Compare it", "All four objectives", "Table")


def show(session: Session, known: KnownPlans, run: Run, front: Plans) -> None:
    studies, scenario = session.workspace.studies, session.workspace.runs.scenario(run)
    if scenario is None:
        draw.notice("warning", "This front's inputs do not pass this release's checks.", "Build the front again.")
        return
    names, currency, made_by = studies.names(run), scenario.currency, study_status.made_by(session, run)
    point = next((p for p in front.points if p.number == session.points.get(run.source)), suggested(front))
    winner = ""
    if session.price is not None:
        point, winner = prices.winner(front, names, session.price, currency)
    plan, heading = _plan(known, run, point.number), draw.row()
    left, right = st.columns([5, 2], gap="medium")
    with right:
        name = front.against[0]
        if front.against[1:]:
            name = st.selectbox("Along the bottom", front.against, format_func=words.title)
        _chosen(session, run, front, point, plan, names)
        ask_price(session, currency)
    with heading:
        draw.heading(prices.headline(front, currency, name), " ".join([f"{made_by}.", *fronts.caveats(front)]))
        if plan:
            exports.buttons(
                session, run, plan, label=names.get(point.number) or f"{fronts.label(front, point, {})} of run {run.id}"
            )
    with left:
        chart = front_charts.scatter(front, name, names, currency, point.number, 310)
        clickable(chart, f"{run.source} {point.number}", lambda number: session.later(session.choose, run, number)())
        behind = impact(scenario, point.data)
        said = ", ".join([*behind.behind("social"), *behind.behind("lost_demand")])
        draw.text(f"{said}. Click another plan to see it.", "note", lead=f"{fronts.label(front, point, names)}:")
        draw.text(prices.knee(front, name, names, scenario), "note")
        if winner:
            draw.notice("info", "", winner)

    view = st.segmented_control(
        "View", _VIEWS, default=_VIEWS[0], required=True, label_visibility="collapsed", key="front view"
    )
    if view == _VIEWS[0]:
        if (steps := prices.steps(front, name, names, scenario)).frame.empty:
            draw.text(f"No plan trades {words.spoken(name)} alone, so it has no price yet.", "note")
        else:
            draw.wordy(steps, "prices")
    elif view == _VIEWS[3]:
        draw.chart("Each plan across all four objectives", front_charts.parallel(front, names, currency, point.number))
        for column, other in zip(st.columns(3), BUDGETS, strict=True):
            with column:
                title = f"{words.title(fronts.measure(front))} against {words.spoken(other)}"
                draw.chart(title, front_charts.scatter(front, other, {}, currency, height=300))
    elif view == _VIEWS[4]:
        draw.wordy(fronts.table(front, names, scenario), "front")
        draw.frame(fronts.payoff(front, currency), "payoff", "Payoff table: each objective put first")
    elif plan is None:
        draw.notice(
            "warning",
            "The stored plan does not pass this release's audit.",
            "Change the number of plans, and build again.",
        )
    elif view == _VIEWS[1]:
        plan_views.show(plan, [], f"{fronts.label(front, point, names)} of {made_by}")
    elif others := {fronts.label(front, other, names): other.number for other in front.points if other is not point}:
        label = st.selectbox("With", list(others), width=300)
        if base := _plan(known, run, others[label]):
            compare_view.show({label: base, fronts.label(front, point, names): plan})


def _plan(known: KnownPlans, run: Run, point: int) -> Plan | None:
    found = options.option(known.workspace, (run.id, point))
    return found and options.improved(known, found).plan


def clickable(chart: object, state: str, on_click: Callable[[int], object]) -> None:
    """Each `state` has a new chart, so that a click is never stale. `on_click` is a callback that gets a number."""
    key = f"front {state}"

    def choose() -> None:
        for clicked in st.session_state[key]["selection"]["points"]:
            if "customdata" in clicked:
                on_click(int(clicked["customdata"]))

    with st.container(key="front"):
        config, alt = {"displayModeBar": False}, "The front's plans"
        st.plotly_chart(chart, theme=None, config=config, key=key, on_select=choose, selection_mode="points", alt=alt)


def ask_price(session: Session, currency: str, **style: Any) -> None:
    def ask(price: float | None) -> None:
        session.price, session.limit = price, None

    label = f"Carbon price ({currency} a tonne)"
    help = "Shows the plan that earns most after paying this for its CO₂."
    number_input.watched(session, "price", draw.markdown_safe(label), session.price, ask, help=help, **style)


def _chosen(session: Session, run: Run, front: Plans, point: Point, plan: Plan | None, names: dict[int, str]) -> None:
    studies, label = session.workspace.studies, fronts.label(front, point, names)
    numbers = {fronts.label(front, p, names): p.number for p in front.points}
    key = session.watch("point", label, lambda new: session.choose(run, numbers.get(new, 0)))
    st.selectbox("Plan on screen", list(numbers), list(numbers).index(label), key=key)
    name = names.get(point.number, "")
    naming.field(session, f"{run.source} {point.number}", name, partial(studies.name, run, point.number), run.pending)
    if plan:
        tornado = Sensitivity(point=point.number, parameters=largest(plan.scenario, plan), fractional=True, within=60)
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Present it", on_click=session.later(session.present, (run.source, point.number)))
            st.button(
                "Use its budgets", on_click=session.later(actions.take_point, session, plan, label, session.head.number)
            )
            draw_it = session.later(actions.study, session, tornado, run, "sensitivity")
            st.button("Draw its tornado", on_click=draw_it, disabled=run.pending)
