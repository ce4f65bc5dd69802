"""A meeting's options in large type. Choosing one needs no solve."""

from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from engine.analysis.pareto import Pareto, Point
from engine.meeting import options
from engine.meeting.agenda import Agenda, todays_front
from engine.meeting.co2_limit import Co2Limit
from engine.meeting.inputs import are_alike
from engine.meeting.options import Option, is_same
from engine.report.map import flow_map
from engine.report.studies import comparing, front_charts, fronts, prices
from engine.report.style import scales, words
from engine.scenario import ScenarioError, limits
from engine.scenario.columns import columns
from engine.scenario.editing.entries import NumberRule
from engine.scenario.problems import refusal
from engine.scenario.schema import Budgets
from pages.frame import draw, menu
from pages.frame.state import Session
from pages.views import exports, front_view, lease_view, naming, number_input, option_cards, study_status

_NOTE_LENGTH = 500
_HEIGHT = 345
_MAP_HEIGHT = _HEIGHT - 40


class Screen(NamedTuple):
    """The agenda, and the limit that the meeting has asked about."""

    agenda: Agenda
    limit: Co2Limit | None


def screen_of(session: Session) -> Screen:
    """A limit or a price puts the plan that answers it on screen. Both are about today's inputs."""
    workspace, limit = session.workspace, None
    if session.limit is not None:
        try:
            limit = Co2Limit(workspace, session.id, session.limit)
        except ScenarioError:
            draw.notice("error", "Today's inputs have errors.", "Correct them, and then ask about the limit again.")
            session.limit = None
    focus = session.option and options.option(workspace, session.option)
    if session.option and not focus:
        draw.notice(
            "warning", "That plan cannot be opened.", "Its run does not hold it, or it no longer passes the audit."
        )
        session.option = None
    agenda = Agenda(workspace, session.id, focus)
    if answer := (limit and limit.best) or _priced(session, agenda):
        session.option, agenda = answer.key, agenda.turned_to(answer)
    elif focus and (latest := agenda.latest(focus)).better:
        agenda = agenda.turned_to(latest)
    return Screen(agenda, limit)


def _priced(session: Session, agenda: Agenda) -> Option | None:
    """The plan that wins at the meeting's price, on a front of today's inputs if there is one."""
    if session.price is None or agenda.run is None:
        return None
    workspace, front = session.workspace, todays_front(session.workspace, session.id)
    if front and not are_alike(workspace.runs.scenario(front), workspace.runs.scenario(agenda.run)):
        head = options.option(workspace, (front.id, workspace.studies.result(front, Pareto).points[0].number))
        agenda = agenda.turned_to(head) if head else agenda
    return agenda.at(_winner(agenda, session.price)[0])


def show(session: Session, agenda: Agenda, limit: Co2Limit | None) -> None:
    st.html(Path(__file__).with_name("present.css"))
    shown, is_baseline = agenda.shown, agenda.shown is agenda.baseline
    comparison = agenda.comparison(shown)
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if agenda.run and agenda.run.pending:
            study_status.progress(session, agenda.run, "plans")
    said = f"{shown.label}: {'the baseline' if is_baseline else comparing.trade(comparison)}"
    count = len(agenda.options)
    is_alone = count == 1 and not (agenda.run or agenda.named)
    draw.headline(words.headline(shown.plan) if is_alone else said)
    left, right = st.columns([7, 3] if count > option_cards.MOST_CARDS else [3, 2] if count > 2 else 2)
    with left:
        if is_alone:
            option_cards.single(agenda)
        else:
            option_cards.show(session, agenda)
    with right:
        _pictures(session, agenda)
    with st.container():
        if limit:
            _answer(session, agenda, limit)
        elif session.price is not None and agenda.run:
            draw.notice("info", "", _winner(agenda, session.price)[1])
        elif is_alone:
            draw.text("To set other plans beside it, name them: on a front, on Plan or on Compare.", "note")
        elif comparison.mismatch:
            draw.notice("warning", *comparing.verdict(comparison))
        else:
            differs = f"{comparing.moved(comparison)} {comparing.largest_moves(comparison)}"
            draw.text(f"Leases: {words.leased(shown.plan)}." if is_baseline else differs, "finding")
    draw.text(_provenance(session, agenda), "note")
    with st.container(key="decision", gap="xsmall"):
        _choice(session, agenda)
        with draw.row():
            _ask(session, agenda)
            _record(session, agenda)
            exports.buttons(session, shown.run, shown.plan, scenario=session.id, label=shown.label)


def _pictures(session: Session, agenda: Agenda) -> None:
    plan, front = agenda.shown.plan, agenda.front
    is_narrow = len(agenda.options) > option_cards.MOST_CARDS
    *charts, places = st.tabs(["Front", "Map"][not agenda.run :], key="present", on_change="rerun")
    if agenda.run and charts[0].open:
        name, currency = "co2" if "co2" in front.against else front.against[0], plan.scenario.currency
        number, beside = agenda.number(agenda.shown), [agenda.points[n] for n in agenda.beside]
        limit = session.limit / fronts.scale(front, name, currency).size if session.limit and name == "co2" else None
        chart = front_charts.enlarged(
            front_charts.scatter(front, name, agenda.names, currency, number, _HEIGHT, beside), limit
        )
        if is_narrow:  # the names would cover the points, and the rows have them
            chart.layout.annotations = ()
        keys = {n: agenda.key(point) for n, point in agenda.points.items()}
        with charts[0]:
            front_view.clickable(chart, f"{agenda.shown.key}", lambda n: session.later(session.present, keys[n])())
    elif deck := flow_map.flow_map(plan, size=(360 if is_narrow else 440, _MAP_HEIGHT)):
        with places:
            st.pydeck_chart(deck, height=_MAP_HEIGHT, alt="The option's leases and flows")
            lease_view.legend(plan)
    else:
        with places:
            draw.table(plan, "sites")


def _co2(agenda: Agenda) -> scales.Scale:
    return scales.scale("co2", "", (each.objectives for each in agenda.front.points or agenda.options))


def _winner(agenda: Agenda, price: float) -> tuple[Point, str]:
    beside, currency = [agenda.points[number] for number in agenda.beside], agenda.baseline.plan.scenario.currency
    return prices.winner(agenda.front, agenda.names, price, currency, beside)


def _ask(session: Session, agenda: Agenda) -> None:
    scale, currency = _co2(agenda), agenda.baseline.plan.scenario.currency

    def ask(limit: float | None) -> None:
        session.limit, session.price = limit and limit * scale.size, None

    label = f"Keep CO₂ below ({scale.unit})"
    style: dict[str, Any] = {"label_visibility": "collapsed", "width": 215}
    rule, shown = (
        NumberRule(high=limits.NUMBER / scale.size, unit=scale.unit),
        session.limit and session.limit / scale.size,
    )
    number_input.watched(session, "limit", label, shown and round(shown, 9), ask, rule, placeholder=label, **style)
    if agenda.run:
        front_view.ask_price(session, currency, placeholder=f"CO₂ price ({currency}/t)", **style)


def _within(agenda: Agenda, limit: Co2Limit) -> str:
    scale = _co2(agenda)
    return f"within {limit.co2 / scale.size:,.10g} {scale.unit}"


def _answer(session: Session, agenda: Agenda, limit: Co2Limit) -> None:
    solve, within = limit.run, _within(agenda, limit)
    if solve and solve.pending:
        study_status.progress(session, solve, "plans")
    elif solve and solve.state == "finished" and solve.status == "infeasible":
        draw.notice("error", f"No plan can stay {within} and meet the other obligations.")
    elif solve and solve.state == "finished" and solve.status == "optimal" and limit.best:
        draw.notice("info", f"Solved exactly: this is the best plan found {within}.")
    else:
        lead = f"{agenda.shown.label} is the best stored plan {within}."
        if limit.best is None:
            lead = f"No plan that is stored for today's inputs is {within}."
        with draw.row():
            draw.notice("info" if limit.best else "warning", lead, solve.message if solve else "")
            st.button("Solve exactly", on_click=session.later(limit.solve, f"CO₂ {within}"))


def _provenance(session: Session, agenda: Agenda) -> str:
    shown, budgets = agenda.shown, [column.label for column in columns(Budgets).values()]
    run = session.workspace.studies.origin(shown.run, shown.point)
    said = [words.proof(shown.plan), options.source(session.workspace, shown)]
    if better := agenda.known.better(shown.plan):
        said.append(comparing.better_known(shown.plan, better.plan, better.key[0]).removesuffix("."))
    if subjects := study_status.changed(session, run, budgets):
        said.append(f"Its inputs differ from today's in: {words.some(subjects)}")
    return " · ".join(said)


def _choice(session: Session, agenda: Agenda) -> None:
    if choice := agenda.choice:
        with draw.row():
            draw.notice("info", f"Chosen {choice.signature}: {choice.label}.", choice.note)
            if not is_same(agenda.shown, agenda.chosen):
                st.button("Show the chosen plan", on_click=session.later(session.present, (choice.run, choice.point)))
            elif not any(each.made > choice.made for each in session.workspace.record.approvals(session.id)):
                st.page_link(menu.path("year"), label="Approve it", icon=":material/arrow_forward:")


def _record(session: Session, agenda: Agenda) -> None:
    shown, label = agenda.shown, "Why this option?"
    name = next((each.label for each in agenda.named if each.key == shown.key), "")
    with st.popover("Name", width="content"):
        save = partial(session.workspace.studies.name, shown.run, shown.point, scenario=session.id)
        naming.field(session, f"{shown.key}", name, save, shown.run.pending)
    note = session.notes.get(shown.key, "")
    key = session.watch("why", note, partial(session.notes.__setitem__, shown.key))
    st.text_input(label, note, _NOTE_LENGTH, key, placeholder=label, label_visibility="collapsed")
    record = session.later(_record_answer, session, shown, note, _asked(session))
    st.button("Record this choice", "record", type="primary", on_click=record, disabled=shown.run.pending)


def _asked(session: Session) -> tuple[object, ...]:
    """All that a person can change to put another plan on screen."""
    return session.option, session.limit, session.price


def _record_answer(session: Session, shown: Option, drawn: str, asked: tuple[object, ...]) -> None:
    """The plan that was on screen, or the one that answers a limit or price typed just before the click.

    A note that was typed along with that limit is for its answer. One that was `drawn` already is for `shown`.
    """
    if session.questions:
        raise refusal("Nothing is recorded yet. Answer the question, and then record the choice.")
    is_as_drawn = asked == _asked(session)
    agenda, limit = screen_of(session)
    if limit and limit.best is None:
        raise refusal(f"No stored plan is {_within(agenda, limit)}, so none was recorded. Solve exactly first.")
    chosen = shown if is_as_drawn else agenda.shown
    if (typed := session.notes.get(shown.key, "")) != drawn:
        session.notes |= {shown.key: drawn} | {chosen.key: typed}
    options.record(session.workspace, session.id, chosen, session.notes.get(chosen.key, ""))
