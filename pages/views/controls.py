"""The plan page's controls: α and λ, the budgets, and how to solve."""

import math
from typing import get_args

import streamlit as st

from engine.report.plan import charts
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.scenario.columns import columns
from engine.scenario.editing.entries import NumberRule, rule_of
from engine.scenario.schema import Budgets
from engine.scenario.sheets import Flat, flat_columns, tidy
from engine.solve.options import Method
from engine.workspace.content import SOLVER
from pages.frame import draw, sidebar
from pages.frame.state import Session
from pages.views import budget_help, number_input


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
        delta = flat_columns("settings")["delta"]
        number_input.stored(
            session, "settings", delta, _label(scenario, delta), scenario.settings.delta, help=delta.field.help
        )
        _options(session)


def _label(scenario: Scenario, column: Flat) -> str:
    unit = draw.markdown_safe(column.unit(scenario.currency))
    return f"{column.label}, {unit}" if unit else column.label


def _slider(session: Session, scenario: Scenario, name: str) -> None:
    column, value = flat_columns("settings")[name], scenario.settings.model_dump(by_alias=True)[name]
    rule, key = rule_of(column), session.cell("settings", name, value, tidy)
    st.slider(_label(scenario, column), float(rule.low), float(rule.high), value, 0.01, key=key, help=column.field.help)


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
            label, style = f"{column.label}, {column.unit}", {"label_visibility": "collapsed", "width": 150}
            number_input.stored(session, "budgets", flat_columns("budgets")[name], label, budget, **style)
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
    save_gap = session.saver(SOLVER, "gap")
    number_input.watched(
        session,
        "gap",
        "Gap, %",
        percent,
        lambda new: save_gap(None if new is None else round(new / 100, 12)),
        NumberRule(high=100, unit="%"),
        help="The solve ends once its plan is proven to be this close to the best possible. Smaller takes longer.",
    )
    number_input.watched(
        session,
        "seconds",
        "Time limit, seconds",
        seconds,
        session.saver(SOLVER, "seconds"),
        NumberRule(1, 86_400, whole=True, unit="s seconds"),
        help="The solve ends here at the latest, with the best plan so far.",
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
        help="Keeps its schedule, unless a new one gains enough. Off, each solve makes a schedule from nothing.",
        key=session.cell(SOLVER, "warm", warm),
    )
    save_gain = session.saver(SOLVER, "min_gain")
    number_input.watched(
        session,
        "min_gain",
        "Least gain for a new schedule, %",
        round(session.content.min_gain * 100, 10),
        lambda new: save_gain(None if new is None else round(new / 100, 12)),
        NumberRule(high=100, unit="%"),
        help="A share of the score. For less, the crews keep their stands and periods. Also when rolling forward.",
    )
