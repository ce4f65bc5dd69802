"""Set α, λ and the budgets, solve, and read the plan."""

from pages.widgets import controls, plan_views, run_status, shell, state

shell.enter()
desk = state.desk()
controls.sidebar(desk)
run_status.show(desk.case)
if desk.case.plan:
    plan_views.show(desk.case.plan, desk.case.steps)
