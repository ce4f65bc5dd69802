"""What really happened, typed over what was planned; and then the new plan beside the old."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from engine.analysis.rolling.forward import Copy, next_period, rolled
from engine.analysis.rolling.past import Past, as_planned
from engine.meeting import rolls
from engine.report.studies import replanning
from engine.report.style import words
from engine.scenario import Scenario, ScenarioError, limits
from engine.scenario.files.tabular.numbers import decimal_marks
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.sheets import flat_columns
from engine.workspace.runs import Run
from pages.frame import draw, menu
from pages.frame.state import Session
from pages.views import run_status, study_status

Key = TypeVar("Key")
_MOST_ADDED, _MOST_ROWS, _ROW_HEIGHT = 24, 7, 30


def changes(session: Session, old: Run) -> None:
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if session.run and session.run.pending:
            run_status.progress(session, session.run.id)
        elif session.run:
            run_status.ending(session.run)
    if found := session.plan and rolls.changes_since(session.workspace, old, session.plan):
        draw.heading(replanning.headline(found), f"{words.headline(found.new)}. {words.proof(found.new)}.")
        draw.bullets(replanning.reasons(found))
        if found.moves:
            draw.text("Working hours that changed", "title")
            draw.wordy(replanning.table(found), "crews")
    else:
        draw.headline(f"{session.name} has no plan yet")
    with draw.row():
        draw.text(f"Rolled forward from {session.entries[old.scenario].name}, run {old.id}.", "note")
        st.page_link(menu.path("plan"), label="Go to the new plan", icon=":material/arrow_forward:")


def form(session: Session) -> None:
    run, plan = session.planned, session.plan
    if not (run and plan):
        draw.headline(f"{session.name} has no plan to roll forward yet")
        st.page_link(menu.path("plan"), label="Go to Plan, and solve", icon=":material/arrow_forward:")
        return
    scenario, key = plan.scenario, f"roll {run.id}"
    draw.heading("Plan again for the periods that are left", "This makes a new scenario, and leaves this one as it is.")
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if subjects := study_status.changed(session, run):
            lead = f"Changed since this plan was made: {words.listing(subjects)}."
            draw.notice("warning", lead, "The new scenario starts from the plan's own inputs, without those changes.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        through = st.selectbox("Last period that has passed", scenario.periods, key=key, width=220)
        count = st.number_input("Periods to add at the end", 0, _MOST_ADDED, key=f"{key} count", width=220)
        past = _budgets(scenario, as_planned(plan, through), f"{key} {through}")
    added = _added(scenario, count, key)
    past, problems = _wood(past, f"{key} {through}")
    try:
        new = rolled(scenario, past, added)
    except ScenarioError as error:
        problems += map(words.problem, error.problems)
    with draw.row():
        if st.button("Roll forward and solve", type="primary", disabled=bool(problems)):
            session.later(lambda: session.open(rolls.roll(session.workspace, run, past, added)))()
            st.rerun()
        if not problems:
            draw.text(replanning.preview(new, past, has_added=bool(added)), "note")
    if problems:
        draw.notice("error", "The plan cannot be rolled forward like this.", items=problems)


def _budgets(scenario: Scenario, past: Past, key: str) -> Past:
    """What was used of each that is set."""
    used: dict[str, Any] = {}
    for name in (name for name in ("co2", "lost_demand") if getattr(scenario.budgets, name) is not None):
        label, planned = f"{words.heading(name, '')} so far", f"As planned: {words.number(getattr(past, name))}"
        typed = st.number_input(
            label, 0.0, limits.NUMBER, None, 1.0, "%.12g", f"{key} {name}", placeholder=planned, width=250
        )
        used |= {} if typed is None else {name: typed}
    return replace(past, **used)


def _added(scenario: Scenario, count: int, key: str) -> list[Copy]:
    added: list[Copy] = []
    periods = scenario.periods
    with st.container():
        for at in range(count):
            usual = next_period([*periods, *(copy.name for copy in added)])
            with st.container(horizontal=True):
                name = st.text_input(
                    f"New period {at + 1}", "", limits.NAME_LENGTH, f"{key} name {at}", placeholder=usual, width=220
                )
                label, help = (
                    f"Period {at + 1} is a copy of",
                    "Its demand, availability and supplier prices are copied.",
                )
                source = st.selectbox(label, periods, len(periods) - 1, key=f"{key} copy {at}", help=help, width=220)
            added.append(Copy(name.strip() or usual, source))
    return added


def _wood(past: Past, key: str) -> tuple[Past, list[str]]:
    left, right = st.columns(2, gap="medium")
    with left:
        draw.text(f"Cut by the end of {past.periods[-1]}. Type only what differed.", "title")
        cut, faults = _actual("cut", past.cut, {site: [site] for site in past.cut}, ["Site"], key)
    if not past.stocks:
        return replace(past, cut=cut), faults
    with right:
        draw.text(f"In stock at the end of {past.periods[-1]}", "title")
        names = {(place, wood): [place, words.cargo(wood)] for place, wood in past.stocks}
        worked_first = dict(sorted(past.stocks.items(), key=lambda row: past.cut.get(row[0][0]) == 0))
        stocks, more = _actual("stocks", worked_first, names, ["Plant or roadside", "Wood"], key)
    return replace(past, cut=cut, stocks=stocks), faults + more


def _actual(
    table: str, planned: Mapping[Key, float], names: Mapping[Key, list[str]], headings: Sequence[str], key: str
) -> tuple[dict[Key, float], list[str]]:
    """Numbers are typed as text, so that a slip is named instead of dropped."""
    rows, columns = sorted(planned, key=lambda row: not planned[row]), [*headings, "Planned (m³)"]
    frame = pd.DataFrame([[*names[row], planned[row]] for row in rows], columns=columns)
    frame["Actual (m³)"] = pd.Series(dtype="string")
    config = {
        "Planned (m³)": st.column_config.NumberColumn(format="%,.0f"),
        "Actual (m³)": st.column_config.TextColumn(alignment="right"),
    }
    with st.container(key=f"grid-{table}"):
        edited = st.data_editor(
            frame,
            key=f"{key} {table}",
            column_config=config,
            disabled=columns,
            hide_index=True,
            placeholder="as planned",
            row_height=_ROW_HEIGHT,
            height=_ROW_HEIGHT * (_MOST_ROWS + 2) if len(rows) > _MOST_ROWS else "auto",
        )
    typed = {
        row: text.strip() for row, text in zip(rows, edited["Actual (m³)"].fillna(""), strict=True) if text.strip()
    }
    actual, faults, marks = dict(planned), [], decimal_marks(typed.values())
    for row, text in typed.items():
        value, fault, _ = read_value(text, flat_columns("sites")["volume"], marks, "")
        if isinstance(value, int | float) and 0 <= value <= limits.NUMBER:
            actual[row] = value
        else:
            faults.append(f"{', '.join(names[row])}: “{text}”. {fault or 'Enter a volume of 0 or more.'}")
    return actual, faults
