"""Approve a plan, and track the year against it."""

from engine.meeting.years import Line
from pages.frame import draw, shell
from pages.views import approving, year_view

session = shell.enter()
line = Line(session.workspace, session.id)
if line.approvals:
    year_view.show(session, line)
else:
    lead = "Approve one, and this page sets what really happens against it."
    draw.heading(f"{session.name} has no approved plan yet", lead)
    approving.form(session)
