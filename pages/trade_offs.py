"""Profit against the other objectives."""

import streamlit as st

from engine.analysis.pareto import MOST_POINTS, Pareto
from engine.analysis.study import BUDGETS
from engine.meeting.known import KnownPlans
from engine.report.style import words
from engine.scenario.columns import columns
from engine.scenario.editing.entries import NumberRule
from engine.scenario.schema import Budgets
from pages.frame import draw, shell
from pages.views import editor, front_view, number_input, study_status

session = shell.enter()
run = study_status.picked(session, Pareto)
last = session.workspace.studies.study(run) if run else Pareto(against=("co2",), give_up=0.2)
assert isinstance(last, Pareto)
with st.container(horizontal=True, vertical_alignment="bottom"):
    chosen = st.pills(
        "Trade profit against", BUDGETS, selection_mode="multi", default=last.against, format_func=words.title
    )
    rule = NumberRule(2, MOST_POINTS, whole=True)
    points = number_input.field("Plans", last.points, f"plans {last.points}", rule, required=True, width=110).value
    percent = 100 if last.give_up is None else round(100 * last.give_up, 9)
    share = number_input.field(
        "Most profit to give up (%)",
        percent,
        f"give up {percent}",
        NumberRule(0.1, 100, unit="%"),
        required=True,
        width=180,
        help="The plans are spread between the most profitable one and those that earn this much less.",
    ).value
    against = tuple(name for name in BUDGETS if name in chosen)
    within, asked = study_status.wait(session), None
    if against and points and share:
        asked = Pareto(against=against, points=int(points), give_up=share / 100, within=within)
    study_status.start_button(session, "Build the front", asked)
    study_status.sharpen_button(session, run, within)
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
