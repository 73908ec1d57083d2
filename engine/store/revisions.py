"""Reading and adding revisions, inside a transaction that the caller holds."""

import json
import secrets
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ..formats.study_json import FORMAT_VERSION, read_study, write_study
from ..logic.recent import Recent
from ..study.errors import BowknotError
from ..study.schema import Study
from .file import is_damage

RECEIVED = "A colleague's file, as it was compared"
"""The summary of a revision that was never the study itself, and is kept for the next comparison."""
_studies: Recent[Study] = Recent(64)


class DamagedRevision(BowknotError):
    """One revision cannot be read. The others may be sound."""

    def __init__(self) -> None:
        super().__init__("The saved study", "this revision is damaged", "Choose another, or restore a backup.")


@dataclass(frozen=True)
class Entry:
    """A study in the list of a workspace or a backup."""

    study_id: str
    name: str
    touched: float
    deleted: bool


def new_study_id() -> str:
    return secrets.token_hex(5)


def entries(store: sqlite3.Connection) -> list[Entry]:
    """The one changed last comes first."""
    rows = store.execute(
        "SELECT studies.id, coalesce(name, 'A damaged study'), touched, deleted "
        "FROM studies LEFT JOIN revisions ON revisions.id = head ORDER BY touched DESC"
    )
    return [Entry(study_id, name, touched, bool(deleted)) for study_id, name, touched, deleted in rows]


def packed(study: Study) -> bytes:
    """The study is remembered too, so that what was just saved is not parsed again."""
    content = zlib.compress(write_study(study, readable=False).encode(), 1)
    _studies.get(content, lambda: study)
    return content


def unpacked(content: bytes) -> Study:
    return _studies.get(content, lambda: _parsed(content))


def _parsed(content: bytes) -> Study:
    try:
        text = zlib.decompress(content).decode()
    except zlib.error, TypeError, UnicodeDecodeError:
        raise DamagedRevision from None
    try:
        return read_study(text, "The saved study")
    except BowknotError:
        if _is_from_a_newer_release(text):
            raise
        raise DamagedRevision from None


def _is_from_a_newer_release(text: str) -> bool:
    with suppress(ValueError, TypeError, KeyError, RecursionError):
        return json.loads(text)["format_version"] > FORMAT_VERSION
    return False


def content_of(store: sqlite3.Connection, revision: int) -> bytes:
    try:
        row = store.execute("SELECT content FROM revisions WHERE id = ?", (revision,)).fetchone()
    except sqlite3.DatabaseError as error:
        if not is_damage(error):
            raise
        row = None
    if row is None:
        raise DamagedRevision
    return row[0]


def study_at(store: sqlite3.Connection, revision: int) -> Study:
    return unpacked(content_of(store, revision))


def is_sound(store: sqlite3.Connection, revision: int) -> bool:
    try:
        study_at(store, revision)
    except DamagedRevision:
        return False
    return True


def number_of(store: sqlite3.Connection, study_id: str, revision: int) -> int:
    """A revision's place in its study's history, from 1."""
    query = "SELECT count(*) FROM revisions WHERE study = ? AND id <= ?"
    return store.execute(query, (study_id, revision)).fetchone()[0]


def ancestors(store: sqlite3.Connection, revision: int) -> Iterator[int]:
    """The revisions that undo goes back through, the nearest first."""
    while row := store.execute("SELECT parent FROM revisions WHERE id = ? AND parent < id", (revision,)).fetchone():
        revision = row[0]
        yield revision


def add_revision(
    store: sqlite3.Connection, study_id: str, parent: int | None, study: Study, summary: str, now: float, tab: str = ""
) -> int:
    """It becomes the study's current revision. A study that is not there yet is added."""
    cursor = store.execute(
        "INSERT INTO revisions (study, parent, saved, name, summary, content, tab) VALUES (?, ?, ?, ?, ?, ?, ?)",
        (study_id, parent, now, study.name, summary, packed(study), tab),
    )
    assert cursor.lastrowid is not None
    store.execute("INSERT OR IGNORE INTO studies (id, head, touched) VALUES (?, 0, 0)", (study_id,))
    move_head(store, study_id, cursor.lastrowid, [], now)
    return cursor.lastrowid


def add_received(store: sqlite3.Connection, study_id: str, study: Study, now: float) -> None:
    """It stands beside the study's history, where undo and redo never pass it."""
    store.execute(
        "INSERT INTO revisions (study, saved, name, summary, content) VALUES (?, ?, ?, ?, ?)",
        (study_id, now, study.name, RECEIVED, packed(study)),
    )


def move_head(store: sqlite3.Connection, study_id: str, head: int, redo: list[int], now: float) -> None:
    store.execute("UPDATE studies SET head = ?, redo = ? WHERE id = ?", (head, json.dumps(redo), study_id))
    _touch(store, study_id, now)


def set_desk(store: sqlite3.Connection, study_id: str, desk: str, now: float) -> None:
    if store.execute("UPDATE studies SET desk = ? WHERE id = ? AND desk != ?", (desk, study_id, desk)).rowcount:
        _touch(store, study_id, now)


def _touch(store: sqlite3.Connection, study_id: str, now: float) -> None:
    """The time only ever rises, even if the clock is put back, so a lower one shows an older copy of the file."""
    store.execute("UPDATE studies SET touched = max(?, touched + 1e-6) WHERE id = ?", (now, study_id))
