"""Set α, λ and the budgets, solve, and read the plan."""

from functools import partial

from engine.analysis.why.shortfalls import delivers_nothing
from pages.frame import shell
from pages.views import controls, naming, plan_views, run_status, why_view

desk = shell.enter(controls.show)
run_status.show(desk)
if desk.planned and desk.plan:
    if desk.planned.status == "optimal" and delivers_nothing(desk.plan):
        why_view.empty(desk, desk.planned, desk.plan)
    made_by = f"{desk.name}, version {desk.planned.version}, run {desk.planned.id}"
    reused = f" (the result of run {desk.planned.reused}, which asked the same)" if desk.planned.reused else ""
    buttons = partial(naming.with_exports, desk, desk.planned, desk.plan)
    plan_views.show(desk.plan, desk.workspace.runs.steps(desk.planned), made_by + reused, buttons)
