"""A Pareto front, and the plan chosen on it."""

import streamlit as st

from engine.analysis.pareto import Plans, Point
from engine.analysis.sensitivity import Sensitivity, usual
from engine.analysis.study import BUDGETS
from engine.report.studies import front_charts, fronts
from engine.report.style import words
from engine.scenario.chain import chain_of
from engine.scenario.sheets import currency_of
from engine.workspace.runs import Run
from pages.frame import actions, draw
from pages.frame.state import Desk
from pages.views import compare_view, exports, plan_views, study_status

_VIEWS = ("Prices between plans", "The chosen plan", "Compare it", "All four objectives", "Table")


def show(desk: Desk, run: Run, front: Plans) -> None:
    studies = desk.workspace.studies
    names, currency = studies.names(run), currency_of(desk.workspace.scenarios.content(desk.id, run.version).sheets)
    points, made_by = {point.number: point for point in front.points}, study_status.made_by(desk, run)
    point = points.get(desk.points.get(run.source, 0), front.balanced)
    heading = draw.row()
    left, right = st.columns([5, 2], gap="medium")
    with right:
        name = front.against[0]
        if front.against[1:]:
            name = st.selectbox("Along the bottom", front.against, format_func=words.title)
        _chosen(desk, run, front, point, names)
    with heading:
        draw.heading(fronts.headline(front, currency, name), " ".join([f"{made_by}.", *fronts.caveats(front)]))
        if plan := studies.plan(run, point.number):
            exports.buttons(desk, run, plan)
    with left:
        clickable(desk, run, front_charts.scatter(front, name, names, currency, point.number, 340), point)
        draw.text(f"{fronts.why(front, names)} Click a plan to choose it. The line above each is its gap.", "note")

    view = st.segmented_control(
        "View", _VIEWS, default=_VIEWS[0], required=True, label_visibility="collapsed", key="front view"
    )
    if view == _VIEWS[0]:
        unit_of = chain_of(plan.scenario).unit if plan else fronts.built_in_unit
        draw.frame(fronts.steps(front, name, names, currency, unit_of), "prices", if_empty="There is no step yet.")
    elif view == _VIEWS[3]:
        draw.chart("Each plan across all four objectives", front_charts.parallel(front, names, currency, point.number))
        for column, other in zip(st.columns(3), BUDGETS, strict=True):
            with column:
                title = f"{words.title(fronts.measure(front))} against {words.spoken(other)}"
                draw.chart(title, front_charts.scatter(front, other, {}, currency, height=300))
    elif view == _VIEWS[4]:
        draw.frame(fronts.table(front, names, currency), "front")
        draw.frame(fronts.payoff(front, currency), "payoff", "Payoff table: each objective put first")
    elif plan is None:
        draw.notice(
            "warning",
            "The stored plan does not pass this release's audit.",
            "Change the number of plans, and build again.",
        )
    elif view == _VIEWS[1]:
        plan_views.show(plan, [], f"{fronts.label(point, names)} of {made_by}")
    elif others := {fronts.label(other, names): other.number for other in front.points if other is not point}:
        label = st.selectbox("With", list(others), width=300)
        if base := studies.plan(run, others[label]):
            compare_view.show({label: base, fronts.label(point, names): plan})


def clickable(desk: Desk, run: Run, chart: object, chosen: Point) -> None:
    key = f"front {run.source} {chosen.number}"  # a new chart for each choice, so that a click is never stale

    def choose() -> None:
        for clicked in st.session_state[key]["selection"]["points"]:
            desk.later(desk.choose, run, int(clicked.get("customdata", chosen.number)))()

    with st.container(key="front"):
        config, alt = {"displayModeBar": False}, "The front's plans"
        st.plotly_chart(chart, theme=None, config=config, key=key, on_select=choose, selection_mode="points", alt=alt)


def _chosen(desk: Desk, run: Run, front: Plans, point: Point, names: dict[int, str]) -> None:
    studies, label = desk.workspace.studies, fronts.label(point, names)
    numbers = {fronts.label(p, names): p.number for p in front.points}
    key = desk.watch("point", label, lambda new: desk.choose(run, numbers.get(new, 0)))
    st.selectbox("Chosen plan", list(numbers), list(numbers).index(label), key=key)
    name = names.get(point.number, "")
    key = desk.watch(
        f"name {point.number}", name, lambda new: desk.later(studies.name, run, point.number, new.strip())()
    )
    st.text_input("Its name", name, max_chars=60, placeholder="Such as Green option", key=key)
    if plan := studies.plan(run, point.number):
        take = desk.later(actions.take_point, desk, plan, label, desk.head.number)
        st.button("Use its budgets", on_click=take, width="stretch")
        tornado = Sensitivity(point=point.number, parameters=usual(plan.scenario), fractional=True)
        st.button(
            "Draw its tornado", on_click=desk.later(actions.study, desk, tornado, run, "sensitivity"), width="stretch"
        )
