"""Change a few things, and see what they do to the plan."""

from pages.frame import draw, shell
from pages.views import editor, what_if_view

session = shell.enter()
draw.headline("What if…")
editor.next_step(session)
if scenario := session.content.scenario:
    what_if_view.show(session, scenario)
