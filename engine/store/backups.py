"""Rotating copies of the workspace, and restoring from them. Restoring only ever adds, so it cannot lose work."""

import os
import secrets
import shutil
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from . import revisions
from .file import OWNER_ONLY_FOLDER, StoreError, StoreFile
from .revisions import Entry

SECONDS_BETWEEN = 5 * 60
LATEST_KEPT, DAYS_KEPT = 5, 7
_NAME = "workspace-%Y%m%d-%H%M%S-%f.sqlite"
_ABANDONED_SECONDS = 3600


@dataclass(frozen=True)
class Backup:
    path: Path
    made: float

    @property
    def when(self) -> str:
        return f"{datetime.fromtimestamp(self.made):%Y-%m-%d %H:%M:%S}"

    @contextmanager
    def opened(self) -> Iterator[sqlite3.Connection]:
        if not self.path.exists():
            raise StoreError(f"The backup of {self.when}", "a newer one has taken its place", "Choose another.")
        try:
            with StoreFile(self.path).transaction() as store:
                yield store
        except StoreError as error:
            if StoreFile(self.path).is_damaged():
                raise StoreError(f"The backup of {self.when}", "it is damaged", "Choose another.") from error
            raise

    def studies(self) -> list[Entry]:
        with self.opened() as store:
            return revisions.entries(store)


class Backups:
    def __init__(self, original: StoreFile, report: Callable[[str], None]) -> None:
        """`report` takes what the user must be told, such as that a backup in the background has failed."""
        self._original, self._report = original, report
        self.folder = original.path.parent / "backups"
        self._tried = 0.0
        self._timer: threading.Timer | None = None
        self._scheduling, self._making = threading.Lock(), threading.Lock()

    def listed(self) -> list[Backup]:
        """The newest comes first."""
        found = []
        with suppress(OSError):
            for path in self.folder.iterdir():
                with suppress(ValueError):
                    found.append(Backup(path, datetime.strptime(path.name, _NAME).replace(tzinfo=UTC).timestamp()))
        return sorted(found, key=lambda backup: backup.made, reverse=True)

    def keep_up(self) -> None:
        """If the workspace has changed, back it up in the background once the last backup is old enough."""
        with self._scheduling:
            newest = next(iter(self.listed()), None)
            if (self._timer and self._timer.is_alive()) or not self._has_changed_since(newest):
                return
            waited = time.time() - max(self._tried, newest.made if newest else 0)
            self._timer = threading.Timer(min(max(SECONDS_BETWEEN - waited, 0), SECONDS_BETWEEN), self._make_unattended)
            self._timer.daemon = True
            self._timer.start()

    def catch_up(self) -> None:
        """Make the backup that is waiting for its time now, as Bowknot is about to end."""
        with self._scheduling:
            if self._timer and self._timer.is_alive():
                self._timer.cancel()
                self._make_unattended()

    def make(self) -> Backup:
        with self._making:
            self._tried = now = time.time()
            backup = Backup(self.folder / datetime.fromtimestamp(now, UTC).strftime(_NAME), now)
            try:
                self._check_room()
                self.folder.mkdir(OWNER_ONLY_FOLDER, exist_ok=True)
                _copy(self._original, backup.path)
                self._rotate()
            except OSError as error:
                raise StoreFile(self.folder).explained(error) from None
            return backup

    def replace_damaged_original(self) -> Backup:
        """Move the workspace's file aside, and put the newest sound backup in its place. Gives the file set aside."""
        path = self._original.path
        aside = path.with_name(f"workspace-damaged-{datetime.now():%Y%m%d-%H%M%S}.sqlite")
        sound = next((backup for backup in self.listed() if not StoreFile(backup.path).is_damaged()), None)
        try:
            # A journal that stayed would be played into the new file.
            for ending in ("-journal", ""):
                with suppress(FileNotFoundError):
                    Path(f"{path}{ending}").rename(f"{aside}{ending}")
            if sound:
                _copy(StoreFile(sound.path), path)
        except OSError as error:
            raise self._original.explained(error) from None
        outcome = f"The backup of {sound.when} has taken its place." if sound else "There was no sound backup."
        self._report(f"The damaged workspace is kept as {aside}. {outcome}")
        return Backup(aside, time.time())

    def _make_unattended(self) -> None:
        try:
            if self._original.path.exists():
                self.make()
        except StoreError as error:
            self._report(f"No backup could be made. {error}")

    def _has_changed_since(self, backup: Backup | None) -> bool:
        try:
            return backup is None or backup.path.stat().st_mtime_ns != self._original.path.stat().st_mtime_ns
        except OSError:
            return False

    def _check_room(self) -> None:
        """A backup must not take the space that saving needs."""
        if shutil.disk_usage(self.folder.parent).free < 2 * self._original.path.stat().st_size:
            raise StoreError(str(self.folder), "the disk is too full for a backup", "Free some space.")

    def _rotate(self) -> None:
        """Keep the latest few, each day's last, and any that holds a study which the newer ones have lost."""
        days: set[str] = set()
        studies: set[str] = set()
        for place, backup in enumerate(self.listed()):
            day, held = backup.when[:10], _study_ids(backup)
            if place < LATEST_KEPT or (day not in days and len(days) < DAYS_KEPT) or not held <= studies:
                days.add(day)
                studies |= held
            else:
                backup.path.unlink(missing_ok=True)
        for partial in self.folder.glob("*.partial*"):
            if time.time() - partial.stat().st_ctime > _ABANDONED_SECONDS:
                partial.unlink(missing_ok=True)


def _study_ids(backup: Backup) -> set[str]:
    with suppress(StoreError):
        return {entry.study_id for entry in backup.studies()}
    return set()


def _copy(source: StoreFile, target: Path) -> None:
    """It is written beside the target, checked, and renamed. It takes the source's time of last change."""
    partial = StoreFile(target.with_name(f"{secrets.token_hex(4)}.partial"))
    try:
        changed = source.path.stat().st_mtime_ns
        with partial.connection() as writing, source.connection() as reading:
            reading.backup(writing)
        if partial.is_damaged():
            raise source.damage()
        os.utime(partial.path, ns=(changed, changed))
        partial.path.replace(target)
    finally:
        partial.path.unlink(missing_ok=True)


def lacks(store: sqlite3.Connection, backup: sqlite3.Connection, study_id: str) -> bool:
    """Whether the workspace has no sound copy of the revision that the study had in the backup."""
    query = "SELECT saved FROM studies JOIN revisions ON revisions.id = head WHERE studies.id = ?"
    saved = backup.execute(query, (study_id,)).fetchone()
    # A study that was restored as a copy has another id, and the same times.
    twins = store.execute("SELECT id FROM revisions WHERE saved = ?", saved).fetchall() if saved else []
    return not any(revisions.is_sound(store, revision) for (revision,) in twins)


def copy_study(store: sqlite3.Connection, backup: sqlite3.Connection, study_id: str, new_id: str, now: float) -> None:
    """Copy a study with its history and its refused text."""
    numbers: dict[int, int | None] = {}
    rows = backup.execute(
        "SELECT id, parent, saved, name, summary, snapshot, content FROM revisions WHERE study = ? ORDER BY id",
        (study_id,),
    )
    for revision, parent, *fields in rows:
        numbers[revision] = store.execute(
            "INSERT INTO revisions (study, parent, saved, name, summary, snapshot, content) "
            "VALUES (?, ?, ?, ?, ?, ?, ?)",
            (new_id, numbers.get(parent), *fields),
        ).lastrowid
    head, desk, deleted = backup.execute("SELECT head, desk, deleted FROM studies WHERE id = ?", (study_id,)).fetchone()
    store.execute(
        "INSERT INTO studies (id, head, touched, desk, deleted) VALUES (?, ?, ?, ?, ?)",
        (new_id, numbers.get(head, 0), now, desk, deleted),
    )
