"""What the buttons do. Each runs at the start of a run, after the inputs are saved."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from engine.analysis.easings import Remedy
from engine.analysis.study import Study
from engine.meeting.variants import WhatIf
from engine.plan import Plan
from engine.scenario import ScenarioError
from engine.scenario.editing.differences import differences
from engine.scenario.editing.edits import Edit, in_order
from engine.scenario.editing.what_ifs import adopt, varied
from engine.scenario.problems import refusal
from engine.scenario.sheets import Sheets, Value, single
from engine.workspace import imported
from engine.workspace.content import Content
from engine.workspace.runs import Run
from pages.frame.state import Question, Session


def solve(session: Session) -> None:
    require_saved(session)
    session.run_id = session.workspace.runs.submit(session.id, _start(session), keeps=True)
    session.next_page, session.compared = "plan", []


def study(session: Session, asked: Study[Any], front: Run | None = None, page: str = "") -> None:
    """Around the plan on screen, or around a point of a front."""
    require_saved(session)
    start = front or session.planned
    session.open_study(
        session.workspace.runs.submit(session.id, start and start.id, asked, front and front.version), page
    )


def go_on(session: Session, run: Run) -> None:
    session.run_id = session.workspace.runs.submit(session.id, run.id, version=run.version, keeps=True, goes_on=True)


def sharpen(session: Session, run: Run, asked: Study[Any]) -> None:
    """For the inputs of that run, whatever has been edited since."""
    session.open_study(session.workspace.runs.submit(session.id, run.start, asked, run.version))


def set_cells(
    session: Session, sheet: str, values: Mapping[str, Value | None], note: str, seen: int | None = None
) -> None:
    def changed(content: Content) -> Edit:
        row = {name: value for name, value in {**single(content.sheets, sheet), **values}.items() if value is not None}
        return Edit(content.sheets | {sheet: {"": row}}, note)

    session.change(session.id, changed, seen)


def take_point(session: Session, plan: Plan, name: str, seen: int) -> None:
    """Its budgets become the scenario's, and its plan too unless other inputs have changed since."""
    with session.workspace.database.transaction(write=True):
        set_cells(session, "budgets", dict(plan.scenario.budgets), f"Took the budgets of {name}", seen)
        now = session.workspace.scenarios.content(
            session.id, session.workspace.scenarios.head(session.id).number
        ).scenario
        if now and not differences(plan.scenario, now):
            session.workspace.runs.keep(session.id, plan)
    session.open(session.id, page="plan")


def take_nearest(session: Session, conflict: Run, budgets: Mapping[str, float], seen: int) -> None:
    """The solve starts from the plan that showed them to be feasible."""
    set_cells(session, "budgets", budgets, "Applied the nearest feasible budgets", seen)
    session.run_id = session.workspace.runs.submit(session.id, conflict.id)


def take_remedy(session: Session, conflict: Run, remedy: Remedy, seen: int) -> None:
    """The solve starts from the plan that showed the remedy to work."""

    def changed(content: Content) -> Edit:
        if content.scenario is None:
            raise ScenarioError(content.errors)
        sheets = adopt(content.sheets, content.scenario, remedy.applied(content.scenario))
        return Edit(sheets, "Eased the obligations that conflicted")

    session.change(session.id, changed, seen)
    session.run_id = session.workspace.runs.submit(session.id, conflict.id)


def undo(session: Session) -> None:
    """A change that was made elsewhere may be a colleague's, so it is named first."""
    scenarios = session.workspace.scenarios
    head = scenarios.head(session.id)
    action = partial(scenarios.undo, session.id, head.number)
    if head.origin == 1 or (session.id, head.origin) in session.mine:
        action()
    else:
        version = scenarios.version(session.id, head.origin)
        lines = [version.note + f" ({version.author})" * bool(version.author)]
        session.questions.append(
            Question("Undo a change from another tab or an earlier visit?", lines, "Undo it", action)
        )


def replace(session: Session, sheets: Sheets, note: str, seen: int) -> None:
    """Everything but the name."""

    def replaced(content: Content) -> Edit:
        heading = single(sheets, "scenario") | {"name": single(content.sheets, "scenario").get("name", "Untitled")}
        return Edit(content.sheets | sheets | {"scenario": {"": heading}}, note)

    session.change(session.id, replaced, seen)


def restore(session: Session, number: int, seen: int) -> None:
    sheets = imported.restored(session.workspace.scenarios.content(session.id, number).sheets)
    replace(session, sheets, f"Restored version {number}", seen)


def move_period(session: Session, key: str, step: int) -> None:
    def moved(content: Content) -> Edit:
        keys = list(content.sheets["periods"])
        if key in keys:
            keys.insert(max(keys.index(key) + step, 0), keys.pop(keys.index(key)))
        return Edit(in_order(content.sheets, "periods", keys), "Periods: changed their order")

    session.change(session.id, moved)


def create(session: Session, sheets: Sheets, name: str, note: str, plan: Plan | None = None) -> None:
    with session.workspace.database.transaction(write=True):
        created = session.workspace.scenarios.create(sheets, name, note)
        if plan:
            session.workspace.runs.keep(created, plan)
    session.open(created, page="plan" if Content(sheets).scenario else "sites")


def replace_by_import(session: Session, sheets: Sheets, note: str, seen: int, plan: Plan | None) -> None:
    with session.workspace.database.transaction(write=True):
        replace(session, sheets, note, seen)
        if plan:
            session.workspace.runs.keep(session.id, plan)
    session.open(session.id, page="plan")


def create_from_example(session: Session, path: Path, name: str) -> None:
    session.open(session.workspace.add_shipped(path, name), page="plan")


def duplicate(session: Session, scenario: int, name: str = "") -> None:
    scenarios = session.workspace.scenarios
    head = scenarios.head(scenario)
    sheets, note = scenarios.content(scenario, head.number).sheets, f"Copied from {head.name}, version {head.number}"
    session.open(scenarios.create(sheets, name or f"{head.name}, variant", note, parent=scenario))


def delete(session: Session, scenario: int) -> None:
    session.workspace.scenarios.delete(scenario)
    if scenario == session.id:
        session.open(next(entry.id for entry in session.workspace.scenarios.entries().values() if not entry.deleted))


def apply_what_if(session: Session, what_if: WhatIf, note: str) -> None:
    def changed(content: Content) -> Edit:
        if content.scenario is None:
            raise ScenarioError(content.errors)
        after = varied(content.scenario, what_if(content.scenario))
        return Edit(adopt(content.sheets, content.scenario, after), note)

    session.change(session.id, changed)
    session.next_page = "plan"


def _start(session: Session) -> int | None:
    warm = session.workspace.scenarios.content(session.id, session.workspace.scenarios.head(session.id).number).warm
    return session.planned.id if session.planned and warm else None


def require_saved(session: Session) -> None:
    if session.unsaved or session.questions:
        raise refusal("Your last edit is not saved yet. Solve once it is.")
