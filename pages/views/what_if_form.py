"""The usual questions, each as a small form that gives a change and its name."""

from collections.abc import Callable
from functools import partial, reduce

import streamlit as st

from engine.report.style import words
from engine.scenario import Scenario, scale_values
from engine.scenario.chain import chain_of
from engine.scenario.editing import what_ifs
from engine.scenario.editing.paths import assign
from pages.frame.actions import WhatIf

Asked = tuple[WhatIf, str] | None
_WIDE = 300
_MOST_ROADS = 40  # the whole scenario is checked again for each


def ask(scenario: Scenario) -> Asked:
    """None while the form is incomplete."""
    forms: dict[str, Callable[[Scenario], Asked]] = {
        "Demand changes": _demand,
        "A supplier drops out": _supplier,
        "A site or plant is closed": _closure,
        "A road is closed": _road,
        "A machine breaks down": _breakdown,
        "A lease is forced or ruled out": _lease,
        "Any other value changes": _by_path,
    }
    question = st.pills("What if…", list(forms), default="Demand changes", required=True, label_visibility="collapsed")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        return forms[question](scenario)


def _percent(label: str) -> float:
    return st.number_input(f"{label}, %", -100.0, 10_000.0, -10.0, step=5.0, format="%g", width=170)


def _by(percent: float) -> str:
    return f"{'up' if percent > 0 else 'down'} {abs(percent):g}%"


def _periods(scenario: Scenario, count: int) -> list[str]:
    return st.multiselect("Periods", scenario.periods, scenario.periods[:count], width=2 * _WIDE)


def _demand(scenario: Scenario) -> Asked:
    percent = _percent("Change")
    sales = chain_of(scenario).sales
    names = list(dict.fromkeys([*(product for _, product, _ in sales), *(customer for customer, _, _ in sales)]))
    whose = st.selectbox("Product or customer", names, None, placeholder="All", width=_WIDE)
    period = st.selectbox("Period", scenario.periods, None, placeholder="All", width=_WIDE)
    note = f"Demand{f' of {whose}' * bool(whose)}{f' in {period}' * bool(period)} {_by(percent)}"
    return lambda s: what_ifs.change_demand(s, percent / 100, *filter(None, (whose, period))), note


def _supplier(scenario: Scenario) -> Asked:
    name = st.selectbox("Supplier", [supplier.id for supplier in scenario.suppliers], width=_WIDE)
    return (partial(what_ifs.drop_supplier, supplier=name), f"Without {name}") if name else None


def _closure(scenario: Scenario) -> Asked:
    names = [site.id for site in scenario.sites] + [plant.id for plant in scenario.plants]
    name = st.selectbox("Site or plant", names, width=_WIDE)
    periods = _periods(scenario, 2)
    return partial(what_ifs.close, item=name, periods=periods), f"Closing {name} in {words.listing(periods)}"


def _road(scenario: Scenario) -> Asked:
    every = [site.id for site in scenario.sites]
    chosen = st.multiselect("Sites that no truck can leave", every, every[:1], max_selections=_MOST_ROADS, width=_WIDE)
    periods = _periods(scenario, 1)
    note = f"Closing the road from {words.some(chosen, 3)} in {words.listing(periods)}"
    return (partial(reduce, partial(what_ifs.close_road, periods=periods), chosen), note) if chosen else None


def _breakdown(scenario: Scenario) -> Asked:
    name = st.selectbox("One owned machine", [row.id for row in scenario.machines if row.owned], width=_WIDE)
    periods = _periods(scenario, 1)
    note = f"One {name} broken in {words.listing(periods)}"
    return (partial(what_ifs.break_down, machine=name, periods=periods), note) if name else None


def _lease(scenario: Scenario) -> Asked:
    name = st.selectbox("Site", [site.id for site in scenario.sites], width=_WIDE)
    rules = {"Always lease": "always", "Never lease": "never"}
    rule = st.selectbox("Rule", list(rules), width=170)
    return partial(what_ifs.fix_lease, site=name, rule=rules[rule]), f"{rule} {name}"


def _by_path(_: Scenario) -> Asked:
    help = "`table.field`, with names in brackets to choose rows: `trucks.owned[logs]`, `demand.quantity[lumber, May]`."
    path = st.text_input("Path", placeholder="plants.storage[lumber]", help=help, width=_WIDE).strip()
    if st.selectbox("How", ["By a share", "To a value"], width=170) == "By a share":
        percent = _percent("Change")
        return (partial(scale_values, path=path, change=percent / 100), f"{path} {_by(percent)}") if path else None
    value = st.text_input("Value", help="A number, a word, or a range such as `[8, 10, 12]`.", width=170).strip()
    return (partial(assign, texts=[f"{path}={value}"]), f"{path} = {value}") if path and value else None
