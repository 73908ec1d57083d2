import json
import shutil
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine import BowknotError
from engine.outbox import deliver
from engine.sheets.entry import Step
from engine.study.schema import Study
from engine.workspace import Workspace
from tests.sheets.typist import Typist
from tests.store.support import damage, named_in_turn, names_in_history, tamper
from tests.support import gate, tree


def values(study):
    return [parameter.value for parameter in study.parameters]


@pytest.fixture
def typist(tmp_path):
    return Typist(tmp_path / "home", tree({"a": 0.1, "b": 0.2, "c": 0.3}, gate("T", "or", "a", "b", "c")), "inputs")


@pytest.mark.parametrize("mishap", ["deleted", "folder deleted", "emptied", "older copy", "another workspace"])
def test_what_the_file_has_lost_is_put_back_and_typing_goes_on(typist, tmp_path, mishap):
    path, older = typist.workspace.path, shutil.copy(typist.workspace.path, tmp_path / "older")
    named_in_turn(Workspace(tmp_path / "other"), *"uvwxyz")
    typist.set("a", value="0.4")
    typist.set("b", value="0.5", low="seldom")
    edit = typist.edit(Step(row="c", cells={"value": "0.6"}, was={"value": "0.3"}))
    {
        "deleted": path.unlink,
        "folder deleted": lambda: shutil.rmtree(path.parent),
        "emptied": lambda: path.write_bytes(b""),
        "older copy": lambda: older.replace(path),
        "another workspace": lambda: shutil.copy(tmp_path / "other" / path.name, path),
    }[mishap]()
    list(deliver(typist.workspace, [edit]))
    assert values(Workspace(path.parent).head(typist.study_id).study) == [0.4, 0.5, 0.6]
    assert [held.text for held in typist.held] == ["seldom"]
    (told,) = typist.workspace.mishaps
    assert "deleted or replaced" in told and "put back" in told


def test_a_copy_that_went_its_own_way_stays_in_the_history(tmp_path):
    here, there = Workspace(tmp_path / "here"), Workspace(tmp_path / "there")
    first = named_in_turn(here, "shared")
    shutil.copytree(here.path.parent, there.path.parent)
    here.save(first.study_id, first.revision, Study(name="mine"), "Renamed")
    there.save(first.study_id, first.revision, Study(name="theirs"), "Renamed")
    shutil.copy(there.path, here.path)
    assert here.head(first.study_id).study.name == "mine"
    assert names_in_history(here, first.study_id) == ["shared", "theirs", "mine"]


def test_a_copy_that_is_only_further_on_is_taken_without_a_word(tmp_path):
    here, there = Workspace(tmp_path / "here"), Workspace(tmp_path / "there")
    first = named_in_turn(here, "one", "two")
    shutil.copytree(here.path.parent, there.path.parent)
    there.save(first.study_id, first.revision, Study(name="three"), "Renamed")
    shutil.copy(there.path, here.path)
    assert (here.head(first.study_id).study.name, here.mishaps) == ("three", [])


def test_an_undo_that_an_older_copy_lacks_is_put_back(tmp_path):
    workspace = Workspace(tmp_path)
    head = named_in_turn(workspace, "one", "two")
    older = shutil.copy(workspace.path, tmp_path / "older")
    workspace.undo(head.study_id, head.revision)
    older.replace(workspace.path)
    assert workspace.head(head.study_id).study.name == "one"


def test_an_edit_that_comes_again_after_the_file_was_deleted_is_applied_once(typist):
    typist.set("a", value="0.4")
    typist.set("a", value="0.5")
    undo = typist.edit(Step(action="undo"))
    list(deliver(typist.workspace, [undo]))
    typist.workspace.path.unlink()
    typist.set("b", value="0.6")
    list(deliver(typist.workspace, [undo]))
    assert values(typist.study) == [0.4, 0.6, 0.3]


def test_tabs_that_notice_together_put_it_back_once(tmp_path):
    workspace = Workspace(tmp_path)
    head = named_in_turn(workspace, "one", "two")
    workspace.path.unlink()
    with ThreadPoolExecutor(6) as pool:
        assert {found.study.name for found in pool.map(workspace.head, [head.study_id] * 6)} == {"two"}
    assert names_in_history(workspace, head.study_id) == ["two"]


@pytest.mark.parametrize("content", [b"", b"\x78\x01 junk", "text", zlib.compress(b"{junk"), zlib.compress(b"\xff")])
def test_a_damaged_revision_opens_the_last_sound_one_and_says_so(tmp_path, content):
    head, workspace = named_in_turn(Workspace(tmp_path), "one", "two", "three", "four"), Workspace(tmp_path)
    damage(workspace, head.revision, content)
    damage(workspace, head.revision - 1, content)
    opened = workspace.head(head.study_id)
    assert opened.study.name == "two"
    (told,) = workspace.mishaps
    assert "Renamed to four" in told and "Revision 2, the last sound one" in told
    assert workspace.save(head.study_id, opened.revision, Study(name="five"), "Renamed").study.name == "five"


def test_a_revision_that_is_damaged_while_it_is_open_loses_nothing(tmp_path):
    workspace = Workspace(tmp_path)
    head = named_in_turn(workspace, "one", "two")
    damage(workspace, head.revision)
    assert workspace.head(head.study_id).study.name == Workspace(tmp_path).head(head.study_id).study.name == "two"


@pytest.mark.parametrize(
    ("statement", "name"),
    [
        ("DELETE FROM revisions WHERE name = 'two'", "one"),
        ("UPDATE studies SET desk = '{\"held\": ['", "two"),
        ("UPDATE studies SET redo = 'x'", "two"),
    ],
)
def test_other_damage_to_one_study_does_not_lock_it(tmp_path, statement, name):
    head, workspace = named_in_turn(Workspace(tmp_path), "one", "two"), Workspace(tmp_path)
    tamper(workspace, statement)
    assert [entry.study_id for entry in workspace.studies()] == [head.study_id]
    assert workspace.head(head.study_id).study.name == name
    assert "damaged" in workspace.mishaps[0]


def test_undo_and_redo_pass_over_a_damaged_revision(tmp_path):
    workspace = Workspace(tmp_path)
    head = named_in_turn(workspace, "one", "two", "three")
    damage(workspace, head.revision - 1)
    workspace.undo(head.study_id, head.revision)
    undone = workspace.head(head.study_id)
    workspace.redo(head.study_id, undone.revision)
    assert (undone.study.name, workspace.head(head.study_id).study.name) == ("one", "three")
    assert workspace.mishaps == ["Revision 2 is damaged, and was passed over."]


def test_a_newer_releases_revision_is_not_taken_for_damage(tmp_path):
    head, workspace = named_in_turn(Workspace(tmp_path), "one", "two"), Workspace(tmp_path)
    damage(workspace, head.revision, zlib.compress(json.dumps({"format_version": 99}).encode()))
    with pytest.raises(BowknotError, match="newer Bowknot"):
        workspace.head(head.study_id)
    assert len(workspace.history(head.study_id)) == 2
