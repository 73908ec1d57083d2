import sqlite3

import pytest

from engine.edits.elements import put
from engine.outbox import deliver, retry_held, step_through_history, without_overtaken_cells
from engine.sheets.entry import Step
from engine.store.file import StoreError
from tests.sheets.typist import Typist
from tests.support import close, gate, tree, value_of


@pytest.fixture
def typist(tmp_path):
    return Typist(tmp_path, tree({"a": 0.1, "b": 0.2}, gate("T", "and", "a", "b")), "inputs")


def value(row, text, was=None):
    return Step(row=row, cells={"value": text}, was={"value": was} if was else {})


def test_edits_that_come_again_are_applied_once_and_in_order(typist):
    first, second = typist.edit(value("a", "0.3")), typist.edit(value("a", "0.4"))
    for sent in ([first], [first, second], [first, second], [first]):
        assert [receipt.edit for receipt in deliver(typist.workspace, sent)] == sent
    assert typist.study.parameter("a").value == 0.4
    assert len(typist.workspace.history(typist.study_id)) == 3


def test_a_failed_write_gives_no_receipt_and_succeeds_later(typist, monkeypatch):
    edit, connect = typist.edit(value("a", "0.3")), sqlite3.connect
    with monkeypatch.context() as patch, pytest.raises(StoreError):
        patch.setattr(sqlite3, "connect", lambda path, **options: connect(f"file:{path}?mode=ro", uri=True, **options))
        list(deliver(typist.workspace, [edit]))
    list(deliver(typist.workspace, [edit]))
    assert typist.study.parameter("a").value == 0.3


def test_a_paste_is_one_step_and_its_bad_cell_keeps_its_text(typist):
    typist.send(value("a", "1.5"), value("b", "50%"))
    assert value_of(typist.study) == close(0.05)
    assert [(one.row, one.text) for one in typist.held] == [("a", "1.5")]
    assert "above 1" in typist.held[0].reason
    typist.send(Step(action="undo"))
    assert (value_of(typist.study), typist.held) == (close(0.02), [])


def test_undo_takes_back_refused_text_before_the_edit_that_came_earlier(typist):
    typist.set("a", value="0.5")
    typist.set("b", value="often")
    typist.send(Step(action="undo"))
    assert (value_of(typist.study), typist.held) == (close(0.1), [])


def test_two_tabs_succeed_on_different_cells_and_a_clash_keeps_both_values(typist):
    seen = typist.head.revision
    typist.send(value("a", "0.3", was="0.1"), tab="one", seen=seen)
    typist.send(value("b", "0.5", was="0.2"), tab="two", seen=seen)
    assert (value_of(typist.study), typist.held) == (close(0.15), [])
    typist.send(value("a", "0.9", was="0.1"), tab="two", seen=seen)
    assert [(one.text, one.theirs) for one in typist.held] == [("0.9", "0.3")]
    typist.send(value("a", "0.9", was="0.3"), tab="two")
    assert (value_of(typist.study), typist.held) == (close(0.45), [])


def test_a_range_is_stored_once_it_fits_together(typist):
    typist.set("a", low="0.2")
    assert len(typist.held) == 1
    typist.set("a", value="0.3")
    typist.set("a", high="0.4")
    parameter = typist.study.parameter("a")
    assert (parameter.low, parameter.value, parameter.high, typist.held) == (0.2, 0.3, 0.4, [])


def test_an_ambiguous_number_waits_for_the_number_style(tmp_path):
    study = tree({}, frequencies={"a": 1})
    typist = Typist(tmp_path, study, "inputs")
    typist.set("a", value="80,000")
    assert typist.study == study
    head = typist.workspace.save(typist.study_id, typist.head.revision, study.changed(number_style="comma"), "Chose")
    retry_held(typist.workspace, head)
    assert (typist.study.parameter("a").value, typist.held) == (80, [])


def test_discarding_takes_away_one_refused_cell_or_a_whole_row(typist):
    typist.set("a", value="often", low="seldom")
    typist.set("b", value="never ever")
    typist.send(Step(action="discard", row="a", cells={"low": "seldom"}))
    assert sorted(held.text for held in typist.held) == ["never ever", "often"]
    typist.send(Step(action="discard", row="b"))
    assert [held.text for held in typist.held] == ["often"]
    assert value_of(typist.study) == close(0.02)


def test_what_is_left_of_a_new_row_after_a_discard_still_has_a_reason(tmp_path):
    typist = Typist(tmp_path, tree({"a": 0.1}, gate("T", "or", "a")), "nodes", "top")
    row = typist.add(value="0.1", high="0.2")
    (told,) = [held for held in typist.held if held.reason]
    typist.send(Step(action="discard", row=row, cells={told.column: told.text}))
    assert [(held.text, "needs a name" in held.reason) for held in typist.held] == [("0.1", True)]


def refused_texts(typist):
    return sorted(held.text for held in typist.held)


def clear(typist, column, *rows):
    typist.send(*(Step(row=row, cells={column: ""}) for row in rows))


@pytest.mark.parametrize("by", ["keys", "buttons"])
def test_undo_of_a_cleared_range_brings_back_its_refused_text_and_redo_takes_it_away(typist, by):
    def move(action):
        if by == "keys":
            typist.send(Step(action=action))
        else:
            step_through_history(typist.workspace, typist.head, action)
        return typist.study.parameter("b").low, refused_texts(typist)

    typist.set("b", low="0.1")
    typist.set("a", low="seldom")
    clear(typist, "low", "a", "b")
    assert (typist.study.parameter("b").low, typist.held) == (None, [])
    assert [move(action) for action in ("undo", "redo", "undo")] == [(0.1, ["seldom"]), (None, []), (0.1, ["seldom"])]
    assert typist.held[0].reason


def test_undo_of_a_deleted_row_brings_back_its_refused_text(tmp_path):
    typist = Typist(tmp_path, tree({"a": 0.1, "b": 0.2}, gate("T", "or", "a", "b")), "nodes", "top")
    before = typist.study
    typist.set("a", value="often")
    typist.send(Step(action="delete", row="a"))
    assert (len(typist.study.events), typist.held) == (1, [])
    typist.send(Step(action="undo"))
    assert (typist.study, refused_texts(typist)) == (before, ["often"])


def test_clearing_nothing_but_refused_text_is_a_step_of_undo_in_its_turn(typist):
    typist.set("a", value="0.5")
    typist.set("a", low="seldom")
    clear(typist, "low", "a", "b")
    typist.set("b", high="often")
    for expected in ((0.5, []), (0.5, ["seldom"]), (0.5, []), (0.1, [])):
        typist.send(Step(action="undo"))
        assert (typist.study.parameter("a").value, refused_texts(typist)) == expected


def test_a_waiting_edit_gives_way_only_where_a_later_entry_has_changed_its_cell(typist):
    waiting, before = typist.edit(value("a", "0.3", was="0.1"), value("b", "0.4", was="0.2")), typist.study
    after = put(before, before.parameter("a").changed(value=0.5))
    typist.workspace.save(typist.study_id, typist.head.revision, after, "Typed in a field")
    list(deliver(typist.workspace, [without_overtaken_cells(waiting, before, after)]))
    assert (value_of(typist.study), typist.held) == (close(0.5 * 0.4), [])
