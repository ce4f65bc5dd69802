"""Approving a plan, and saying beside a plan whether it is the approved one."""

from collections.abc import Sequence

import streamlit as st

from engine.meeting import approvals
from engine.meeting.options import Option
from engine.meeting.years import Line
from engine.plan import Plan
from engine.report.style import words
from engine.scenario.problems import refusal
from engine.workspace.record import Approval
from engine.workspace.runs import Run
from pages.frame import draw, menu
from pages.frame.state import Question, Session

_NAME, _NOTE = "approved by", "approval note"


def form(session: Session) -> None:
    workspace = session.workspace
    found = approvals.candidates(workspace, session.id)
    if not (waiting := [each for each in found if not approvals.is_approved(workspace, session.id, each)]):
        draw.text("There is no other plan to approve." if found else "There is no plan to approve yet.", "finding")
        st.page_link(menu.path("plan"), label="Go to Plan, and solve", icon=":material/arrow_forward:")
        return
    names = {
        each.holder: f"{each.label}: profit {words.money(each.objectives.profit, each.plan.scenario.currency)}"
        for each in waiting
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox("Plan to approve", list(names), format_func=names.__getitem__, width=340)
        if not workspace.scenarios.author:
            st.text_input("Approved by", max_chars=80, key=_NAME, placeholder="Such as The board", width=200)
        st.text_input("Note", max_chars=500, key=_NOTE, placeholder="Optional", width=260)
        st.button("Approve…", type="primary", key="approve", on_click=session.later(_ask, session, waiting, chosen))


def _ask(session: Session, waiting: Sequence[Option], chosen: tuple[int, int]) -> None:
    workspace, scenario = session.workspace, session.id
    option = next(each for each in waiting if each.holder == chosen)
    name, note = (st.session_state.get(key, "") for key in (_NAME, _NOTE))
    if session.questions:  # the second press of a double click
        return
    if not (workspace.scenarios.author or name.strip()):
        raise refusal("Say who approves the plan.")
    seen = workspace.scenarios.head(scenario).number

    def approve() -> None:
        approvals.approve(workspace, scenario, option, seen, note, name)
        st.session_state[_NOTE] = ""
        session.open(scenario)

    lines = [f"{option.label}.", *approvals.consequences(workspace, scenario, option)]
    session.questions.append(Question("Approve this as the year's plan?", lines, "Approve", approve))


def listed(session: Session, found: Sequence[Approval]) -> None:
    for approval in found:
        with draw.row(key=f"listed-approval-{approval.id}"):
            year = session.workspace.record.baseline(approval).account
            profit = (
                f"{words.span(year.periods[0], year.periods[-1])}: profit {words.money(year.profit, year.currency)}"
            )
            said = f"{profit}\nApproved {draw.moment(approval.made, approval.author)}. {approval.note}"
            draw.text(said, "note", lead=approval.label)
            opened = session.later(session.open, approval.scenario, approval.run, "plan")
            st.button("Open the plan", key=f"approval {approval.id}", on_click=opened)


def standing(session: Session, run: Run, plan: Plan) -> str:
    """To end the line under a plan's title. Blank where none is approved."""
    found = Line(session.workspace, session.id).approvals[:1]
    return "".join(f" · {approvals.standing(session.workspace, each, Option(run, 0, '', plan))}" for each in found)
