"""The user's studies and every revision of them, in one SQLite file."""

import json
import os
import secrets
import sqlite3
import time
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from .formats.study_json import read_study, write_study
from .logic.recent import Recent
from .study.errors import BowknotError
from .study.schema import Study

_FIRST = (
    """CREATE TABLE studies (id TEXT PRIMARY KEY, head INTEGER NOT NULL, redo TEXT NOT NULL DEFAULT '[]',
       touched REAL NOT NULL, deleted INTEGER NOT NULL DEFAULT 0)""",
    """CREATE TABLE revisions (id INTEGER PRIMARY KEY AUTOINCREMENT, study TEXT NOT NULL, parent INTEGER,
       saved REAL NOT NULL, name TEXT NOT NULL, summary TEXT NOT NULL, snapshot TEXT NOT NULL DEFAULT '',
       content BLOB NOT NULL)""",
    "CREATE INDEX revisions_by_study ON revisions (study)",
)
_SECOND = (
    "ALTER TABLE studies ADD COLUMN desk TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE revisions ADD COLUMN tab TEXT NOT NULL DEFAULT ''",
    "CREATE TABLE edits (id TEXT PRIMARY KEY) WITHOUT ROWID",
)
_VERSIONS = (_FIRST, _SECOND)
"""What each version of the store adds to the one before."""
STORE_VERSION = len(_VERSIONS)
_studies: Recent[Study] = Recent(64)


class StoreError(BowknotError):
    """The workspace cannot be read or written."""


class Conflict(BowknotError):
    """The study has moved on since the revision that an edit was made to."""


@dataclass(frozen=True)
class Head:
    """A study as it now stands."""

    study_id: str
    revision: int
    study: Study
    undoes: str | None
    """The change that undo would take back, if any."""
    can_redo: bool
    desk: str = ""
    """What its sheets keep beside it, such as typed text that was refused."""


@dataclass(frozen=True)
class Entry:
    study_id: str
    name: str
    touched: float
    deleted: bool


@dataclass(frozen=True)
class Revision:
    id: int
    parent: int | None
    saved: float
    summary: str
    snapshot: str


def _unpacked(content: bytes) -> Study:
    return _studies.get(content, lambda: read_study(zlib.decompress(content).decode(), "The saved study"))


def _packed(study: Study) -> bytes:
    """The study is remembered too, so that what was just saved is not parsed again."""
    content = zlib.compress(write_study(study, readable=False).encode(), 1)
    _studies.get(content, lambda: study)
    return content


class Workspace:
    """Revisions are only ever added, and each call is one transaction, so a crash loses nothing that was accepted."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / "workspace.sqlite"

    @classmethod
    def of_user(cls) -> "Workspace":
        return cls(Path(os.environ.get("BOWKNOT_HOME") or user_data_path("Bowknot", appauthor=False)))

    @contextmanager
    def _transaction(self, writing: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=10, isolation_level=None)) as store:
                self._prepare(store)
                store.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                yield store
                store.execute("COMMIT")
        except (sqlite3.Error, OSError, zlib.error) as error:
            raise self._explained(error) from None

    def _prepare(self, store: sqlite3.Connection) -> None:
        version = store.execute("PRAGMA user_version").fetchone()[0]
        if version > STORE_VERSION:
            raise StoreError(str(self.path), "the workspace was saved by a newer Bowknot", "Upgrade to open it.")
        if version < STORE_VERSION:
            store.execute("BEGIN IMMEDIATE")
            # Another tab may have got here first.
            for statements in _VERSIONS[store.execute("PRAGMA user_version").fetchone()[0] :]:
                for statement in statements:
                    store.execute(statement)
            store.execute(f"PRAGMA user_version = {STORE_VERSION}")
            store.execute("COMMIT")

    def _explained(self, error: Exception) -> StoreError:
        code = getattr(error, "sqlite_errorname", "")
        if code == "SQLITE_FULL":
            cause, cure = "the disk is full", "Free some space."
        elif code in ("SQLITE_NOTADB", "SQLITE_CORRUPT") or isinstance(error, zlib.error):
            cause, cure = "the workspace is damaged", "Put back a backup, or move the file away to start a new one."
        else:
            cause, cure = f"the workspace cannot be used ({error})", "Check the disk's space and the folder's rights."
        return StoreError(str(self.path), cause, cure)

    def studies(self) -> list[Entry]:
        """The one changed last comes first."""
        with self._transaction() as store:
            rows = store.execute(
                "SELECT studies.id, name, touched, deleted FROM studies JOIN revisions ON revisions.id = head "
                "ORDER BY touched DESC"
            )
            return [Entry(study_id, name, touched, bool(deleted)) for study_id, name, touched, deleted in rows]

    def create(self, study: Study, summary: str) -> Head:
        study_id = secrets.token_hex(5)
        with self._transaction(writing=True) as store:
            revision = _add_revision(store, study_id, None, study, summary)
            store.execute("INSERT INTO studies (id, head, touched) VALUES (?, ?, ?)", (study_id, revision, time.time()))
        return Head(study_id, revision, study, None, False)

    def head(self, study_id: str, even_if_deleted: bool = False) -> Head | None:
        """None if there is no such study, or it was deleted."""
        with self._transaction() as store:
            row = store.execute(
                "SELECT head, content, parent, summary, redo, desk FROM studies JOIN revisions ON revisions.id = head "
                "WHERE studies.id = ? AND (? OR NOT deleted)",
                (study_id, even_if_deleted),
            ).fetchone()
            if row is None:
                return None
            revision, content, parent, summary, redo, desk = row
            return Head(study_id, revision, _unpacked(content), summary if parent else None, redo != "[]", desk)

    def save(self, study_id: str, seen: int, study: Study, summary: str) -> Head:
        """Add a revision after `seen`, which must still be the current one."""
        with self._transaction(writing=True) as store:
            _redo_stack(store, study_id, seen)
            revision = _add_revision(store, study_id, seen, study, summary)
            _move(store, study_id, revision, [])
            desk = store.execute("SELECT desk FROM studies WHERE id = ?", (study_id,)).fetchone()[0]
        return Head(study_id, revision, study, summary, False, desk)

    def applied(self, edit_ids: Sequence[str]) -> set[str]:
        with self._transaction() as store:
            query = "SELECT id FROM edits WHERE id IN (SELECT value FROM json_each(?))"
            return {edit_id for (edit_id,) in store.execute(query, (json.dumps(list(edit_ids)),))}

    def edited_by_others(self, study_id: str, since: int, tab: str) -> bool:
        with self._transaction() as store:
            query = "SELECT 1 FROM revisions WHERE study = ? AND id > ? AND tab != ? LIMIT 1"
            return store.execute(query, (study_id, since, tab)).fetchone() is not None

    def receive(
        self, head: Head, edit_id: str, tab: str, desk_at: Callable[[int], str], change: tuple[Study, str] | str | None
    ) -> None:
        """Store an edit's id in one transaction with what it does: a new study and its summary, "undo" or "redo"."""
        with self._transaction(writing=True) as store:
            query = "SELECT redo FROM studies WHERE id = ? AND head = ? AND desk = ?"
            row = store.execute(query, (head.study_id, head.revision, head.desk)).fetchone()
            if row is None or not store.execute("INSERT OR IGNORE INTO edits VALUES (?)", (edit_id,)).rowcount:
                raise Conflict("", "This study was changed in another tab")
            revision = head.revision
            if isinstance(change, tuple):
                revision = _add_revision(store, head.study_id, revision, *change, tab)
                _move(store, head.study_id, revision, [])
            elif change:
                (_undo if change == "undo" else _redo)(store, head.study_id, revision, json.loads(row[0]))
            store.execute("UPDATE studies SET desk = ? WHERE id = ?", (desk_at(revision), head.study_id))

    def set_desk(self, study_id: str, desk: str) -> None:
        with self._transaction(writing=True) as store:
            store.execute("UPDATE studies SET desk = ? WHERE id = ?", (desk, study_id))

    def undo(self, study_id: str, seen: int) -> None:
        with self._transaction(writing=True) as store:
            _undo(store, study_id, seen, _redo_stack(store, study_id, seen))

    def redo(self, study_id: str, seen: int) -> None:
        with self._transaction(writing=True) as store:
            _redo(store, study_id, seen, _redo_stack(store, study_id, seen))

    def history(self, study_id: str) -> list[Revision]:
        """Every revision, the undone ones too, newest first."""
        with self._transaction() as store:
            query = "SELECT id, parent, saved, summary, snapshot FROM revisions WHERE study = ? ORDER BY id DESC"
            return [Revision(*row) for row in store.execute(query, (study_id,))]

    def in_force_at(self, study_id: str, moment: float) -> int | None:
        """The last revision saved by then that has not been undone. None if the study is younger."""
        with self._transaction() as store:
            row = store.execute(
                "WITH RECURSIVE line (id) AS (SELECT head FROM studies WHERE id = ? "
                "UNION ALL SELECT parent FROM revisions JOIN line USING (id)) "
                "SELECT max(id) FROM revisions JOIN line USING (id) WHERE saved <= ?",
                (study_id, moment),
            ).fetchone()
            return row[0]

    def number(self, study_id: str, revision: int) -> int:
        """A revision's place in its study's history, from 1."""
        with self._transaction() as store:
            return store.execute(
                "SELECT count(*) FROM revisions WHERE study = ? AND id <= ?", (study_id, revision)
            ).fetchone()[0]

    def revision(self, revision: int) -> Study:
        with self._transaction() as store:
            return _unpacked(store.execute("SELECT content FROM revisions WHERE id = ?", (revision,)).fetchone()[0])

    def name_snapshot(self, revision: int, name: str) -> None:
        with self._transaction(writing=True) as store:
            store.execute("UPDATE revisions SET snapshot = ? WHERE id = ?", (name, revision))

    def set_deleted(self, study_id: str, deleted: bool) -> None:
        """A deleted study is only hidden, and can be brought back."""
        with self._transaction(writing=True) as store:
            store.execute("UPDATE studies SET deleted = ? WHERE id = ?", (deleted, study_id))


def _redo_stack(store: sqlite3.Connection, study_id: str, seen: int) -> list[int]:
    query = "SELECT redo FROM studies WHERE id = ? AND head = ? AND NOT deleted"
    row = store.execute(query, (study_id, seen)).fetchone()
    if row is None:
        raise Conflict("", "This study was changed in another tab", "Look at its latest version first.")
    return json.loads(row[0])


def _undo(store: sqlite3.Connection, study_id: str, head: int, redo: list[int]) -> None:
    if parent := store.execute("SELECT parent FROM revisions WHERE id = ?", (head,)).fetchone()[0]:
        _move(store, study_id, parent, [*redo, head])


def _redo(store: sqlite3.Connection, study_id: str, head: int, redo: list[int]) -> None:
    if redo:
        _move(store, study_id, redo[-1], redo[:-1])


def _add_revision(
    store: sqlite3.Connection, study_id: str, parent: int | None, study: Study, summary: str, tab: str = ""
) -> int:
    cursor = store.execute(
        "INSERT INTO revisions (study, parent, saved, name, summary, content, tab) VALUES (?, ?, ?, ?, ?, ?, ?)",
        (study_id, parent, time.time(), study.name, summary, _packed(study), tab),
    )
    return cursor.lastrowid or 0


def _move(store: sqlite3.Connection, study_id: str, head: int, redo: list[int]) -> None:
    store.execute(
        "UPDATE studies SET head = ?, redo = ?, touched = ? WHERE id = ?",
        (head, json.dumps(redo), time.time(), study_id),
    )
