import random

import pytest

from engine.edits.draft import StudyDraft
from engine.edits.equipment import add_equipment
from engine.edits.ids import FreshIds, fresh_id
from engine.edits.journal import Journal, Listing
from engine.study.equipment import Component
from engine.study.errors import BowknotError
from engine.study.schema import Study
from tests.support import gate, tree

PLANT = ("model", "plant")


def add_pump(draft, cost):
    with draft.trial():
        draft.put(pump := draft.with_numbers(draft.new(Component, "Pump"), cost=cost))
        draft.link(PLANT, "components", pump.id)


def test_a_refused_trial_leaves_nothing_behind():
    draft = StudyDraft(add_equipment(Study(), "Plant"))
    add_pump(draft, 1)
    with pytest.raises(BowknotError, match=r"-2 .* is below 0"):
        add_pump(draft, -2)
    assert [pump.id for pump in draft.named("component", " PUMP ")] == ["pump"]
    add_pump(draft, 3)
    study = draft.study
    assert study.models[0].components == ("pump", "pump_2")
    assert {held.id: held.value for held in study.parameters} == {"plant_horizon": 1, "pump_cost": 1, "pump_2_cost": 3}


def test_a_trial_takes_back_an_edit_of_the_whole_study():
    draft = StudyDraft(add_equipment(Study(), "Plant"))
    add_pump(draft, 1)
    with pytest.raises(BowknotError), draft.trial():
        draft.apply(lambda study: study.changed(name="Other"))
        draft.find(Component, "valve")
    assert (draft.study.name, draft.study.models[0].components) == ("Untitled study", ("pump",))


def test_a_cycle_is_refused_when_the_study_is_asked_for():
    draft = StudyDraft(tree({"A": 0.1}, gate("T", "or", "G"), gate("G", "or", "A")))
    with draft.trial():
        draft.link(("node", "G"), "inputs", "T")
    with pytest.raises(BowknotError, match="cycle"):
        draft.validate()


def test_remembered_counts_give_the_first_free_id():
    rng, taken = random.Random(0), set()
    ids = FreshIds(taken.__contains__)
    for _ in range(2000):
        if taken and rng.random() < 0.4:
            taken.remove(released := rng.choice(sorted(taken)))
            ids.release(released)
        else:
            name = rng.choice(["Pump", "Pump 2", "Pump 1", "Pump 2 2", "?"])
            found = ids.free(name)
            assert found == fresh_id(name, taken)
            taken.add(found)


def test_a_listing_is_a_list_whose_changes_can_be_undone():
    rng, journal, expected = random.Random(0), Journal(), list("abc")
    listing = Listing(expected, journal)
    for _ in range(500):
        item, before = rng.choices("abcdef", k=2)
        with pytest.raises(BowknotError), journal.trial():
            listing.place(before, item)
            listing.discard(item)
            raise BowknotError("", "it is refused")
        assert list(listing) == expected
        expected = [other for other in expected if other != item]
        if rng.random() < 0.3:
            listing.discard(item)
        else:
            listing.place(item, before)
            expected.insert(expected.index(before) if before in expected else len(expected), item)
        assert (list(listing), len(listing)) == (expected, len(expected))
