"""The plan page's controls: α and λ, the budgets, and how to solve."""

import math
from typing import Any, get_args

import streamlit as st

from engine.report.plan import charts
from engine.report.style import words
from engine.scenario import Scenario, limits
from engine.scenario.chain import chain_of
from engine.scenario.columns import columns
from engine.scenario.schema import Budgets, Settings
from engine.scenario.sheets import tidy
from engine.solve.options import Method
from engine.workspace.content import SOLVER
from pages.frame import draw, sidebar
from pages.frame.state import Session
from pages.views import budget_help


def show(session: Session) -> None:
    scenario = session.content.scenario
    if scenario is None:
        sidebar.checklist(session)
        return
    _slider(session, scenario, "alpha")
    _slider(session, scenario, "lambda")
    _target_picture(scenario)
    ranges = budget_help.ranges(session)
    for name, budget in scenario.budgets:
        _budget(session, name, budget, ranges.get(name, ""))
    budget_help.ranges_button(session)
    with st.expander("Advanced"):
        _slider(session, scenario, "gamma")
        st.number_input(min_value=0.0, max_value=limits.NUMBER, step=1.0, **_setting(session, scenario, "delta"))
        _options(session)


def _setting(session: Session, scenario: Scenario, name: str) -> dict[str, Any]:
    column, value = columns(Settings)[name], scenario.settings.model_dump(by_alias=True)[name]
    unit = draw.markdown_safe(column.unit.replace("money", scenario.currency))
    label = f"{column.label}, {unit}" if unit else column.label
    return {"label": label, "help": column.help, "value": value, "key": session.cell("settings", name, value, tidy)}


def _slider(session: Session, scenario: Scenario, name: str) -> None:
    column = columns(Settings)[name]
    assert column.low is not None
    assert column.high is not None
    st.slider(min_value=float(column.low), max_value=float(column.high), step=0.01, **_setting(session, scenario, name))


def _target_picture(scenario: Scenario) -> None:
    chain = chain_of(scenario)
    if wanted := {key: sale.quantity for key, sale in chain.sales.items() if chain.unit(key[1]) == "m³"}:
        customer, product, period = key = max(wanted, key=lambda key: wanted[key].highest - wanted[key].likely_to)
        picture = charts.target_picture(wanted[key], scenario.settings)
        st.plotly_chart(picture, theme=None, config={"staticPlot": True}, alt="One demand and its target")
        which = f" for {words.cargo_spoken(product)}" * (len(chain.cargoes.takes[customer]) > 1)
        draw.text(f"Demand of {customer}{which} in {period}", "note")


def _budget(session: Session, name: str, budget: float | None, attainable: str) -> None:
    column, plan = columns(Budgets)[name], session.plan
    now = getattr(plan.objectives, name) if plan else None
    digits = 3 if name == "social" else 0
    # Switched on, a budget returns to its last value, or starts where the current plan still meets it.
    met = (2.0 if name == "social" else 0.0) if now is None else max(math.ceil(now * 10**digits) / 10**digits, 0.0)
    last = st.session_state.setdefault("last budgets", {})
    if budget is not None:
        last[session.id, name] = budget
    first = tidy(last.get((session.id, name), met))
    key = session.cell("budgets", name, budget is not None, lambda on: first if on else None, role="switch")
    with st.container(key=f"limit-{name}"):
        st.toggle(column.label, budget is not None, help=column.help, key=key)
    with draw.row():
        if budget is not None:
            step = 0.05 if name == "social" else 10 ** max(math.floor(math.log10(max(now or budget, 1))) - 1, 0)
            st.number_input(
                f"{column.label}, {column.unit}",
                0.0,
                limits.NUMBER,
                budget,
                step=float(step),
                format=f"%.{digits}f" if budget == round(budget, digits) else "%g",
                label_visibility="collapsed",
                width=150,
                key=session.cell("budgets", name, budget, tidy),
            )
        current = "" if now is None else f"Plan: {words.objective(name, now)}"
        lines = (
            f"{column.unit}\n{current}" if budget is not None else f"No limit. {current} {column.unit * bool(current)}"
        )
        draw.text(lines if budget is not None else f"{lines}\n{attainable}".strip(), "note")
    if budget is not None and attainable:
        draw.text(attainable, "note")


def _options(session: Session) -> None:
    options, warm = session.content.options, session.content.warm
    percent, seconds, methods = round(options.gap * 100, 10), round(options.seconds), get_args(Method)
    st.number_input(
        "Gap, %",
        0.0,
        100.0,
        float(percent),
        step=0.25,
        help="The solve ends once its plan is proven to be this close to the best possible. Smaller takes longer.",
        key=session.cell(SOLVER, "gap", percent, lambda percent: round(percent / 100, 12)),
    )
    st.number_input(
        "Time limit, seconds",
        1,
        86_400,
        seconds,
        step=30,
        help="The solve ends here at the latest, with the best plan so far.",
        key=session.cell(SOLVER, "seconds", seconds),
    )
    st.selectbox(
        "Method",
        methods,
        methods.index(options.method),
        format_func=words.title,
        help="All give audited plans with proven gaps. Auto picks the one that should be faster.",
        key=session.cell(SOLVER, "method", options.method),
    )
    st.toggle(
        "Start from the current plan",
        warm,
        help="Quicker after a small change, and tends to keep the plan's choices. The result depends on that plan.",
        key=session.cell(SOLVER, "warm", warm),
    )
