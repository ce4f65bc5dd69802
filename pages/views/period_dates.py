"""The first day and the length that give the periods their dates."""

from datetime import timedelta

from engine.report.style import words
from engine.scenario import dates
from engine.scenario.sheets import flat_columns, sheet_of
from pages.frame import draw
from pages.frame.state import Session
from pages.views import editor

_FIELDS = ("first_day", "period_length")


def show(session: Session) -> None:
    content = session.content
    editor.inputs(session, "settings", {name: flat_columns("settings")[name] for name in _FIELDS})
    if content.scenario and (days := dates.borders(content.scenario)):
        draw.text(f"The plan runs from {words.day(days[0])} to {words.day(days[-1] - timedelta(days=1))}.", "note")
    else:
        draw.text("With a first day, such as 2027-05-01, and a length, the crews' schedule gets dates.", "note")
    for problem in (*content.errors, *content.warnings):
        if sheet_of(problem) == "settings" and problem.field in _FIELDS:
            draw.text(words.problem(problem, with_table=False), "fault")
