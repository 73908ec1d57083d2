"""One loss that is entered in two models."""

import pytest

from engine import decide, list_checks
from engine.checks import answered
from engine.edits import bow_ties, lopa
from engine.edits.elements import with_numbers
from engine.edits.money import with_money_value
from engine.sheets.entry import Step
from engine.study.schema import Study
from tests.sheets.test_diagram import Scribe
from tests.sheets.typist import Typist
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore")
TWENTY_YEARS = 13.590326


def with_bow_tie(folder, study, top, threat, consequence):
    study = bow_ties.add_bow_tie(study, top, with_causes=True)
    scribe = Scribe(folder / top, study.changed(models=study.models[::-1]))
    scribe.line(f"{threat} = 0.1/yr", "Bund = 0.01")
    scribe.new("consequence", consequence)
    return scribe.study


def with_lopa(folder, study, name, cause, money):
    study = lopa.add_scenario(study, name)
    model = study.models[-1]
    typist = Typist(folder / model.id, with_numbers(study, model, {"tolerable": 1e-5}), "lopa", model.id)
    typist.send(Step(row="+1", cells={"name": cause, "value": "0.1/yr", "kind": "Cause"}))
    typist.send(Step(row="+2", cells={"name": f"Trip of {model.id}", "value": "0.01", "kind": "Layer"}))
    return with_money_value(typist.study, model.id, money)


def asked(study):
    return [check for check in list_checks(study) if check["id"].startswith("same loss/")]


def yearly(study):
    return decide(study)["total"]["baseline"] / TWENTY_YEARS


@pytest.mark.parametrize(("name", "cause"), [("Spill", "Overfill"), ("Release", "Overfill"), ("spill", "Leak")])
@pytest.mark.parametrize("money", [4e5, 1e6, 3e6])
def test_a_lopa_with_the_cause_or_the_consequence_of_a_bow_tie_is_asked_and_the_larger_stays(
    tmp_path, name, cause, money
):
    study = with_bow_tie(tmp_path, Study(), "Top", "Overfill", "Spill = $1M")
    study = with_lopa(tmp_path, study, name, cause, money)
    (check,) = asked(study)
    once, both = (answered(study, [check["id"]], as_assumed) for as_assumed in (False, True))
    assert (yearly(once), yearly(both)) == close((max(1000, money / 1000), 1000 + money / 1000), 1e-6)
    assert asked(once) == asked(both) == asked(with_money_value(both, both.models[-1].id, 2e6)) == []


def test_two_bow_ties_with_one_threat_are_asked(tmp_path):
    study = with_bow_tie(tmp_path, Study(), "Top", "Overfill", "Spill = $1M")
    (check,) = asked(with_bow_tie(tmp_path, study, "Copy", "Overfill", "Release = $1M"))
    assert 'They share the cause "Overfill".' in check["question"]


def test_a_shared_barrier_or_a_usual_name_is_no_reason_to_ask(tmp_path):
    study = with_bow_tie(tmp_path, Study(), "Tank", "Overfill", "Fire = $1M")
    study = with_bow_tie(tmp_path, study, "Pump", "Seal leaks", "Fire = $2M")
    assert asked(with_lopa(tmp_path, study, "Burst", "Valve shuts", 1e6)) == []


def test_three_views_come_down_to_one(tmp_path):
    study = with_bow_tie(tmp_path, Study(), "Top", "Overfill", "Spill = $1M")
    study = with_lopa(tmp_path, with_lopa(tmp_path, study, "Release", "Overfill", 5e5), "Pool", "Overfill", 2e6)
    assert len(asked(study)) == 2
    assert yearly(answered(study, [check["id"] for check in asked(study)], False)) == close(2000, 1e-6)


def test_nor_is_one_threat_among_others_in_two_bow_ties(tmp_path):
    study = Study()
    for top, end in (("Tank", "Spill = $1M"), ("Pump", "Fire = $2M")):
        scribe = Scribe(tmp_path / f"more {top}", with_bow_tie(tmp_path, study, top, "Power cut", end))
        scribe.line(f"{top} corrodes = 0.01/yr")
        study = scribe.study
    assert (len(study.models), asked(study)) == (2, [])
