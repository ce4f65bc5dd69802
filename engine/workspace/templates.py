"""The company's slide template, which every deck from this workspace uses. Earlier ones stay stored."""

import time
from typing import NamedTuple

from engine.workspace.database import Database


class Stored(NamedTuple):
    name: str
    author: str
    made: float


class Templates:
    def __init__(self, database: Database, author: str) -> None:
        self._db, self._author = database, author

    def current(self) -> Stored | None:
        rows = self._db.rows("SELECT name, author, made, content IS NOT NULL FROM templates ORDER BY id DESC LIMIT 1")
        return next((Stored(name, author, made) for name, author, made, is_used in rows if is_used), None)

    def content(self) -> bytes | None:
        rows = self._db.rows("SELECT content FROM templates ORDER BY id DESC LIMIT 1")
        return next((content for (content,) in rows), None)

    def use(self, name: str, content: bytes | None) -> None:
        """With no content, decks have forestplan's own look again."""
        insert = "INSERT INTO templates (name, content, author, made) VALUES (?,?,?,?)"
        self._db.write(insert, name, content, self._author, time.time())
