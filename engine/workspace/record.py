"""The plan of record: the plans that were approved, and the periods that were closed. Neither ever changes."""

import time
from functools import lru_cache
from typing import NamedTuple

from pydantic import TypeAdapter

from engine.analysis.year.account import Account
from engine.analysis.year.tracking import Baseline
from engine.workspace.choices import signature
from engine.workspace.database import Database, pack, unpack

_BASELINE, _ACCOUNT = TypeAdapter(Baseline), TypeAdapter(Account)


class Approval(NamedTuple):
    """`run` holds the plan. Its figures are stored beside it, so that no later audit can move them."""

    id: int
    scenario: int
    run: int
    label: str
    note: str
    author: str
    made: float

    @property
    def signature(self) -> str:
        return signature(self.made, self.author)


class Closing(NamedTuple):
    """`scenario` was rolled from the plan of `run`, and `account` is what happened in between."""

    scenario: int
    run: int
    account: Account


class Record:
    def __init__(self, database: Database, author: str) -> None:
        self._db, self._author = database, author

    def approvals(self, scenario: int) -> list[Approval]:
        """The newest first."""
        query = f"SELECT {', '.join(Approval._fields)} FROM approvals WHERE scenario = ? ORDER BY id DESC"
        return [Approval(*row) for row in self._db.rows(query, scenario)]

    def baseline(self, approval: Approval) -> Baseline:
        return _baseline(self._db.rows("SELECT baseline FROM approvals WHERE id = ?", approval.id)[0][0])

    def approve(self, scenario: int, run: int, baseline: Baseline, label: str, note: str, name: str = "") -> None:
        """`name` says who approves, where nobody has signed in."""
        self._db.write(
            "INSERT INTO approvals (scenario, run, label, note, author, made, baseline) VALUES (?,?,?,?,?,?,?)",
            *(scenario, run, label, note, self._author or name, time.time()),
            pack(_BASELINE.dump_python(baseline, mode="json")),
        )

    def closing(self, scenario: int) -> Closing | None:
        rows = self._db.rows("SELECT run, account FROM closings WHERE scenario = ?", scenario)
        return next((Closing(scenario, run, _account(blob)) for run, blob in rows), None)

    def close(self, closing: Closing) -> None:
        self._db.write(
            "INSERT INTO closings (scenario, run, account) VALUES (?,?,?)",
            *(closing.scenario, closing.run, pack(_ACCOUNT.dump_python(closing.account, mode="json"))),
        )

    def rolled_into(self, scenario: int) -> int | None:
        """The newest scenario that was rolled from this one, and is not deleted."""
        query = (
            "SELECT max(s.id) FROM closings c JOIN runs r ON r.id = c.run JOIN scenarios s ON s.id = c.scenario "
            "WHERE r.scenario = ? AND s.deleted IS NULL"
        )
        found: int | None = self._db.rows(query, scenario)[0][0]
        return found


@lru_cache(maxsize=8)
def _baseline(blob: bytes) -> Baseline:
    return _BASELINE.validate_python(unpack(blob))


@lru_cache(maxsize=64)
def _account(blob: bytes) -> Account:
    return _ACCOUNT.validate_python(unpack(blob))
