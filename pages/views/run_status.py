"""What stands above the plan: a running solve, one that ended badly, changed inputs, and warnings."""

import streamlit as st

from engine.plan import Plan
from engine.report.plan import charts
from engine.report.style import words
from engine.scenario.editing.differences import differences
from engine.scenario.sheets import currency_of, single
from engine.solve import messages
from engine.solve.obligations import obligations_of
from engine.workspace.database import WorkspaceError
from engine.workspace.runs import Run
from pages.frame import actions, draw, visitor
from pages.frame.state import Session
from pages.views import budget_help, doubts, editor, kept_schedule

_LONG_SECONDS = 3  # a shorter solve ends before its chart could be read


def show(session: Session) -> None:
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        if session.plan is None:
            draw.headline(session.name)
            draw.text(str(single(session.sheets, "scenario").get("description", "")), "note")
        editor.next_step(session)
        if session.run and session.run.pending:
            progress(session, session.run.id)
        else:
            _ended(session)
            _outdated(session)
            kept_schedule.show(session)
        if session.runs and session.runs[0] != session.run:
            with draw.row():
                draw.notice("info", "This is an earlier run.", f"Run {session.runs[0].id} is the latest.")
                st.button("Show the latest", on_click=session.later(session.open, session.id))
        doubts.show(session)


@st.fragment(run_every=0.5)
def progress(session: Session, run_id: int, name: str = "", base: Plan | None = None) -> None:
    """Follows a pending run, and runs the whole page again when it ends. It may be a what-if on a `base` plan."""
    visitor.recheck()
    runs = session.workspace.runs
    try:
        run = runs.get(run_id)
        if run is None or not run.pending:
            st.rerun()
        steps, limit, ahead = runs.steps(run), runs.options(run).seconds, runs.ahead_of(run)
    except WorkspaceError as error:
        draw.notice("error", str(error))
        return
    currency = currency_of(session.sheets)
    lead, state = f"Solving{name}: {run.seconds:.0f} s of at most {limit:g}.", "Looking for a first plan."
    if run.state == "queued":
        lead, state = f"Waiting to solve{name}.", f"{words.count(ahead, 'run')} came first." * bool(ahead)
    elif run.profit is not None and steps and steps[-1].gap is not None:
        gap = words.gap(steps[-1].gap)
        state = f"Best profit so far {words.money(run.profit, currency)}, gap {gap}."
        if base and base.objectives and base.bound is not None and (score := steps[-1].score) is not None:
            low, high = score - base.bound, steps[-1].bound - base.objectives.score
            ends = " to ".join(words.money(end, currency) for end in (low, high))
            state += f" Proven so far: it changes the score by {ends}."
    with draw.row():
        draw.notice("info", "Stopping…" if run.stopping else lead, session.runner.trouble or state)
        help = "End now and keep the best plan so far."
        if st.button("Stop", key=f"stop {run.id}", disabled=bool(run.stopping), help=help):
            session.later(runs.stop, run.id)()
            st.rerun()
    if run.seconds > _LONG_SECONDS and steps and not name:
        steps.append(steps[-1]._replace(seconds=max(run.seconds, steps[-1].seconds)))
        draw.chart("The best plan and the proven limit close in", charts.closing_in(steps, currency, 190))


def ending(run: Run, name: str = "") -> None:
    """Why a run has no plan, or one that is not proven."""
    if run.state == "failed":
        draw.notice("error", f"{name}The solve failed.", run.message)
        if run.log:
            with st.expander("What the solver wrote"):
                st.code(run.log, language=None)
    elif run.state == "interrupted" or (run.status != "optimal" and run.message != messages.KEPT):
        lead, _, rest = run.message.partition(". ")
        draw.notice("error" if run.profit is None else "warning", f"{name}{lead}.", rest)


def _ended(session: Session) -> None:
    run, scenario = session.run, session.content.scenario
    if session.planned and session.plan is None:
        draw.notice("warning", "The stored plan does not pass this release's audit.", "Press Solve for a new one.")
    elif run and (run.profit is not None or _is_current(session, run)):
        ending(run)
        if run.message.startswith(messages.SETTLED.partition(". ")[0]) and _is_current(session, run):
            help = "Solve on from this plan, for the whole time limit."
            st.button("Go on", on_click=session.later(actions.go_on, session, run), help=help)
        if run.status == "infeasible" and scenario and obligations_of(scenario):
            budget_help.conflict(session)
    elif session.plan is None and scenario:
        draw.notice("info", "Not solved yet.", "Set α, λ and the budgets on the left, then press Solve.")


def _is_current(session: Session, run: Run) -> bool:
    then, now = session.workspace.runs.scenario(run), session.content.scenario
    return bool(then and now and not differences(then, now))


def _outdated(session: Session) -> None:
    if session.plan is None or session.planned is None or _is_current(session, session.planned):
        return
    cause = "The scenario has changed since."
    if now := session.content.scenario:
        subjects = list(dict.fromkeys(change.subject for change in differences(session.plan.scenario, now)))
        tried = session.run and _is_current(session, session.run)
        cause = f"Changed since: {words.listing(subjects)}." + ("" if tried else " Press Solve to update it.")
    with draw.row():
        draw.notice("warning", "The plan below is out of date.", cause)
        st.button(
            "Undo changes",
            on_click=session.later(actions.restore, session, session.planned.version, session.head.number),
            help="Go back to the inputs that made this plan. The history keeps the present ones.",
        )
