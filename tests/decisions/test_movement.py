import math

import pytest

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.decisions.movement import changes_between, movement, result_today
from engine.edits.elements import put, with_values
from engine.edits.lines import with_care
from engine.formats.outline import with_outline
from engine.render.briefing import Briefing
from engine.render.text.changes import account
from engine.render.text.history import revision_words
from engine.study.care import Care
from engine.study.schema import Study
from tests.support import close, gate, tree, value_of


def moved(before, after, measure):
    changes = changes_between(before, after)
    return changes, movement(before, after, changes, result_today(measure))


def product(**chances):
    return tree(chances, gate("top", "and", *chances))


def test_two_factors_share_their_interaction_equally():
    before, after = product(a=0.1, b=0.2), product(a=0.3, b=0.1)
    _, found = moved(before, after, before.models[0].id)
    assert found.parts == close((0.2 * (0.2 + 0.1) / 2, -0.1 * (0.1 + 0.3) / 2))


@pytest.mark.parametrize("count", [3, 5, 9, 60])
def test_the_parts_add_up_and_like_changes_get_like_shares(count):
    before, after = (product(**{f"e{at}": chance for at in range(count)}) for chance in (0.8, 0.9))
    _, found = moved(before, after, before.models[0].id)
    assert math.fsum(found.parts) == close(0.9**count - 0.8**count)
    assert found.parts[0] == close(found.parts[-1]) or count > 40
    assert found.parts[0] == close(found.parts[1]) or count > 5


def test_a_new_event_is_one_change_with_its_number_and_its_gate():
    before = with_outline(Study(), "Top = OR\n  A = 0.1\n  B = 0.2")
    after = with_outline(Study(), "Top = OR\n  A = 0.2\n  B = 0.2\n  C = 0.5")
    changes, found = moved(before, after, "top")
    assert sorted(len(change.differences) for change in changes) == [1, 3]
    assert sorted(found.parts) == close([(0.08 + 0.04) / 2, (0.36 + 0.32) / 2])


def test_a_bypass_is_a_change_of_todays_risk():
    after = load("tank_overfill")
    trip = next(one for one in after.barriers if one.care.is_impaired)
    before = with_care(after, trip, Care(owner=trip.care.owner, type=trip.care.type), None)
    found = account(before, Briefing(after, Plan(200), "fatalities"), None)
    assert "100 times as much" in found.words
    assert {(row["Was"], row["Now"]) for row in found.rows} >= {("in service", "out")}


def with_dearer_collectors(study):
    cost = study.parameter(next(one for one in study.alternatives if "collectors" in one.title).capital_cost)
    return put(study, cost.changed(value=90_000.0))


def test_the_verdicts_movement_is_put_down_to_the_cost_that_flipped_it():
    before = load("transformer_oil_spill")
    after = with_dearer_collectors(before)
    found = account(before, Briefing(after, Plan()), None)
    assert "stays at 12.1 litres per year" in found.words
    assert 'was "Fit oil collectors", and is now "Improve earthing"' in found.words
    (row,) = found.rows
    assert (row["Was"], row["Now"], row["Share of the verdict's move"]) == ("60,000", "90,000", "100 %")


def test_history_names_the_input_its_old_value_and_the_flip():
    before = load("transformer_oil_spill")
    words = revision_words(before, with_dearer_collectors(before))
    assert "capital cost: 60,000 → 90,000" in words and '"Fit oil collectors" → "Improve earthing"' in words
    after = with_values(before, {"degradation": 0.003})
    assert f"→ {value_of(after, 'oil_spill'):.1f} litres" in revision_words(before, after)


@pytest.mark.parametrize("names", [("storage_tank", "tank_overfill"), ("pipeline_damage", "arctic_systems")])
def test_a_colleagues_unrelated_file_is_listed_without_shares(names):
    before, after = map(load, names)
    found = account(before, Briefing(after, Plan(100)), None)
    assert "has no result in one of the two" in found.words and len(found.rows) > len(after.parameters)
