import os
import shutil
import stat
import threading
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest

from engine.store import backups
from engine.store.file import StoreError
from engine.study.schema import Study
from engine.workspace import Workspace
from tests.store.support import damage, named_in_turn, names_in_history
from tests.support import ROOT


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "home")


def wait_for_backups():
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer) and thread.interval == 0:
            thread.join()


def test_a_backup_is_made_after_a_change_and_only_then(workspace, monkeypatch):
    monkeypatch.setattr(backups, "SECONDS_BETWEEN", 0)
    named_in_turn(workspace, "one")
    counts = []
    for changes in (False, False, True):
        if changes:
            named_in_turn(workspace, "two")
            os.utime(workspace.path, (1, 1))
        workspace.backups.keep_up()
        wait_for_backups()
        counts.append(len(workspace.backups.listed()))
    assert counts == [1, 1, 2]
    assert [entry.name for entry in workspace.backups.listed()[0].studies()] == ["two", "one"]


def test_the_latest_five_and_the_last_of_seven_days_are_kept(workspace, monkeypatch):
    named_in_turn(workspace, "one")
    start = datetime(2030, 1, 1, 9)
    for moment in (start + timedelta(days=day, hours=hour) for day in range(9) for hour in range(3)):
        monkeypatch.setattr(backups, "time", SimpleNamespace(time=moment.timestamp))
        workspace.backups.make()
    days_and_hours = [backup.when[8:13] for backup in workspace.backups.listed()]
    assert days_and_hours == ["09 11", "09 10", "09 09", "08 11", "08 10", *(f"0{day} 11" for day in (7, 6, 5, 4, 3))]
    assert len(list(workspace.backups.folder.iterdir())) == 10


def test_a_lost_study_outlasts_the_rotation_and_comes_back_whole(workspace):
    lost = named_in_turn(workspace, "one", "two")
    workspace.name_snapshot(lost.revision, "Agreed")
    workspace.backups.make()
    workspace.path.unlink()
    later = Workspace(workspace.path.parent)
    named_in_turn(later, "x", "y", "z")
    for _ in range(8):
        later.backups.make()
    oldest = later.backups.listed()[-1]
    assert [entry.name for entry in later.lacking(oldest)] == ["two"]
    assert later.restore(oldest, lost.study_id) == lost.study_id
    assert (later.lacking(oldest), later.history(lost.study_id)[0].snapshot) == ([], "Agreed")
    later.undo(lost.study_id, later.head(lost.study_id).revision)
    assert later.head(lost.study_id).study.name == "one"


def test_restoring_a_study_that_is_still_there_gives_a_copy(workspace):
    head = named_in_turn(workspace, "one")
    backup = workspace.backups.make()
    workspace.save(head.study_id, head.revision, Study(name="two"), "Renamed")
    assert workspace.lacking(backup) == []
    copy = workspace.restore(backup, head.study_id)
    assert workspace.head(copy).study.name == f"one (backup of {backup.when})"
    assert names_in_history(workspace, head.study_id) == ["one", "two"]


def test_a_study_without_a_sound_revision_comes_back_from_a_backup(workspace):
    head = named_in_turn(workspace, "one")
    backup, later = workspace.backups.make(), Workspace(workspace.path.parent)
    damage(later, head.revision)
    with pytest.raises(StoreError, match="Backups"):
        later.head(head.study_id)
    (entry,) = later.lacking(backup)
    assert later.head(later.restore(backup, entry.study_id)).study.name.startswith("one")


def test_a_damaged_file_is_not_backed_up_and_gives_way_to_the_last_sound_backup(workspace):
    closed = named_in_turn(Workspace(workspace.path.parent), "closed")
    head = named_in_turn(workspace, "one")
    workspace.backups.make()
    workspace.backups.make().path.write_bytes(b"also damaged" * 100)
    workspace.save(head.study_id, head.revision, Study(name="two"), "Renamed")
    workspace.path.write_bytes(b"damaged" * 100)
    with pytest.raises(StoreError, match=r"workspace\.sqlite: the file is damaged"):
        workspace.backups.make()
    assert len(list(workspace.backups.folder.iterdir())) == 2
    workspace.replace_damaged_file()
    assert names_in_history(workspace, head.study_id) == ["one", "two"]
    assert workspace.head(closed.study_id).study.name == "closed"
    (aside,) = workspace.path.parent.glob("workspace-damaged-*")
    assert aside.read_bytes() == b"damaged" * 100


def test_what_can_be_read_of_a_damaged_file_is_kept(workspace):
    named_in_turn(workspace, "old")
    workspace.backups.make()
    newer = named_in_turn(workspace, "newer than the backup")
    with workspace.file.transaction() as store:
        (page,) = store.execute("SELECT rootpage FROM sqlite_master WHERE name = 'edits'").fetchone()
        (size,) = store.execute("PRAGMA page_size").fetchone()
    with workspace.path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)
    later = Workspace(workspace.path.parent)
    later.replace_damaged_file()
    assert not later.file.is_damaged()
    assert later.head(newer.study_id).study == newer.study


def test_a_backup_that_would_fill_the_disk_is_not_made_and_the_user_is_told(workspace, monkeypatch):
    named_in_turn(workspace, "one")
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=workspace.path.stat().st_size))
    workspace.backups.keep_up()
    wait_for_backups()
    assert workspace.backups.listed() == []
    assert "too full for a backup" in workspace.mishaps[0]


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such rights")
@pytest.mark.parametrize("from_a_release", [False, True])
def test_only_their_owner_can_read_the_workspace_and_its_backups(workspace, from_a_release):
    usual = os.umask(0)
    try:
        if from_a_release:
            workspace.path.parent.mkdir(0o700)
            shutil.copyfile(ROOT / "tests/fixtures/workspace_v2.sqlite", workspace.path)
        named_in_turn(workspace, "one")
        backup = workspace.backups.make()
    finally:
        os.umask(usual)
    paths = workspace.path.parent, workspace.path, backup.path.parent, backup.path
    assert [stat.S_IMODE(path.stat().st_mode) for path in paths] == [0o700, 0o600, 0o700, 0o600]


def test_an_older_file_that_was_swapped_in_between_two_starts_is_noticed(workspace, tmp_path):
    head = named_in_turn(workspace, "one")
    workspace.backups.make()
    older = shutil.copy(workspace.path, tmp_path / "older")
    workspace.save(head.study_id, head.revision, Study(name="two"), "Renamed")
    os.utime(workspace.path, (1, 1))
    workspace.backups.keep_up()
    workspace.backups.catch_up()
    older.replace(workspace.path)
    later = Workspace(workspace.path.parent)
    later.compare_with_last_backup()
    assert "lacks work" in later.mishaps[0] and '"two"' in later.mishaps[0]
    later.backups.make()
    assert later.backup_with_lost_work()[0] == later.backups.listed()[1]


def test_the_notice_of_lost_work_ends_once_all_of_it_is_restored(workspace):
    first, second = named_in_turn(workspace, "one"), named_in_turn(workspace, "two")
    backup = workspace.backups.make()
    workspace.path.unlink()
    later = Workspace(workspace.path.parent)
    later.compare_with_last_backup()
    later.report("Something else")
    later.restore(backup, first.study_id)
    assert "lacks work" in later.mishaps[0]
    later.restore(backup, second.study_id)
    assert later.mishaps == ["Something else"]
