import numpy as np
import pytest
from scipy import optimize, stats

from engine.fitting.empirical import empirical_curve
from engine.fitting.families import FAMILIES, NORMAL, WEIBULL
from engine.fitting.goodness import goodness_of_fit, rejections
from engine.fitting.least_squares import least_squares
from engine.fitting.likelihood import maximum_likelihood
from engine.fitting.sample import make_sample
from engine.render.charts.fitting import build_density, build_probability_plot
from tests.support import close

INF = np.inf
LIVES = 5 * np.random.default_rng(5).weibull(1.3, 60)


def checks(sample, family=WEIBULL):
    return goodness_of_fit(maximum_likelihood(sample, family))


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_the_simulation_refits_by_maximum_likelihood(family):
    quick = [values[0] for values in family.complete(np.array([LIVES, LIVES**2]))]
    assert quick == close(list(maximum_likelihood(make_sample(LIVES), family).values.values()), 1e-5)


@pytest.mark.parametrize(("ours", "theirs"), [("kolmogorov_smirnov", "ks"), ("anderson_darling", "ad")])
@pytest.mark.parametrize("size", [40, 2500])
def test_p_values_against_scipy(ours, theirs, size):
    data = np.random.default_rng(6).normal(10, 2, size)
    check = checks(make_sample(np.exp(data)), FAMILIES["lognormal"])[ours]
    # scipy fits the normal with n - 1, which moves the statistic but hardly its p-value.
    fixed = {"loc": data.mean(), "scale": data.std()}
    statistic = stats.goodness_of_fit(stats.norm, data, known_params=fixed, statistic=theirs, n_mc_samples=1).statistic
    assert check.statistic == close(statistic, 1e-4)
    assert check.p_value == close(
        stats.goodness_of_fit(stats.norm, data, statistic=theirs, n_mc_samples=1999, rng=0).pvalue, 0.2
    )


def test_chi_squared_on_grouped_records_against_scipy():
    edges, counts = np.array([0, 1, 2, 3, 4, INF]), np.array([22, 41, 18, 12, 7])
    fit = maximum_likelihood(make_sample(edges[:-1], edges[1:], count=counts), WEIBULL)
    check, theirs = goodness_of_fit(fit)["chi_squared"], stats.chisquare(counts, 100 * np.diff(fit.law.cdf(edges)), 2)
    assert (check.statistic, check.p_value) == close((theirs.statistic, theirs.pvalue), 1e-5)


def test_rounding_alone_does_not_reject_a_fit():
    generator = np.random.default_rng(7)
    found = [checks(make_sample(generator.normal(50, 3, 400).round()), NORMAL) for _ in range(60)]
    assert 0.4 < np.mean([one["chi_squared"].p_value for one in found]) < 0.6
    assert "rounding" in found[0]["anderson_darling"].method


def test_a_wrong_family_is_rejected():
    fit = maximum_likelihood(make_sample(np.random.default_rng(8).lognormal(0, 1, 300)), NORMAL)
    assert rejections(fit, goodness_of_fit(fit))[0].count("p 0.001 or less") == 3


def test_p_values_are_withheld_where_they_do_not_apply():
    censored = make_sample(LIVES, np.where(np.arange(60) % 3, LIVES, INF))
    for found in (
        checks(censored),
        checks(make_sample(LIVES, entry=LIVES / 9)),
        checks(make_sample([1, 2, 4])),
        goodness_of_fit(least_squares(make_sample(LIVES))),
    ):
        assert [(check.p_value, check.p_text) for check in found.values()] == [(None, "withheld")] * 3


def test_kaplan_meier_against_scipy():
    ages, running = LIVES.round(0) + 1, np.arange(60) % 3 == 0
    curve = empirical_curve(make_sample(ages, np.where(running, INF, ages)))
    theirs = stats.ecdf(stats.CensoredData.right_censored(ages, running)).cdf
    assert curve.at(theirs.quantiles) == close(theirs.probabilities)


def test_a_late_entry_is_not_at_risk_before_it():
    curve = empirical_curve(make_sample([2, 4, 5, 6], [2, 4, INF, INF], entry=[0, 0, 2, 3]))
    assert curve.at(np.array([1, 2, 4])) == close([0, 1 / 2, 2 / 3])


def test_turnbull_against_direct_maximisation():
    lower, upper, entry = np.array([[0, 1, 2, 0, 1, 3, 2, 1], [1, 2, 3, 2, 3, INF, INF, 2], [0, 0, 1, 0, 1, 2, 0, 1]])
    counts, cells = np.array([3, 2, 4, 5, 2, 3, 2, 1]), np.arange(4) + 0.5

    def shares(logs):
        return np.exp(logs) / np.exp(logs).sum()

    inside, seen = (lower[:, None] < cells) & (cells < upper[:, None]), entry[:, None] < cells
    best = optimize.minimize(lambda u: -counts @ np.log(inside @ shares(u) / (seen @ shares(u))), np.zeros(4)).x
    curve = empirical_curve(make_sample(lower, upper, entry, counts))
    assert curve.at(np.array([1, 2, 3])) == close(np.cumsum(shares(best))[:3], 1e-4)


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_the_pictures_of_a_good_fit(family):
    fit = maximum_likelihood(make_sample(LIVES), family)
    ideal = make_sample(fit.law.ppf((np.arange(2000) + 0.5) / 2000))
    arguments = empirical_curve(ideal), [maximum_likelihood(ideal, family)], "<b>Age", "h"
    plot = build_probability_plot(*arguments)
    across = np.log if plot.layout.xaxis.type == "log" else np.asarray
    for trace in plot.data:
        assert np.corrcoef(across(trace.x), trace.y)[0, 1] > 1 - 1e-6
    bars = build_density(*arguments).data[0]
    assert bars.y @ bars.width == close(1)
    assert plot.layout.xaxis.title.text == "&lt;b&gt;Age (h)"
