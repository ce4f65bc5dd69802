"""One browser tab's state. The truth is in the workspace, and the tab's place in it is in the URL.

Streamlit may cut a run short at any point, callbacks included. So nothing is saved from a callback: each run begins by
comparing every input with the value last seen in it, and then does what the buttons asked for.
"""

import secrets
import threading
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from engine.plan import Plan
from engine.scenario import ScenarioError
from engine.scenario.editing.edits import Edit, edit_rows
from engine.scenario.sheets import Rows, Sheets, Value, single
from engine.workspace.content import Content
from engine.workspace.database import ViewOnlyError, WorkspaceError
from engine.workspace.runs import Run
from engine.workspace.store import dashboard_workspace
from pages.frame import memory, visitor


@dataclass
class Input:
    """A widget whose changes count. A new key makes a new widget, which is how one is given another value."""

    seen: Any
    change: Callable[[Any], object]
    key: str = field(default_factory=lambda: secrets.token_hex(6))

    def remembered(self) -> dict[str, Any]:
        """What a new session needs to make this widget again, as plain data."""
        return {"key": self.key, "seen": repr(self.seen)}


class Change(NamedTuple):
    scenario: int
    table: str
    before: Rows
    after: Rows
    accepted: tuple[str, ...] = ()


class Question(NamedTuple):
    title: str
    lines: Sequence[str]
    yes: str
    action: Callable[[], object]
    other: tuple[str, Callable[[], object]] | None = None  # a second answer, and its action


class Session:
    def __init__(self) -> None:
        self.lock = threading.RLock()  # a run that was cut short may still be ending when the next begins
        self.id, self.run_id, self.page, self.next_page = 0, 0, "", ""
        self.compared: list[int] = []
        self.points: dict[int, int] = {}  # the plan chosen on each front
        self.study = 0  # the one on screen, where that is not the latest of its kind
        self.option: tuple[int, int] | None = None  # the run and point on the projector
        self.limit: float | None = None  # in kg of CO₂, that a meeting asks about
        self.price: float | None = None  # of a tonne of CO₂
        self.notes: dict[tuple[int, int], str] = {}  # typed for each option, to be recorded with its choice
        self.address: dict[str, str] = {}  # what the page adds to the URL
        self.inputs: dict[str, Input] = {}
        self.unfolded: set[str] = set()  # the sheets shown in full, until the page is left
        self.search = ""  # in the page's long tables
        self.unsaved: deque[Change] = deque()
        self.save_error = ""
        self.questions: deque[Question] = deque()
        self.messages: list[tuple[str, str]] = []
        self.mine: set[tuple[int, int]] = set()  # the versions made in this tab
        self.last_edited = ""
        self._todo: deque[Callable[[], object]] = deque()
        self._recalled: memory.Memory | None = None  # a lost session's, until its page has been drawn again

    def sync(self, page: str, user: str) -> None:
        """Save what has changed, act on what was pressed, and read the scenario anew."""
        workspace, self.runner = dashboard_workspace()
        may_change = visitor.right_to_change()
        self.workspace, self.is_viewer = workspace.signed(user, may_change), not may_change()
        if not self.id:
            self._read_url()
            self._recall(page)
        if page != self.page or self._todo:
            self._recalled = None
        for widget in [] if self._recalled else list(self.inputs.values()):
            if (now := st.session_state.get(widget.key, widget.seen)) != widget.seen:
                widget.seen = now
                widget.change(now)
        self._save()
        if _went_back_or_forward():
            self._read_url()
        while self._todo:
            self.last_edited = ""
            try:
                self._todo.popleft()()
            except (ScenarioError, WorkspaceError) as error:
                self.messages.append(("That was not done.", str(error)))
            self._save()
        if page != self.page:
            self.page, self.limit, self.price = page, None, None
            self._clear_page()
        self._read()
        self.address = {"scenario": str(self.id), "run": str(self.run_id or "")}

    @property
    def sheets(self) -> Sheets:
        return self.content.sheets

    @property
    def name(self) -> str:
        return self.entries[self.id].name

    @property
    def plan(self) -> Plan | None:
        return self.planned and self.workspace.runs.plan(self.planned)

    def open(self, scenario: int, run: int = 0, page: str = "") -> None:
        self.id, self.run_id, self.next_page, self.compared = scenario, run, page, []
        self.study, self.option, self.limit, self.price = 0, None, None, None
        self._clear_page()

    def choose(self, front: Run, point: int) -> None:
        self.points[front.source], self.price = point, None

    def present(self, option: tuple[int, int]) -> None:
        self.option, self.limit, self.price, self.next_page = option, None, None, "present"

    def open_study(self, run: int, page: str = "") -> None:
        self.study, self.next_page = run, page

    def later(self, action: Callable[..., object], *arguments: Any) -> Callable[[], None]:
        """A button's callback."""
        return partial(self._todo.append, partial(action, *arguments))

    def refuse(self, fault: str) -> None:
        """Turn down what was typed, and with it the button that was pressed straight afterwards."""
        self.messages.append(("That was not taken.", fault))
        self._todo.clear()

    def edit(self, change: Change) -> None:
        self.unsaved.append(change)
        self.last_edited = change.table

    def change(self, scenario: int, how: Callable[[Content], Edit], seen: int | None = None) -> Edit:
        head, edit = self.workspace.scenarios.change(scenario, how, seen)
        if head.note == edit.note:
            self.mine.add((scenario, head.number))
        return edit

    def watch(self, name: str, value: Any, change: Callable[[Any], object]) -> str:
        """The key for a widget that shows `value` and reports a new one."""
        known = self.inputs.get(name)
        if known is None or (known.seen != value and not self.unsaved):
            known = self.inputs[name] = Input(value, change)
            if (earlier := self.recalled(name)).get("seen") == repr(value):
                known.key = earlier["key"]
        known.change = change
        return known.key

    def cell(
        self, sheet: str, name: str, value: Any, read: Callable[[Any], Value | None] = lambda new: new, role: str = ""
    ) -> str:
        """The same for a single value of the scenario. `read` turns what the widget holds into what is stored."""
        save = self.saver(sheet, name)
        return self.watch(f"{sheet}.{name} {role}", value, lambda new: save(read(new)))

    def saver(self, sheet: str, name: str) -> Callable[[Value | None], None]:
        """What saves a new single value over the one that is on screen."""
        scenario, stored = self.id, {k: v for k, v in single(self.sheets, sheet).items() if k == name}

        def save(new: Value | None) -> None:
            nonlocal stored
            before, stored = stored, {} if new is None else {name: new}
            self.edit(Change(scenario, sheet, {"": before}, {"": stored}))

        return save

    def add(self, name: str, editor: Input) -> None:
        """A table's new editor. It takes the place of the one that a lost session left in the browser."""
        editor.key = self.recalled(name).get("key", editor.key)
        self.inputs[name] = editor

    def recalled(self, name: str) -> dict[str, Any]:
        """What a lost session remembered of an input, while its page is drawn again."""
        return self._recalled.inputs.get(name, {}) if self._recalled else {}

    def remember(self) -> None:
        """Ends a run. An edit that waits is not remembered as seen, so that a new session would find it again."""
        if self._recalled:
            self._recalled = None
            st.rerun()
        shown = memory.Memory(
            page=self.page,
            scenario=self.id,
            version=self.head.number,
            unfolded=self.unfolded,
            search=self.search,
            last_edited=self.last_edited,
            inputs={name: widget.remembered() for name, widget in self.inputs.items()},
        )
        memory.keep(None if self.unsaved or self.questions else shown)

    def show_in_url(self, **values: str) -> None:
        self.address |= values

    def write_url(self) -> None:
        """Once a run, because each change is a step in the browser's history."""
        if (address := {name: value for name, value in self.address.items() if value}) != st.query_params.to_dict():
            st.query_params.from_dict(address)

    def _recall(self, page: str) -> None:
        """The page is first drawn as the tab last showed it. The next run then finds what was typed into it."""
        found, newest = memory.recall(), self.workspace.scenarios.head(self.id).number
        if found and (found.page, found.scenario) == (page, self.id) and 1 <= found.version <= newest:
            self._recalled, self.page = found, page
            self.unfolded, self.search, self.last_edited = found.unfolded, found.search, found.last_edited

    def _clear_page(self) -> None:
        self.inputs, self.unfolded, self.search = {}, set(), ""

    def _save(self) -> None:
        """An edit that cannot be saved waits here, and each run tries it again. A viewer's is taken back."""
        while self.unsaved:
            change = self.unsaved[0]
            try:
                held = self.change(change.scenario, partial(_edited, change)).held
            except ViewOnlyError as error:
                self.unsaved.clear()
                self.inputs = {}  # so that each is made anew, with what is stored
                self.refuse(str(error))
                return
            except WorkspaceError as error:
                self.save_error = str(error)
                return
            self.unsaved.popleft()
            if held:
                again = partial(self.edit, change._replace(accepted=change.accepted + held))
                self.questions.append(Question("Make this change?", held, "Make the change", again))

    def _read(self) -> None:
        scenarios = self.workspace.scenarios
        self.entries = scenarios.entries()
        self.head = scenarios.version(self.id, self._recalled.version) if self._recalled else scenarios.head(self.id)
        self.content = scenarios.content(self.id, self.head.number)
        self.runs = self.workspace.runs.of(self.id)
        self.run: Run | None = next((run for run in self.runs if run.id == self.run_id), next(iter(self.runs), None))
        self.run_id = self.run.id if self.run else 0
        ended = (run for run in self.runs if run.id <= self.run_id and not run.pending)
        self.planned = next((run for run in ended if run.profit is not None), None)

    def _read_url(self) -> None:
        scenario, run, compared = (st.query_params.get(name, "") for name in ("scenario", "run", "compare"))
        entries, found = self.workspace.scenarios.entries(), self.workspace.runs.get(_number(run))
        wanted = found.scenario if found and not scenario else _number(scenario)
        self.open(wanted if wanted in entries else next(e.id for e in entries.values() if not e.deleted), _number(run))
        self.compared = [
            n for n in map(_number, compared.split("-")[:20]) if (r := self.workspace.runs.get(n)) and not r.kind
        ]
        self.study = _number(st.query_params.get("study", ""))
        holder, _, point = st.query_params.get("option", "").partition("-")
        self.option = (_number(holder), _number(point)) if holder else None
        asked = (self.workspace.runs.get(number) for number in (_number(run), self.study) if number)
        if (
            (scenario and wanted not in entries)
            or (run and not found)
            or any(not r or r.scenario != self.id for r in asked)
        ):
            lead = "This link names a scenario or run that is not in this workspace."
            self.messages.append((lead, f"You are looking at the latest of {entries[self.id].name}."))


def session() -> Session:
    found: Session = st.session_state.setdefault("session", Session())
    return found


def _went_back_or_forward() -> bool:
    """The URL alone cannot tell: a click may leave the browser just before a new URL reaches it."""
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False) and "scenario" in st.query_params)


def _edited(change: Change, content: Content) -> Edit:
    return edit_rows(content.sheets, change.table, change.before, change.after, change.accepted)


def _number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 16 else 0
