"""Whether the records could have come from a family. Every p-value allows for its coefficients having been fitted."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import stats

from ..formats.numbers import format_number
from ..study.errors import BowknotError
from ..study.laws import Array
from .fit import SEED, Fit
from .likelihood import maximum_likelihood
from .sample import make_sample

TITLES = {
    "chi_squared": "Chi-squared",
    "kolmogorov_smirnov": "Kolmogorov-Smirnov",
    "anderson_darling": "Anderson-Darling",
}
_SIMULATIONS, _LARGEST_SIMULATED, _FEWEST_VALUES = 999, 1000, 5
_LEAST_EXPECTED, _MOST_CLASSES = 5, 50
_SIGNIFICANT = 0.05


@dataclass(frozen=True)
class Check:
    method: str
    """How the p-value was found, or why it is withheld."""
    statistic: float | None = None
    p_value: float | None = None
    at_most: bool = False
    """Whether the p-value is the least that the simulation can show."""

    @property
    def p_text(self) -> str:
        if self.p_value is None:
            return "withheld"
        return "0.001 or less" if self.at_most or self.p_value < 0.001 else format_number(self.p_value, 2)


def goodness_of_fit(fit: Fit) -> dict[str, Check]:
    if fit.aic is None:
        return dict.fromkeys(TITLES, Check("The p-values hold only for a maximum-likelihood fit."))
    if fit.sample.late.any():
        return dict.fromkeys(TITLES, Check("The test does not apply to records with ages at entry."))
    with np.errstate(all="ignore"):
        return dict(zip(TITLES, (_chi_squared(fit), *_distance_checks(fit)), strict=True))


def rejections(fit: Fit, checks: dict[str, Check]) -> list[str]:
    """A warning if any test rejects the family."""
    against = [
        f"{TITLES[name]}, p {check.p_text}"
        for name, check in checks.items()
        if check.p_value is not None and check.p_value < _SIGNIFICANT
    ]
    if not against:
        return []
    return [
        f"The records depart from the {fit.family.title} distribution by more than chance explains "
        f"({'; '.join(against)}). Look at the probability plot, and try another distribution."
    ]


def _chi_squared(fit: Fit) -> Check:
    """Pearson's statistic after refitting to the class counts, which makes k - 1 - m degrees of freedom right."""
    sample = fit.sample
    if not sample.disjoint:
        return Check("The test needs classes that do not overlap, which censoring at different ages does not give.")
    total, fitted = sample.items(), len(fit.values)
    # Halfway between two values is also where rounding puts the border.
    borders = (sample.upper[:-1] + sample.lower[1:]) / 2
    borders = np.where(sample.survived[1:], sample.lower[1:], np.where(sample.exact[:-1], borders, sample.upper[:-1]))
    expected_below = total * fit.law.cdf(borders)
    least = max(_LEAST_EXPECTED, 0 if sample.bracketed.any() else sample.failures / min(_MOST_CLASSES, 2 * total**0.4))
    cuts: list[int] = []
    while (cut := int(np.searchsorted(expected_below, (expected_below[cuts[-1]] if cuts else 0) + least))) < len(
        borders
    ):
        if total - expected_below[cut] < _LEAST_EXPECTED:
            break
        cuts.append(cut)
    freedom = len(cuts) - fitted
    if freedom < 1:
        return Check(f"The test needs {fitted + 2} classes that each expect {_LEAST_EXPECTED} items; there are fewer.")
    edges = np.r_[-np.inf, borders[cuts], np.inf]
    observed = np.diff(np.r_[0, np.cumsum(sample.count)[cuts], total])
    try:
        refit = maximum_likelihood(make_sample(edges[:-1], edges[1:], count=observed), fit.family)
    except BowknotError:
        return Check("The distribution could not be fitted to the class counts.")
    expected = total * np.diff(refit.law.cdf(edges))
    statistic = float(((observed - expected) ** 2 / np.maximum(expected, 1e-200)).sum())
    method = f"{len(observed)} classes, refitted to their counts; degrees of freedom: {freedom}."
    return Check(method, statistic, float(stats.chi2.sf(statistic, freedom)))


def _distance_checks(fit: Fit) -> list[Check]:
    """A parametric bootstrap: samples are drawn from the fit, and each is compared with a fit of its own."""
    sample, family, total = fit.sample, fit.family, fit.sample.items()
    if not sample.exact.all():
        return [Check("The test needs every value exactly; some are censored or grouped.")] * 2
    if total < _FEWEST_VALUES:
        return [Check(f"The test needs at least {_FEWEST_VALUES} values.")] * 2
    # Ties make a step in the records' curve. Beyond this size the step alone would tend to reject the fit.
    if sample.count.max() - 1 > 0.35 * math.sqrt(total):
        return [Check("Too many values are equal, as after rounding; the test needs unrounded values.")] * 2
    arguments = family.arguments(*fit.values.values())
    observed = _distances(family.law.cdf(np.repeat(sample.lower, sample.count.astype(int))[None], *arguments))
    size = min(total, _LARGEST_SIMULATED)
    draws = np.sort(fit.law.rvs((_SIMULATIONS, size), random_state=np.random.default_rng(SEED)))
    try:
        refits = family.arguments(*(values[:, None] for values in family.complete(draws)))
        simulated = _distances(family.law.cdf(draws, *refits))
    except RuntimeError, RuntimeWarning:
        simulated = np.full((2, 1), np.nan)
    if np.isnan(simulated).any():
        return [Check("The fit is too extreme to simulate from.")] * 2
    # Both sqrt(n) D and A^2 have all but reached their limiting distributions at the largest simulated size.
    simulated[0] *= math.sqrt(size / total)
    method = f"{_SIMULATIONS} simulated samples of {size:,}, each refitted; seed {SEED}."
    return [
        Check(method, float(statistic), (1 + int(worse)) / (1 + _SIMULATIONS), not worse)
        for statistic, worse in zip(observed[:, 0], (simulated >= observed).sum(1), strict=True)
    ]


def _distances(shares: Array) -> Array:
    """Kolmogorov's D and Anderson and Darling's A^2 for each row of rising fitted shares."""
    size = shares.shape[1]
    middles = (np.arange(size) + 0.5) / size
    logs = middles * np.log(shares) + (1 - middles) * np.log1p(-shares)
    return np.array([np.abs(shares - middles).max(1) + 0.5 / size, -size - 2 * logs.sum(1)])
