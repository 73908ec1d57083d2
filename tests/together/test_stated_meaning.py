"""Small studies that once gave a wrong number, because a calculation guessed what something meant."""

import json
import math

import pytest

from engine import BowknotError, answer_check, decide, list_checks
from engine.analysis.posterior import posterior
from engine.cli import main
from engine.edits import lopa as lopa_edits
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.study.fault_trees import Event, FaultTree
from engine.study.laws import Probability
from engine.study.lopa import SafetyFunction, Scenario
from engine.study.parameters import Parameter
from tests.sheets.typist import Typist
from tests.support import ROOT, close, fault, today, value_of, warnings_of
from tests.together.systems import Part, System, entered

pytestmark = pytest.mark.filterwarnings("ignore")


def test_a_barrier_that_is_out_has_failed_whatever_its_outcomes_are_called():
    study = fault("success_outcome_out")
    assert (value_of(study, "bt/damage"), today(study, "bt/damage")) == close((10_900, 100_000))
    assert value_of(study.under("rm"), "bt/damage") == close(100_000)
    assert decide(study).attrs["best"] != "rm"


def test_a_function_takes_the_place_of_the_layer_that_was_pencilled_in():
    study = fault("pencilled_trip_counted_twice")
    assert value_of(study, "runaway") == close(6.582e-4)
    hopeful = put(study, study.parameter("high_temperature_t_pfd").changed(value=1e-3))
    assert value_of(hopeful, "runaway") == close(6.582e-4)
    pencilled = put(hopeful, removing=[("layer", "high_temperature_trip_2")])
    assert value_of(pencilled, "runaway") == close(1e-4)
    (function,), (scenario,) = pencilled.models_of(SafetyFunction), pencilled.models_of(Scenario)
    designed = lopa_edits.use_as_layer(pencilled, function, scenario)
    assert (len(designed.layers), value_of(designed, "runaway")) == (1, close(6.582e-4))


def test_a_barrier_behind_a_causes_link_is_not_credited_again():
    assert value_of(fault("trip_credited_across_link"), "l") == close(1e-3)


def test_a_functions_status_holds_wherever_its_result_is_used():
    study = fault("one_function_two_layers")
    deep = Parameter(id="deep", measure="sif"), Event(id="deep", law=Probability(probability="deep"))
    study = put(study, *deep, FaultTree(id="tree", top="deep"))
    assert [today(study, name) for name in ("l", "l2", "tree")] == close([0.1, 0.1, 1])


def test_an_outage_never_lowers_the_risk_and_an_older_study_keeps_its_credit_until_asked():
    study = fault("outage_lowers_risk")
    assert (value_of(study, "l"), today(study, "l")) == close((0.01, 0.1))
    (check,) = (check for check in list_checks(study) if check["other"] == "The better one")
    better = answer_check(study, check["id"], as_assumed=False)
    assert (value_of(better, "l"), today(better, "l")) == close((1e-3, 1e-3))


def test_degraded_is_never_better_than_a_function_as_designed(tmp_path):
    study = fault("degraded_is_better")
    assert today(study, "l") == close(0.00438)
    assert "The designed 0.0438 is used instead" in warnings_of(study)
    typist = Typist(tmp_path, study, "barriers")
    typist.set("layer:a", while_degraded="0.02")
    assert "is less than the chance" in typist.held[0].reason
    typist.set("layer:a", while_degraded="0.2")
    assert today(typist.study, "l") == close(0.02)


def test_a_degraded_barrier_with_three_outcomes_fails_as_often_as_is_said():
    assert today(fault("degraded_three_outcomes"), "bt/damage") == close(30_700)


def test_a_value_typed_over_a_link_does_not_cancel_a_bypass_behind_it():
    study = fault("bypass_behind_link").under("n")
    assert (value_of(study, "b2"), today(study, "b2")) == close((0.0005, 0.05))


def test_a_repairable_barrier_can_be_out():
    study = fault("repairable_barrier_out")
    assert (value_of(study, "bt"), today(study, "bt")) == close((0.05 * 24e-4 / (1 + 24e-4), 0.05))


@pytest.mark.parametrize("scenario", ["l0", "l1", "l2", "l3"])
def test_any_shared_tag_or_loop_takes_the_credit_and_is_a_check(scenario):
    study = fault("tags_give_credit")
    assert value_of(study, scenario) == close(0.1)
    (check,) = (
        check for check in list_checks(study) if check["id"].startswith("equipment") and scenario in check["otherwise"]
    )
    assert check["otherwise"][scenario] == close(1e-3)


def test_tags_are_compared_whole():
    study = fault("tags_take_credit")
    assert [value_of(study, name) for name in ("l1", "l2")] == close([1e-3, 1e-5])
    offered = {name: value for check in list_checks(study) for name, value in check["otherwise"].items()}
    assert [offered[name] for name in ("l0", "l3")] == close([1e-3, 1e-3])


@pytest.mark.parametrize("hours", [24, 8759, 8760, 8761, 87_600])
def test_a_threat_is_how_often_it_happens_at_any_mission_time(hours):
    assert value_of(fault("threat_as_rate").changed(mission_time=hours), "bt") == close(0.03)


def test_a_tested_threat_stays_the_threat():
    sound = -math.expm1(-0.0073) / 0.0073
    assert value_of(fault("tested_threat"), "bt") == close(0.0876 * sound * 0.01, 1e-6)


def test_an_observed_top_event_is_put_down_to_its_causes_by_their_frequencies():
    found = posterior(CompiledStudy(fault("observed_repairable")), "bt", {"top": True})
    assert (found.nodes["a"], found.nodes["b"], found.paths[1,]) == close((100 / 101, 1 / 101, 0.1))


def test_a_factor_scales_evidence_that_has_no_best_estimate(capsys):
    path = ROOT / "tests/fixtures/faults/factor_on_evidence.json"
    assert main(["run", str(path), "--alternative", "n", "--evidence", "dempster", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["measures"]["f"]["evidence"]
    assert (found["belief"], found["plausibility"]) == close((0.01, 0.015))


def test_a_link_to_ageing_equipment_is_for_the_coming_year():
    assert value_of(fault("page_period_leaks"), "l") == close(0.01 * (21**4 - 20**4) / 40**4)


@pytest.mark.parametrize(
    ("name", "measure", "designed"),
    [
        ("typed_equipment_in_name", "l", 0.1),
        ("denied_tag_inside_another", "l", 0.1),
        ("opposite_orders", "l2", 0.01),
        ("cause_named_like_an_event", "b/worst", 0.001099),
        ("threat_in_another_model", "b2/worst", 1.8206e-4),
    ],
)
def test_an_older_study_keeps_a_number_that_was_right(name, measure, designed):
    assert value_of(fault(name), measure) == close(designed, 1e-4)


def test_today_takes_the_worst_status_and_lets_a_dependent_layer_step_in():
    assert today(fault("degraded_two_values"), "l2") == close(0.05)
    assert [today(fault("better_layer_first_and_out"), name) for name in ("l", "b/worst", "m/worst")] == close(
        [0.01] * 3
    )


def test_a_threat_beside_two_unrepaired_events_is_still_how_often_it_happens():
    study = fault("threat_beside_two_rates")
    assert value_of(study, "b") == close(0.03 + math.expm1(-8760e-7) ** 2)
    either = put(study, study.node("g").changed(kind="xor"))
    assert "too low for a frequent one" in warnings_of(either)


def test_no_answer_spoils_a_vote_or_an_alternative():
    vote = fault("one_tag_in_a_vote")
    with pytest.raises(BowknotError, match="common-cause group"):
        answer_check(vote, list_checks(vote)[0]["id"], as_assumed=False)
    study = fault("two_chances_with_an_alternative")
    answered = answer_check(study, list_checks(study)[0]["id"], as_assumed=False)
    assert value_of(answered.under("x"), "l") == close(value_of(study.under("x"), "l"))


@pytest.mark.parametrize("typed", ["LT-101", "Transmitter LT-101", "XV-2, LT-101", "LT-100/101"])
def test_typed_equipment_is_read_as_a_name_is(typed):
    study = entered(System([Part("c", "LIC-101 fails", 0.1)], [Part("s", "Trip", 0.01)]), "lopa")
    assert value_of(put(study, study.layers[0].with_equipment([typed])), "harm") == close(0.1)
