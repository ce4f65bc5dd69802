"""What stands above the plan: a running solve, one that ended badly, changed inputs, and warnings."""

import streamlit as st

from engine.report import charts, words
from engine.workspace.job import Job
from pages.widgets import draw
from pages.widgets.state import Case

_LONG_SECONDS = 3  # a shorter solve ends before its chart could be read


def show(case: Case) -> None:
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if case.plan is None:
            draw.text(case.scenario.name or "Your scenario", "headline")
            draw.text(case.scenario.description, "note")
        if case.job:
            _running(case.job)
        else:
            _ended(case)
        if case.plan and case.plan.scenario != case.scenario and not case.job:
            _outdated(case)
        if case.warnings:
            with st.expander(f"{words.count(len(case.warnings), 'warning')} about this scenario", case.plan is None):
                draw.bullets(case.warnings)


@st.fragment(run_every=0.5)
def _running(job: Job) -> None:
    if job.result:
        st.rerun()
    best, gap = job.best and job.best.objectives, job.gap
    state = "Looking for a first plan."
    if best and gap is not None:
        state = f"Best profit so far {words.money(best.profit, job.scenario.currency)}, gap {words.gap(gap)}."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        lead = "Stopping…" if job.stopping else f"Solving: {job.seconds:.0f} s of at most {job.options.seconds:g}."
        draw.notice("info", lead, state)
        st.button("Stop", on_click=job.stop, disabled=job.stopping, help="End now and keep the best plan so far.")
    if job.seconds > _LONG_SECONDS and job.steps:
        steps = [*job.steps, job.steps[-1]._replace(seconds=job.seconds)]
        draw.chart("The best plan and the proven limit close in", charts.closing_in(steps, job.scenario.currency, 190))


def _ended(case: Case) -> None:
    job = case.finished
    if job is None or job.result is None:
        if case.plan is None:
            draw.notice("info", "Not solved yet.", "Set α, λ and the budgets on the left, then press Solve.")
    elif job.failure:
        draw.notice(
            "error", "The solve failed.", job.result.message + f" Details: {case.log_file}" * bool(case.log_file)
        )
    elif job.result.status != "optimal" and (job.result.objectives or job.scenario == case.scenario):
        lead, _, rest = job.result.message.partition(". ")
        draw.notice("warning" if job.result.objectives else "error", f"{lead}.", rest)


def _outdated(case: Case) -> None:
    assert case.plan is not None
    changed = words.listing(words.changed_settings(case.plan.scenario, case.scenario))
    tried = case.finished is not None and case.finished.scenario == case.scenario
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        advice = "" if tried else " Press Solve to update it."
        draw.notice("warning", "The plan below is out of date.", f"Changed since: {changed}.{advice}")
        st.button("Undo changes", on_click=case.return_to_plan, help="Go back to the settings that made this plan.")
