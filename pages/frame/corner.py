"""The top right corner of every page: the queue of runs, and who is signed in."""

import streamlit as st

from engine.workspace.database import WorkspaceError
from engine.workspace.runs import Run
from pages.frame import draw, gate, visitor
from pages.frame.state import Session

_NAMES = {
    "": "Solve",
    "pareto": "Front",
    "exact": "Exact solve of a limit",
    "sensitivity": "Tornado",
    "caution": "Caution study",
    "conflict": "Search for a conflict",
    "ranges": "Attainable ranges",
    "scales": "Social scales",
    "closer": "Closer comparison",
    "explain": "Question on Why",
}


def show(session: Session, user: str) -> None:
    """After the page, which may itself queue a run."""
    has_queue = bool(session.workspace.runs.pending())
    if has_queue or user:
        with draw.row(key="account"):
            if has_queue:
                _queue(session)
            gate.account(user)


@st.fragment(run_every=2)
def _queue(session: Session) -> None:
    """Every scenario's runs. It never runs the whole page again by itself, which would disturb someone typing."""
    visitor.recheck()
    try:
        runs, entries = session.workspace.runs.pending(), session.workspace.scenarios.entries()
    except WorkspaceError:
        return  # the page says why at its next run
    if not runs:
        return
    with st.popover(f"Queue: {len(runs)}", type="tertiary", icon=":material/hourglass_top:", key="queue"):
        for run in runs:
            with st.container(horizontal=True, vertical_alignment="center", width=440, key=f"queued-{run.id}"):
                name = f"{_NAMES.get(run.kind, 'Study')}: {entries[run.scenario].name}"
                draw.text(f"\n{_state(run)} Run {run.id}, {draw.moment(run.asked, run.author)}", "note", lead=name)
                if st.button("Stop", key=f"stop queued {run.id}", disabled=bool(run.stopping)):
                    session.later(session.workspace.runs.stop, run.id)()
                    st.rerun()


def _state(run: Run) -> str:
    if run.stopping:
        return "Stopping…"
    return "Waiting." if run.state == "queued" else f"Running for {run.seconds:.0f} s."
