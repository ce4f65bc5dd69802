"""The workspace's one SQLite file: its schema, its transactions, and its failures in plain words."""

import json
import shutil
import sqlite3
import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from copy import copy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

FILE_NAME = "forestplan.sqlite"
_APPLICATION = int.from_bytes(b"fpln")
_BUSY_SECONDS = 15
# A commit is the deletion of the journal, which only EXTRA waits for. Without fullfsync, macOS leaves it in a cache.
_PRAGMAS = ("foreign_keys = ON", "synchronous = EXTRA", "fullfsync = ON")

# Entry n leads from schema n to schema n + 1. A released entry never changes: add another.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE scenarios (
            id INTEGER PRIMARY KEY, parent INTEGER REFERENCES scenarios, deleted REAL,
            deleted_by TEXT NOT NULL DEFAULT '')""",
        """CREATE TABLE versions (
            scenario INTEGER NOT NULL REFERENCES scenarios, number INTEGER NOT NULL, made REAL NOT NULL,
            name TEXT NOT NULL, note TEXT NOT NULL, origin INTEGER NOT NULL, redo INTEGER, sheets BLOB NOT NULL,
            author TEXT NOT NULL DEFAULT '', PRIMARY KEY (scenario, number))""",
        """CREATE TABLE runs (
            id INTEGER PRIMARY KEY, scenario INTEGER NOT NULL, version INTEGER NOT NULL, options TEXT NOT NULL,
            start INTEGER REFERENCES runs, request TEXT NOT NULL, state TEXT NOT NULL, asked REAL NOT NULL,
            seconds REAL NOT NULL DEFAULT 0, heartbeat REAL NOT NULL DEFAULT 0, stopping INTEGER NOT NULL DEFAULT 0,
            reused INTEGER REFERENCES runs, status TEXT NOT NULL DEFAULT '', message TEXT NOT NULL DEFAULT '',
            profit REAL, log TEXT NOT NULL DEFAULT '', steps TEXT NOT NULL DEFAULT '[]', plan BLOB,
            kind TEXT NOT NULL DEFAULT '', study TEXT NOT NULL DEFAULT '', done INTEGER NOT NULL DEFAULT 0,
            cores INTEGER NOT NULL DEFAULT 1, author TEXT NOT NULL DEFAULT '',
            FOREIGN KEY (scenario, version) REFERENCES versions)""",
        """CREATE TABLE point_names (
            run INTEGER NOT NULL REFERENCES runs, point INTEGER NOT NULL, name TEXT NOT NULL,
            PRIMARY KEY (run, point))""",
        """CREATE TABLE choices (
            id INTEGER PRIMARY KEY, scenario INTEGER NOT NULL REFERENCES scenarios,
            run INTEGER NOT NULL REFERENCES runs, point INTEGER NOT NULL, label TEXT NOT NULL,
            note TEXT NOT NULL, author TEXT NOT NULL, made REAL NOT NULL)""",
        "CREATE INDEX runs_by_scenario ON runs (scenario)",
        "CREATE INDEX runs_by_request ON runs (request)",
        "CREATE INDEX runs_by_state ON runs (state)",
    ),
    (
        """CREATE TABLE options (
            scenario INTEGER NOT NULL REFERENCES scenarios, run INTEGER NOT NULL REFERENCES runs,
            point INTEGER NOT NULL, name TEXT NOT NULL, PRIMARY KEY (scenario, run, point))""",
        """INSERT INTO options SELECT scenario, run, point, name FROM point_names JOIN runs ON id = run
            WHERE name != ''""",
        """INSERT OR IGNORE INTO options SELECT scenario, ifnull(reused, id), 1,
            printf('CO₂ within %,d kg', round(json_extract(study, '$.budgets.co2'))) FROM runs WHERE kind = 'exact'""",
        "DROP TABLE point_names",
        """CREATE TABLE templates (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL, content BLOB, author TEXT NOT NULL, made REAL NOT NULL)""",
    ),
    (
        """CREATE TABLE approvals (
            id INTEGER PRIMARY KEY, scenario INTEGER NOT NULL REFERENCES scenarios,
            run INTEGER NOT NULL REFERENCES runs, label TEXT NOT NULL, note TEXT NOT NULL, author TEXT NOT NULL,
            made REAL NOT NULL, baseline BLOB NOT NULL)""",
        """CREATE TABLE closings (
            scenario INTEGER PRIMARY KEY REFERENCES scenarios, run INTEGER NOT NULL REFERENCES runs,
            account BLOB NOT NULL)""",
    ),
)

_READ_ONLY = "cannot be written or opened. Check that its folder is there, and that you may change it and the file."
_DAMAGED = "is damaged, or is not a workspace. Put a backup in its place, or start with another --workspace folder."
_CAUSES = {
    sqlite3.SQLITE_FULL: "cannot grow, because the disk is full. Free some space.",
    sqlite3.SQLITE_IOERR: "cannot be read or written. Check that the disk is connected and not full.",
    sqlite3.SQLITE_BUSY: "is held by another program. Close that program.",
    **dict.fromkeys((sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM), _READ_ONLY),
}


class WorkspaceError(Exception):
    """The workspace cannot be used as asked. Nothing in it has changed."""


class ViewOnlyError(WorkspaceError):
    """A viewer tried to change the workspace."""

    def __init__(self) -> None:
        super().__init__(
            "As a viewer you can read and export, but not change, solve or approve. "
            "Ask whoever runs this server if you need to."
        )


def snapshot(folder: Path) -> bytes:
    """The whole file at one moment, in the schema that it has, even while a dashboard writes to it. It only reads."""
    path = folder.resolve() / FILE_NAME
    if not path.is_file():
        raise WorkspaceError(f"There is no workspace in {folder}. Name its folder with --workspace.")
    with TemporaryDirectory() as scratch, _in_plain_words(path):
        target = Path(scratch, FILE_NAME)
        try:
            with closing(_connect(path, "ro")) as sql:
                sql.execute("BEGIN")
                _schema_of(sql, path)  # takes the read lock, or gives up where `backup` would wait for ever
                _copy(sql, target)
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_READONLY_ROLLBACK:
                raise
            for name in (f"{FILE_NAME}-journal", FILE_NAME):  # a crash left half a change: undo it in the copy
                shutil.copyfile(path.with_name(name), target.with_name(name))
        with closing(_connect(target, "rw")) as sql:
            _require_whole(sql, path)
        return target.read_bytes()


def _connect(path: Path, mode: str) -> sqlite3.Connection:
    # A Windows network path puts its host in the URI, where SQLite allows none.
    address = path.as_uri().replace("file://", "file:////" if path.drive[:2] == "\\\\" else "file://", 1)
    return sqlite3.connect(f"{address}?mode={mode}", timeout=_BUSY_SECONDS, isolation_level=None, uri=True)


@contextmanager
def _in_plain_words(path: Path) -> Iterator[None]:
    """Turns SQLite's errors about this file into a WorkspaceError."""
    try:
        yield
    except sqlite3.DatabaseError as error:
        cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, f"{_DAMAGED} SQLite says: {error}.")
        raise _error(path, cause) from None
    except zlib.error:
        raise _error(path, _DAMAGED) from None


def _error(path: Path, cause: str) -> WorkspaceError:
    return WorkspaceError(f"The workspace file {path} {cause} Nothing in it was overwritten.")


def _schema_of(sql: sqlite3.Connection, path: Path) -> int:
    application, schema = (sql.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
    if application != _APPLICATION and (schema or sql.execute("SELECT 1 FROM sqlite_master").fetchone()):
        raise _error(path, _DAMAGED)
    return int(schema)


def _require_whole(sql: sqlite3.Connection, path: Path) -> None:
    if sql.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise _error(path, _DAMAGED)


def _copy(sql: sqlite3.Connection, path: Path) -> None:
    with closing(sqlite3.connect(path)) as target:
        sql.backup(target)


def pack(data: Any) -> bytes:
    return zlib.compress(json.dumps(data, separators=(",", ":")).encode())


def unpack(blob: bytes) -> Any:
    return json.loads(zlib.decompress(blob))


class Database:
    """Each transaction has its own connection, so between them the file is whole and can be copied."""

    def __init__(self, folder: Path) -> None:
        self.path = folder.resolve() / FILE_NAME
        self._lock = threading.RLock()
        self._open: sqlite3.Connection | None = None
        self._may_write: Callable[[], bool] = lambda: True
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise WorkspaceError(f"The workspace folder {folder} cannot be made: {error.strerror}.") from None
        with self._connection("rwc") as sql:
            schema = self._schema(sql)
            _require_whole(sql, self.path)
            if schema < len(MIGRATIONS):
                self._migrate(sql, schema)

    def guarded(self, may_write: Callable[[], bool]) -> Self:
        """The same file for one person. `may_write` is asked at each write, and a no raises ViewOnlyError."""
        guarded = copy(self)
        guarded._open, guarded._may_write = None, may_write
        return guarded

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        """All or nothing, and on disk when it ends. One inside another joins it."""
        with self._lock:
            if self._open:
                yield self._open
                return
            if write and not self._may_write():
                raise ViewOnlyError
            with self._connection("rw") as sql:
                sql.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                if self._schema(sql) < len(MIGRATIONS):
                    raise _error(self.path, "was replaced while in use. Start forestplan again.")
                self._open = sql
                try:
                    yield sql
                finally:
                    self._open = None
                if sql.total_changes and not self._may_write():  # also a write in a transaction begun for reading
                    raise ViewOnlyError
                sql.execute("COMMIT")

    def rows(self, query: str, *values: Any) -> list[Any]:
        with self.transaction() as sql:
            return sql.execute(query, values).fetchall()

    def write(self, statement: str, *values: Any) -> int:
        """Gives the id of an inserted row."""
        with self.transaction(write=True) as sql:
            return sql.execute(statement, values).lastrowid or 0

    @contextmanager
    def _connection(self, mode: str) -> Iterator[sqlite3.Connection]:
        with _in_plain_words(self.path), closing(_connect(self.path, mode)) as sql:
            for pragma in _PRAGMAS:
                sql.execute(f"PRAGMA {pragma}")
            yield sql

    def _schema(self, sql: sqlite3.Connection) -> int:
        if (schema := _schema_of(sql, self.path)) > len(MIGRATIONS):
            cause = f"has schema {schema}, which is newer than this forestplan's {len(MIGRATIONS)}. Upgrade forestplan."
            raise _error(self.path, cause)
        return schema

    def _migrate(self, sql: sqlite3.Connection, schema: int) -> None:
        if schema:
            _copy(sql, self.path.with_suffix(f".schema-{schema}.sqlite"))
        sql.execute("BEGIN IMMEDIATE")
        for statements in MIGRATIONS[self._schema(sql) :]:
            for statement in statements:
                sql.execute(statement)
        sql.execute(f"PRAGMA application_id = {_APPLICATION}")
        sql.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
        sql.execute("COMMIT")
