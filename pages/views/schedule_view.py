"""Where each crew works, in order."""

import streamlit as st

from engine.plan import Plan
from engine.report.plan import findings, machines, schedule, scope, timeline
from pages.frame import draw
from pages.views import schedule_controls
from pages.views.plan_parts import bars, side_by_side

_MOST_IDLE = 12  # of one row's machines


def show(plan: Plan) -> None:
    schedule_controls.show(plan)
    if not plan.assignments:
        draw.text(findings.machines(plan), "finding")
        return
    kinds = dict.fromkeys(machine.kind for machine in plan.scenario.machines)
    hours = [machines.hours(plan, kind) for kind in kinds]
    if scope.has_moves(plan.scenario) or scope.has_many_sites(plan.scenario):
        _searchable(plan)
        side_by_side(hours, 220)
        return
    draw.text(findings.machines(plan), "finding")
    left, right = st.columns([5, 3], gap="medium")
    with left:
        _overview(plan, None)
    with right:
        for chart in hours:
            bars(chart, 185)
    draw.frame(schedule.table(plan), "schedule", "Schedule")


def _searchable(plan: Plan) -> None:
    crews = {crew.name: crew for crew in schedule.crews(plan)}
    with draw.row():
        sentence = st.container()
        crew = _filter("Crew", "All crews", list(crews))
        site = _filter("Site", "Find a site", [site.id for site in plan.scenario.sites])
    with sentence:
        draw.text(schedule.finding(plan, crew, site) if crew or site else findings.machines(plan), "finding")
    if crew:
        draw.chart("The crew's sites in order, period by period", timeline.one_crew(plan, crews[crew], site))
    else:
        _overview(plan, site)
        draw.text("Choose a crew to read its sites in order, or point at a bar.", "note")
    draw.frame(schedule.table(plan, crew, site), "schedule", "Schedule", "There is no work to list.")


def _filter(label: str, placeholder: str, choices: list[str]) -> str | None:
    return st.selectbox(label, choices, None, placeholder=placeholder, label_visibility="collapsed", width=190)


def _overview(plan: Plan, site: str | None) -> None:
    crews = schedule.crews(plan, _MOST_IDLE)
    chart = timeline.overview(plan, crews[: timeline.MOST_CREWS], site)
    draw.chart("Where each machine works (hatched: rented, blank: idle)", chart)
    if len(crews) > timeline.MOST_CREWS:
        draw.text(f"The chart shows the first {timeline.MOST_CREWS} machines. The table has all that work.", "note")
