"""Help with limits: the budgets' attainable ranges, remedies for a conflict, and pinning the social scales."""

import streamlit as st

from engine.analysis.conflict import Conflict, Explanation
from engine.analysis.limits import Ranges, Scales
from engine.report.studies import conflicts
from engine.report.style import words
from engine.scenario.columns import columns
from engine.scenario.schema import Settings
from engine.workspace.runs import Run
from pages.frame import actions, draw
from pages.frame.state import Session
from pages.views import study_status


def ranges(session: Session) -> dict[str, str]:
    """For each budget, from the lowest value that a plan attains to the value of the best plan with no budgets."""
    run = study_status.latest(session, Ranges)
    if run is None or study_status.changed(session, run, ["Budgets"]):
        return {}
    found = session.workspace.studies.result(run, Ranges)
    ends = {name: sorted((low, getattr(found.base.objectives, name))) for name, low in found.values.items()}
    return {
        n: f"Attainable: {words.objective(n, low)} to {words.objective(n, high)}" for n, (low, high) in ends.items()
    }


def ranges_button(session: Session) -> None:
    run = study_status.latest(session, Ranges)
    with st.container():
        if run and run.pending:
            study_status.progress(session, run, "ranges")
        elif len(ranges(session)) < 3:
            help = "For each budget by itself: from the lowest that a plan attains, to where it stops costing profit."
            study_status.start_button(session, "Find the attainable ranges", Ranges(), quiet=True, help=help)


def conflict(session: Session) -> None:
    """Under a current run that is infeasible. The explanation starts by itself, except for a viewer."""
    run = study_status.latest(session, Conflict)
    if run is None or study_status.changed(session, run):
        if session.is_viewer:
            return
        run = session.workspace.runs.get(session.workspace.runs.submit(session.id, None, Conflict()))
    if run is None or run.pending:
        if run:
            study_status.progress(session, run, "", "Looking for the least change that gives a plan")
        return
    found = session.workspace.studies.result(run, Conflict)
    if sentences := list(conflicts.sentences(found)):
        draw.bullets(sentences)
    if found.nearest:
        apply = session.later(actions.take_nearest, session, run, found.nearest, session.head.number)
        st.button("Apply the nearest feasible budgets", type="primary", on_click=apply)
    _remedies(session, run, found)
    is_stock = found.minimal and not found.obligations
    if not (found.nearest or found.remedies or is_stock):
        study_status.start_button(session, "Look again", Conflict(), quiet=True)


def _remedies(session: Session, run: Run, found: Explanation) -> None:
    if not (found.remedies and (scenario := session.content.scenario)):
        return
    several = len(found.remedies) + bool(found.nearest) > 1
    draw.text("Any one of these is enough" if several else "What must give", "title")
    for number, remedy in enumerate(found.remedies):
        with draw.row():
            apply = session.later(actions.take_remedy, session, run, remedy, session.head.number)
            help = "Change the scenario, and solve again."
            st.button("Apply", key=f"remedy {run.id} {number}", on_click=apply, help=help)
            draw.text(conflicts.remedy(remedy, scenario), "finding")


def scales(session: Session) -> None:
    draw.text("Social scales", "title")
    draw.text(
        "Blank scales count every machine at full use on the best site. Pinned to the most jobs and development that "
        "any plan achieves, a shortfall of 0 means the best possible on each.",
        "note",
    )
    run, labels = study_status.latest(session, Scales), columns(Settings)
    ignoring = ["Budgets", labels["jobs_scale"].label, labels["development_scale"].label]
    is_current = run and not study_status.changed(session, run, ignoring)
    values = session.workspace.studies.result(run, Scales).values if run and is_current else {}
    study_status.show(session, run if is_current else None, "scales", ignoring)
    if len(values) < 2:
        study_status.start_button(session, "Find the most that any plan achieves", Scales(), quiet=True)
        return
    pin = session.later(actions.set_cells, session, "settings", values, "Pinned the social scales")
    st.button(
        f"Pin jobs to {values['jobs_scale']:,.4g} and development to {values['development_scale']:,.4g}", on_click=pin
    )
