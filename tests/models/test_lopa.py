import pytest

from engine import BowknotError, evaluate, load
from engine.analysis.fuzzy import propagate
from engine.analysis.monte_carlo import Plan
from engine.decisions.targets import chance_of_meeting
from engine.edits import hazop as hazop_edits
from engine.edits import lopa as lopa_edits
from engine.edits.elements import add_member, named, put, with_numbers, with_values
from engine.models.compiled import CompiledStudy
from engine.render.text.hazop import worksheet_rows
from engine.render.text.process_safety import band_words, need
from engine.study.distributions import Uniform
from engine.study.hazop import HazopRow
from engine.study.lines import lines_of
from engine.study.lopa import Modifier, SafetyFunction, Scenario, VotedGroup
from engine.study.opinions import Fuzzy, Opinion
from engine.study.schema import Study
from tests.support import close, gate, tree, value_of


def scenario(causes, layers=None, study=None):
    study = lopa_edits.add_scenario(study or Study(), "s")
    study = with_numbers(study, study.models[-1], {"tolerable": 1e-5})
    for name, frequency in causes.items():
        study = lopa_edits.add_cause(study, study.find(Scenario, "s"), name, frequency)
    for name, pfd in (layers or {}).items():
        study = lopa_edits.add_layer(study, study.find(Scenario, "s").causes, name, pfd)
    return study


def test_causes_are_summed():
    found = evaluate(scenario(dict.fromkeys("abc", 5e-4)))
    assert (found["s/reduction"], found["s/sil"]) == close((150, 2))


def test_a_reduction_of_exactly_100_is_sil_1():
    found = evaluate(scenario({"a": 0.1}, {"x": 0.1, "y": 0.1}))
    assert found["s/reduction"] > 100 and found["s/sil"] == 1


@pytest.mark.parametrize(
    ("reduction", "words"),
    [
        (0, "none at the best estimates"),
        (1 + 1e-15, "none at the best estimates"),
        (1.001, "a better layer, or one more"),
        (10, "a better layer, or one more"),
        (10.001, "SIL 1"),
        (100.001, "SIL 2"),
        (1e3, "SIL 2"),
        (1e4, "SIL 3"),
        (1e5, "SIL 4"),
        (100_001, "more than SIL 4"),
    ],
)
def test_band_edges(reduction, words):
    assert need(reduction) == words


def test_an_achieved_band():
    assert [band_words(pfd)[-5:] for pfd in (0.01, 0.00999, 1e-7)] == ["SIL 1", "SIL 2", "SIL 4"]
    assert "too unreliable for any SIL" in band_words(0.1)


def test_conditions_and_modifiers():
    study = scenario({"a": 300, "b": 2}, {"x": 0.1, "listed": None})
    study = add_member(study, study.causes[0], "conditions", Modifier(id="enabled"), probability=0.01)
    study = add_member(study, study.models[0], "modifiers", Modifier(id="ignites"), probability=0.5)
    assert (value_of(study, "s"), value_of(study, "s/unmitigated")) == close((0.25, 2.5))


def test_shared_equipment_earns_no_credit():
    study = scenario(
        {"Loop LIC-1 fails": 0.1, "Other": 1}, {"Alarm on LIC-1": 0.1, "Trip XV-1": 0.01, "Manual XV-1": 0.1}
    )
    assert value_of(study, "s") == close(0.1 * 0.01 + 0.1 * 0.01)
    warnings = "\n".join(CompiledStudy(study).warnings(["s"]))
    assert 'against "Loop LIC-1 fails", as it shares "LIC-1" with the cause' in warnings
    assert 'shares "XV-1" with the layer "Trip XV-1"' in warnings


@pytest.mark.parametrize(
    ("cause", "layer"),
    [
        ("Level control loop fails", "level control loop"),
        ("LIC 101 fails", "Alarm lic–101"),
        ("10LIC101 fails", "10-LIC-101 alarm"),
    ],
)
def test_a_loop_that_is_the_cause_earns_no_credit(cause, layer):
    assert value_of(scenario({cause: 0.1}, {layer: 0.1}), "s") == close(0.1)
    row = HazopRow(id="r", causes=[cause], safeguards=[layer])
    study = hazop_edits.to_bow_tie(put(Study(), row), row)
    study = with_values(study, {parameter.id: 0.1 for parameter in study.parameters})
    assert value_of(study, "r/end") == close(0.1)
    assert "earns no credit" in CompiledStudy(study).warnings([study.models[0].id])[0]


def test_a_shared_basic_event_earns_no_credit():
    study = tree(
        {"power": 0.01, "valve": 0.02},
        gate("g", "or", "power", "valve"),
        gate("h", "and", "f", "power"),
        frequencies={"f": 5},
    )
    study = put(study, study.models[0].changed(id="demand", top="h"))
    study = scenario({"a": 0.05}, {"x": 0.5}, study)
    study = put(study, study.parameter("x_pfd").changed(value=None, measure="top"))
    assert value_of(study, "s") == close(0.05 * 0.0298)
    study = put(study, study.parameter("a_frequency").changed(value=None, measure="demand"))
    assert value_of(study, "s") == close(0.05)
    assert 'shares "power" with the cause' in CompiledStudy(study).warnings(["s"])[0]


def function(voting, **numbers):
    study = put(Study(), named(Study(), SafetyFunction, "f"))
    group = named(study, VotedGroup, "g", voting=voting)
    return add_member(study, study.models[0], "groups", group, interval=8760, repair_time=8, **numbers)


@pytest.mark.parametrize(
    ("voting", "rate", "coverage", "pfd"),
    [
        ("1oo1", 5e-7, 0, 2.194e-3),
        ("2oo2", 5e-7, 0, 4.388e-3),
        ("1oo2", 5e-7, 0.9, 4.489e-6),
        ("1oo2", 5e-6, 0.6, 2.764e-4),
        ("2oo3", 2.5e-6, 0.9, 2.703e-5),
    ],
)
def test_pfd_average(voting, rate, coverage, pfd):
    assert value_of(function(voting, rate=rate, coverage=coverage, beta=0.02), "f") == close(pfd, 2e-4)


def test_a_rate_per_year_typed_as_per_hour_is_refused():
    with pytest.raises(BowknotError, match="per hour"):
        value_of(function("1oo1", rate=0.02, coverage=0), "f")


@pytest.mark.parametrize(
    ("alpha", "before", "after"),
    [(0, (4.6886e-10, 1.9012e-7), (1.1721e-12, 4.2778e-9)), (0.6, (8.9959e-9, 6.9331e-8), (5.7573e-11, 9.9837e-10))],
)
def test_ouaches_table(alpha, before, after):
    study = scenario({"a": 2e-8}, {"x": 0.1, "y": 0.1})
    interval = Fuzzy(opinions=[Opinion(lowest=before[0], likely=before[0], likely_up_to=before[1], highest=before[1])])
    layers = (study.parameter(name).changed(low=0.05, high=0.15) for name in ("x_pfd", "y_pfd"))
    study = put(study, study.parameter("a_frequency").changed(fuzzy=interval), *layers)
    assert propagate(CompiledStudy(study).function("s")).number.cut(alpha) == close(after, 1e-4)


def test_the_sample_is_its_bow_tie_times_the_added_layers():
    compiled = CompiledStudy(load("storage_tank"))
    (low, high), layered = (propagate(compiled.function(name)).number.cut(0) for name in ("tank/fire", "fire"))
    assert layered == close((low * 0.05**2, high * 0.15**2))
    assert value_of(compiled.study.under("without_layers"), "fire") == close((300 * 1e-3 * 0.1 + 0.02) * 0.1 * 0.15)


def test_the_chance_that_the_target_is_met():
    study = scenario({"a": 2e-5})
    study = put(study, study.parameter("a_frequency").changed(low=0, high=4e-5, distribution=Uniform()))
    assert chance_of_meeting(CompiledStudy(study), study.models[0], Plan(50_000))[0] == close(0.25, 2e-2)


def test_a_row_becomes_models_and_stays_linked():
    study = put(
        Study(), HazopRow(id="r", name="High <b>", causes=["a", "b"], safeguards=["x", "y"], consequence="Spill")
    )
    study = hazop_edits.to_scenario(study, study.hazop_rows[0])
    study = hazop_edits.to_bow_tie(study, study.hazop_rows[0])
    assert [(cause.name, cause.layers) for cause in study.causes] == [("a", ("x", "y")), ("b", ("x", "y"))]
    study = with_values(study, {"a": 1, "b": 2, "x_fails": 0.1, "y_fails": 0.2})
    (cells,) = worksheet_rows(CompiledStudy(study))
    assert "Spill: 0.06 per year" in cells["Computed"] and "no result yet" in cells["Computed"]
    assert cells["Deviation"] == "High <b>"
    row = study.hazop_rows[0].changed(safeguards=["x", "y", "z"])
    assert hazop_edits.not_carried_over(study, row, "scenario") == ["z"]
    study = hazop_edits.to_scenario(study, row)
    assert (len(study.causes), study.causes[1].layers) == (2, ("x", "y", "z"))


def test_a_rows_two_models_share_numbers_and_a_renamed_safeguard_shows():
    row = HazopRow(id="r", causes=["a"], safeguards=["x"])
    study = hazop_edits.to_scenario(put(Study(), row), row)
    study = hazop_edits.to_bow_tie(study, study.hazop_rows[0])
    study = with_numbers(with_values(study, {"x_fails": 0.1}), study.causes[0], {"frequency": 2})
    study = hazop_edits.share_numbers(
        with_numbers(study, study.models[0], {"tolerable": 1}), row := study.hazop_rows[0]
    )
    assert value_of(study, row.scenario) == close(0.2) == value_of(study, f"{row.bow_tie}/end")
    assert hazop_edits.unlisted_layers(study, row.changed(safeguards=["x2"])) == ["x"]


def test_a_frequency_that_needs_an_enabling_condition_is_not_shared():
    study = load("storage_tank")
    study = hazop_edits.to_bow_tie(study, study.hazop_rows[1])
    assert [study.parameter(line.threat.law.frequency).value for line in lines_of(study, study.models[-1])] == [
        0.1,
        None,
    ]
