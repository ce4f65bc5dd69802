"""Score a schedule that the manager made, beside forestplan's own."""

from pages.frame import draw, shell
from pages.views import editor, own_plan_view

session = shell.enter()
draw.heading("Score your own schedule", "You say who works where and when. forestplan adds the best hours and flows.")
editor.next_step(session)
if scenario := session.content.scenario:
    own_plan_view.show(session, scenario)
