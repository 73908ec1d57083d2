"""One SQLite file of studies: its tables, its versions, who may read it, and its errors in plain words."""

import shutil
import sqlite3
import stat
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from ..study.errors import BowknotError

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
OWNER_ONLY_FILE, OWNER_ONLY_FOLDER = 0o600, 0o700
_NEARLY_NO_BYTES = 64 * 1024
# Closing a file drops every lock that the process has on it, so no thread may connect while another creates it.
_creating = threading.Lock()


class StoreError(BowknotError):
    """The workspace cannot be read or written."""


def is_damage(error: Exception) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT"))


class StoreFile:
    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        """The file is made if it is missing, and is taken as it is if not."""
        try:
            self._make_private()
            with closing(sqlite3.connect(self.path, timeout=10, isolation_level=None)) as store:
                # Text with a damaged byte is shown with a mark in its place, and does not lock its study.
                store.text_factory = lambda text: text.decode(errors="replace")
                yield store
        except (sqlite3.Error, OSError) as error:
            raise self.explained(error) from None

    @contextmanager
    def transaction(self, writing: bool = False) -> Iterator[sqlite3.Connection]:
        """The file is first brought up to the present version."""
        with self.connection() as store:
            self._upgrade(store)
            store.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield store
            store.execute("COMMIT")

    def is_damaged(self) -> bool:
        """Whether SQLite finds fault with the file. It reads all of it. A file that is out of reach is not damaged."""
        with suppress(StoreError), self.connection() as store:
            try:
                return store.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok"
            except sqlite3.Error as error:
                return is_damage(error)
        return False

    def damage(self) -> StoreError:
        return StoreError(str(self.path), "the file is damaged", "Set it aside under Backups, on Overview.")

    def explained(self, error: Exception) -> StoreError:
        if is_damage(error):
            return self.damage()
        if getattr(error, "sqlite_errorname", "") == "SQLITE_FULL" or self._has_no_room():
            cause, cure = "the disk is full", "Free some space."
        else:
            cause = f"the workspace cannot be used ({getattr(error, 'strerror', None) or error})"
            cure = "Check the folder's rights, or name another folder in the environment variable BOWKNOT_HOME."
        return StoreError(str(self.path), cause, cure)

    def _has_no_room(self) -> bool:
        """A full disk also shows as a journal that cannot be opened, or as a plain error of input or output."""
        with suppress(OSError):
            return shutil.disk_usage(self.path.parent).free < _NEARLY_NO_BYTES
        return False

    def _make_private(self) -> None:
        """SQLite gives its journal the same rights. A folder that exists is the user's own, and is left as it is."""
        with _creating:
            if not self.path.exists():
                self.path.parent.mkdir(OWNER_ONLY_FOLDER, parents=True, exist_ok=True)
                self.path.touch(OWNER_ONLY_FILE)
        mode = stat.S_IMODE(self.path.stat().st_mode)
        if mode & ~stat.S_IRWXU:
            # Some disks know no rights, and a read-only one can still be read.
            with suppress(OSError):
                self.path.chmod(mode & stat.S_IRWXU)

    def _upgrade(self, store: sqlite3.Connection) -> None:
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
