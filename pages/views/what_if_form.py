"""The usual questions, each as a small form that gives a change and its name."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import NamedTuple

import streamlit as st

from engine.meeting.variants import WhatIf
from engine.report.style import words
from engine.scenario import Scenario, limits
from engine.scenario.chain import chain_of
from engine.scenario.editing import figures, what_ifs
from engine.scenario.editing.entries import NumberRule
from engine.scenario.editing.figures import FUEL, Figure, How
from engine.scenario.problems import refusal
from pages.frame import draw
from pages.views import number_input

Asked = tuple[WhatIf, str] | None
_WIDE, _NARROW = 240, 150
_MOST_ROADS = 40  # the whole scenario is checked again for each
_CHANGE, _SHARE = NumberRule(-100, 10_000, unit="%"), NumberRule(0, 100, unit="%")
_HOWS: dict[How, str] = {"share": "By a share", "amount": "By an amount", "value": "To a value"}
_FUEL_SHARES = {"a machine's regular hour": 25.0, "haulage": 35.0}  # illustrative


def ask(scenario: Scenario, key: str, *, is_first: bool) -> Asked:
    """None while the form is incomplete. Each `key` has inputs of its own, and only the first opens filled in."""
    forms: dict[str, Callable[[_Form], Asked]] = {
        "A price, cost or quantity changes": partial(_figure, is_first=is_first),
        "A supplier drops out": _supplier,
        f"A site{', terminal' * bool(scenario.terminals)} or plant is closed": _closure,
        "A road is closed": _road,
        "A machine breaks down": _breakdown,
        "A machine is fixed to a site": _placement,
        "Buy or sell a machine": _fleet,
        "A lease is forced or ruled out": _lease,
        **({"A plant or terminal opens or shuts for good": _opening} if _may_shut(scenario) else {}),
        **({"A quota is dropped": _quota} if scenario.quotas else {}),
    }
    question = st.pills(
        "What if…", list(forms), default=next(iter(forms)), required=True, label_visibility="collapsed", key=key
    )
    form = _Form(scenario, f"{key} {question}", [])
    with st.container(horizontal=True):
        asked = forms[question](form)
    return (partial(_refuse, form.faulty[0]), question) if form.faulty else asked


def _refuse(label: str, _: Scenario) -> Scenario:
    raise refusal(f"Correct the number under “{label}”.")


class _Form(NamedTuple):
    """Its inputs' keys name the question, so that a figure typed for one never shows in another.

    `faulty` collects the labels of the numbers that could not be read.
    """

    scenario: Scenario
    key: str
    faulty: list[str]

    def one(self, label: str, names: Sequence[str], width: int = _WIDE) -> str:
        return st.selectbox(label, names, width=width, key=f"{self.key} {label}")

    def some(self, label: str, names: Sequence[str], first: int = 0, most: int | None = None) -> list[str]:
        placeholder, key = "Choose" if first else "All", f"{self.key} {label}"
        return st.multiselect(
            label, names, names[:first], placeholder=placeholder, max_selections=most, width=_WIDE, key=key
        )

    def periods(self, first: int) -> list[str]:
        return self.some("Periods", self.scenario.periods, first)

    def number(self, label: str, value: float | None, rule: NumberRule, help: str | None = None) -> float | None:
        """One that starts with a value needs one. The rule's unit is added to the label."""
        shown = f"{label}, {draw.markdown_safe(rule.unit)}" if rule.unit not in ("", "%") else label
        style = {"help": help, "width": max(_NARROW, 7 * len(shown) + 30)}
        entry = number_input.field(shown, value, f"{self.key} {label}", rule, required=value is not None, **style)
        if entry.fault:
            self.faulty.append(label)
        return entry.value


def _moved(size: float, unit: str) -> str:
    return f"{'up' if size > 0 else 'down'} {abs(size):,.12g}{unit}"


def _figure(form: _Form, *, is_first: bool) -> Asked:
    scenario = form.scenario
    offered = figures.figures(scenario, {row.id: words.cargo(row.id) for row in scenario.products})
    figure = st.selectbox(
        "What changes? Type to search",
        offered,
        0 if is_first else None,
        lambda figure: figure.name,
        key=form.key,
        placeholder="Lumber price, haulage cost…",
        width=280,
    )
    if figure is None:
        return None
    form = form._replace(key=f"{form.key} {figure.name}")
    return _fuel(form) if figure == FUEL else _rows_and_size(form, figure)


def _rows_and_size(form: _Form, figure: Figure) -> Asked:
    scenario, column = form.scenario, figure.column
    picks = {tag: form.some(tag.capitalize(), names) for tag, names in figures.choices(scenario, figure).items()}
    hows = {label: how for how, label in _HOWS.items() if how == "share" or figure.has_one_unit}
    how = hows[form.one("How", list(hows), _NARROW)]
    unit = column.unit.replace("money", scenario.currency)
    unit = unit.replace("m³", chain_of(scenario).unit(figure.product)) if figure.product else unit
    if how == "share":
        size = form.number("Change, %", -10, _CHANGE, column.help)
    else:
        label = "Change" if how == "amount" else "Value"
        size = form.number(label, None, NumberRule(-limits.NUMBER, unit=unit), column.help)
    if size is None:
        return None
    rows = "".join(
        f" {'in' if tag == 'period' else 'for'} {words.some(names, 3)}" for tag, names in picks.items() if names
    )
    said = {"share": _moved(size, "%"), "amount": _moved(size, f" {unit}"), "value": f"at {size:,.12g} {unit}"}[how]
    change = partial(figures.change, figure=figure, picks=picks, how=how, size=size / 100 if how == "share" else size)
    return change, f"{figure.name}{rows} {said}".rstrip()


def _fuel(form: _Form) -> Asked:
    percent = form.number("Change, %", 20, _CHANGE)
    help = "An assumption, and only illustrative: enter your own."
    machines, haulage = (form.number(f"Fuel in {what}, %", share, _SHARE, help) for what, share in _FUEL_SHARES.items())
    if percent is None or machines is None or haulage is None:
        return None
    change = partial(figures.change_fuel, share=percent / 100, of_machines=machines / 100, of_haulage=haulage / 100)
    return change, f"Fuel price {_moved(percent, '%')}"


def _supplier(form: _Form) -> Asked:
    name = form.one("Supplier", [supplier.id for supplier in form.scenario.suppliers])
    return (partial(what_ifs.drop_supplier, supplier=name), f"Without {name}") if name else None


def _closure(form: _Form) -> Asked:
    chain = chain_of(form.scenario)
    name, periods = form.one("Place", [*chain.terminals, *chain.sites, *chain.plants]), form.periods(2)
    return partial(what_ifs.close, item=name, periods=periods), f"Closing {name} in {words.some(periods)}"


def _road(form: _Form) -> Asked:
    chain = chain_of(form.scenario)
    label = "Roads, or single sites" if chain.roads else "Sites that no truck can leave"
    chosen, periods = form.some(label, [*chain.roads, *chain.sites], 1, _MOST_ROADS), form.periods(1)
    lead = "Closing" if all(name in chain.roads for name in chosen) else "Closing the road from"
    note = f"{lead} {words.some(chosen, 3)} in {words.some(periods)}"
    return (partial(reduce, partial(what_ifs.close_road, periods=periods), chosen), note) if chosen else None


def _breakdown(form: _Form) -> Asked:
    name = form.one("One owned machine", [row.id for row in form.scenario.machines if row.owned])
    periods = form.periods(1)
    note = f"One {name} broken in {words.some(periods)}"
    return (partial(what_ifs.break_down, machine=name, periods=periods), note) if name else None


def _placement(form: _Form) -> Asked:
    name = form.one("Machine", [row.id for row in form.scenario.machines])
    site, periods = form.one("Site", [site.id for site in form.scenario.sites]), form.periods(1)
    hours = form.number("Least hours a period", 0, NumberRule(), "At 0, the plan chooses how long it works there.")
    change = partial(what_ifs.place, machine=name, site=site, periods=periods, hours=hours or 0)
    return change, f"One {name} fixed to {site} in {words.some(periods)}"


def _fleet(form: _Form) -> Asked:
    verb = form.one("Buy or sell", ["Buy", "Sell"], _NARROW)
    name = form.one("Machine", [row.id for row in form.scenario.machines if row.owned or verb == "Buy"])
    count = int(form.number("How many", 1, NumberRule(1, 1000, whole=True)) or 0)
    with st.container(height="stretch", vertical_alignment="bottom"):
        draw.text("Its price is not in the profit: set the change in profit against it.", "note")
    change = partial(what_ifs.change_fleet, machine=name, more=count if verb == "Buy" else -count)
    return (change, f"{verb}ing {'one' if count == 1 else count} {name}") if name else None


def _lease(form: _Form) -> Asked:
    name, rules = (
        form.one("Site", [site.id for site in form.scenario.sites]),
        {"Always lease": "always", "Never lease": "never"},
    )
    rule = form.one("Rule", list(rules), _NARROW)
    return partial(what_ifs.fix_lease, site=name, rule=rules[rule]), f"{rule} {name}"


def _may_shut(scenario: Scenario) -> bool:
    return bool(scenario.terminals) or any(plant.fixed_cost or plant.open != "always" for plant in scenario.plants)


def _opening(form: _Form) -> Asked:
    rules = {"Never open": "never", "Always open": "always", "Let the plan decide on": "auto"}
    name, rule = form.one("Plant or terminal", list(chain_of(form.scenario).facilities)), form.one("Rule", list(rules))
    return partial(what_ifs.fix_open, place=name, rule=rules[rule]), f"{rule} {name}"


def _quota(form: _Form) -> Asked:
    name = form.one("Quota", [quota.id for quota in form.scenario.quotas])
    return partial(what_ifs.drop_quota, quota=name), f"Without {name}"
