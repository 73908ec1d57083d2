import math

import numpy as np
import pytest

from engine import BowknotError
from engine.analysis.monte_carlo import Plan, simulate
from engine.analysis.tornado import tornado
from engine.decisions.comparison import compare
from engine.decisions.sweeps import sweep_alternatives
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.sampling.kept_draws import forget
from engine.sampling.sampler import marginal
from engine.study import distributions as d
from engine.study.alternatives import Alternative, Override, Swap
from engine.study.fault_trees import Event, FaultTree
from engine.study.laws import Probability
from engine.study.parameters import Parameter
from tests.support import close, gate, tree


def frequency(**fields):
    return put(tree({}, gate("T", "or", "F"), frequencies={"F": 1}), Parameter(id="F", **fields))


def run(study, samples=40_000, seed=0, method="latin_hypercube", threads=None):
    forget()
    return simulate(CompiledStudy(study).function("top"), Plan(samples, seed, method), threads=threads)["top"]


@pytest.mark.parametrize(
    ("distribution", "mean", "sd"),
    [
        (None, 5, math.sqrt(3.5)),
        (d.Triangular(best="mean"), 4, math.sqrt(4.5)),
        (d.Pert(), 4.5, math.sqrt(3.5 * 5.5 / 7)),
        (d.Pert(best="mean"), 4, math.sqrt(3 * 6 / 7)),
        (d.Uniform(), 5.5, 9 / math.sqrt(12)),
        (d.LogUniform(), 9 / math.log(10), math.sqrt(99 / 2 / math.log(10) - (9 / math.log(10)) ** 2)),
        (d.Normal(sd=0.5), 4, 0.5),
        (d.Beta(alpha=2, beta=3, scale=10), 4, 2),
        (d.Gamma(shape=4, scale=0.5), 2, 1),
        (d.Weibull(shape=2, scale=3), 1.5 * math.sqrt(math.pi), 3 * math.sqrt(1 - math.pi / 4)),
    ],
)
def test_moments_before_and_after_scaling(distribution, mean, sd):
    study = frequency(low=1, value=4, high=10, distribution=distribution)
    for factor in (1, 3):
        found = run(put(study, study.parameter("F").scaled_to(4 * factor)))
        assert (found.mean, found.sd) == close((factor * mean, factor * sd), 3e-3)


def test_lognormals():
    by_mean = frequency(value=1e-3, distribution=d.Lognormal(best="mean", error_factor=3))
    family = by_mean.parameter("F").family()
    assert (family.shapes[0], family.scale, run(by_mean).mean) == close((0.66791, 8.0008e-4, 1e-3), 1e-3)
    assert (family.shapes[0], family.scale) == close((0.66791, 8.0008e-4), 1e-5)
    by_median = run(frequency(value=1e-3, distribution=d.Lognormal(best="median", error_factor=3)))
    assert (by_median.p50, by_median.p95) == close((1e-3, 3e-3), 3e-3)
    by_ends = run(frequency(low=2, value=5, high=50, distribution=d.LognormalPercentiles()))
    assert (by_ends.p05, by_ends.p95) == close((2, 50), 3e-3)


def test_truncation_is_exact_and_reported():
    study = put(tree({"A": 1}, gate("T", "or", "A")), Parameter(id="A", value=1, distribution=d.Normal(sd=0.1)))
    found = run(study)
    assert 0 <= found.samples.min() < found.samples.max() <= 1
    assert found.mean == close(1 - 0.1 * math.sqrt(2 / math.pi), 1e-4)
    assert "50 % of its distribution" in found.warnings[0]


def test_half_a_range_is_not_sampled():
    study = frequency(low=1, value=2)
    with pytest.raises(BowknotError, match="only one end"):
        marginal(study, study.parameter("F"))


@pytest.mark.parametrize("method", ["plain", "latin_hypercube"])
def test_seed_decides_and_threads_do_not(method):
    study = tree({"A": (0, 0.1, 0.5), "B": (0.1, 0.2, 0.3)}, gate("T", "or", "A", "B"))
    first, second = (run(study, 5001, 0, method, threads).samples for threads in (1, 5))
    assert np.array_equal(first, second)
    assert not np.array_equal(first, run(study, 5001, 1, method).samples)
    repeats = [run(study, 800, seed, method) for seed in range(80)]
    assert np.mean([r.standard_error for r in repeats]) == close(np.std([r.mean for r in repeats]), 0.25)


def test_a_shared_parameter_is_sampled_once_and_may_swing_one_way():
    study = tree({"A": (0.2, 0.5, 0.8), "B": 0}, gate("T", "and", "A", "N"), gate("N", "not", "B"))
    study = put(study, Event(id="B", law=Probability(probability="A")))
    assert run(study).samples.max() <= 0.25
    result = tornado(CompiledStudy(study).function("top"))
    assert (result.best, result.swings[0].low, result.swings[0].high) == close((0.25, 0.16, 0.16))


def alternative(name, **fields):
    return Alternative(id=name, overrides=[Override(parameter="F", **fields)])


def test_probability_of_being_best():
    study = frequency(low=0, value=5, high=10, distribution=d.Uniform())
    fixed = compare(put(study, alternative("fixed", value=3, uncertainty="replace")), "top", Plan(40_000))
    assert [s.probability_best for s in fixed.standings] == close([0.3, 0.7], 0.02)
    # On independent draws a 1 % gain would win about half the time.
    slight = compare(put(study, alternative("a", value=4.95), alternative("b", value=4.95)), "top", Plan(2000))
    assert [s.probability_best for s in slight.standings] == [0, 0.5, 0.5]


def test_swapping_a_model():
    study = tree({"A": 0.1, "B": 0.2}, gate("T", "or", *"AB"), gate("U", "and", *"AB"))
    study = put(study, FaultTree(id="new", top="U"), Alternative(id="x", swaps=[Swap(model="top", replacement="new")]))
    assert [standing.value for standing in compare(study, "top").standings] == close([0.28, 0.02])


def test_sweep_across_alternatives():
    study = put(frequency(value=4), alternative("half", value=2), alternative("fixed", value=3, uncertainty="replace"))
    sweep = sweep_alternatives(study, "top", "F", 2, 8)
    assert np.array([values[[0, -1]] for _, values in sweep.curves]) == close(np.array([[2, 8], [1, 4], [3, 3]]))
