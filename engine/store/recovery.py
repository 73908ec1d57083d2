"""Putting a study right when the file has lost its latest state, or holds it damaged."""

import json
import sqlite3
import threading
from collections import deque
from dataclasses import dataclass

from . import revisions
from .file import StoreError

_EDIT_IDS_REMEMBERED = 2000


@dataclass(frozen=True)
class Sighting:
    """A study as this process last read or wrote it."""

    study_id: str
    revision: int
    saved: float
    """When the revision was added. Another copy of the file may have given its number to another revision."""
    touched: float
    content: bytes
    desk: str
    deleted: bool


def sighting_of(store: sqlite3.Connection, study_id: str) -> Sighting | None:
    """None unless the study is there and sound."""
    row = store.execute(
        "SELECT head, saved, touched, desk, deleted FROM studies JOIN revisions ON revisions.id = head "
        "WHERE studies.id = ?",
        (study_id,),
    ).fetchone()
    if row is None or not revisions.is_sound(store, row[0]):
        return None
    revision, saved, touched, desk, deleted = row
    return Sighting(study_id, revision, saved, touched, revisions.content_of(store, revision), desk, bool(deleted))


class Memory:
    """What this process knows to have been saved.

    Revisions are only ever added. So a file that lacks one which was seen has been deleted or replaced, as by a sync
    client. All tabs share one memory, so a tab that is behind cannot put back its older state.
    """

    def __init__(self) -> None:
        self._sightings: dict[str, Sighting] = {}
        self._lock = threading.Lock()
        self.edit_ids: deque[str] = deque(maxlen=_EDIT_IDS_REMEMBERED)
        """Of the latest edits. The browser may send one again, and it must not be applied twice."""

    def of(self, study_id: str) -> Sighting | None:
        return self._sightings.get(study_id)

    def note(self, sighting: Sighting) -> None:
        """Only once its transaction is committed."""
        with self._lock:
            known = self.of(sighting.study_id)
            if known is None or known.touched <= sighting.touched:
                self._sightings[sighting.study_id] = sighting

    def missing_from(self, store: sqlite3.Connection) -> list[Sighting]:
        with self._lock:
            sightings = list(self._sightings.values())
        query = (
            "SELECT 1 FROM studies JOIN revisions ON study = studies.id "
            "WHERE studies.id = ? AND revisions.id = ? AND saved = ? AND touched >= ?"
        )
        return [
            seen
            for seen in sightings
            if not store.execute(query, (seen.study_id, seen.revision, seen.saved, seen.touched)).fetchone()
        ]


def put_back(store: sqlite3.Connection, lost: Sighting, now: float) -> str:
    """Add the lost state after whatever the file holds of the study. Gives what to tell the user, if anything."""
    study, found = revisions.unpacked(lost.content), sighting_of(store, lost.study_id)
    now = max(now, lost.touched)
    if found and found.content == lost.content:
        revisions.move_head(store, lost.study_id, found.revision, [], now)
        revisions.set_desk(store, lost.study_id, lost.desk, now)
        return ""
    # Edits that wait in the browser name the revision that they saw, so its number must not be used again.
    if not store.execute("UPDATE sqlite_sequence SET seq = max(seq, ?)", (lost.revision,)).rowcount:
        store.execute("INSERT INTO sqlite_sequence VALUES ('revisions', ?)", (lost.revision,))
    summary = "Put back after the workspace file had lost it"
    revisions.add_revision(store, lost.study_id, found.revision if found else None, study, summary, now)
    revisions.set_desk(store, lost.study_id, lost.desk, now)
    store.execute("UPDATE studies SET deleted = ? WHERE id = ?", (lost.deleted, lost.study_id))
    if lost.deleted:
        return ""
    if found:
        return f'"{study.name}" is put back as you last saw it. The version that the file held is under History.'
    return f'"{study.name}" is put back as you last saw it, without its history.'


def mend(store: sqlite3.Connection, study_id: str, known: Sighting | None, now: float) -> list[str]:
    """Make a study open whose current revision or whose refused text is damaged. Gives what to tell the user."""
    head, redo, desk = store.execute("SELECT head, redo, desk FROM studies WHERE id = ?", (study_id,)).fetchone()
    told = []
    if not revisions.is_sound(store, head):
        told.append(_replace_damaged_head(store, study_id, head, known, now))
    elif not is_json(redo):
        revisions.move_head(store, study_id, head, [], now)
        told.append("The list of steps to redo was damaged, and is cleared. They are still under History.")
    if desk and not is_json(desk):
        revisions.set_desk(store, study_id, "", now)
        told.append("The text that this study's sheets had refused was damaged, and is cleared.")
    return told


def is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError, TypeError:
        return False
    return True


def _replace_damaged_head(
    store: sqlite3.Connection, study_id: str, head: int, known: Sighting | None, now: float
) -> str:
    """The damaged revision stays in the history, in case it can be rescued by other means."""
    damaged = store.execute("SELECT summary FROM revisions WHERE id = ?", (head,)).fetchone()
    # The line of parents may be broken too, so all the others follow it.
    query = "SELECT id FROM revisions WHERE study = ? AND summary != ? ORDER BY id DESC"
    others = store.execute(query, (study_id, revisions.RECEIVED)).fetchall()
    earlier = [*revisions.ancestors(store, head), *(revision for (revision,) in others)]
    sound = next((revision for revision in earlier if revisions.is_sound(store, revision)), None)
    if known and known.revision == head:
        study = revisions.unpacked(known.content)
        revisions.add_revision(store, study_id, sound, study, "Put back after its revision was damaged", now)
        return f'The latest revision of "{study.name}" was damaged on disk. It is put back as you last saw it.'
    if sound is None:
        raise StoreError("The saved study", "all its revisions are damaged", "Restore it under Backups, on Overview.")
    study, number = revisions.study_at(store, sound), revisions.number_of(store, study_id, sound)
    revisions.add_revision(store, study_id, sound, study, f"Went back to revision {number}, the last sound one", now)
    change = f" Its change was: {damaged[0].rstrip('.')}." if damaged else ""
    return (
        f'The latest revision of "{study.name}" is damaged.{change} Revision {number}, the last sound one, is open '
        "instead. Type what is missing again, or look for it under Backups, on Overview."
    )
