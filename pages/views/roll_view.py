"""What really happened, typed over what was planned; and then the new plan beside the old."""

from functools import partial
from typing import Any

import streamlit as st

from engine.analysis.rolling.forward import next_period
from engine.analysis.rolling.past import Past
from engine.analysis.year.account import Key
from engine.meeting import actuals, rolls
from engine.meeting.actuals import Draft
from engine.meeting.years import Line
from engine.report.studies import replanning
from engine.report.style import words
from engine.scenario import Scenario, limits
from engine.scenario.editing.entries import NumberRule, as_text
from engine.scenario.problems import refusal
from engine.scenario.sheets import Row, single
from engine.workspace.runs import Run
from pages.frame import draw, menu
from pages.frame.state import Change, Session
from pages.views import actuals_grid, actuals_import, kept_schedule, number_input, run_status, study_status

_HOW_MANY = NumberRule(high=24, whole=True)


def changes(session: Session, old: Run) -> None:
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if session.run and session.run.pending:
            run_status.progress(session, session.run.id)
        elif session.run:
            run_status.ending(session.run)
            kept_schedule.show(session, lists_changes=False)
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
        if Line(session.workspace, session.id).approvals:
            st.page_link(menu.path("year"), label="See the year so far", icon=":material/arrow_forward:")


def form(session: Session) -> None:
    run, plan = session.planned, session.plan
    if not (run and plan):
        draw.headline(f"{session.name} has no plan to roll forward yet")
        st.page_link(menu.path("plan"), label="Go to Plan, and solve", icon=":material/arrow_forward:")
        return
    scenario, draft = plan.scenario, actuals.draft(plan, _entered(session))
    draw.heading("Plan again for the periods that are left", "This makes a new scenario, and keeps this one's plan.")
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if subjects := study_status.changed(session, run):
            lead = f"Changed since this plan was made: {words.listing(subjects)}."
            draw.notice("warning", lead, "The new scenario starts from the plan's own inputs, without those changes.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _period(session, actuals.THROUGH, scenario, draft.past.periods[-1])
        _number(session, actuals.ADDED, actuals.ADDED, _HOW_MANY, placeholder="none", width=220)
        for name in actuals.budgeted(scenario):
            cell, unit = actuals.USED[name], words.unit(name, "")
            label = draw.markdown_safe(f"{cell} {replanning.span(draft.past.periods)} ({unit})")
            planned = f"As planned: {words.number(getattr(draft.planned, name))}"
            _number(session, cell, label, NumberRule(unit=unit), placeholder=planned, width=250)
        actuals_import.buttons(session, scenario, draft)
    _added(session, scenario, draft)
    _wood(session, scenario, draft.planned)
    _trade(session, scenario, draft)
    with st.container():
        is_confirmed = _problems(session, draft)
    press = session.later(_roll, session, run, draft.doubts if is_confirmed else [])
    is_ready = draft.new is not None and (is_confirmed or not draft.doubts)
    st.button("Roll forward and solve", type="primary", disabled=not is_ready, on_click=press)
    if draft.new and is_ready:
        draw.bullets(replanning.preview(scenario, draft.new, draft.past))


def _entered(session: Session) -> Row:
    return single(session.sheets, actuals.SHEET)


def _roll(session: Session, run: Run, confirmed: list[str]) -> None:
    if session.id != run.scenario:  # the second press of a double click
        return
    if session.unsaved or session.questions:
        raise refusal("Your last entry is not saved yet. Roll forward once it is.")
    session.open(rolls.roll(session.workspace, run, confirmed))


def _period(session: Session, cell: str, scenario: Scenario, chosen: str, help: str | None = None) -> None:
    key = session.cell(actuals.SHEET, cell, chosen)
    st.selectbox(cell, scenario.periods, scenario.periods.index(chosen), key=key, help=help, width=220)


def _number(session: Session, cell: str, label: str, rule: NumberRule, **style: Any) -> None:
    stored = _entered(session).get(cell)
    value = None if stored is None else float(stored)
    number_input.watched(session, cell, label, value, session.saver(actuals.SHEET, cell), rule, **style)


def _added(session: Session, scenario: Scenario, draft: Draft) -> None:
    with st.container():
        for at, copy in enumerate(draft.added):
            name, source = actuals.period_cells(at)
            typed = as_text(_entered(session).get(name))
            usual = next_period([*scenario.periods, *(earlier.name for earlier in draft.added[:at])])
            key = session.cell(actuals.SHEET, name, typed, lambda text: text.strip() or None)
            with st.container(horizontal=True):
                st.text_input(name, typed, limits.NAME_LENGTH, key, placeholder=usual, width=220)
                help = "Its demand, availability and supplier prices are copied."
                _period(session, source, scenario, copy.source, help)


def _wood(session: Session, scenario: Scenario, planned: Past) -> None:
    """What the plan has something for comes first."""
    left, right = st.columns(2, gap="medium")
    with left:
        draw.text(f"Cut {replanning.span(planned.periods)}. Type only what differed.", "title")
        sites = sorted(scenario.sites, key=lambda site: not planned.cut[site.id])
        cuts: dict[str, list[str | float]] = {
            actuals.cell(Key("cut", site.id)): [site.id, site.volume, planned.cut[site.id]] for site in sites
        }
        actuals_grid.show(session, "cut", ["Site", "Standing before (m³)", "Planned (m³)"], cuts)
    if not planned.stocks:
        return
    with right:
        draw.text(f"In stock at the end of {planned.periods[-1]}", "title")
        piles = sorted(planned.stocks, key=lambda pile: (not planned.stocks[pile], planned.cut.get(pile[0]) == 0))
        stocks: dict[str, list[str | float]] = {
            actuals.cell(Key("stock", place, wood)): [place, words.cargo(wood), planned.stocks[place, wood]]
            for place, wood in piles
        }
        actuals_grid.show(session, "stocks", ["Place", "Wood", "Planned (m³)"], stocks)


def _trade(session: Session, scenario: Scenario, draft: Draft) -> None:
    """Folded away, unless a year is tracked or a quota needs them."""
    span, expected = replanning.span(draft.past.periods), draft.expected

    def grid(name: str, title: str, measures: tuple[str, ...], headings: list[str], digits: int = 0) -> None:
        rows: dict[str, list[str | float]] = {}
        for key in sorted((key for key in expected if key.measure in measures), key=lambda key: not expected[key]):
            names = [words.title(key.place) if key.measure == "cost" else key.place]
            names += [f"{words.cargo(key.cargo)} ({actuals.unit(scenario, key)})"] * bool(key.cargo)
            rows[actuals.cell(key)] = [*names, expected[key]]
        if rows:
            draw.text(title, "title")
            actuals_grid.show(session, name, headings, rows, headings[-1].replace("Planned", "Actual"), digits)

    is_needed = bool(draft.planned.delivered or Line(session.workspace, session.id).approvals)
    with st.expander("Deliveries, prices, hours and costs", expanded=is_needed):
        (left, right), (low_left, low_right) = st.columns(2, gap="medium"), st.columns(2, gap="medium")
        with left:
            grid("delivered", f"Delivered {span}", ("sold", "received"), ["To", "Product", "Planned"])
        with right:
            grid("prices", f"Average prices {span}", ("price", "supplier price"), ["With", "Product", "Planned"], 2)
        with low_left:
            crew = words.machine(scenario).capitalize()
            grid("hours", f"Paid hours {span}, with moves and overtime", ("hours",), [crew, "Planned (h)"])
        with low_right:
            title = f"Costs {span}. A blank one is worked out at planned rates."
            grid("costs", title, ("cost",), ["Item", f"Planned ({scenario.currency})"])


def _problems(session: Session, draft: Draft) -> bool:
    """Whether the doubtful figures are confirmed."""
    if typed := actuals.figures(_entered(session)):
        with draw.row():
            clear = partial(session.edit, Change(session.id, actuals.SHEET, {"": typed}, {"": {}}))
            saved = words.count(len(typed), "actual figure")
            draw.text(f"{saved} saved, and taken as what happened {replanning.span(draft.past.periods)}.", "note")
            st.button("Clear the actuals", type="tertiary", on_click=session.later(clear))
    if actuals.leaves_stocks_as_planned(draft):
        advice = "Stocks are not worked out from those: enter any that differ, or they count as planned."
        draw.notice("info", "The cut or the deliveries differ from the plan, but no stock does.", advice)
    if draft.unused:
        items = [f"{cell}: {as_text(typed[cell])}" for cell in draft.unused]
        draw.notice("warning", "Not used, because this plan has no such figure:", items=items)
    if draft.faults or draft.doubts:
        draw.notice("error", "Correct this before you roll forward.", items=[*draft.faults, *draft.doubts])
    if draft.faults or not draft.doubts:
        return False
    return st.checkbox("These figures are right, and the scenario's were wrong", key=f"confirm {draft.doubts}")
