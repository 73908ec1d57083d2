"""What must hold of any merge, on seeded random edits of every sample."""

import re
from functools import cache
from random import Random

import pytest

from engine import load
from engine.edits.elements import put
from engine.edits.review import add_comment
from engine.merging.comparison import Comparison
from engine.merging.namesakes import in_my_ids
from engine.render.text.colleague import change_rows
from engine.resources import samples
from engine.study.errors import BowknotError
from engine.study.schema import Study
from tests.merging.random_edits import edited
from tests.support import ROOT, add_event

sample = cache(load)
EACH_SAMPLE = pytest.mark.parametrize("name", samples())
SEEDS = range(25)


def assert_is_worded(comparison):
    for change in comparison.changes:
        for row in change_rows(comparison, change):
            assert all(row.values())
            assert not re.search(r"Member\(|Mark\.|\w=\S|too fine", " ".join(row.values())), row


@EACH_SAMPLE
def test_with_no_edits_of_mine_all_gives_theirs_and_any_choice_is_valid(name):
    base = sample(name)
    for random in map(Random, SEEDS):
        theirs = edited(base, random, 6, "Theirs")
        comparison = Comparison(base, theirs, base)
        assert {change.author for change in comparison.changes} <= {"theirs"}
        assert comparison.taking(comparison.offered) == theirs
        for change in comparison.offered:
            assert comparison.taking([change]) != base
        assert_is_worded(comparison)


@EACH_SAMPLE
def test_after_edits_by_both_nothing_gives_mine_and_any_choice_is_valid_or_refused_in_words(name):
    base, refusals = sample(name), 0
    for random in map(Random, SEEDS):
        # Both use the same words, so that ids collide too.
        mine, sent = edited(base, random, 5, "New"), edited(base, random, 5, "New")
        theirs = in_my_ids(base, mine, sent, "mine", "theirs")
        comparison = Comparison(mine, theirs, base)
        assert comparison.taking([]) == mine
        assert comparison.taking(comparison.changes) == theirs
        assert_is_worded(comparison)
        for _ in range(4):
            try:
                merged = comparison.taking(change for change in comparison.offered if random.random() < 0.5)
                assert Study.model_validate_json(merged.model_dump_json()) == merged
            except BowknotError as error:
                assert str(error).startswith("These choices: they do not fit together")
                refusals += 1
    assert refusals <= 2


def edit_of(element, random):
    """One edit that touches only this element, and what it adds."""
    word = f"Note {random.random()}"
    if getattr(element, "kind", "") == "or":
        return lambda study: add_event(study, study.node(element.id), word, 0.001)
    if element.space == "parameter" and element.value and not element.has_source and element.unit != "switch":
        return lambda study: put(study, element.scaled_to(element.value / 2))
    if random.random() < 0.5:
        return lambda study: add_comment(study, ":".join(element.key), word, "")
    return lambda study: put(study, study.index.elements[element.key].changed(notes=word))


def after(study, edits):
    for edit in edits:
        study = edit(study)
    return study


@EACH_SAMPLE
def test_disjoint_edits_merge_into_the_study_with_both(name, monkeypatch):
    monkeypatch.setattr("engine.edits.review._now", lambda: "2027-01-01 12:00")
    base = sample(name)
    for random in map(Random, SEEDS):
        edits = [edit_of(element, random) for element in random.sample(list(base.elements()), 8)]
        mine, theirs = after(base, edits[:4]), after(base, edits[4:])
        comparison = Comparison(mine, theirs, base)
        assert [change.author for change in comparison.offered] == ["theirs"] * 4
        assert comparison.taking(comparison.offered) == after(mine, edits[4:])


@EACH_SAMPLE
def test_any_two_studies_can_be_compared(name):
    for other in samples():
        comparison = Comparison(sample(name), in_my_ids(Study(), sample(name), sample(other), "a", "b"), None)
        assert comparison.taking(comparison.offered) == comparison.theirs
        assert_is_worded(comparison)


@pytest.mark.filterwarnings("ignore")
def test_every_kind_of_record_has_words():
    for path in (ROOT / "tests/fixtures").glob("**/*.json"):
        assert_is_worded(Comparison(Study(), load(path), None))
