"""A barrier that a LOPA and a bow-tie both use has one chance of failing."""

import pytest

from engine import answer_check, list_checks
from engine.edits import bow_ties, hazop
from engine.edits import lopa as lopa_edits
from engine.edits.elements import put, with_numbers
from engine.sheets.entry import Step
from engine.study.alternatives import Alternative, Override
from engine.study.hazop import HazopRow
from engine.study.lopa import SafetyFunction, Scenario
from engine.study.schema import Study
from tests.sheets.test_diagram import Scribe
from tests.sheets.typist import Typist
from tests.support import close, made_tested, results, value_of
from tests.together.systems import Part, System, entered


def with_layer(pfd):
    """A bow-tie with a bund of 0.1 against 1 a year, and a LOPA that is then given one against 2 a year."""
    study = lopa_edits.add_scenario(entered(System([Part("c", "Spill", 1)], [Part("s", "Bund", 0.1)]), "lines"), "Leak")
    study = with_numbers(study, study.models[-1], {"tolerable": 1e-4})
    study = lopa_edits.add_cause(study, study.models[-1], "Corrosion", 2)
    return lopa_edits.add_layer(study, ("corrosion",), "Bund", pfd)


def both(study, alternative=None):
    found = results(study, alternative)
    return found["harm"], found["leak"]


@pytest.mark.parametrize("pfd", [None, 0.1])
def test_a_new_use_takes_the_chance_and_follows_edits_and_alternatives(pfd):
    study = with_layer(pfd)
    assert both(study) == close((0.1, 0.2))
    assert both(with_numbers(study, study.layers[0], {"pfd": 0.01})) == close((0.01, 0.02))
    study = put(study, Alternative(id="better", overrides=[Override(parameter="s", factor=0.5)]))
    assert both(study, "better") == close((0.05, 0.1))


def test_another_value_is_a_question_that_says_what_would_move():
    study = with_layer(0.3)
    (check,) = list_checks(study)
    assert both(study) == close((0.1, 0.6))
    assert "Is it one barrier" in check["question"] and check["otherwise"]["harm"] == close(0.3)
    study = answer_check(study, check["id"], as_assumed=False)
    assert both(with_numbers(study, study.layers[0], {"pfd": 0.01})) == close((0.01, 0.02))


def test_under_a_name_of_its_own_it_keeps_the_number_and_goes_its_own_way():
    study = with_layer(None)
    study = put(study, study.layers[0].changed(name="Kerb"))
    assert both(study) == close((0.1, 0.2))
    assert both(with_numbers(study, study.layers[0], {"pfd": 0.01})) == close((0.1, 0.02))


def test_a_safety_function_takes_its_place_in_the_bow_tie_too():
    study = lopa_edits.add_safety_function(with_layer(None), "Bund")
    for group in study.voted_groups:
        study = with_numbers(study, group, {"rate": 1e-7})
    function = study.models_of(SafetyFunction)[0]
    study = lopa_edits.use_as_layer(study, function, study.find(Scenario, "leak"))
    assert both(study) == close((value_of(study, function.id), 2 * value_of(study, function.id)))


def test_a_renamed_use_keeps_what_an_alternative_did_to_it_and_a_new_value_is_its_own():
    study = put(with_layer(None), Alternative(id="better", overrides=[Override(parameter="s", factor=0.5)]))
    study = put(study, study.layers[0].changed(name="Kerb"), study.parameter("s").with_best(0.3))
    assert (*both(study), *both(study, "better")) == close((0.1, 0.6, 0.05, 0.3))


def test_typing_it_on_a_diagram_with_another_value_asks_and_changes_nothing(tmp_path):
    study = entered(System([Part("c", "Spill", 2)], [Part("s", "Bund", 0.1)]), "lopa")
    study = bow_ties.add_bow_tie(study, "Top", with_causes=True)
    scribe = Scribe(tmp_path, study.changed(models=study.models[::-1]))
    scribe.line("Leak = 1/yr", "Bund = 0.001")
    assert "Is this the same one?" in scribe.held[0].reason and value_of(scribe.study, "harm") == close(0.2)


@pytest.mark.parametrize(("subject", "change"), [("Bund", "remove"), ("Bund fails", "always happens")])
def test_an_alternative_takes_it_out_everywhere(tmp_path, subject, change):
    typist = Typist(tmp_path, put(with_layer(None), Alternative(id="drop")), "changes")
    typist.send(Step(row="+1", cells={"subject": subject, "change": change}))
    assert both(typist.study, "drop") == close((1, 2))


def test_a_use_that_becomes_tested_or_loses_its_credit_is_a_check():
    study = with_layer(None)
    assert list_checks(made_tested(study, "s", 1e-4, 8760))[0]["id"].startswith("two chances/")
    (check,) = list_checks(put(study, study.layers[0].changed(credited=False)))
    assert check["otherwise"]["harm"] == close(1)


def test_a_hazop_rows_safeguard_is_one_barrier_whichever_model_is_made_first():
    rows = [HazopRow(id=name, name=name, causes=[f"{name} cause"], safeguards=["Relief valve"]) for name in ("a", "b")]
    study = Study(hazop_rows=rows)
    for carry_over in (hazop.to_bow_tie, hazop.to_scenario):
        for position in range(2):
            study = carry_over(study, study.hazop_rows[position])
    assert [len(barrier.uses) for barrier in study.barriers] == [4]
