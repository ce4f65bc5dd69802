"""Adding a quota by its usual name, and each quota's limit beside the plan."""

from functools import partial

import streamlit as st

from engine.report import quota_table, sheet_units
from engine.scenario.editing import quotas
from engine.scenario.editing.entries import Entry
from engine.scenario.sheets import Row, currency_of, flat_columns, names_in, tidy
from pages.frame import draw
from pages.frame.state import Session
from pages.views import number_input

KIND = "kind of quota"


def form(session: Session) -> None:
    name = st.pills("Add", list(quotas.KINDS), key=KIND)
    if name is None:
        if not session.sheets["quotas"]:
            draw.text("A quota holds the plan to a limit on what is cut, delivered or in stock.", "note")
        return
    kind, sheets, columns = quotas.KINDS[name], session.sheets, flat_columns("quotas")
    is_contract, periods = kind.fixed["measure"] == "delivered", list(dict.fromkeys(names_in(sheets, "periods")))
    units = sheet_units.of_columns(sheets, "quotas", columns)
    names: dict[str, str | None] = {}
    numbers: dict[str, Entry] = {}

    def choose(field: str, label: str, options: list[str], blank: str, width: int) -> None:
        names[field] = st.selectbox(label, options, None, key=f"{name} {field}", placeholder=blank, width=width)

    draw.text(kind.help, "note")
    with st.form(f"add {name}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        place, anywhere, any_wood = ("Buyer", "Choose", "Choose") if is_contract else ("Place", "All", "All wood")
        choose("place", place, quotas.places(sheets, kind), anywhere, 190)
        choose("cargo", "Cargo", quotas.cargoes(sheets, kind), any_wood, 160)
        for field in (*kind.asks, "penalty"):
            column, blank = columns[field], {"first": "First", "last": "Last", "penalty": "Must hold"}.get(field, "")
            if column.is_number:
                unit = units[field] if is_contract else column.unit(currency_of(sheets))
                label = f"{column.label}, {draw.markdown_safe(unit)}"
                numbers[field] = number_input.field(label, None, f"{name} {field}", placeholder=blank, width=120)
            else:
                choose(field, column.label, periods, blank, 120)
        if st.form_submit_button("Add", type="primary") and not any(entry.fault for entry in numbers.values()):
            entered: Row = {field: value for field, value in names.items() if value is not None}
            entered |= {field: tidy(entry.value) for field, entry in numbers.items() if entry.value is not None}
            session.later(partial(_add, session, kind, entered))()
            st.rerun()


def _add(session: Session, kind: quotas.Kind, entered: Row) -> None:
    """The form closes once its quota is saved."""
    session.change(session.id, lambda content: quotas.with_quota(content.sheets, kind, entered))
    st.session_state[KIND] = None


def beside_the_plan(session: Session) -> None:
    if (scenario := session.content.scenario) and scenario.quotas:
        draw.text("Each limit beside the plan", "title")
        if (plan := session.plan) and plan.scenario != scenario:
            draw.text("The inputs have changed since this plan was made. Solve again to bring it up to date.", "note")
        draw.wordy(quota_table.quotas(scenario, plan), "quotas and plan")
