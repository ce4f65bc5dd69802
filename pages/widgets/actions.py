"""What the buttons do. Each runs at the start of a run, after the inputs are saved."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from engine.scenario import Scenario, ScenarioError
from engine.scenario.differences import differences
from engine.scenario.edits import Edit, in_order
from engine.scenario.problems import refusal
from engine.scenario.sheets import Sheets, single
from engine.scenario.what_ifs import adopt
from engine.workspace.content import Content
from pages.widgets.state import Desk, Question

WhatIf = Callable[[Scenario], Scenario]


def solve(desk: Desk) -> None:
    if desk.unsaved or desk.questions:
        raise refusal("Your last edit is not saved yet. Solve once it is.")
    desk.run_id = desk.workspace.runs.submit(desk.id, desk.planned.id if desk.planned else None)
    desk.next_page, desk.compared = "plan", []


def undo(desk: Desk) -> None:
    """A change that was made elsewhere may be a colleague's, so it is named first."""
    scenarios = desk.workspace.scenarios
    head = scenarios.head(desk.id)
    action = partial(scenarios.undo, desk.id, head.number)
    if head.origin == 1 or (desk.id, head.origin) in desk.mine:
        action()
    else:
        lines = [scenarios.version(desk.id, head.origin).note]
        desk.questions.append(Question("Undo a change from another tab or an earlier visit?", lines, "Undo it", action))


def replace(desk: Desk, sheets: Sheets, note: str, seen: int, next_page: str = "") -> None:
    """Everything but the name."""

    def replaced(content: Content) -> Edit:
        heading = single(sheets, "scenario") | {"name": single(content.sheets, "scenario").get("name", "Untitled")}
        return Edit(content.sheets | sheets | {"scenario": {"": heading}}, note)

    desk.change(desk.id, replaced, seen)
    desk.next_page = next_page


def restore(desk: Desk, number: int, seen: int) -> None:
    replace(desk, desk.workspace.scenarios.content(desk.id, number).sheets, f"Restored version {number}", seen)


def move_period(desk: Desk, key: str, step: int) -> None:
    def moved(content: Content) -> Edit:
        keys = list(content.sheets["periods"])
        if key in keys:
            keys.insert(max(keys.index(key) + step, 0), keys.pop(keys.index(key)))
        return Edit(in_order(content.sheets, "periods", keys), "Periods: changed their order")

    desk.change(desk.id, moved)


def create(desk: Desk, sheets: Sheets, name: str, note: str) -> None:
    page = "plan" if Content(sheets).scenario else "sites"
    desk.open(desk.workspace.scenarios.create(sheets, name, note), page=page)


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
        return Edit(adopt(content.sheets, content.scenario, what_if(content.scenario)), note)

    desk.change(desk.id, changed)
    desk.next_page = "plan"


def try_what_if(desk: Desk, what_if: WhatIf, note: str) -> None:
    """Solve a variant, and this scenario too unless its plan is current, and compare the two."""
    runs, base, earlier = desk.workspace.runs, desk.id, desk.planned.id if desk.planned else None
    try:
        with desk.workspace.database.transaction(write=True):
            now = desk.workspace.scenarios.content(base, desk.workspace.scenarios.head(base).number).scenario
            is_current = desk.plan and now and not differences(desk.plan.scenario, now)
            first = earlier if earlier and is_current else runs.submit(base, earlier)
            duplicate(desk, base, f"{desk.head.name}: {note[:1].lower()}{note[1:]}")
            apply_what_if(desk, what_if, note)
            desk.run_id = runs.submit(desk.id, earlier)
    except Exception:
        desk.open(base)
        raise
    desk.compared, desk.next_page = [first, desk.run_id], "compare"
