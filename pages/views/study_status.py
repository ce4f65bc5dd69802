"""What stands above a study's result: its progress, how it ended, and whether the inputs have changed since."""

from collections.abc import Collection
from typing import Any

import streamlit as st

from engine.analysis.caution import Caution
from engine.analysis.pareto import Pareto
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import Study
from engine.report.style import words
from engine.scenario.editing.differences import differences
from engine.workspace.database import WorkspaceError
from engine.workspace.runs import Run
from engine.workspace.studies import KINDS
from pages.frame import actions, draw, visitor
from pages.frame.state import Session

_WAITS = {"15 seconds": 15, "30 seconds": 30, "1 minute": 60, "5 minutes": 300, "Until it is done": None}
_A_DAY = 86_400


def latest(session: Session, kind: type[Study[Any]]) -> Run | None:
    return next(iter(session.workspace.runs.of(session.id, kind.KIND)), None)


def picked(session: Session, kind: type[Study[Any]]) -> Run | None:
    """The one that the address names, or else the latest. Its number goes into the address."""
    runs = session.workspace.runs.of(session.id, kind.KIND)
    run = next((run for run in runs if run.id == session.study), next(iter(runs), None))
    session.show_in_url(study=str(run.id) if run else "")
    return run


def earlier(session: Session, run: Run | None) -> None:
    """The list of this kind of study, once there are two."""
    if run and len(runs := session.workspace.runs.of(session.id, run.kind)) > 1:
        numbers = {f"Run {each.id}: {about(session, each)}": each.id for each in runs}
        label = next(label for label, number in numbers.items() if number == run.id)
        key = session.watch("study", label, lambda new: session.open_study(numbers.get(new, 0)))
        st.selectbox("Study", list(numbers), list(numbers).index(label), key=key, label_visibility="collapsed")


def about(session: Session, run: Run) -> str:
    study = session.workspace.studies.study(run)
    if isinstance(study, Pareto):
        what = words.listing([words.spoken(name) for name in study.against])
        what += "" if study.give_up is None else f", up to {100 * study.give_up:g}%"
    elif isinstance(study, Sensitivity):
        what = words.count(len(study.parameters), "parameter")
    else:
        assert isinstance(study, Caution)
        what = f"{'sweep' if study.sweep else 'one plan'}, {study.years} years"
    return f"{what}, version {run.version}"


def changed(session: Session, run: Run, ignoring: Collection[str] = ()) -> list[str]:
    """What differs now, outside the tables and fields that the study does not depend on."""
    then, now = session.workspace.runs.scenario(run), session.content.scenario
    if not (then and now):
        return ["the scenario"]
    found = (
        change for change in differences(then, now) if change.table not in ignoring and change.field not in ignoring
    )
    return list(dict.fromkeys(change.subject for change in found))


def differs(session: Session, a: Run, b: Run) -> bool:
    first, second = session.workspace.runs.scenario(a), session.workspace.runs.scenario(b)
    return not (first and second) or bool(differences(first, second))


def wait(session: Session, usual: str = "1 minute") -> float | None:
    """Asks for a study's time limit. The tab remembers the answer."""
    chosen = st.session_state.get(slot := f"wait {usual}", usual)
    help = "The whole answer comes first, and the rest of the time narrows its ranges."
    key = session.watch(slot, chosen, lambda new: st.session_state.update({slot: new}))
    options = list(_WAITS)
    return _WAITS[st.selectbox("How long can you wait?", options, options.index(chosen), key=key, help=help, width=170)]


def waiting(usual: str) -> float | None:
    """The tab's answer to that."""
    return _WAITS[st.session_state.get(f"wait {usual}", usual)]


def sharpen_button(session: Session, run: Run | None, within: float | None) -> None:
    """For a study that ended before its ranges were as narrow as the gap asks."""
    if run is None or run.pending or run.state == "failed":
        return
    study, found = session.workspace.studies.study(run), session.workspace.studies.result(run, KINDS[run.kind])
    if study.within and found.base.objectives and (found.ran_out or run.state != "finished"):
        newest, help = latest(session, type(study)), "Go on from this result, for as long as you can wait."
        if st.button("Sharpen", disabled=bool(newest and newest.pending), help=help):
            again = study.model_copy(update={"sharpens": run.id, "within": within or _A_DAY})
            session.later(actions.sharpen, session, run, again)()
            st.rerun()


def start_button(
    session: Session, label: str, study: Study[Any] | None, *, quiet: bool = False, help: str | None = None
) -> None:
    """`study` is None while its form is incomplete."""
    run = study and latest(session, type(study))
    disabled = study is None or bool(session.content.errors or (run and run.pending))
    if st.button(label, type="secondary" if quiet else "primary", disabled=disabled, help=help) and study:
        session.later(actions.study, session, study)()
        st.rerun()


def show(session: Session, run: Run | None, noun: str, ignoring: Collection[str] = ()) -> None:
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if run is None:
            return
        if run.pending:
            progress(session, run, noun)
        elif run.state == "failed":
            draw.notice("error", "The study failed.", run.message)
        elif run.state != "finished":
            draw.notice("warning", f"The study was {run.state}.", "This is what it had found. Start it again for all.")
        elif run.status not in ("optimal", "feasible"):
            draw.notice("error", "There is no plan to start from.", run.message)
        elif (found := session.workspace.studies.result(run, KINDS[run.kind])).ran_out and found.done < found.total:
            draw.notice("warning", f"The time ran out at {found.done} of {found.total} {noun}.", "Sharpen goes on.")
        if subjects := changed(session, run, ignoring):
            draw.notice("warning", "This is out of date.", f"Changed since: {words.listing(subjects)}.")


@st.fragment(run_every=1)
def progress(session: Session, seen: Run, noun: str, doing: str = "Starting") -> None:
    """Runs the whole page again when there is more to show."""
    visitor.recheck()
    try:
        run = session.workspace.runs.get(seen.id)
        if run is None or not run.pending or run.done != seen.done:
            st.rerun()
        result = session.workspace.studies.result(run, KINDS[run.kind])
    except WorkspaceError as error:
        draw.notice("error", str(error))
        return
    state = f"{result.done} of {result.total} {noun}" if result.total > 1 else doing
    state += ", now narrowing their ranges" * (1 < result.total == result.done)
    lead = "Stopping…" if run.stopping else "Waiting for earlier runs." if run.state == "queued" else "Working."
    with draw.row():
        draw.notice("info", lead, session.runner.trouble or f"{state}, {run.seconds:.0f} s.")
        if st.button("Stop", key=f"stop {run.id}", disabled=bool(run.stopping)):
            session.later(session.workspace.runs.stop, run.id)()
            st.rerun()


def made_by(session: Session, run: Run) -> str:
    return f"{session.name}, version {run.version}, run {run.id}"
