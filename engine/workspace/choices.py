"""The options that meetings chose. A later choice is added, and none is removed."""

import time
from typing import NamedTuple

from engine.workspace.database import Database
from engine.workspace.runs import Run
from engine.workspace.studies import require_settled


class Choice(NamedTuple):
    """`run` and `point` hold the plan, and `label` is its name, or with none what it was called then."""

    run: int
    point: int
    label: str
    note: str
    author: str
    made: float

    @property
    def signature(self) -> str:
        return signature(self.made, self.author)


def signature(made: float, author: str) -> str:
    return f"on {time.strftime('%Y-%m-%d', time.localtime(made))}" + f" by {author}" * bool(author)


class Choices:
    def __init__(self, database: Database, author: str) -> None:
        self._db, self._author = database, author

    def of(self, scenario: int) -> list[Choice]:
        """The newest first."""
        query = (
            "SELECT c.run, c.point, ifnull(o.name, label), note, c.author, made FROM choices c "
            "JOIN runs r ON r.id = c.run LEFT JOIN options o "
            "ON (o.scenario, o.run, o.point) = (c.scenario, ifnull(r.reused, r.id), c.point) "
            "WHERE c.scenario = ? ORDER BY c.id DESC"
        )
        return [Choice(*row) for row in self._db.rows(query, scenario)]

    def record(self, run: Run, point: int, label: str, note: str, scenario: int = 0) -> None:
        """For a scenario, by default the run's own."""
        require_settled(run)
        choice = Choice(run.id, point, label, note.strip(), self._author, time.time())
        insert = f"INSERT INTO choices (scenario, {', '.join(Choice._fields)}) VALUES (?,?,?,?,?,?,?)"
        self._db.write(insert, scenario or run.scenario, *choice)
