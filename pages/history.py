"""A scenario's versions, choices, studies and runs."""

import streamlit as st

from engine.report.style import words
from engine.scenario.sheets import currency_of
from pages.frame import actions, draw, shell
from pages.views import study_status

_AT_ONCE = 15
_STUDIES = {
    "pareto": ("Front", "trade_offs"),
    "sensitivity": ("Tornado", "sensitivity"),
    "caution": ("Caution", "caution"),
}

session = shell.enter()
draw.headline(f"History of {session.name}")
left, right = st.columns([3, 2], gap="large")
with left:
    draw.text("Versions", "title")
    page = st.pagination(-(-session.head.number // _AT_ONCE), key="versions") if session.head.number > _AT_ONCE else 1
    for version in session.workspace.scenarios.history(
        session.id, _AT_ONCE, session.head.number + 1 - (page - 1) * _AT_ONCE
    ):
        with draw.row(key=f"listed-version-{version.number}"):
            draw.text(
                f"{draw.moment(version.made, version.author)}\n{version.note}", "note", lead=f"Version {version.number}"
            )
            restore = session.later(actions.restore, session, version.number, session.head.number)
            st.button("Restore", key=f"restore {version.number}", on_click=restore, disabled=version == session.head)
with right:
    if choices := session.workspace.choices.of(session.id):
        draw.text("Choices", "title")
    for at, choice in enumerate(choices):
        with draw.row(key=f"listed-choice-{at}"):
            draw.text(f"Chosen {choice.signature}. {choice.note}", "note", lead=choice.label)
            st.button("Open", key=f"choice {at}", on_click=session.later(session.present, (choice.run, choice.point)))
    studies = [run for kind in _STUDIES for run in session.workspace.runs.of(session.id, kind)]
    if studies:
        draw.text("Studies", "title")
    page = st.pagination(-(-len(studies) // _AT_ONCE), key="studies") if len(studies) > _AT_ONCE else 1
    for run in sorted(studies, reverse=True)[(page - 1) * _AT_ONCE : page * _AT_ONCE]:
        with draw.row(key=f"listed-study-{run.id}"):
            noun, shown_on = _STUDIES[run.kind]
            details = (
                f"{draw.moment(run.asked, run.author)}\nRun {run.id}: {study_status.about(session, run)}, {run.state}"
            )
            draw.text(details, "note", lead=noun)
            st.button("Open", key=f"open {run.id}", on_click=session.later(session.open_study, run.id, shown_on))
    draw.text("Runs" if session.runs else "No runs yet", "title")
    page = st.pagination(-(-len(session.runs) // _AT_ONCE), key="runs") if len(session.runs) > _AT_ONCE else 1
    for run in session.runs[(page - 1) * _AT_ONCE : page * _AT_ONCE]:
        with draw.row(key=f"listed-run-{run.id}"):
            currency = currency_of(session.workspace.scenarios.content(session.id, run.version).sheets)
            result = "no plan" if run.profit is None else f"profit {words.money(run.profit, currency)}"
            details = f"{draw.moment(run.asked, run.author)}\nVersion {run.version}, {run.state}, {result}"
            draw.text(details, "note", lead=f"Run {run.id}")
            st.button("Open", key=f"open {run.id}", on_click=session.later(session.open, session.id, run.id, "plan"))
