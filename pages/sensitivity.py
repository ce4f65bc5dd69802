"""Which inputs matter most."""

from engine.analysis.parameters import largest
from engine.analysis.sensitivity import Sensitivity
from pages.frame import draw, shell
from pages.views import editor, study_status, tornado_view

session = shell.enter()
run = study_status.picked(session, Sensitivity)
default = Sensitivity(parameters=largest(session.content.scenario, session.plan), fractional=True)
last = session.workspace.studies.study(run) if run else default
assert isinstance(last, Sensitivity)
tornado_view.form(session, last, run)
study_status.earlier(session, run)
editor.next_step(session)
study_status.show(session, run, "runs")
if run and (found := session.workspace.studies.result(run, Sensitivity)).base.objectives and found.runs:
    tornado_view.show(session, run, last, found)
else:
    draw.headline("What should we worry about?")
    draw.text("A tornado changes one input at a time, plans again, and sorts the inputs by their effect.", "note")
