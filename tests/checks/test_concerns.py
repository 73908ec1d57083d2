"""Warnings that the user can act on are checks."""

import math

import pytest

from engine import answer_check, list_checks
from engine.edits.elements import put
from engine.edits.money import with_money_value
from engine.study.alternatives import Alternative, Override
from engine.study.fault_trees import FaultTree
from engine.study.laws import Rate
from engine.study.parameters import Parameter
from tests.support import close, gate, made_tested, tree, value_of, warnings_of
from tests.together.systems import Part, System, entered
from tests.together.test_time import bow_tie


def only_check(study, kind):
    (check,) = list_checks(study)
    assert check["id"].startswith(f"{kind}/")
    return check


def test_a_number_in_another_unit_than_its_field_is_converted_in_one_click():
    study = tree({"a": 1e-3}, gate("g", "or", "a"))
    study = put(study, study.event("a").changed(law=Rate(rate="a")), study.parameter("a").changed(unit="per year"))
    mended = answer_check(study, only_check(study, "unit")["id"], as_assumed=False)
    assert (value_of(mended), warnings_of(mended)) == (close(-math.expm1(-1e-3)), "")


def test_a_large_yearly_chance_becomes_the_frequency_that_it_stands_for():
    study = bow_tie(gate("g", "or", "p"))
    study = put(study, study.parameter("p").with_best(0.6))
    assert only_check(study, "chance as frequency")["otherwise"]["bt"] == close(-math.log(0.4))


@pytest.mark.parametrize(("rate", "is_asked"), [(1e-6, False), (3 / 8760, True)])
def test_what_starts_an_and_is_asked_where_it_matters(rate, is_asked):
    study = bow_tie(gate("g", "and", "m", "p"))
    checks = list_checks(put(study, study.parameter("slow").with_best(rate)))
    assert [check["otherwise"]["bt"] for check in checks] == close([0.06] if is_asked else [])


def test_an_alternative_without_a_cost_and_a_degraded_barrier_without_a_chance():
    study = with_money_value(entered(System([Part("c", "Spill", 1)], [Part("s", "Bund", 0.1)]), "lopa"), "harm", 100)
    half = [Override(parameter="s", factor=0.5)]
    study = put(study, Alternative(id="a", overrides=half, capital_cost=5), Alternative(id="b", overrides=half))
    study = answer_check(study, only_check(study, "cost")["id"])
    only_check(put(study, study.layers[0].changed(care={"status": "degraded"})), "degraded")


def test_a_large_threat_behind_a_good_barrier_is_asked_about_and_alternatives_are_converted_too():
    study = bow_tie(gate("g", "and", "p", "q", threat="p"))
    study = put(
        study, study.parameter("p").with_best(0.9), Alternative(id="x", overrides=[Override(parameter="p", value=0.5)])
    )
    check = only_check(study, "chance as frequency")
    assert (check["otherwise"]["bt"], check["otherwise_under"]["x"]["bt"]) == close(
        (0.03 * math.log(10), 0.03 * math.log(2))
    )
    accepted = answer_check(study, check["id"])
    only_check(put(accepted, accepted.parameter("p").with_best(0.99)), "chance as frequency")


def test_a_cure_that_would_break_another_model_is_left_to_the_user():
    study = put(bow_tie(gate("g", "or", "p"), gate("h", "or", "p", "q")), FaultTree(id="other", top="h"))
    check = only_check(put(study, study.parameter("p").with_best(0.6)), "chance as frequency")
    assert "by hand" in check["other"]


@pytest.mark.parametrize("inputs", ["pmn", "pnm"])
def test_the_order_of_inputs_hides_no_question(inputs):
    study = bow_tie(gate("g", "and", *inputs))
    only_check(put(study, Parameter(id="fast", value=2e-4), study.event("m").changed(law=Rate(rate="fast"))), "threat")


def test_a_threat_that_stays_failed_for_long_beside_another():
    lines = gate("h", "and", "f", "p", threat="f"), gate("k", "and", "m", "p", threat="m")
    only_check(made_tested(bow_tie(gate("g", "or", "h", "k"), *lines), "m", 2e-5, 8760), "lasting threat")
