"""What the buttons do. Each runs at the start of a run, after the inputs are saved."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from engine.analysis.study import Study
from engine.plan import Plan
from engine.report.style.words import within_sentence
from engine.scenario import Scenario, ScenarioError
from engine.scenario.editing.differences import differences
from engine.scenario.editing.edits import Edit, in_order
from engine.scenario.editing.what_ifs import adopt, varied
from engine.scenario.problems import refusal
from engine.scenario.sheets import Sheets, single
from engine.workspace.content import Content
from engine.workspace.runs import Run
from pages.frame.state import Desk, Question

WhatIf = Callable[[Scenario], Scenario]


def solve(desk: Desk) -> None:
    _require_saved(desk)
    desk.run_id = desk.workspace.runs.submit(desk.id, _start(desk))
    desk.next_page, desk.compared = "plan", []


def study(desk: Desk, asked: Study[Any], front: Run | None = None, page: str = "") -> None:
    """Around the plan on screen, or around a point of a front."""
    _require_saved(desk)
    start = front or desk.planned
    desk.open_study(desk.workspace.runs.submit(desk.id, start and start.id, asked, front and front.version), page)


def solve_exactly(desk: Desk, asked: Study[Any], front: Run, name: str) -> None:
    """Its plan joins the options."""
    workspace = desk.workspace
    with workspace.database.transaction(write=True):
        if run := workspace.runs.get(workspace.runs.submit(front.scenario, front.id, asked, front.version)):
            workspace.studies.name(run, 1, workspace.studies.names(run).get(1, name))


def set_cells(desk: Desk, sheet: str, values: Mapping[str, float | None], note: str, seen: int | None = None) -> None:
    def changed(content: Content) -> Edit:
        row = {name: value for name, value in {**single(content.sheets, sheet), **values}.items() if value is not None}
        return Edit(content.sheets | {sheet: {"": row}}, note)

    desk.change(desk.id, changed, seen)


def take_point(desk: Desk, plan: Plan, name: str, seen: int) -> None:
    """Its budgets become the scenario's, and its plan too unless other inputs have changed since."""
    with desk.workspace.database.transaction(write=True):
        set_cells(desk, "budgets", dict(plan.scenario.budgets), f"Took the budgets of {name}", seen)
        now = desk.workspace.scenarios.content(desk.id, desk.workspace.scenarios.head(desk.id).number).scenario
        if now and not differences(plan.scenario, now):
            desk.workspace.runs.keep(desk.id, plan)
    desk.open(desk.id, page="plan")


def take_nearest(desk: Desk, conflict: Run, budgets: Mapping[str, float], seen: int) -> None:
    """The solve starts from the plan that showed them to be feasible."""
    set_cells(desk, "budgets", budgets, "Applied the nearest feasible budgets", seen)
    desk.run_id = desk.workspace.runs.submit(desk.id, conflict.id)


def undo(desk: Desk) -> None:
    """A change that was made elsewhere may be a colleague's, so it is named first."""
    scenarios = desk.workspace.scenarios
    head = scenarios.head(desk.id)
    action = partial(scenarios.undo, desk.id, head.number)
    if head.origin == 1 or (desk.id, head.origin) in desk.mine:
        action()
    else:
        version = scenarios.version(desk.id, head.origin)
        lines = [version.note + f" ({version.author})" * bool(version.author)]
        desk.questions.append(Question("Undo a change from another tab or an earlier visit?", lines, "Undo it", action))


def replace(desk: Desk, sheets: Sheets, note: str, seen: int) -> None:
    """Everything but the name."""

    def replaced(content: Content) -> Edit:
        heading = single(sheets, "scenario") | {"name": single(content.sheets, "scenario").get("name", "Untitled")}
        return Edit(content.sheets | sheets | {"scenario": {"": heading}}, note)

    desk.change(desk.id, replaced, seen)


def restore(desk: Desk, number: int, seen: int) -> None:
    replace(desk, desk.workspace.scenarios.content(desk.id, number).sheets, f"Restored version {number}", seen)


def move_period(desk: Desk, key: str, step: int) -> None:
    def moved(content: Content) -> Edit:
        keys = list(content.sheets["periods"])
        if key in keys:
            keys.insert(max(keys.index(key) + step, 0), keys.pop(keys.index(key)))
        return Edit(in_order(content.sheets, "periods", keys), "Periods: changed their order")

    desk.change(desk.id, moved)


def create(desk: Desk, sheets: Sheets, name: str, note: str, plan: Plan | None = None) -> None:
    with desk.workspace.database.transaction(write=True):
        created = desk.workspace.scenarios.create(sheets, name, note)
        if plan:
            desk.workspace.runs.keep(created, plan)
    desk.open(created, page="plan" if Content(sheets).scenario else "sites")


def replace_by_import(desk: Desk, sheets: Sheets, note: str, seen: int, plan: Plan | None) -> None:
    with desk.workspace.database.transaction(write=True):
        replace(desk, sheets, note, seen)
        if plan:
            desk.workspace.runs.keep(desk.id, plan)
    desk.open(desk.id, page="plan")


def create_from_example(desk: Desk, path: Path, name: str) -> None:
    desk.open(desk.workspace.add_shipped(path, name), page="plan")


def duplicate(desk: Desk, scenario: int, name: str = "") -> None:
    scenarios = desk.workspace.scenarios
    head = scenarios.head(scenario)
    sheets, note = scenarios.content(scenario, head.number).sheets, f"Copied from {head.name}, version {head.number}"
    desk.open(scenarios.create(sheets, name or f"{head.name}, variant", note, parent=scenario))


def delete(desk: Desk, scenario: int) -> None:
    desk.workspace.scenarios.delete(scenario)
    if scenario == desk.id:
        desk.open(next(entry.id for entry in desk.workspace.scenarios.entries().values() if not entry.deleted))


def apply_what_if(desk: Desk, what_if: WhatIf, note: str) -> None:
    def changed(content: Content) -> Edit:
        if content.scenario is None:
            raise ScenarioError(content.errors)
        after = varied(content.scenario, what_if(content.scenario))
        return Edit(adopt(content.sheets, content.scenario, after), note)

    desk.change(desk.id, changed)
    desk.next_page = "plan"


def try_what_if(desk: Desk, what_if: WhatIf, note: str, name: str = "") -> None:
    """Solve a variant, and this scenario too unless its plan is current, and compare the two."""
    runs, base, earlier = desk.workspace.runs, desk.id, _start(desk)
    try:
        with desk.workspace.database.transaction(write=True):
            now = desk.workspace.scenarios.content(base, desk.workspace.scenarios.head(base).number).scenario
            is_current = desk.plan and now and not differences(desk.plan.scenario, now)
            first = desk.planned.id if desk.planned and is_current else runs.submit(base, earlier)
            duplicate(desk, base, name or f"{desk.head.name}: {within_sentence(note)}")
            apply_what_if(desk, what_if, note)
            desk.run_id = runs.submit(desk.id, earlier)
    except Exception:
        desk.open(base)
        raise
    desk.compared, desk.next_page = [first, desk.run_id], "compare"


def _start(desk: Desk) -> int | None:
    warm = desk.workspace.scenarios.content(desk.id, desk.workspace.scenarios.head(desk.id).number).warm
    return desk.planned.id if desk.planned and warm else None


def _require_saved(desk: Desk) -> None:
    if desk.unsaved or desk.questions:
        raise refusal("Your last edit is not saved yet. Solve once it is.")
