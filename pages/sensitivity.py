"""Which inputs matter most."""

from engine.analysis.parameters import largest
from engine.analysis.sensitivity import Sensitivity
from pages.frame import draw, shell
from pages.views import editor, study_status, tornado_view

desk = shell.enter()
run = study_status.picked(desk, Sensitivity)
default = Sensitivity(parameters=largest(desk.content.scenario, desk.plan), fractional=True)
last = desk.workspace.studies.study(run) if run else default
assert isinstance(last, Sensitivity)
tornado_view.form(desk, last, run)
study_status.earlier(desk, run)
editor.next_step(desk)
study_status.show(desk, run, "runs")
if run and (found := desk.workspace.studies.result(run, Sensitivity)).base.objectives and found.runs:
    tornado_view.show(desk, run, last, found)
else:
    draw.headline("What should we worry about?")
    draw.text("A tornado changes one input at a time, plans again, and sorts the inputs by their effect.", "note")
