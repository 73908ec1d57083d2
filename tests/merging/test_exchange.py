"""Studies that go back and forth between workspaces, as files."""

import json
import time

import pytest

from engine import evaluate, load
from engine.edits import bow_ties, lopa, trees
from engine.edits.elements import put, with_currency
from engine.edits.review import add_comment
from engine.formats.files import WRITERS, open_contents
from engine.formats.outline import with_outline
from engine.formats.study_json import read_study, write_study
from engine.merging.ancestry import for_export
from engine.merging.comparison import Comparison
from engine.merging.exchange import exchange_with
from engine.render.text.colleague import change_rows, effect_rows, exchange_lead
from engine.store.backups import copy_study
from engine.study.care import Care
from engine.study.errors import BowknotError
from engine.study.hazop import HazopRow
from engine.study.schema import Study
from tests.saved import SavedStudy
from tests.support import add_event

PLANT = with_outline(
    Study(name="Plant"),
    "Top = OR\n Pump = 0.1\n Valve = 0.2\n Power = AND\n  Grid = 0.3\n  Diesel = 0.4\n Air = AND\n  Fan = 0.5",
)


class Person(SavedStudy):
    def __init__(self, folder, study):
        super().__init__(folder, study, "Opened")

    def save(self, study):
        self.workspace.save(self.study_id, self.head.revision, study, "Edited")

    def sets(self, **values):
        self.save(with_values(self.study, **values))

    def sends(self, suffix=".json"):
        content, _ = WRITERS[suffix](for_export(self.workspace, self.head))
        return open_contents([(f"sent{suffix}", content)]).study

    def compares(self, file):
        return exchange_with(self.workspace, self.head, file)

    def takes(self, file, leaving=()):
        exchange = self.compares(file)
        offered = exchange.comparison.offered
        taken = [one for one in offered if change_rows(exchange.comparison, one)[0]["What"] not in leaving]
        self.workspace.keep_received(self.study_id, exchange.comparison.theirs)
        self.save(exchange.settled(taken))

    def is_offered(self, file):
        """Each change by its first row, with whether it would be taken. A clash has None."""
        exchange = self.compares(file)
        comparison = exchange.comparison
        return {change_rows(comparison, one)[0]["What"]: exchange.suggestion_for(one) for one in comparison.offered}


def number_of(study, event):
    return study.parameter(study.event(event).law.probability)


def with_values(study, **values):
    return put(study, *(number_of(study, event).with_best(value) for event, value in values.items()))


def values(study, *events):
    return [number_of(study, event).value for event in events]


@pytest.fixture
def me(tmp_path):
    return Person(tmp_path / "me", PLANT)


@pytest.fixture
def colleague(tmp_path, me):
    return Person(tmp_path / "colleague", me.sends())


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_their_changes_are_told_from_mine_and_only_a_clash_is_asked(tmp_path, me, suffix):
    colleague = Person(tmp_path / "colleague", me.sends(suffix))
    me.sets(pump=0.11, grid=0.31, fan=0.6)
    colleague.sets(valve=0.22, grid=0.32, fan=0.6)
    file = colleague.sends(suffix)
    assert me.is_offered(file) == {"Grid": None, "Valve": True}
    exchange = me.compares(file)
    assert exchange_lead(exchange).verdict == "Their file has 2 changes, and 1 clashes with yours"
    assert change_rows(exchange.comparison, exchange.comparison.offered[0]) == [
        {"What": "Grid", "Yours": "0.31", "Theirs": "0.32", "Was": "0.3"}
    ]
    me.takes(file, leaving=["Grid"])
    assert values(me.study, "pump", "valve", "grid", "fan") == [0.11, 0.22, 0.31, 0.6]


def test_what_i_took_or_left_is_not_offered_by_their_next_file(me, colleague):
    colleague.sets(pump=0.12, valve=0.22)
    me.takes(first := colleague.sends(), leaving=["Valve"])
    me.sets(pump=0.13)
    assert me.is_offered(first) == {}
    colleague.sets(grid=0.32)
    assert me.is_offered(colleague.sends()) == {"Grid": True}


def test_the_merged_study_goes_back_and_returns(me, colleague):
    me.sets(fan=0.51)
    colleague.sets(pump=0.12)
    me.takes(colleague.sends())
    colleague.sets(pump=0.14)
    assert colleague.is_offered(me.sends()) == {"Fan": True}
    colleague.takes(me.sends())
    me.sets(fan=0.52)
    assert me.is_offered(colleague.sends()) == {"Pump": True}


def test_files_that_cross_in_the_post(me, colleague):
    me.sets(pump=0.11, grid=0.31)
    colleague.sets(valve=0.22, grid=0.32)
    mine, theirs = me.sends(), colleague.sends()
    me.takes(theirs, leaving=["Grid"])
    colleague.takes(mine, leaving=["Grid"])
    me.sets(pump=0.15)
    colleague.sets(valve=0.25)
    assert me.is_offered(colleague.sends()) == {"Grid": None, "Valve": True}


def test_a_second_colleague_does_not_seem_to_take_back_the_first_ones_work(tmp_path, me, colleague):
    second = Person(tmp_path / "second", me.sends())
    colleague.sets(pump=0.12, grid=0.32)
    second.sets(valve=0.23, grid=0.33)
    assert second.is_offered(colleague.sends()) == {"Grid": None, "Pump": True}
    me.takes(colleague.sends())
    assert me.is_offered(second.sends()) == {"Grid": None, "Valve": True}


def test_one_undo_takes_back_the_merge_and_the_file_offers_all_again(me, colleague):
    colleague.sets(pump=0.12, valve=0.22)
    me.takes(file := colleague.sends())
    me.workspace.undo(me.study_id, me.head.revision)
    assert me.study == PLANT
    assert me.is_offered(file) == {"Pump": True, "Valve": True}


def test_an_older_file_is_named_so_and_nothing_of_it_is_chosen(me, colleague):
    colleague.sets(pump=0.12)
    older = colleague.sends()
    colleague.sets(pump=0.13)
    me.takes(colleague.sends())
    assert (me.compares(older).relation, me.is_offered(older)) == ("older", {"Pump": False})


def test_a_file_that_was_edited_outside_the_dashboard_keeps_its_ancestor(me):
    file = with_values(me.sends(".xlsx"), pump=0.12, valve=0.22)
    me.sets(grid=0.31)
    me.takes(file, leaving=["Valve"])
    assert me.is_offered(with_values(file, fan=0.55)) == {"Valve": False, "Fan": True}


def test_without_a_known_ancestor_every_difference_is_asked(me):
    older_format = json.dumps(json.loads(write_study(with_values(PLANT, pump=0.12))) | {"format_version": 3})
    me.sets(valve=0.21)
    file = read_study(older_format, "old.json")
    assert me.is_offered(file) == {"Pump": False, "Valve": False}
    assert "cannot be told from yours" in exchange_lead(me.compares(file)).remarks[0]


def test_another_study_is_named_so_and_is_not_remembered(me):
    exchange = me.compares(load("flood_wall"))
    assert exchange_lead(exchange).status.words == "Another study"
    assert exchange.settled([]) == PLANT


def test_a_deletion_clashes_with_a_change_to_what_was_deleted(me, colleague):
    me.save(trees.delete(me.study, me.study.event("pump")))
    colleague.sets(pump=0.12)
    assert me.is_offered(colleague.sends()) == {'Event "Pump"': None}
    assert colleague.is_offered(me.sends()) == {'Event "Pump"': None}
    me.takes(colleague.sends())
    assert evaluate(me.study) == evaluate(colleague.study)


def test_a_new_event_comes_with_its_number_and_its_place(me, colleague):
    me.save(add_event(me.study, me.study.node("top"), "Hose", 0.01))
    colleague.save(add_event(colleague.study, colleague.study.node("top"), "Seal", 0.02))
    comparison = me.compares(colleague.sends()).comparison
    (change,) = comparison.offered
    assert [row["Theirs"] for row in change_rows(comparison, change)] == ["probability: 0.02", "Seal"]
    assert comparison.taking([change]).node("top").inputs[-2:] == ("hose", "seal")


def test_different_things_with_one_id_stay_apart_over_three_rounds(me, colleague):
    me.save(put(me.study, HazopRow(id="high_flow", name="High flow", consequence="Overfill")))
    colleague.save(put(colleague.study, theirs := HazopRow(id="high_flow", name="High flow", consequence="Erosion")))
    colleague.save(add_comment(colleague.study, "hazop_row:high_flow", "Check the bends", ""))
    me.takes(colleague.sends())
    assert me.study.comments[0].about == f"hazop_row:{me.study.hazop_rows[1].id}"
    colleague.save(put(colleague.study, theirs.changed(notes="Sand")))
    me.takes(colleague.sends())
    colleague.takes(me.sends())
    assert me.is_offered(colleague.sends()) == {}
    for person in (me, colleague):
        rows = {(row.consequence, row.notes) for row in person.study.hazop_rows}
        assert rows == {("Overfill", ""), ("Erosion", "Sand")}


def test_like_named_layers_of_two_scenarios_keep_their_own_numbers(tmp_path):
    study = Study()
    for position, name in enumerate(("Overfill", "Overpressure")):
        study = lopa.add_scenario(study, name)
        study = lopa.add_cause(study, study.models[position], f"{name} starts", 0.1)
    me = Person(tmp_path / "me", study)
    colleague = Person(tmp_path / "colleague", me.sends())
    me.save(lopa.add_layer(me.study, study.models[0].causes, "Alarm", 0.1))
    colleague.save(lopa.add_layer(colleague.study, study.models[1].causes, "Alarm", 0.01))
    me.takes(colleague.sends())
    layers = [me.study.index.elements["layer", cause.layers[0]] for cause in me.study.causes]
    assert [me.study.parameter(layer.pfd).value for layer in layers] == [0.1, 0.01]


def test_an_export_holds_nothing_that_was_deleted_and_changes_no_number(me, colleague):
    colleague.save(add_comment(colleague.study, "", "Confidential", ""))
    me.takes(colleague.sends(), leaving=["Comment on the whole study"])
    me.save(trees.delete(me.study, me.study.event("pump")))
    sent = me.sends()
    assert "pump" not in write_study(sent).lower() and "Confidential" not in write_study(sent)
    assert [bool(origin.check) for origin in sent.came_from] == [False, True]
    assert (sent.model_fingerprint, evaluate(sent)) == (me.study.model_fingerprint, evaluate(me.study))
    assert read_study(write_study(sent), "again") == sent


def with_inputs(study, **inputs):
    return put(study, *(study.node(gate).changed(inputs=tuple(names.split())) for gate, names in inputs.items()))


def authors(mine, theirs, base=PLANT):
    return [change.author for change in Comparison(mine, theirs, base).offered]


def test_their_order_is_a_change_of_its_own_and_my_addition_keeps_its_place():
    mine = add_event(PLANT, PLANT.node("top"), "Hose", 0.01)
    comparison = Comparison(mine, with_inputs(PLANT, top="valve pump power air"), PLANT)
    assert change_rows(comparison, *comparison.offered) == [
        {"What": "Top, order of inputs", "Yours": "Pump; Valve", "Theirs": "Valve; Pump"}
    ]
    assert comparison.taking(comparison.offered).node("top").inputs == ("valve", "pump", "power", "air", "hose")


def test_a_move_is_one_change_and_two_moves_of_one_event_clash():
    theirs = with_inputs(PLANT, top="valve power air", air="fan pump")
    assert authors(PLANT, theirs) == ["theirs"]
    assert authors(with_inputs(PLANT, top="valve power air", power="grid diesel pump"), theirs) == ["both"]


def test_their_range_clashes_with_my_best_estimate_but_their_source_does_not():
    mine, number = with_values(PLANT, pump=0.15), number_of(PLANT, "pump")
    assert authors(mine, put(PLANT, number.changed(low=0.05, high=0.2))) == ["both"]
    assert authors(mine, put(PLANT, number.changed(source="Site records"))) == ["theirs"]


def test_an_owner_and_a_status_do_not_clash():
    mine, theirs = (
        put(PLANT, PLANT.event("fan").changed(care=care)) for care in (Care(owner="Shift"), Care(status="out"))
    )
    comparison = Comparison(mine, theirs, PLANT)
    assert comparison.taking(comparison.offered).event("fan").care == Care(owner="Shift", status="out")


def test_two_new_mitigating_barriers_clash_as_a_whole():
    base = load("transformer_oil_spill")
    mine, theirs = (bow_ties.add_barrier(base, base.trees[0], name, 0.1) for name in ("Boom", "Dyke"))
    assert authors(mine, theirs, base) == ["both"]


def test_their_currency_does_not_clash_with_my_number():
    base = load("transformer_oil_spill")
    cost = next(one for one in base.parameters if one.unit == base.economics.currency and one.value)
    assert authors(put(base, cost.scaled_to(2 * cost.value)), with_currency(base, "NOK"), base) == ["theirs"]


def test_choices_that_make_a_cycle_are_refused_in_words():
    comparison = Comparison(with_inputs(PLANT, air="fan power"), with_inputs(PLANT, power="grid diesel air"), PLANT)
    with pytest.raises(BowknotError, match=r"do not fit together.*cycle.*Choose otherwise"):
        comparison.taking(comparison.offered)


def test_the_effect_is_given_before_anything_is_taken():
    small = with_outline(Study(), "Top = AND\n Pump = 0.1\n Valve = 0.2")
    assert effect_rows(small, with_values(small, pump=0.5))[1] == {
        "Result": "Top",
        "Now": "0.02",
        "With your choices": "0.1",
    }


def test_a_study_that_is_restored_as_a_copy_still_knows_both_rounds(me, colleague):
    colleague.sets(pump=0.12, valve=0.22)
    me.takes(colleague.sends(), leaving=["Valve"])
    me.sets(fan=0.51)
    colleague.takes(me.sends(), leaving=["Fan"])
    colleague.sets(grid=0.32)
    with me.workspace.file.connection() as store:
        copy_study(store, store, me.study_id, "restored", time.time())
    me.study_id = "restored"
    assert me.is_offered(colleague.sends()) == {"Grid": True, "Fan": True}
