"""Set α, λ and the budgets, solve, and read the plan."""

from functools import partial

from engine.analysis.why.shortfalls import delivers_nothing
from engine.meeting.known import KnownPlans
from pages.frame import shell
from pages.views import approving, better_plan, controls, naming, plan_views, run_status, why_view

session = shell.enter(controls.show)
run_status.show(session)
if session.planned and session.plan:
    if session.planned.status == "optimal" and delivers_nothing(session.plan):
        why_view.empty(session, session.planned, session.plan)
    known = KnownPlans(session.workspace, session.id)
    better_plan.offer(session, known, plan := known.proven(session.plan))
    made_by = f"{session.name}, version {session.planned.version}, run {session.planned.id}"
    reused = f" (the result of run {session.planned.reused}, which asked the same)" if session.planned.reused else ""
    made_by += reused + approving.standing(session, session.planned, plan)
    buttons = partial(naming.with_exports, session, session.planned, plan)
    plan_views.show(plan, session.workspace.runs.steps(session.planned), made_by, buttons, session)
