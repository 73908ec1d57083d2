"""The draws against the released product's, NumPy's own seeding and scipy's own quantiles."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest
from scipy import special, stats

from engine import load
from engine.analysis.monte_carlo import Plan, all_scores, simulate
from engine.models.compiled import CompiledStudy
from engine.sampling.batches import batch_of
from engine.sampling.interpolation import Tables, tabulate
from engine.sampling.kept_draws import forget
from engine.sampling.marginals import Marginal
from engine.sampling.quantile_tables import table_of_quantiles
from engine.sampling.seeding import Seeds, generator_from
from engine.study.distributions import Family
from engine.study.parameters import Parameter
from engine.study.records import ANY_NUMBER, NON_NEGATIVE, PROBABILITY
from tests.support import close

RELEASED = Path(__file__).parent / "released"
"""Each measure is one input. Its first, last, middle and most extreme trials were recorded from the release."""
SCORES = np.concatenate([np.linspace(-5.2, 5.2, 1499), [-8, -6, -5, 5, 6, 8]])


@pytest.mark.parametrize("case", json.loads((RELEASED / "trials.json").read_text()), ids=lambda case: str(case["plan"]))
def test_a_released_seed_gives_the_same_trials(case):
    forget()
    compiled = CompiledStudy(load(RELEASED / "every_distribution.json"))
    runs = simulate(compiled.function(*compiled.measures), Plan(**case["plan"]))
    assert runs.keys() == case["measures"].keys()
    for name, recorded in case["measures"].items():
        run = runs[name]
        assert run.samples[recorded["at"]] == close(recorded["trials"], 1e-7), name
        assert (run.mean, run.sd) == close((recorded["mean"], recorded["sd"]), 1e-8), name


def test_an_input_has_the_same_draws_alone_and_the_scores_behind_them():
    study, plan = load(RELEASED / "every_distribution.json"), Plan(500, 4)
    compiled = CompiledStudy(study)
    together = simulate(compiled.function(*compiled.measures), plan)
    for name in compiled.measures:
        forget()
        assert simulate(compiled.function(name), plan)[name].samples == close(together[name].samples, 1e-12)
    levels = stats.gamma.cdf(together["gamma"].samples[:100], 2.5, scale=1e-3)
    assert special.ndtr(all_scores(study, plan, "gamma", 100)) == close(levels, 1e-8)


@pytest.mark.parametrize("seed", [0, 1, 2**32, 2**128 - 1, 2**128, 2**200 + 7])
@pytest.mark.parametrize("chunk", [0, 15, 39_000])
def test_seeding_is_numpys(seed, chunk):
    streams = ["a", "pump\nspare", "Ø"]
    for stream, state in zip(streams, Seeds(seed, streams).states(chunk), strict=True):
        name = int.from_bytes(hashlib.sha256(stream.encode()).digest()[:16], "little")
        expected = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(name, chunk)))
        assert generator_from(state).bit_generator.state == expected.state


def drawn(marginals):
    values = np.empty((len(marginals), len(SCORES)))
    batch_of(marginals).fill(np.tile(SCORES, (len(marginals), 1)), values)
    return values


def random_families(name, count=25):
    generator = np.random.default_rng(0)

    def between(low, high):
        return float(np.exp(generator.uniform(np.log(low), np.log(high))))

    make = {
        "triang": lambda: Family(name, (generator.random(),), between(1e-6, 0.9), between(1e-6, 3)),
        "uniform": lambda: Family(name, (), between(1e-6, 0.9), between(1e-6, 3)),
        "loguniform": lambda: Family(name, (between(1e-12, 1e-3), between(2e-3, 5))),
        "norm": lambda: Family(name, (), between(0.1, 1), between(1e-4, 0.02)),
        "lognorm": lambda: Family(name, (between(1, 5),), 0, between(0.01, 2)),
        "beta": lambda: Family(name, (between(0.05, 100), between(0.05, 1e7)), 0, between(0.5, 1.01)),
        "gamma": lambda: Family(name, (shape := between(0.03, 1e5),), 0, between(1e-6, 1) / shape),
        "weibull_min": lambda: Family(name, (between(0.1, 50),), 0, between(1e-6, 1)),
    }[name]
    return [make() for _ in range(count)]


@pytest.mark.parametrize("name", ["triang", "uniform", "loguniform", "norm", "lognorm", "beta", "gamma", "weibull_min"])
def test_draws_are_scipys_quantiles(name):
    marginals = [Marginal(Parameter(id="x"), family, PROBABILITY) for family in random_families(name)]
    for marginal, values in zip(marginals, drawn(marginals), strict=True):
        family = marginal.family
        law = getattr(stats, name)(*family.shapes, family.location, family.scale)
        below, above = law.cdf(0), law.sf(1)
        assert (marginal.cut_below, marginal.cut_above) == close((below, above), 1e-9)
        levels = np.minimum(below + special.ndtr(SCORES) * (1 - (below + above)), np.nextafter(1, 0))
        expected = np.minimum(law.ppf(levels), 1)
        np.testing.assert_allclose(values, expected, rtol=1e-8, err_msg=str(family))
        np.testing.assert_allclose(marginal.quantile(special.ndtr(SCORES)), expected, rtol=1e-9, err_msg=str(family))


def test_a_probability_near_one_keeps_its_complement():
    (values,) = drawn([Marginal(Parameter(id="x"), Family("beta", (5000, 3)), PROBABILITY)])
    within = np.abs(SCORES) < 5
    assert 1 - values[within] == close(stats.beta.ppf(special.ndtr(-SCORES[within]), 3, 5000), 1e-8)


def test_a_range_can_be_negative():
    (values,) = drawn([Marginal(Parameter(id="x"), Family("beta", (2, 4), -30, 20), ANY_NUMBER)])
    assert values == close(stats.beta.ppf(special.ndtr(SCORES), 2, 4, -30, 20))


def test_pieces_that_fail_their_check_give_no_value():
    def kinked(scores):
        return np.where(scores < 1.03, scores, 3 * scores - 2.06) + 10

    (values,) = Tables([tabulate(kinked)])(SCORES[None])
    left_out = (SCORES < -5) | (SCORES >= 5) | ((SCORES >= 1) & (SCORES < 1.0625))
    assert np.array_equal(np.isnan(values), left_out)
    assert values[~left_out] == close(kinked(SCORES[~left_out]), 1e-12)


def test_the_exact_quantile_stands_in_for_failed_pieces():
    # The lower quantiles of this shape are too small for a float.
    assert np.isnan(table_of_quantiles("gamma", (0.004,), 0.0, 0.0)).any()
    (values,) = drawn([Marginal(Parameter(id="x"), Family("gamma", (0.004,)), NON_NEGATIVE)])
    assert values == close(stats.gamma.ppf(special.ndtr(SCORES), 0.004), 1e-8)


def test_a_whole_lognormal_is_still_kept_in_range():
    marginal = Marginal(Parameter(id="x"), Family("lognorm", (1,), 0, np.exp(-7)), PROBABILITY)
    (values,) = drawn([marginal])
    assert values == close(stats.lognorm.ppf(special.ndtr(SCORES) * special.ndtr(7), 1, 0, np.exp(-7)), 1e-4)
    assert values.max() <= 1


@pytest.mark.parametrize("name", ["beta", "gamma", "weibull_min", "lognorm"])
def test_ordinary_shapes_need_no_exact_quantiles(name):
    for family in random_families(name):
        marginal = Marginal(Parameter(id="x"), family, PROBABILITY)
        table = table_of_quantiles(name, family.shapes, marginal.cut_below, marginal.cut_above)
        assert not np.isnan(table).any(), family
