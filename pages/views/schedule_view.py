"""Where each crew works, in order."""

import streamlit as st

from engine.plan import Plan
from engine.report.plan import findings, gantt, machines, schedule, scope, timeline
from engine.report.style import words
from pages.frame import draw
from pages.views import route_view, schedule_controls
from pages.views.plan_parts import bars, side_by_side

_FEW_PERIODS = 4  # more can be narrowed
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
        _overview(plan, None, None)
    with right:
        for chart in hours:
            bars(chart, 185)
    draw.frame(schedule.table(plan), "schedule", "Schedule")


def _searchable(plan: Plan) -> None:
    noun = words.site(plan.scenario)
    crews = {crew.name: crew for crew in schedule.crews(plan)}
    with draw.row():
        sentence = st.container()
        crew = _filter("Crew", "All crews", list(crews))
        site = _filter(noun.capitalize(), f"Find a {noun}", [site.id for site in plan.scenario.sites])
    with sentence:
        draw.text(schedule.finding(plan, crew, site) if crew or site else findings.machines(plan), "finding")
    picture = st.container()
    with draw.row():
        hint = f"Choose a crew to read its {noun}s in order, or point at a bar." * (not crew)
        draw.text(" ".join(filter(None, (hint, findings.crew_rules(plan), schedule.basis(plan)))), "note")
        periods = _periods(plan)
    with picture:
        if not crew:
            _overview(plan, site, periods)
        elif (chart := gantt.by_stay(plan, crews[crew], site, periods)).bars:
            draw.chart(f"The crew's {noun}s in order", timeline.by_stay(chart))
        else:
            draw.text(f"{crew} does not work in these periods.", "note")
    route_view.show(plan, crew)
    draw.frame(
        schedule.table(plan, crew, site), "schedule", "Schedule", "There is no work to list.", terms=plan.scenario
    )


def _periods(plan: Plan) -> range | None:
    """Those that the chart shows. None is all."""
    names = plan.scenario.periods
    if len(names) <= _FEW_PERIODS:
        return None
    first, last = st.select_slider(
        "Periods shown",
        range(len(names)),
        (0, len(names) - 1),
        lambda at: draw.markdown_safe(names[at]),
        width=320,
    )
    return range(first, last + 1)


def _filter(label: str, placeholder: str, choices: list[str]) -> str | None:
    return st.selectbox(label, choices, None, placeholder=placeholder, label_visibility="collapsed", width=190)


def _overview(plan: Plan, site: str | None, periods: range | None) -> None:
    crews = schedule.crews(plan, _MOST_IDLE)
    chart = timeline.by_crew(gantt.by_crew(plan, crews[: timeline.MOST_CREWS], site, periods))
    draw.chart(f"Where each {words.machine(plan.scenario)} works (blank: idle)", chart)
    if len(crews) > timeline.MOST_CREWS:
        draw.text(f"The chart shows the first {timeline.MOST_CREWS} machines. The table has all that work.", "note")
