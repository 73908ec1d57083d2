from itertools import product
from random import Random

import numpy as np
import pytest
from scipy import optimize

from engine import BowknotError, load
from engine.analysis.fuzzy import ALPHAS, improvement_indices, propagate, system_reliability
from engine.analysis.ranges import INNER_BOUND
from engine.edits.elements import put
from engine.edits.opinions import add_scale, spread
from engine.edits.trees import delete
from engine.models.compiled import CompiledStudy
from engine.study.alternatives import Alternative, Override
from engine.study.laws import Probability
from engine.study.opinions import Fuzzy, Opinion
from tests import brute_force
from tests.support import close, gate, tree


def fuzzy(study, measure="top"):
    return propagate(CompiledStudy(study).function(measure))


def ranged(study, random, names):
    ends = {name: (random.uniform(0.3, 0.9), random.uniform(1.01, 1.1)) for name in names}
    parameters = map(study.parameter, names)
    return put(study, *(p.changed(low=p.value * ends[p.id][0], high=p.value * ends[p.id][1]) for p in parameters))


def sharing(study, **parameters):
    return put(study, *(study.event(e).changed(law=Probability(probability=p)) for e, p in parameters.items()))


def test_the_marine_trees():
    compiled = CompiledStudy(load("marine_logistics"))
    assert compiled.values("traditional", "advanced") == close({"traditional": 0.153405, "advanced": 0.0768019}, 1e-5)
    function = compiled.function("advanced")
    number = propagate(function).number
    cuts = {
        0.95: (0.0749180, 0.0805643),
        0.9: (0.0730322, 0.0843193),
        0.85: (0.0711446, 0.0880670),
        0: (0.0387729, 0.150666),
    }
    for alpha, ends in cuts.items():
        assert number.cut(alpha) == close(ends, 1e-5)
    assert number.midpoint(0.9) == close(0.07868, 1e-4)
    assert [p.id for p, _ in improvement_indices(function)[0][:4]] == ["A5.2.2.1", "A5.4", "A5.3", "A1.3.3"]


def test_the_transformer():
    found = fuzzy(load("transformer_oil_spill"), "oil_spill")
    assert found.exact and found.number.cut(0) == close((5.30471, 22.7127), 1e-5)


def test_a_parameter_that_acts_both_ways():
    study = tree({"p": (0.2, 0.5, 0.8), "q": 0.5}, gate("g", "and", "p", "n"), gate("n", "not", "q"))
    found = fuzzy(sharing(study, q="p"))
    assert found.exact and found.number.cut(0) == close((0.16, 0.25))
    lopsided = fuzzy(sharing(put(study, study.parameter("p").changed(value=0.3, high=0.7333)), q="p"))
    assert lopsided.exact and lopsided.number.cut(0) == close((0.16, 0.25))


@pytest.mark.parametrize("seed", range(15))
def test_cuts_are_the_extremes_over_all_corners(seed):
    random = Random(seed)
    names = [f"e{n}" for n in random.sample(range(6), 4)]
    study = ranged(brute_force.random_bow_tie(random), random, names)
    corners = [dict(zip(names, ends, strict=True)) for ends in product(*(study.parameter(n).range for n in names))]
    results = [brute_force.bow_tie_results(study, **corner) for corner in corners]
    for key in ("loss", *(end.id for end in study.models[-1].ends)):
        found, values = fuzzy(study, f"m/{key}"), [result[key] for result in results]
        assert found.exact and found.number.cut(0) == close((min(values), max(values)))


@pytest.mark.parametrize("seed", range(15))
def test_shared_parameters_against_a_dense_grid(seed):
    study = sharing(brute_force.random_tree(Random(seed)), e1="e0", e2="e0", e4="e3")
    study = put(study, *(study.parameter(name).changed(low=0.01, high=0.95) for name in ("e0", "e3")))
    a, b = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0.01, 0.95, 201)] * 2))
    values = np.zeros(len(a))
    for occurred, weight in brute_force.states(
        tree({f"e{n}": study.parameter("e5").value for n in range(6)}), e0=a, e1=a, e2=a, e3=b, e4=b
    ):
        values += weight * brute_force.occurs(study, "g5", occurred)
    found = fuzzy(study)
    low, high = found.number.cut(0)
    assert found.exact and low <= values.min() * (1 + 1e-9) and high >= values.max() * (1 - 1e-9)
    assert (low, high) == close((values.min(), values.max()), 1e-3)


def test_too_costly_to_prove_is_labelled_an_inner_bound():
    chances = {f"e{n}": (0.01, 0.02, 0.03) for n in range(30)}
    found = fuzzy(tree(chances, gate("g", "xor", *chances)))
    assert not found.exact and INNER_BOUND in found.warnings
    assert found.number.cut(0) == close(((1 - 0.98**30) / 2, (1 - 0.94**30) / 2))


@pytest.mark.parametrize("measure", ["expected_loss", "mtbf", "reliability", "conditional_loss", "exceeds_limit"])
def test_any_model_against_a_global_optimiser(measure):
    study = spread(load("arctic_systems"), ["cost_1"], 2)
    function = CompiledStudy(study).function(measure)
    names = ["rate_1", "rate_2", "rate_3", "cost_1"]

    def extreme(sign):
        def objective(points):
            return sign * function(dict(zip(names, points, strict=True)))

        bounds = [study.parameter(name).range for name in names]
        options = {"vectorized": True, "updating": "deferred", "rng": 0, "tol": 1e-7, "polish": False}
        return sign * optimize.differential_evolution(objective, bounds, **options).fun

    assert propagate(function).number.cut(0) == close((extreme(1), extreme(-1)), 1e-4)


def opinions(*rows, **fields):
    study = add_scale(tree({"a": 0.5}, gate("g", "or", "a")), "words")
    return put(study, study.parameter("a").changed(fuzzy=Fuzzy(opinions=rows, **fields)))


def test_pooling():
    rows = [Opinion(lowest=m - d, likely=m, highest=m + d) for m, d in ((0.9, 0.02), (0.92, 0.03), (0.96, 0.01))]
    study = opinions(*rows, pooling="ouache")
    assert study.parameter("a").corners(study) == close((0.91, 0.93, 0.93, 0.95))
    study = opinions(
        Opinion(word="high", weight=3), Opinion(lowest=0, likely=0.1, likely_up_to=0.2, highest=0.5), scale="words"
    )
    assert study.parameter("a").corners(study) == close((0.00075, 0.0325, 0.0575, 0.2))
    halved = study.under(Alternative(id="x", overrides=[Override(parameter="a", value=0.25)]))
    assert fuzzy(halved).number.cut(0) == close((0.000375, 0.1))
    with pytest.raises(BowknotError, match='"high", which is not on its scale'):
        delete(study, study.scales[0])
    with pytest.raises(BowknotError, match=r"reaches 1\.5, which is above 1"):
        opinions(Opinion(lowest=0, likely=0.5, highest=1.5))


def test_defuzzifying_a_trapezoid():
    number = fuzzy(opinions(Opinion(lowest=0, likely=0.1, likely_up_to=0.3, highest=0.9))).number
    assert number.centroid == close((0.05 * 0.2 / 3 + 0.2 * 0.2 + 0.3 * 0.5) / 0.55)
    assert (number.mean_of_maxima, number.midpoint(0.5), len(ALPHAS)) == close((0.2, 0.325, 21))


def test_series_and_parallel():
    study = tree(dict.fromkeys("ab", (0.8, 0.9, 0.95)))
    series, parallel = system_reliability(study, study.parameters, are_failures=False)
    assert (*series.cut(0), series.mean_of_maxima) == close((0.64, 0.9025, 0.81))
    assert (*parallel.cut(0), parallel.mean_of_maxima) == close((0.96, 0.9975, 0.99))
    assert system_reliability(study, study.parameters, are_failures=True)[0].cut(0) == close((0.0025, 0.04))
