import numpy as np
import pytest
from scipy import optimize, stats

from engine import BowknotError
from engine.fitting.families import EXPONENTIAL, FAMILIES, GAMMA, LOGNORMAL, NORMAL, WEIBULL
from engine.fitting.likelihood import maximum_likelihood
from engine.fitting.ranking import rank_families
from engine.fitting.sample import make_sample
from tests.support import close

INF = np.inf
SCIPY = {
    "weibull": (stats.weibull_min, lambda shape, _, scale: [shape, scale]),
    "lognormal": (stats.lognorm, lambda sigma, _, scale: [np.log(scale), sigma]),
    "exponential": (stats.expon, lambda _, scale: [1 / scale]),
    "gamma": (stats.gamma, lambda shape, _, scale: [shape, scale]),
    "normal": (stats.norm, lambda mean, sd: [mean, sd]),
}


def values(sample, family=WEIBULL):
    return list(maximum_likelihood(sample, family).values.values())


def records(kind):
    generator = np.random.default_rng(1)
    lives, watched = 10 * generator.weibull(2, 150), generator.uniform(0, 20, 150)
    return {
        "complete": (lives, lives),
        "right-censored": (np.minimum(lives, watched), np.where(lives < watched, lives, INF)),
        "inspected once": (np.where(lives < watched, -INF, watched), np.where(lives < watched, watched, INF)),
        "grouped": (2 * (lives // 2), 2 * (lives // 2) + 2),
    }[kind]


@pytest.mark.parametrize("kind", ["complete", "right-censored", "inspected once", "grouped"])
@pytest.mark.parametrize("name", FAMILIES)
def test_against_scipy(name, kind):
    (law, ours), (lower, upper) = SCIPY[name], records(kind)
    data = stats.CensoredData(interval=np.c_[lower, upper])
    theirs = law.fit(data, **({} if name == "normal" else {"floc": 0}))
    assert values(make_sample(lower, upper), FAMILIES[name]) == close(ours(*theirs), 2e-4)


@pytest.mark.parametrize(
    ("failures", "age", "survivors", "expected"),
    [([1, 2, 3, 4, 5], 6, 100, [1.21554, 71.8322]), ([1.6, 1.8, 1.9], 2, 5, [9.09084, 2.16404])],
)
def test_heavy_censoring(failures, age, survivors, expected):
    sample = make_sample([*failures, age], [*failures, INF], count=[1] * len(failures) + [survivors])
    assert values(sample) == close(expected, 5e-6)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_does_not_matter(unit):
    lower, upper = records("right-censored")
    for family in (WEIBULL, GAMMA):
        shape, scale = values(make_sample(lower, upper), family)
        assert values(make_sample(unit * lower, unit * upper), family) == close([shape, unit * scale], 1e-6)


def test_an_exponential_rate_is_failures_over_time_watched():
    fit = maximum_likelihood(make_sample([5, 9, 12], [5, 9, INF], entry=[0, 4, 2], count=[1, 2, 3]), EXPONENTIAL)
    assert fit.values["rate"] == close(3 / 45, 1e-6)
    assert fit.aic == close(2 - 2 * (3 * np.log(3 / 45) - 3), 1e-9)


def test_a_failure_found_at_the_first_inspection_came_after_entry():
    ends = {"upper": [5, 7, 9, 4], "entry": [2, 0, 0, 0]}
    assert values(make_sample([0, 6, 9, 4], **ends)) == values(make_sample([2, 6, 9, 4], **ends))


def test_profile_intervals_against_the_normal_closed_form():
    data = np.array([-1.2, 0.4, 2.5, 3.1, 0.9, 1.7])
    size, limit, confidence = 6, stats.chi2.ppf(0.95, 1), maximum_likelihood(make_sample(data), NORMAL).confidence
    reach = data.std() * np.sqrt(np.expm1(limit / size))
    ratios = [
        optimize.brentq(lambda r: size * (2 * np.log(r) + r**-2 - 1) - limit, *ends) for ends in ((0.1, 1), (1, 9))
    ]
    assert confidence.method == "profile likelihood"
    assert confidence.intervals["mean"] == close((data.mean() - reach, data.mean() + reach), 1e-4)
    assert confidence.intervals["sd"] == close(tuple(data.std() * np.array(ratios)), 1e-4)


def test_profile_intervals_along_a_curved_ridge_against_a_grid():
    failures = np.arange(1.0, 6)
    fit = maximum_likelihood(make_sample([*failures, 6], [*failures, INF], count=[1] * 5 + [100]), WEIBULL)
    shape, scale = np.meshgrid(np.geomspace(0.2, 5, 1500), np.geomspace(10, 1e4, 1500))
    log = sum(stats.weibull_min.logpdf(age, shape, 0, scale) for age in failures) - 100 * (6 / scale) ** shape
    inside = 2 * (log.max() - log) < stats.chi2.ppf(0.95, 1)
    for name, grid in (("shape", shape), ("scale", scale)):
        assert fit.confidence.intervals[name] == close((grid[inside].min(), grid[inside].max()), 0.01)
    assert all(words in " ".join(fit.warnings) for words in ("only 5", "hardly determine the scale", "extrapolations"))


def test_large_samples_get_wald_intervals():
    logs = np.random.default_rng(2).normal(3, 0.5, 4000)
    confidence = maximum_likelihood(make_sample(np.exp(logs)), LOGNORMAL).confidence
    low, high = confidence.intervals["mu"]
    assert confidence.method.startswith("Wald")
    assert high - low == close(2 * 1.959964 * logs.std() / np.sqrt(4000), 1e-4)


def test_ranking_finds_the_true_family():
    ranking = rank_families(make_sample(np.random.default_rng(3).lognormal(0, 1, 500)))
    assert next(iter(ranking.fits)) == "lognormal"
    assert "lognormal distribution fits these records clearly better" in ranking.warnings("weibull")[0]
    assert list(rank_families(make_sample([-1, 2, 4])).fits) == ["normal"]


@pytest.mark.parametrize(
    ("given", "family", "message"),
    [
        ({"lower": []}, WEIBULL, "no records"),
        ({"lower": [1, 2]}, WEIBULL, "too few"),
        ({"lower": [4, 4, 4]}, GAMMA, r"identical \(4\)"),
        ({"lower": [1, 2, 3], "upper": [5, 6, 7]}, WEIBULL, "one identical age"),
        ({"lower": [1, -2, 0, 3]}, LOGNORMAL, "(?s)Record 2: .* negative.*Record 3: .* zero"),
        ({"lower": [1, 2, 3], "upper": INF}, EXPONENTIAL, "no failures"),
        ({"lower": [0, 0, 0], "upper": [1, 2, 3]}, EXPONENTIAL, "no best fit"),
        ({"lower": [0, 0, 8, 9], "upper": [1, 2, INF, INF]}, WEIBULL, "no best fit"),
        ({"lower": [1, 2, 3], "entry": [0, 5, 0]}, WEIBULL, "Record 2: the age at entry 5 is above"),
        ({"lower": [1, 2, 3], "count": [1, 0.5, 1]}, WEIBULL, "Record 2: the count 0.5"),
        ({"lower": [1, 2, np.nan]}, NORMAL, "Record 3: it has no finite value"),
    ],
)
def test_refused(given, family, message):
    with pytest.raises(BowknotError, match=message):
        maximum_likelihood(make_sample(**given), family)
