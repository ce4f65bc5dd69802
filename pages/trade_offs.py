"""Profit against the other objectives."""

import streamlit as st

from engine.analysis.pareto import MOST_POINTS, Pareto
from engine.analysis.study import BUDGETS
from engine.meeting.known import KnownPlans
from engine.report.style import words
from engine.scenario.columns import columns
from engine.scenario.schema import Budgets
from pages.frame import draw, shell
from pages.views import editor, front_view, study_status

session = shell.enter()
run = study_status.picked(session, Pareto)
last = session.workspace.studies.study(run) if run else Pareto(against=("co2",), give_up=0.2)
assert isinstance(last, Pareto)
with st.container(horizontal=True, vertical_alignment="bottom"):
    chosen = st.pills(
        "Trade profit against", BUDGETS, selection_mode="multi", default=last.against, format_func=words.title
    )
    points = st.number_input("Plans", 2, MOST_POINTS, last.points, width=80)
    share = st.number_input(
        "Most profit to give up (%)",
        1,
        100,
        100 if last.give_up is None else round(100 * last.give_up),
        step=5,
        width=180,
        help="The plans are spread between the most profitable one and those that earn this much less.",
    )
    against = tuple(name for name in BUDGETS if name in chosen)
    asked = Pareto(against=against, points=points, give_up=share / 100)
    study_status.start_button(session, "Build the front", asked if against else None)
study_status.earlier(session, run)
editor.next_step(session)
study_status.show(session, run, "plans", [columns(Budgets)[name].label for name in last.against])
known = KnownPlans(session.workspace, session.id)
if run and (front := known.front(run)).points:
    front_view.show(session, known, run, front)
else:
    draw.headline("What does less CO₂ cost?")
    draw.text("A front is a set of plans in which each gain on one objective costs something on another.", "note")
    draw.text("Budgets on the objectives that you do not trade still hold.", "note")
