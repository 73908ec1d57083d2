import itertools
import shutil
import sqlite3
from types import SimpleNamespace

import pytest

from engine import BowknotError, load
from engine.outbox import desk_of
from engine.store.file import StoreError
from engine.study.schema import Study
from engine.workspace import Conflict, Workspace
from tests.support import ROOT


def test_undo_and_redo_survive_reopening_and_lose_no_revision(tmp_path):
    first = Workspace(tmp_path).create(Study(name="one"), "Started")
    second = Workspace(tmp_path).save(first.study_id, first.revision, Study(name="two"), "Renamed")
    workspace = Workspace(tmp_path)
    workspace.undo(first.study_id, second.revision)
    assert workspace.head(first.study_id).study.name == "one"
    workspace.redo(first.study_id, first.revision)
    assert workspace.head(first.study_id) == second
    workspace.undo(first.study_id, second.revision)
    workspace.save(first.study_id, first.revision, Study(name="three"), "Renamed")
    assert [workspace.revision(r.id).name for r in workspace.history(first.study_id)] == ["three", "two", "one"]


def test_a_stale_tab_cannot_overwrite(tmp_path):
    workspace = Workspace(tmp_path)
    head = workspace.create(Study(), "Started")
    workspace.save(head.study_id, head.revision, Study(name="theirs"), "Renamed")
    with pytest.raises(Conflict):
        workspace.save(head.study_id, head.revision, Study(name="mine"), "Renamed")
    assert workspace.head(head.study_id).study.name == "theirs"


def test_a_damaged_store_is_explained_and_left_alone(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.path.write_bytes(b"damaged" * 100)
    with pytest.raises(StoreError, match="damaged"):
        workspace.create(Study(), "Started")
    assert workspace.path.read_bytes() == b"damaged" * 100


def test_store_version_1_opens(tmp_path):
    workspace = Workspace(tmp_path)
    shutil.copy(ROOT / "tests/fixtures/workspace_v1.sqlite", workspace.path)
    assert workspace.head(workspace.studies()[0].study_id).study == load(ROOT / "tests/fixtures/study_v1.json")


def test_store_version_2_opens_with_its_refused_text(tmp_path):
    workspace = Workspace(tmp_path)
    shutil.copy(ROOT / "tests/fixtures/workspace_v2.sqlite", workspace.path)
    head = workspace.head(workspace.studies()[0].study_id)
    assert head.study == load(ROOT / "tests/fixtures/study_v3.json")
    assert [one.text for one in desk_of(head).held] == ["soonish"]


def test_a_full_disk_is_explained_and_keeps_the_last_revision(tmp_path, monkeypatch):
    workspace = Workspace(tmp_path)
    head, connect = workspace.create(Study(), "Started"), sqlite3.connect

    def cramped(*arguments, **options):
        store = connect(*arguments, **options)
        store.execute("PRAGMA max_page_count = 1")
        return store

    monkeypatch.setattr(sqlite3, "connect", cramped)
    with pytest.raises(StoreError, match="disk is full"):
        workspace.save(head.study_id, head.revision, Study(), "A long story. " * 5000)
    assert workspace.head(head.study_id) == head


def test_the_revision_in_force_at_a_moment_skips_what_was_undone(tmp_path, monkeypatch):
    workspace, clock = Workspace(tmp_path), itertools.count(100, 100)
    monkeypatch.setattr("engine.workspace.time", SimpleNamespace(time=lambda: next(clock)))
    first = workspace.create(Study(name="one"), "Started")
    second = workspace.save(first.study_id, first.revision, Study(name="two"), "Renamed")
    workspace.undo(first.study_id, second.revision)
    third = workspace.save(first.study_id, first.revision, Study(name="three"), "Renamed")
    moments = [revision.saved for revision in reversed(workspace.history(first.study_id))]
    found = [workspace.in_force_at(first.study_id, moment) for moment in (0, *moments)]
    assert found == [None, first.revision, first.revision, third.revision]


def test_text_that_no_file_could_hold_is_refused_before_it_is_saved():
    with pytest.raises(BowknotError, match="name"):
        Study().changed(name="half a sign: \ud83d")
