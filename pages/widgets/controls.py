"""The sidebar: the scenario, α and λ, the budgets, and Solve."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, get_args

import streamlit as st

from engine.report import charts, words
from engine.scenario import limits
from engine.scenario.columns import columns
from engine.scenario.schema import Budgets, Settings
from engine.solve.options import Method
from pages.widgets import draw
from pages.widgets.state import Case, Desk


def sidebar(desk: Desk) -> None:
    case = desk.case
    with st.sidebar:
        _scenario(desk)
        _slider(case, "alpha")
        _slider(case, "lambda")
        _target_picture(case)
        for name in columns(Budgets):
            _budget(case, name)
        with st.expander("Advanced"):
            _advanced(case)
        with st.container(key="solve-bar"):
            st.button("Solve", type="primary", width="stretch", on_click=case.solve, disabled=case.job is not None)
    if desk.rejected:
        name, problems = desk.rejected
        count = words.count(len(problems), "error")
        draw.notice("error", f"{name} was not opened: it has {count}.", "Correct the file and upload it again.")
        with st.container(height=220 if len(problems) > 6 else "content", border=False):
            draw.bullets(problems)
        st.button("Dismiss", on_click=desk.choose, args=(desk.chosen,))
    if case.refused:
        draw.notice("error", "The change was not made.", case.refused)
        case.refused = ""


def _bound(key: str, value: Any, change: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value` and report a new one."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: change(st.session_state[key])}


def _scenario(desk: Desk) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.selectbox("Scenario", list(desk.cases), **_bound("scenario", desk.chosen, desk.choose))
        with st.popover("Upload", key=f"upload menu {desk.uploads}"):
            key = f"upload {desk.uploads}"

            def upload() -> None:
                if file := st.session_state[key]:
                    desk.upload(file.name, file.getvalue())

            st.file_uploader("A scenario file in YAML", type=["yaml", "yml"], key=key, on_change=upload)


def _setting(case: Case, name: str) -> dict[str, Any]:
    column, value = columns(Settings)[name], case.scenario.settings.model_dump(by_alias=True)[name]
    unit = draw.markdown_safe(column.unit.replace("money", case.scenario.currency))
    label = f"{column.label}, {unit}" if unit else column.label
    return {"label": label, "help": column.help, **_bound(name, value, partial(case.change, f"settings.{name}"))}


def _slider(case: Case, name: str) -> None:
    column = columns(Settings)[name]
    assert column.low is not None
    assert column.high is not None
    st.slider(min_value=float(column.low), max_value=float(column.high), step=0.01, **_setting(case, name))


def _target_picture(case: Case) -> None:
    if case.scenario.demand:
        row = max(case.scenario.demand, key=lambda row: row.quantity.highest - row.quantity.likely_to)
        picture = charts.target_picture(row.quantity, case.scenario.settings)
        st.plotly_chart(picture, theme=None, config={"staticPlot": True}, alt="One demand and its target")
        draw.text(f"Demand of {row.customer} in {row.period}", "note")


def _budget(case: Case, name: str) -> None:
    column, budget = columns(Budgets)[name], getattr(case.scenario.budgets, name)
    now = getattr(case.plan.objectives, name) if case.plan else None
    digits = 3 if name == "social" else 0
    # Switched on, a budget starts where the current plan still meets it.
    suggested = (
        (2.0 if name == "social" else 0.0) if now is None else max(math.ceil(now * 10**digits) / 10**digits, 0.0)
    )
    switch = partial(case.switch_budget, name, suggested=suggested)
    st.toggle(column.label, help=column.help, **_bound(f"limit {name}", budget is not None, switch))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        if budget is not None:
            step = 0.05 if name == "social" else 10 ** max(math.floor(math.log10(max(now or budget, 1))) - 1, 0)
            st.number_input(
                f"{column.label}, {column.unit}",
                min_value=0.0,
                max_value=limits.NUMBER,
                step=float(step),
                format=f"%.{digits}f" if budget == round(budget, digits) else "%g",
                label_visibility="collapsed",
                width=150,
                **_bound(f"budget {name}", budget, partial(case.change, f"budgets.{name}")),
            )
        current = "" if now is None else f"Plan: {words.objective(name, now)}"
        lines = (
            f"{column.unit}\n{current}" if budget is not None else f"No limit. {current} {column.unit * bool(current)}"
        )
        draw.text(lines, "note")


def _advanced(case: Case) -> None:
    _slider(case, "gamma")
    st.number_input(min_value=0.0, max_value=limits.NUMBER, step=1.0, **_setting(case, "delta"))
    st.number_input(
        "Gap, %",
        min_value=0.0,
        max_value=100.0,
        step=0.25,
        help="The solve ends once its plan is proven to be this close to the best possible. Smaller takes longer.",
        **_bound("gap", case.options.gap * 100, lambda percent: case.set_option("gap", percent / 100)),
    )
    st.number_input(
        "Time limit, seconds",
        min_value=1,
        max_value=86_400,
        step=30,
        help="The solve ends here at the latest, with the best plan so far.",
        **_bound("seconds", round(case.options.seconds), partial(case.set_option, "seconds")),
    )
    st.selectbox(
        "Method",
        get_args(Method),
        format_func=words.title,
        help="All give audited plans with proven gaps. Auto picks the one that should be faster.",
        **_bound("method", case.options.method, partial(case.set_option, "method")),
    )
    st.toggle(
        "Start from the current plan",
        help="Quicker after a small change, and tends to keep the plan's choices. The result depends on that plan.",
        **_bound("warm", case.warm, case.set_warm),
    )
