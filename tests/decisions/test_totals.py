"""One verdict for the study."""

import json

import pytest

import engine
from engine import load
from engine.analysis.monte_carlo import Plan
from engine.cli import main
from engine.decisions.decision import Decision
from engine.decisions.information import information_by_input
from engine.decisions.switching import margin_tornado
from engine.edits.elements import put, with_values
from engine.edits.money import with_money_value
from engine.formats.study_json import read_study
from engine.models.compiled import CompiledStudy
from engine.render.text.verdict import verdict
from engine.study.alternatives import Alternative, Override
from engine.study.criteria import Economics
from engine.study.fault_trees import FaultTree
from engine.study.laws import WeibullLife
from engine.study.parameters import Parameter
from engine.study.records import plain
from tests.support import ROOT, close, fault, gate, tree

pytestmark = pytest.mark.filterwarnings("ignore")
TRANSFORMER = load("transformer_oil_spill")


def annuity(first, last, rate=0.04):
    return sum((1 + rate) ** -year for year in range(first, last + 1))


def totals(study):
    return {one.alternative.id: one.best.total for one in Decision(study).appraisals}


@pytest.mark.parametrize(
    ("name", "best", "expected"),
    [
        ("two_consequences", "better_valve", {"baseline": 271_806.53, "better_valve": 207_180.65}),
        ("wear_in_an_alternative", "standard_pump", {"standard_pump": 165_903.26, "cheap_pump": 450_727.86}),
        ("wear_discounted", "wearing_pump", {"wearing_pump": 103_749.40, "steady_pump": 123_272.40}),
        ("running_cost_hides_baseline", "baseline", {"baseline": 135_903.26}),
    ],
)
def test_studies_that_once_chose_wrongly(name, best, expected):
    table = engine.decide(fault(name))
    assert table.attrs["best"] == best
    assert dict(table["total"][list(expected)]) == close(expected, 1e-7)


def test_the_present_cost_of_one_measure_follows_wear():
    table = engine.compare(fault("wear_in_an_alternative"), "standard_pump/expected_loss")
    assert table["present_cost"]["cheap_pump"] == close(450_727.86, 1e-7)


def test_the_command_line(capsys):
    main(["run", str(ROOT / "tests/fixtures/faults/two_consequences.json"), "--json", "--budget", "200k"])
    decision = json.loads(capsys.readouterr().out)["decision"]
    assert decision["counts"] == ["gas_leak/damage", "gas_leak/fatalities"]
    assert decision["alternatives"]["better_valve"]["benefit_cost_ratio"] == close(1.35903, 1e-5)
    assert (decision["portfolio"]["chosen"], decision["portfolio"]["spend"]) == (["better_valve"], 180_000)
    main(["run", "pump_renewal", "--decide"])
    assert "Best: Keep a spare" in capsys.readouterr().out


def test_alarp_follows_the_expected_benefit():
    study = fault("alarp_at_the_median")
    study = study.changed(economics=study.economics.marking("pump/expected_loss", is_harm=True))
    assert not engine.decide(study)["called_for"]["better_seal"]
    decision = Decision(study, Plan(100_000, method="latin_hypercube"))
    seal = decision.appraisals[1]
    assert decision.called_for(seal)
    assert 3 * (decision.baseline.expected.losses - seal.expected.losses) == close(543_065, 5e-3)


def test_an_uncertain_cost_counts_at_its_mean_and_is_a_driver():
    held = TRANSFORMER.find(Alternative, "collectors").capital_cost
    decision = Decision(put(TRANSFORMER, TRANSFORMER.parameter(held).changed(low=54_000, high=90_000)), Plan(100_000))
    assert decision.winner.expected.total == close(85_722, 2e-3)
    assert decision.probability_best[decision.winner] == close(0.732, 1e-2)
    swing = next(one for one in margin_tornado(decision).swings if one.parameter.id == held)
    assert swing.low - swing.high == close(36_000)
    assert {one.id: worth for one, worth in information_by_input(decision)}[held] > 100


def test_the_verdict_says_when_best_estimates_would_choose_otherwise():
    held = TRANSFORMER.find(Alternative, "collectors").capital_cost
    words = verdict(Decision(put(TRANSFORMER, TRANSFORMER.parameter(held).changed(low=6e4, high=2e5)), Plan())).words
    assert words.startswith('Choose "Improve earthing"') and 'alone would choose "Fit oil collectors"' in words


@pytest.mark.parametrize("unfinished", [Alternative(id="x"), Alternative(id="x", capital_cost=-1e6)])
def test_an_unfinished_alternative_never_wins(unfinished):
    table = engine.decide(put(fault("running_cost_hides_baseline"), unfinished))
    assert table.attrs["best"] == "baseline" and "changes nothing" in table["unfinished"]["x"]


def test_a_later_start_delays_its_capital_and_its_benefit():
    later = TRANSFORMER.find(Alternative, "collectors").changed(starts_after=5)
    before, after = 600 * 12.0604536, 600 * 1.3400504 + 500
    expected = before * annuity(1, 5) + 60_000 / 1.04**5 + after * annuity(6, 20)
    assert totals(put(TRANSFORMER, later))["collectors"] == close(expected, 1e-7)


def test_what_is_stated_to_be_part_of_a_counted_loss_is_not_added():
    study = put(fault("two_consequences"), FaultTree(id="cause", top="gas_leak"))
    for measure in ("gas_leak", "gas_leak/end", "cause"):
        study = with_money_value(study, measure, 1e6)
    values = CompiledStudy(study).values("gas_leak", "gas_leak/end", "cause")
    assert Decision(study).baseline.best.total == close(271_806.53 + 1e6 * sum(values.values()) * annuity(1, 20), 1e-7)
    for measure in values:
        study = study.changed(economics=study.economics.counting(measure, "gas_leak/damage"))
    decision = Decision(study)
    assert decision.baseline.best.total == close(271_806.53, 1e-7)
    assert sum("is not added" in text for text in decision.warnings) == 3


def test_without_money_values_it_compares_on_risk_and_says_so():
    decision = Decision(with_money_value(TRANSFORMER, "oil_spill", None))
    assert decision.winner.alternative.id == "safe_oil" and "costs are left aside" in verdict(decision).words


def test_factors_follow_the_baseline_and_multiply():
    halves = [Alternative(id=name, overrides=[Override(parameter="a", factor=0.5)]) for name in "xy"]
    study = put(tree({"a": 0.4}, gate("g", "or", "a")), *halves, Alternative(id="both", members=("x", "y")))
    assert engine.evaluate(with_values(study, {"a": 0.2}), alternative="both")["top"] == close(0.05)


def test_a_combination_follows_its_members_and_is_judged_on_what_each_adds():
    study = put(TRANSFORMER, Alternative(id="both", members=("collectors", "earthing")))
    study = with_values(study, {study.find(Alternative, "earthing").capital_cost: 30_000})
    decision = Decision(study)
    both = decision.appraisals[-1]
    assert both.best.total == close(90_000 + (500 + 600 * 8.61855 / 9) * annuity(1, 20), 1e-6)
    assert [one.id for one in decision.not_worth_adding(both)] == ["earthing"] and not decision.called_for(both)
    assert both.best.is_called_for(decision.baseline.best, 3)


def test_an_older_studys_recorded_decision_still_holds_after_its_costs_became_parameters():
    old = tree({"a": 0.1}, gate("g", "or", "a"), alternatives=[Alternative(id="x", capital_cost=5)])
    recorded = {"choice": "x", "reasons": "Cheap", "fingerprint": old.model_fingerprint}
    study = read_study(json.dumps({"format_version": 2, **plain(old), "decisions": [recorded]}), "old")
    assert study.parameter(study.alternatives[0].capital_cost).value == 5
    assert study.decisions[0].fingerprint == study.model_fingerprint != old.model_fingerprint


def test_a_weibull_event_in_a_tree_is_said_to_count_the_same_every_year():
    study = tree({"seal": 0.1}, gate("g", "or", "seal"), economics=Economics().valuing("top", 1000))
    life = Parameter(id="scale", value=9e4), Parameter(id="shape", value=3)
    worn = put(study, study.event("seal").changed(law=WeibullLife(scale="scale", shape="shape")), *life)
    assert ["the same every year" in " ".join(Decision(one).warnings) for one in (study, worn)] == [False, True]
