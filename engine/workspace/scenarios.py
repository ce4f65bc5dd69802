"""The stored scenarios. Every change adds a version, undo included, and no version is ever removed."""

import re
import time
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from engine.scenario import limits
from engine.scenario.editing.edits import Edit
from engine.scenario.problems import refusal
from engine.scenario.sheets import SHAPES, Sheets, single
from engine.workspace.content import SHAPES_IN, Content, content_of, stored_sheets
from engine.workspace.database import Database, pack

_FIELDS = "scenario, number, made, name, note, origin, redo, author"


class Version(NamedTuple):
    """`origin` is the edit that made this content: itself, unless it is an undo or a redo."""

    scenario: int
    number: int
    made: float
    name: str
    note: str
    origin: int
    redo: int | None
    author: str


class Entry(NamedTuple):
    """A scenario in the list. `parent` is the one that it is a variant of."""

    id: int
    name: str
    parent: int | None
    deleted: bool
    changed: float
    deleted_by: str


class Scenarios:
    def __init__(self, database: Database, author: str) -> None:
        self._db, self.author = database, author

    def entries(self) -> dict[int, Entry]:
        """Deleted ones too. Those that share a name get their id added to it."""
        rows = self._db.rows(
            "SELECT id, name, parent, deleted IS NOT NULL, made, deleted_by FROM scenarios s JOIN versions "
            "ON scenario = id AND number = (SELECT max(number) FROM versions WHERE scenario = s.id) ORDER BY id"
        )
        entries, seen = {}, set()
        for entry in sorted(map(Entry._make, rows), key=lambda entry: entry.deleted):
            entries[entry.id] = entry._replace(name=f"{entry.name} #{entry.id}") if entry.name in seen else entry
            seen.add(entry.name)
        return entries

    def head(self, scenario: int) -> Version:
        return self.history(scenario, 1)[0]

    def history(self, scenario: int, most: int, before: float = float("inf")) -> list[Version]:
        """The newest first."""
        query = f"SELECT {_FIELDS} FROM versions WHERE scenario = ? AND number < ? ORDER BY number DESC LIMIT ?"
        return [Version(*row) for row in self._db.rows(query, scenario, before, most)]

    def version(self, scenario: int, number: int) -> Version:
        return self.history(scenario, 1, number + 1)[0]

    def content(self, scenario: int, number: int) -> Content:
        with self._db.transaction():
            blob, holder = self._blob(scenario, number), self._holder(scenario, number)
            return content_of(blob, blob if holder == number else self._blob(scenario, holder))

    def create(self, sheets: Sheets, name: str, note: str, parent: int | None = None) -> int:
        """Under a name that no other scenario has."""
        with self._db.transaction(write=True):
            taken = {entry.name for entry in self.entries().values() if not entry.deleted}
            name = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", name).strip()[: limits.NAME_LENGTH] or "Untitled"
            names = (name if n == 1 else f"{name[: limits.NAME_LENGTH - 8]} ({n})" for n in count(1))
            heading = single(sheets, "scenario") | {"name": next(n for n in names if n not in taken)}
            scenario = self._db.write("INSERT INTO scenarios (parent) VALUES (?)", parent)
            self._add(scenario, 1, sheets | {"scenario": {"": heading}}, note)
            return scenario

    def change(self, scenario: int, how: Callable[[Content], Edit], seen: int | None = None) -> tuple[Version, Edit]:
        """Apply `how` to the newest version. With `seen`, that must be the newest. Gives the newest after it."""
        with self._db.transaction(write=True):
            head = self._head_as_seen(scenario, seen)
            content = self.content(scenario, head.number)
            edit = how(content)
            if edit.sheets != content.sheets or any(list(edit.sheets[n]) != list(r) for n, r in content.sheets.items()):
                head = self._add(scenario, head.number + 1, edit.sheets, edit.note)
            return head, edit

    def undo(self, scenario: int, seen: int) -> None:
        with self._db.transaction(write=True):
            head = self._head_as_seen(scenario, seen)
            if head.origin > 1:
                target = self.version(scenario, head.origin - 1)
                self._return_to(head, target, f"Undid {self.version(scenario, head.origin).note}", head.number)

    def redo(self, scenario: int, seen: int) -> None:
        with self._db.transaction(write=True):
            head = self._head_as_seen(scenario, seen)
            if head.redo:
                target = self.version(scenario, head.redo)
                self._return_to(head, target, f"Redid {self.version(scenario, target.origin).note}", target.redo)

    def delete(self, scenario: int) -> None:
        with self._db.transaction(write=True):
            if all(entry.deleted or entry.id == scenario for entry in self.entries().values()):
                raise refusal("This is the only scenario. Make another before you delete it.")
            update = "UPDATE scenarios SET deleted = ?, deleted_by = ? WHERE id = ?"
            self._db.write(update, time.time(), self.author, scenario)

    def bring_back(self, scenario: int) -> None:
        self._db.write("UPDATE scenarios SET deleted = NULL WHERE id = ?", scenario)

    def _blob(self, scenario: int, number: int) -> bytes:
        query = "SELECT sheets FROM versions WHERE scenario = ? AND number = ?"
        return bytes(self._db.rows(query, scenario, number)[0][0])

    def _holder(self, scenario: int, number: int) -> int:
        """The version in which this one's shapes are stored."""
        return int(single(stored_sheets(self._blob(scenario, number)), SHAPES_IN).get("version", number))

    def _head_as_seen(self, scenario: int, seen: int | None) -> Version:
        head = self.head(scenario)
        if seen not in (None, head.number):
            who = head.author or "Someone else"
            raise refusal(f"{who} has just changed this scenario ({head.note}). Look at it, and try again.")
        return head

    def _return_to(self, head: Version, target: Version, note: str, redo: int | None) -> None:
        sheets = self.content(head.scenario, target.number).sheets
        self._add(head.scenario, head.number + 1, sheets, note, target.origin, redo)

    def _add(
        self, scenario: int, number: int, sheets: Sheets, note: str, origin: int | None = None, redo: int | None = None
    ) -> Version:
        name = str(single(sheets, "scenario").get("name", "Untitled"))
        version = Version(scenario, number, time.time(), name, note, origin or number, redo, self.author)
        if number > 1 and sheets.get(SHAPES) and sheets[SHAPES] == self.content(scenario, number - 1).sheets[SHAPES]:
            sheets = sheets | {SHAPES: {}, SHAPES_IN: {"": {"version": self._holder(scenario, number - 1)}}}
        self._db.write(f"INSERT INTO versions ({_FIELDS}, sheets) VALUES (?,?,?,?,?,?,?,?,?)", *version, pack(sheets))
        return version
