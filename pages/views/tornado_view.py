"""Asking for a sensitivity study, and its tornadoes."""

import streamlit as st

from engine.analysis.parameters import PAPER, TITLES, largest, usual
from engine.analysis.sensitivity import FRACTIONAL_GAP, MOST_RUNS, Runs, Sensitivity
from engine.meeting.options import option
from engine.meeting.risks import known_risks
from engine.plan import Plan
from engine.report.plan.frames import OBJECTIVES
from engine.report.studies import tornadoes
from engine.report.style import words
from engine.scenario.editing.differences import differences
from engine.scenario.editing.entries import NumberRule, as_text
from engine.scenario.sheets import currency_of
from engine.workspace.runs import Run
from pages.frame import actions, draw
from pages.frame.state import Session
from pages.views import exports, study_status

_OWN = "Choose…"
_CHANGES = [f"{percent:+}%" for percent in (-50, -40, -30, -20, -10, -5, 5, 10, 20, 30, 40, 50)]


def form(session: Session, last: Sensitivity, run: Run | None) -> None:
    sets = {
        "The largest costs": largest(session.content.scenario, session.plan),
        "The usual ten": usual(session.content.scenario),
        "The paper's four": tuple(PAPER),
    }
    presets, used = (
        [*sets, _OWN],
        [f"{'+' * (change >= 0)}{as_text(round(100 * change, 6))}%" for change in last.changes],
    )
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        at = next((at for at, paths in enumerate(sets.values()) if paths == last.parameters), len(sets))
        preset = st.selectbox("Parameters", presets, at, width=170)
        help = "Pick some, or type your own, such as -15."
        texts = st.multiselect("Changes", dict.fromkeys(_CHANGES + used), used, accept_new_options=True, help=help)
        help = f"Quicker, and solved to a gap of at most {FRACTIONAL_GAP:.1%}. Profit comes out a little higher."
        fractional = st.toggle("Fractional loads", last.fractional, help=help)
        within = study_status.wait(session)
    parameters = sets.get(preset, ())
    if preset == _OWN:
        paths = {tornadoes.title(path): path for path in (*TITLES, *last.parameters)}
        label = "Pick parameters, or type any path, such as `plants.capacity[lumber]`"
        chosen = st.multiselect(label, paths, list(map(tornadoes.title, last.parameters)), accept_new_options=True)
        parameters = tuple(paths.get(name, name) for name in chosen)
    study = None
    try:
        changes = sorted(set(map(_change, texts)))
        if len(parameters) * len(changes) > MOST_RUNS:
            raise ValueError(f"That is more than the limit of {MOST_RUNS} runs. Ask for fewer.")
        if parameters and changes:
            study = Sensitivity(parameters=parameters, changes=tuple(changes), fractional=fractional, within=within)
    except ValueError as error:
        draw.notice("error", "Check the changes.", str(error))
    with row:
        study_status.start_button(session, "Draw for the current plan" if last.point else "Draw the tornado", study)
        study_status.sharpen_button(session, run, within)
        if study and run and last.point and st.button("For the same plan", disabled=run.pending):
            front = session.workspace.runs.get(run.start)
            session.later(actions.study, session, study.model_copy(update={"point": last.point}), front)()
            st.rerun()


def _change(text: str) -> float:
    entry = NumberRule(low=-100, unit="%").read(text)
    if entry.value is None:
        raise ValueError(entry.fault or "Enter a number, such as -15.")
    return entry.value / 100


def show(session: Session, run: Run, study: Sensitivity, found: Runs) -> None:
    assert found.base.objectives is not None
    currency = currency_of(session.workspace.scenarios.content(session.id, run.version).sheets)
    point = option(session.workspace, (run.start or 0, study.point)) if study.point else None
    around = f"Around {point.label.lower()} of the front in run {run.start}. " if point else ""
    plan = _around(session, run, study)
    with draw.row():
        base = tornadoes.base(found, plan, currency)
        draw.heading(tornadoes.headline(found, currency), f"{study_status.made_by(session, run)}. {around}{base}")
        if plan:
            exports.buttons(session, run, plan)
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        risks = plan and known_risks(session.workspace, run, plan.scenario)
        for others, where in zip(risks or (), ("From another tornado", "Under other budgets"), strict=False):
            if larger := tornadoes.larger_risk(found, others, where, currency):
                draw.notice("warning", larger)
    *tabs, lines, table = st.tabs(
        [*map(words.title, OBJECTIVES), "One parameter", "Table"], key="tornado", on_change="rerun"
    )
    for tab, name in zip(tabs, OBJECTIVES, strict=True):
        if tab.open:
            with tab:
                if tornadoes.bars(found, name):
                    draw.chart(f"What moves {words.spoken(name)}", tornadoes.tornado(found, name, currency))
                draw.text(tornadoes.flat(found, name, currency), "finding")
                unproven = (
                    "" if name == "profit" else " Plans that earn alike can differ here, and that has no proven limit."
                )
                draw.text(
                    f"Where a bar is pale, the solver's gap could explain its change in profit.{unproven}", "note"
                )
    if lines.open:
        with lines:
            paths = {tornadoes.title(path): path for path in tornadoes.by_swing(found, "profit")}
            path, columns = paths[st.selectbox("Parameter", list(paths), width=300)], st.columns(2)
            for at, name in enumerate(OBJECTIVES):
                with columns[at % 2]:
                    draw.chart(words.title(name), tornadoes.line(found, path, name, currency))
    if table.open:
        with table:
            draw.frame(tornadoes.table(found, currency), "sensitivity")
    if notes := list(tornadoes.notes(found)):
        draw.bullets(notes)


def _around(session: Session, run: Run, study: Sensitivity) -> Plan | None:
    """The plan that it started from, or its own base where that was made from other inputs."""
    studies, start = session.workspace.studies, session.workspace.runs.get(run.start)
    plan, scenario = start and studies.plan(start, study.point), studies.scenario(run)
    return plan if plan and scenario and not differences(plan.scenario, scenario) else studies.plan(run)
