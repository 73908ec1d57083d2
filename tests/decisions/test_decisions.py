import math

import numpy as np
import pytest
from scipy import stats

from engine import BowknotError, evaluate, load
from engine.analysis.monte_carlo import Plan, simulate
from engine.analysis.sobol import sobol
from engine.decisions.comparison import compare
from engine.decisions.decision import Decision
from engine.decisions.information import information_by_input, perfect_information
from engine.decisions.risk_matrix import place
from engine.decisions.switching import switch_points
from engine.edits.elements import put, with_numbers, with_values
from engine.edits.notices import notices
from engine.edits.trying import Tried, with_tried
from engine.models.compiled import CompiledStudy
from engine.render.text.decisions import change_rows
from engine.render.text.verdict import reliability_paradox, verdict
from engine.sampling.sampler import Sampler
from engine.study.alternatives import Alternative, Override, Swap
from engine.study.criteria import Band, Economics, Valuation
from engine.study.distributions import Uniform
from engine.study.fault_trees import FaultTree
from engine.study.parameters import Correlation
from tests.support import close, gate, tree

TRANSFORMER = load("transformer_oil_spill")


def uniform_product(**fields):
    """top = a x b, both uniform on 0 to 1; c is uncertain and has no effect."""
    chances = dict.fromkeys("abc", (0, 0.5, 1))
    study = tree(chances, gate("g", "or", "ab", "abc"), gate("ab", "and", *"ab"), gate("abc", "and", *"abc"), **fields)
    return put(study, *(parameter.changed(distribution=Uniform()) for parameter in study.parameters))


def decide(study, trials=None, risk=None):
    return Decision(study, trials and Plan(trials), risk)


def insured(premium):
    """Pay a premium to be rid of a risk of a x b."""
    cover = Alternative(id="cover", capital_cost=premium, overrides=[Override(parameter="a", value=0)])
    economics = Economics(years=1, discount_rate=0, valuations=[Valuation(measure="top", money=1)])
    return uniform_product(alternatives=[cover], economics=economics)


def test_information_and_regret_in_closed_form():
    k = 0.3
    decision = decide(insured(k), 200_000)
    excess = 0.25 - k + 0.75 * k**2 - k**2 * math.log(k) / 2
    assert decision.probability_best[decision.appraisals[1]] == close(1 - k + k * math.log(k), 1e-2)
    assert list(decision.regrets.values()) == close([excess, excess + k - 0.25], 1e-2)
    assert perfect_information(decision) == close(excess, 1e-2)
    worth = {parameter.id: value for parameter, value in information_by_input(decision)}
    assert (worth["a"], worth["b"]) == close(((0.5 - k) ** 2, (0.5 - k) ** 2), 4e-2)
    assert worth["c"] < 1e-3 * worth["a"]


def test_switch_points_in_closed_form():
    points, _ = switch_points(decide(insured(0.3)))
    assert {point.parameter.id: point.value for point in points} == close(
        {"a": 0.6, "b": 0.6, "value_of_top": 1.2, "cover_capital_cost": 0.25}, 1e-6
    )
    assert [(point.winner.id, point.credible) for point in points] == [("cover", True)] * 2 + [("cover", None)] * 2


def test_present_costs():
    decision = decide(TRANSFORMER)
    collectors, annuity = decision.winner, sum(1.04**-year for year in range(1, 21))
    outlay, averted = 60_000 + 500 * annuity, (12.0604536 - 1.3400504) * annuity
    assert collectors.best.total == close(outlay + 600 * 1.3400504 * annuity, 1e-7)
    assert collectors.best.benefit_cost_ratio(decision.baseline.best) == close(600 * averted / outlay, 1e-7)
    assert [one.alternative.id for one in decision.appraisals if decision.called_for(one)] == ["collectors", "earthing"]
    yearly = 600 * (12.0604536 - 1.3400504) - 500
    assert decision.payback(collectors) == math.ceil(-math.log(1 - 60_000 * 0.04 / yearly) / math.log(1.04))
    assert verdict(decision).words == 'Choose "Fit oil collectors". It saves $20,600 over 20 years.'
    assert verdict(decide(TRANSFORMER, 10_000)).words.endswith("and comes out best in 9 cases of 10.")


def test_the_more_reliable_system_loses_more():
    arctic = load("arctic_systems")
    assert verdict(decide(arctic)).words.startswith('Choose "System 1". It costs $54,')
    words = reliability_paradox(arctic, compare(arctic, "expected_loss"))
    assert words.startswith('The more reliable system loses more: "System 2" fails 10 times a year against 13')
    assert decide(arctic, risk="reliability").winner.alternative.id == "system_2"
    assert not reliability_paradox(arctic, compare(with_values(arctic, {"cost_2": 3000}), "expected_loss"))


def test_members_that_disagree_cannot_be_combined():
    other = Alternative(id="x", overrides=[Override(parameter="no_collector", value=0.5)])
    study = put(TRANSFORMER, other, Alternative(id="both", members=("collectors", "x")))
    with pytest.raises(BowknotError, match='change "No oil collector" in different ways'):
        study.under("both")
    assert [one.id for one in decide(study).unfinished] == ["both"]
    assert change_rows(study)[0]["Change"] == "0.9 (0.85 to 0.95) → 0.1 (0.09444 to 0.1056)"


def test_the_matrix_places_end_events():
    placement = place(CompiledStudy(TRANSFORMER).function("oil_spill"))
    assert [(event.cell, event.category.name) for event in placement.events] == [
        ((0, 0), "IV"),
        ((0, 0), "IV"),
        ((1, 1), "III"),
        ((1, 1), "III"),
    ]
    assert (placement.category.name, placement.harmless) == ("III", ("Collector holds it",))
    random = np.random.default_rng(0)
    a, b, c, d, e = (random.triangular(p.low, p.value, p.high, 100_000) for p in TRANSFORMER.parameters[:5])
    assert placement.events[2].chances[2] == close(np.mean(25 * (a + b - a * b) * c * d * (1 - e) >= 0.02), 2e-2)
    with pytest.raises(BowknotError, match='severities are in "litres"'):
        place(CompiledStudy(load("arctic_systems").changed(matrix=TRANSFORMER.matrix)).function("expected_loss"))


def test_cells_follow_their_classes():
    matrix = TRANSFORMER.matrix
    moderate, extensive, serious = matrix.severities
    assert matrix.with_axes(severities=(moderate, extensive.changed(name="Big"), serious)).cells == matrix.cells
    assert matrix.with_axes(severities=(moderate, Band(name="New"), extensive, serious)).cells[2] == (
        "III",
        "",
        "II",
        "I",
    )


def correlated(**ranks):
    return uniform_product(correlations=[Correlation(first=a, second=b, rank=rank) for (a, b), rank in ranks.items()])


@pytest.mark.parametrize("rank", [-1, -0.5, 0.8, 1])
def test_rank_correlations(rank):
    function = CompiledStudy(correlated(ab=rank)).function("top")
    draws = Sampler(function).draw(0, 0, 50_000, "plain")
    assert stats.spearmanr(draws["a"], draws["b"]).statistic == close(rank, 2e-2)
    assert simulate(function, Plan(100_000))["top"].mean == close(0.25 + rank / 12, 1e-2)


def test_an_impossible_matrix_is_refused_with_the_reason():
    with pytest.raises(BowknotError, match='among "a", "b", "c" contradict each other'):
        simulate(CompiledStudy(correlated(ab=0.9, ac=0.9, bc=-0.9)).function("top"), Plan(100))


def test_sobol_indices_in_closed_form():
    found = {
        index.parameter.id: index for index in sobol(CompiledStudy(uniform_product()).function("top"), Plan()).indices
    }
    for name in "ab":
        for share, exact in ((found[name].first_order, 3 / 7), (found[name].total, 4 / 7)):
            assert abs(share.value - exact) < 2 * share.margin < 0.02 * exact
    assert not found["c"].total.detected and not found["c"].first_order.detected
    with pytest.raises(BowknotError, match="need independent inputs"):
        sobol(CompiledStudy(correlated(ab=0.5)).function("top"), Plan())


def test_an_input_of_a_swapped_in_model_is_tried_among_many():
    chances = {f"e{n}": (0.9e-4, 1e-4, 1.1e-4) for n in range(70)} | {"b": (0.001, 0.002, 0.05)}
    study = tree(chances, gate("g", "or", *list(chances)[:70]), gate("h", "or", "b"))
    study = put(
        study, FaultTree(id="other", top="h"), Alternative(id="x", swaps=[Swap(model="top", replacement="other")])
    )
    points, untried = switch_points(decide(study))
    assert (points[0].parameter.id, points[0].value, untried) == ("b", close(1 - 0.9999**70, 1e-6), 11)


def test_an_alternative_can_stand_for_a_baseline_that_has_to_be_bought():
    study = put(insured(0.3), Alternative(id="bought", capital_cost=5, is_baseline=True))
    assert [(one.alternative.id, one.best.total) for one in decide(study).appraisals] == [
        ("bought", 5.25),
        ("cover", 0.3),
    ]


def test_a_change_that_loses_its_input_is_pointed_out():
    arctic = load("arctic_systems")
    study = with_numbers(arctic, arctic.components[1].changed(rate=None), {"scale": 4, "shape": 2.5})
    assert 'no longer changes "Component 2: failures"' in notices(arctic, study)[0]


def test_a_moved_input_keeps_an_alternatives_factor():
    assert evaluate(with_tried(TRANSFORMER, {("", "no_collector"): Tried(0.45)})[0], alternative="collectors")[
        "oil_spill"
    ] == close(1.34005 / 2, 1e-5)
