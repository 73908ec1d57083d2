"""Studies in which two features, each right alone, once gave a wrong number."""

import json

import pytest
from scipy import stats

from engine.analysis.monte_carlo import Plan
from engine.analysis.side_by_side import side_by_side
from engine.analysis.sobol import sobol
from engine.analysis.tornado import tornado
from engine.cli import main
from engine.decisions.comparison import compare
from engine.decisions.decision import Decision
from engine.decisions.information import information_by_input
from engine.decisions.switching import switch_points
from engine.decisions.targets import chance_of_meeting, prospects
from engine.edits.alternatives import with_match
from engine.edits.bow_ties import with_end
from engine.edits.elements import put, with_numbers, with_values
from engine.edits.notices import notices
from engine.formats.study_json import write_study
from engine.models.compiled import CompiledStudy
from engine.render.report.document import write_report
from engine.render.text.process_safety import prospect_rows, scenario_sentence
from engine.render.text.verdict import verdict
from engine.sampling.sampler import marginal
from engine.study.alternatives import Alternative, Match
from engine.study.distributions import Beta, Gamma, Weibull
from engine.study.errors import BowknotError
from engine.study.fault_trees import CommonCauseGroup, Forced
from engine.study.formulas import Formula
from engine.study.parameters import Parameter
from tests.support import close, fault, gate, results, tree, value_of, warnings_of


def test_setting_a_linked_pfd_keeps_the_layers_equipment():
    study = fault("lopa_alternative_grants_credit")
    assert [standing.value for standing in compare(study, "tank_overfill").standings] == close([0.1] * 3)
    assert value_of(with_values(study, {"high_level_trip_pfd": 1e-3}), "tank_overfill") == close(0.1)
    typed = with_numbers(study, study.layers[0], {"pfd": 1e-3})
    assert value_of(typed, "tank_overfill") == close(0.1)
    cleared = put(typed, typed.parameter("high_level_trip_pfd").changed(value=None))
    assert cleared == study


def test_a_set_value_does_not_wait_for_its_unfinished_source():
    study = fault("one_source_twice")
    study = put(study, study.parameter("grid_fails").changed(value=None))
    study = with_values(study, {"pump_fails_2": 0.1, "deluge_valve_fails_2": 0.2})
    assert value_of(study, "fire/end") == close(0.01)
    assert 'it shares "Grid fails"' in str(CompiledStudy(study).warnings(["fire"]))


def test_a_rows_bow_tie_withholds_credit_as_its_lopa_does():
    study = fault("bow_tie_credits_dependent_layer")
    assert (value_of(study, "spill"), value_of(study, "high_level/end")) == close((0.01, 0.01))
    assert 'as it shares "LT-101" with the barrier "Alarm on LT-101"' in warnings_of(study)


def test_one_source_twice_is_one_event():
    study = fault("one_source_twice")
    assert value_of(study, "fire/end") == close(1e-3)
    assert warnings_of(study) == ""


@pytest.mark.parametrize(("pump", "both"), [(0.004, 0.004), (0.01, 0.01), (0.5, 0.01)])
def test_a_value_set_on_linked_logic_shares_all_that_it_can(pump, both):
    found = results(with_values(fault("one_source_twice"), {"pump_fails_2": pump}))
    assert found["fire/end"] == close(0.1 * both)
    assert found["fire/end"] + found["fire/end_4"] == close(0.1 * pump)


def test_a_result_that_cannot_stay_logic_says_so():
    study = fault("one_source_twice")
    halved = Parameter(id="deluge_valve_fails_2", formula=Formula(operator="mul", operands=("pump_fails_2", "half")))
    study = study.changed(parameters=[*study.parameters[:3], halved, Parameter(id="half", value=0.5)])
    assert 'shares "Grid fails"' in warnings_of(study)


def test_valves_tested_together():
    assert value_of(fault("tested_together"), "valves_fail") == close(1.197352e-3, 1e-6)


def test_a_repairable_cause_starts_at_its_failure_frequency():
    assert value_of(fault("repairable_initiator"), "loss_of_cooling") == close(0.87530, 1e-5)


def test_a_ten_year_probability_is_not_per_year():
    study = fault("linked_ten_year_mission")
    assert value_of(study, "loss_of_cooling") == close(0.00876)
    assert "87,600 hours" in warnings_of(study)


def test_a_stale_distribution_is_reported_wherever_its_chance_is():
    study = fault("stale_distribution")
    compiled, scenario, plan = CompiledStudy(study), study.models[0], Plan(2000)
    for shown in (
        scenario_sentence(compiled, scenario, plan),
        prospect_rows(prospects(study, scenario, plan)),
        side_by_side(study, "overfill", 0, plan)[1],
        tornado(compiled.function("overfill")).warnings,
        sobol(compiled.function("overfill"), plan).warnings,
        verdict(Decision(study, plan, "overfill")),
        write_report(study, plan),
    ):
        assert "is far out in its distribution" in str(shown)


def test_typing_a_best_estimate_moves_its_distribution():
    stale = fault("stale_distribution")
    before = stale.changed(parameters=[p.changed(value=0.045) if p.distribution else p for p in stale.parameters])
    after = with_numbers(before, before.causes[0], {"frequency": 0.5})
    chance, warnings = chance_of_meeting(CompiledStudy(after), after.models[0], Plan(200_000))
    assert chance == close(stats.gamma(4.5, scale=0.5 / 4.5).cdf(0.1), 0.06)
    assert not warnings
    assert "rescaled" in notices(before, after)[0]
    assert with_numbers(stale, stale.causes[0], {"frequency": 0.045}).parameters[1].distribution.mean == close(0.045)


@pytest.mark.parametrize(
    "distribution", [Beta(alpha=2, beta=198), Gamma(shape=2, scale=0.005), Weibull(shape=1, scale=0.01)]
)
def test_every_distribution_with_its_own_position_follows(distribution):
    study = tree({"a": 0.01}, gate("g", "or", "a"))
    study = put(study, study.parameter("a").changed(distribution=distribution))
    study = put(study, study.parameter("a").changed(value=0.03))
    assert marginal(study, study.parameter("a")).mean == close(0.03, 1e-6)


def test_a_stand_ins_results_are_matched_by_name_once_and_then_stay_matched(tmp_path, capsys):
    study = fault("swap_matches_wrong_end_event")
    assert [standing.value for standing in compare(study, "design_a/end_4").standings] == close([0.009, 0.0018])
    other = study.models[1]
    study = put(study, with_end(other, other.ends[1].changed(name="Cloud disperses")))
    assert compare(study, "design_a/end_4").standings[1].value == close(0.0018)
    (swap,) = study.alternatives[0].swaps
    study = put(study, study.alternatives[0].changed(swaps=[swap.changed(matches=())]))
    with pytest.raises(BowknotError, match='no one result named "Unignited cloud"'):
        compare(study, "design_a/end_4")
    (tmp_path / "s.json").write_text(write_study(study))
    assert main(["run", str(tmp_path / "s.json"), "--compare", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert "alternatives" not in document["measures"]["design_a/end_4"]
    assert "is not compared" in str(document["warnings"])
    for counterpart, value in (("end_2", 0.0018), (None, 0)):
        settled = with_match(study, study.alternatives[0], "design_a", Match(result="end_4", counterpart=counterpart))
        assert compare(settled, "design_a/end_4").standings[1].value == close(value)


def test_an_own_range_is_an_own_draw():
    study = fault("own_range_moves_with_baseline")
    comparison = compare(study, "overpressure/end", Plan(200_000))
    assert comparison.standings[1].probability_best == close(0.560, 0.01)
    assert {
        parameter.title
        for parameter, _ in information_by_input(
            Decision(study, comparison.standings[0].simulation.plan, comparison.measure.id)
        )
    } == {
        "Valve fails",
        "Valve fails (Other vendor)",
    }


def test_an_own_range_is_searched_for_flips():
    study = fault("own_range_not_searched")
    nearest = switch_points(Decision(study, risk="overpressure/end"))[0][0]
    assert (nearest.parameter.title, nearest.credible, nearest.value) == (
        "Valve fails (Other vendor)",
        True,
        close(0.05, 1e-6),
    )


def test_a_thicker_wall_says_that_it_raises_the_pressure():
    study = fault("thicker_wall_raises_pressure")
    assert "raises the pressure, from 8.0 to 10.7 MPa" in str(compare(study, "rupture_outcomes/loss").warnings)
    assert "raises the pressure" in warnings_of(study, "thicker_wall")
    assert "the pressure" not in warnings_of(study, "slabs")


def pumps(method, *factors):
    study = tree(dict.fromkeys("abc", 0.01), gate("g", "and", *"abc"))
    numbers = [Parameter(id=f"f{n}", value=value) for n, value in enumerate(factors)]
    group = CommonCauseGroup(id="pumps", method=method, members=tuple("abc"), factors=[p.id for p in numbers])
    return put(study, group, *numbers, *(event.changed(law=study.events[0].law) for event in study.events))


def test_what_if_on_a_common_cause_member_is_called_an_intervention():
    assert "is an intervention" in warnings_of(
        pumps("beta", 0.1), Alternative(id="x", forced=[Forced(node="a", occurs=True)])
    )


def test_phi_factors_that_do_not_total_q_say_so():
    assert "1.08 times as often" in warnings_of(pumps("phi", 0.9, 0.08, 0.02))
