"""Models that take numbers from each other, and edits that must not change a result unnoticed."""

import pytest

from engine import BowknotError
from engine.edits import bow_ties as bow_tie_edits
from engine.edits import groups as group_edits
from engine.edits import trees as tree_edits
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.study.alternatives import Alternative, Override
from engine.study.fault_trees import CommonCauseGroup, FaultTree
from engine.study.laws import Rate
from engine.study.opinions import Evidence
from engine.study.parameters import Parameter
from engine.study.schema import Study
from tests.support import close, gate, tree, value_of


def linked(study, **measures):
    return put(study, *(Parameter(id=name, measure=measure) for name, measure in measures.items()))


def test_two_results_that_share_an_event_are_exact():
    study = tree(dict.fromkeys(["a", "b", "power"], 0.01), gate("g", "and", "a", "b"))
    study = linked(put(study, FaultTree(id="x", top="power"), FaultTree(id="y", top="power")), a="x", b="y")
    assert value_of(study) == close(0.01)


def test_a_common_cause_factor_from_another_tree():
    study = tree({"a": 0.01, "b": 0.01, "c": 0.5, "f": 0.1}, gate("g", "or", "c"), gate("h", "and", "a", "b"))
    group = CommonCauseGroup(id="k", members=["a", "b"], factors=["beta"])
    study = put(
        study,
        FaultTree(id="pair", top="h"),
        FaultTree(id="share", top="f"),
        study.event("b").changed(law=study.event("a").law),
    )
    study = put(linked(study, c="pair", beta="share"), group)
    assert value_of(study) == close(1 - 0.999 * (1 - 0.009**2))
    with pytest.raises(BowknotError, match="whose common cause it sets"):
        value_of(linked(study, beta="pair"))


def test_a_yearly_number_in_an_hourly_field():
    study = tree({"a": 0.001}, gate("g", "or", "a"))
    study = put(study, study.event("a").changed(law=Rate(rate="a")), study.parameter("a").changed(unit="per year"))
    assert 'is read as per hour, but "a" says per year' in CompiledStudy(study).warnings(["top"])[0]


@pytest.mark.parametrize("changed", "ab")
def test_grouping_never_spreads_an_alternative(changed):
    better = Alternative(id="x", overrides=[Override(parameter=changed, value=0.001)])
    with pytest.raises(BowknotError, match="alone"):
        group_edits.add_group(tree(dict.fromkeys("ab", 0.01), alternatives=[better]), "k", ["a", "b"])


def test_edits_keep_what_they_do_not_show():
    study = tree({"a": None}, gate("g", "or", "a"))
    study = put(study, study.parameter("a").changed(evidence=Evidence()))
    assert tree_edits.develop(study, study.event("a")).parameter("a").evidence


def test_removing_a_barrier_keeps_its_failure():
    study = bow_tie_edits.add_bow_tie(Study(), "m", with_causes=False)
    harm = study.models[0].ends[0].id
    study = bow_tie_edits.add_barrier(study, study.models[0], "b", 0.1)
    study = bow_tie_edits.add_outcome(study, study.models[0], study.models[0].barriers[0], "Partly")
    assert study.models[0].without_barrier(study.models[0].barriers[0]).start.end == harm
