"""The user's studies and every revision of them, in one SQLite file."""

import json
import os
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from platformdirs import user_data_path

from .store import recovery, revisions
from .store.backups import Backup, Backups, copy_study, lacks
from .store.file import StoreError, StoreFile
from .store.revisions import DamagedRevision, Entry
from .study.errors import BowknotError
from .study.schema import Study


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
class Revision:
    id: int
    parent: int | None
    saved: float
    summary: str
    snapshot: str

    @property
    def is_received(self) -> bool:
        return self.summary == revisions.RECEIVED


class Workspace:
    """Revisions are only ever added, and each call is one transaction, so a crash loses nothing that was accepted.

    It remembers each study as it last saw it, and puts that back if the file is deleted or replaced meanwhile.
    """

    def __init__(self, folder: Path) -> None:
        self.path = folder / "workspace.sqlite"
        self.file = StoreFile(self.path)
        self.backups = Backups(self.file, self.report)
        self.mishaps: list[str] = []
        """What went wrong with the file and what was done about it, until the user has read it."""
        self._losses: list[str] = []
        """The mishaps that send the user to the backups. They end once those hold nothing that is lost."""
        self._memory = recovery.Memory()
        self._recovering, self._is_compared = threading.Lock(), False

    @staticmethod
    def of_user() -> Workspace:
        """All tabs get the same one."""
        return _shared(Path(os.environ.get("BOWKNOT_HOME") or user_data_path("Bowknot", appauthor=False)))

    @contextmanager
    def _transaction(self, writing: bool = False, remembering: str = "") -> Iterator[sqlite3.Connection]:
        """`remembering` is the id of the study that it reads or changes."""
        while True:
            with self.file.transaction(writing) as store:
                if not self._memory.missing_from(store):
                    yield store
                    sighting = recovery.sighting_of(store, remembering)
                    break
            self._put_back(f"{self.path} was deleted or replaced while Bowknot ran, perhaps by a sync client.")
        if sighting:
            self._memory.note(sighting)

    def _put_back(self, cause: str) -> None:
        with self._recovering:
            with self.file.transaction(writing=True) as store:
                lost = self._memory.missing_from(store)
                told = [words for sighting in lost if (words := recovery.put_back(store, sighting, time.time()))]
                store.executemany("INSERT OR IGNORE INTO edits VALUES (?)", zip(self._memory.edit_ids.copy()))
                found = [recovery.sighting_of(store, sighting.study_id) for sighting in lost]
            for sighting in filter(None, found):
                self._memory.note(sighting)
        if told:
            advice = "Anything else that is missing may be under Backups, on Overview."
            self._report_loss(" ".join([cause, *told, advice]))

    def _report_loss(self, mishap: str) -> None:
        self._losses.append(mishap)
        self.report(mishap)

    def report(self, *mishaps: str) -> None:
        self.mishaps[:] = dict.fromkeys([*self.mishaps, *mishaps])

    def dismiss(self, read: Sequence[str]) -> None:
        self.mishaps[:] = [mishap for mishap in self.mishaps if mishap not in read]

    def studies(self) -> list[Entry]:
        """The one changed last comes first."""
        with self._transaction() as store:
            return revisions.entries(store)

    def create(self, study: Study, summary: str, study_id: str = "") -> Head:
        study_id = study_id or revisions.new_study_id()
        with self._transaction(writing=True, remembering=study_id) as store:
            revision = revisions.add_revision(store, study_id, None, study, summary, time.time())
        return Head(study_id, revision, study, None, False)

    def head(self, study_id: str, even_if_deleted: bool = False) -> Head | None:
        """None if there is no such study, or it was deleted. A damaged one goes back to its last sound revision."""
        try:
            with self._transaction(remembering=study_id) as store:
                return _head(store, study_id, even_if_deleted)
        except DamagedRevision:
            with self._transaction(writing=True, remembering=study_id) as store:
                told = recovery.mend(store, study_id, self._memory.of(study_id), time.time())
                head = _head(store, study_id, even_if_deleted)
            self.report(*told)
            return head

    def save(self, study_id: str, seen: int, study: Study, summary: str) -> Head:
        """Add a revision after `seen`, which must still be the current one."""
        with self._transaction(writing=True, remembering=study_id) as store:
            _redo_stack(store, study_id, seen)
            revision = revisions.add_revision(store, study_id, seen, study, summary, time.time())
            desk = store.execute("SELECT desk FROM studies WHERE id = ?", (study_id,)).fetchone()[0]
        return Head(study_id, revision, study, summary, False, desk)

    def keep_received(self, study_id: str, theirs: Study) -> None:
        """Keep a colleague's file with the study, so that their next one can be compared with it."""
        with self._transaction(writing=True, remembering=study_id) as store:
            revisions.add_received(store, study_id, theirs, time.time())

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
        with self._transaction(writing=True, remembering=head.study_id) as store:
            query = "SELECT redo, desk FROM studies WHERE id = ? AND head = ?"
            row = store.execute(query, (head.study_id, head.revision)).fetchone()
            is_current = row is not None and row[1] == head.desk
            if not is_current or not store.execute("INSERT OR IGNORE INTO edits VALUES (?)", (edit_id,)).rowcount:
                raise Conflict("", "This study was changed in another tab")
            revision = head.revision
            if isinstance(change, tuple):
                revision = revisions.add_revision(store, head.study_id, revision, *change, time.time(), tab)
            elif change:
                (self._undo if change == "undo" else self._redo)(store, head.study_id, revision, json.loads(row[0]))
                (revision,) = store.execute("SELECT head FROM studies WHERE id = ?", (head.study_id,)).fetchone()
            revisions.set_desk(store, head.study_id, desk_at(revision), time.time())
        self._memory.edit_ids.append(edit_id)

    def set_desk(self, study_id: str, desk: str) -> None:
        with self._transaction(writing=True, remembering=study_id) as store:
            revisions.set_desk(store, study_id, desk, time.time())

    def undo(self, study_id: str, seen: int) -> None:
        with self._transaction(writing=True, remembering=study_id) as store:
            self._undo(store, study_id, seen, _redo_stack(store, study_id, seen))

    def redo(self, study_id: str, seen: int) -> None:
        with self._transaction(writing=True, remembering=study_id) as store:
            self._redo(store, study_id, seen, _redo_stack(store, study_id, seen))

    def _undo(self, store: sqlite3.Connection, study_id: str, head: int, redo: list[int]) -> None:
        if parent := self._first_sound(store, study_id, revisions.ancestors(store, head)):
            revisions.move_head(store, study_id, parent, [*redo, head], time.time())

    def _redo(self, store: sqlite3.Connection, study_id: str, head: int, redo: list[int]) -> None:
        if undone := self._first_sound(store, study_id, reversed(redo)):
            revisions.move_head(store, study_id, undone, redo[: redo.index(undone)], time.time())

    def _first_sound(self, store: sqlite3.Connection, study_id: str, candidates: Iterator[int]) -> int | None:
        for revision in candidates:
            if revisions.is_sound(store, revision):
                return revision
            self.report(f"Revision {revisions.number_of(store, study_id, revision)} is damaged, and was passed over.")
        return None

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
            return revisions.number_of(store, study_id, revision)

    def revision(self, revision: int) -> Study:
        with self._transaction() as store:
            return revisions.study_at(store, revision)

    def name_snapshot(self, revision: int, name: str) -> None:
        with self._transaction(writing=True) as store:
            store.execute("UPDATE revisions SET snapshot = ? WHERE id = ?", (name, revision))

    def set_deleted(self, study_id: str, deleted: bool) -> None:
        """A deleted study is only hidden, and can be brought back."""
        with self._transaction(writing=True, remembering=study_id) as store:
            store.execute("UPDATE studies SET deleted = ? WHERE id = ?", (deleted, study_id))

    def lacking(self, backup: Backup) -> list[Entry]:
        """The backup's studies whose state in it is nowhere in this workspace, not even in a history."""
        with backup.opened() as source, self._transaction() as store:
            return [entry for entry in revisions.entries(source) if lacks(store, source, entry.study_id)]

    def backup_with_lost_work(self) -> tuple[Backup, list[Entry]] | None:
        """The newest sound backup that holds work which this workspace lacks, and the studies that it is in."""
        for backup in self.backups.listed():
            with suppress(StoreError):
                if lacking := self.lacking(backup):
                    return backup, lacking
        return None

    def compare_with_last_backup(self) -> None:
        """Once, before another is made: the file may have been deleted or replaced while Bowknot was not running."""
        if self._is_compared:
            return
        self.studies()
        self._is_compared = True
        for backup in self.backups.listed()[:1]:
            with suppress(StoreError):
                if names := ", ".join(f'"{entry.name}"' for entry in self.lacking(backup)):
                    self._report_loss(
                        f"The workspace lacks work that its backup of {backup.when} has: {names}. It was deleted, "
                        "replaced or damaged while Bowknot was not running. Restore that under Backups, on Overview."
                    )

    def restore(self, backup: Backup, study_id: str) -> str:
        """Bring a study back with its history, as a copy if the study is still here. Gives the id that it has."""
        new_id = self._copy_from(backup, study_id)
        if self._losses and not self.backup_with_lost_work():
            self.dismiss(self._losses)
            self._losses = []
        return new_id

    def _copy_from(self, backup: Backup, study_id: str) -> str:
        with backup.opened() as source, self._transaction(writing=True) as store:
            is_here = store.execute("SELECT 1 FROM studies WHERE id = ?", (study_id,)).fetchone()
            new_id = revisions.new_study_id() if is_here else study_id
            copy_study(store, source, study_id, new_id, time.time())
        if is_here and (head := self.head(new_id)):
            renamed = head.study.changed(name=f"{head.study.name} (backup of {backup.when})")
            self.save(new_id, head.revision, renamed, "Restored from a backup, as a copy")
        return new_id

    def replace_damaged_file(self) -> None:
        """Set it aside, and go on from the newest sound backup, what is remembered, and what can be read of it."""
        with self._recovering:
            # Another tab may have done it already.
            if not self.file.is_damaged():
                return
            damaged = self.backups.replace_damaged_original()
        self._put_back("Some work is newer than the backup.")
        with suppress(StoreError):
            for entry in self.lacking(damaged):
                if self._memory.of(entry.study_id) is None:
                    with suppress(BowknotError):
                        self._copy_from(damaged, entry.study_id)
                        self.report(f'A later state of "{entry.name}" could still be read, and is in My studies.')


@cache
def _shared(folder: Path) -> Workspace:
    return Workspace(folder)


def _head(store: sqlite3.Connection, study_id: str, even_if_deleted: bool) -> Head | None:
    row = store.execute(
        "SELECT head, parent, summary, redo, desk FROM studies LEFT JOIN revisions ON revisions.id = head "
        "WHERE studies.id = ? AND (? OR NOT deleted)",
        (study_id, even_if_deleted),
    ).fetchone()
    if row is None:
        return None
    revision, parent, summary, redo, desk = row
    if not recovery.is_json(redo) or (desk and not recovery.is_json(desk)):
        raise DamagedRevision
    study = revisions.study_at(store, revision)
    return Head(study_id, revision, study, summary if parent else None, redo != "[]", desk)


def _redo_stack(store: sqlite3.Connection, study_id: str, seen: int) -> list[int]:
    query = "SELECT redo FROM studies WHERE id = ? AND head = ? AND NOT deleted"
    row = store.execute(query, (study_id, seen)).fetchone()
    if row is None:
        raise Conflict("", "This study has changed since the page was drawn", "Look at its latest version first.")
    return json.loads(row[0])
