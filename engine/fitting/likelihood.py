"""Maximum likelihood with censoring, truncation and counts."""

import math
from collections.abc import Callable, Iterable
from functools import cache
from itertools import product

import numpy as np
from scipy import optimize, special

from ..study.errors import BowknotError
from ..study.laws import Array
from .families import Family
from .fit import LEVEL, Confidence, Fit, check_fittable
from .sample import Sample

WALD_FROM = 1000
"""The number of failures from which the likelihood is taken to be quadratic."""
_Z = float(special.ndtri((1 + LEVEL) / 2))
_IMPOSSIBLE = 1e100
_FARTHEST = 200.0
"""How far a logarithm is followed before an interval is called unbounded."""


class Likelihood:
    """A function of free coordinates: the logarithm of each positive coefficient, and the others as they are."""

    def __init__(self, sample: Sample, family: Family) -> None:
        self.sample, self.family = sample, family
        self.logged = np.array([coefficient.positive for coefficient in family.coefficients])
        exact, survived, bracketed, late = sample.exact, sample.survived, sample.bracketed, sample.late
        self._exact = sample.lower[exact], sample.count[exact]
        self._bracketed = np.array([sample.lower[bracketed], sample.upper[bracketed]]), sample.count[bracketed]
        ages, age_of = np.unique(np.r_[sample.lower[survived], sample.entry[late]], return_inverse=True)
        self._outlived = ages, np.bincount(age_of, np.r_[sample.count[survived], -sample.count[late]])

    def free(self, values: Iterable[float]) -> Array:
        point = np.array(list(values), float)
        return np.log(point, out=point, where=self.logged)

    def values(self, point: Array) -> Array:
        return np.exp(point, out=point.copy(), where=self.logged)

    def log(self, point: Array) -> float:
        """The sum of count x ln(f(x), or S(lower) - S(upper)), less count x ln S(entry)."""
        law, total = self.family.law, 0.0
        logsf = self.family.quick_logsf or law.logsf
        arguments = self.family.arguments(*self.values(point))
        for function, (ages, counts) in ((law.logpdf, self._exact), (logsf, self._outlived)):
            if len(ages):
                total += (counts * function(ages, *arguments)).sum()
        ends, counts = self._bracketed
        if len(counts):
            lower, upper = logsf(ends, *arguments)
            total += (counts * (lower + np.log(-np.expm1(upper - lower)))).sum()
        return float(total)

    def cost(self, point: Array) -> float:
        cost = -self.log(point)
        return cost if abs(cost) < _IMPOSSIBLE else _IMPOSSIBLE


def maximum_likelihood(sample: Sample, family: Family) -> Fit:
    check_fittable(sample, family)
    likelihood = Likelihood(sample, family)
    with np.errstate(all="ignore"):
        best, covariance = _maximise(likelihood)
        peak = likelihood.log(best)
    names = [coefficient.name for coefficient in family.coefficients]

    def confidence() -> Confidence:
        errors = np.sqrt(covariance.diagonal())
        with np.errstate(all="ignore"):
            if sample.failures >= WALD_FROM:
                method, ends = "Wald, from the observed information", [best + side * _Z * errors for side in (-1, 1)]
            else:
                method = "profile likelihood"
                ends = [
                    np.array([_profile_end(likelihood, best, covariance, which, side) for which in range(len(best))])
                    for side in (-1, 1)
                ]
            lows, highs = (likelihood.values(end).tolist() for end in ends)
        correlation = float(covariance[0, 1] / errors.prod()) if len(best) == 2 else 0.0
        return Confidence(method, dict(zip(names, zip(lows, highs, strict=True), strict=True)), correlation)

    values = dict(zip(names, likelihood.values(best).tolist(), strict=True))
    return Fit(sample, family, "maximum likelihood", values, peak, 2 * len(best) - 2 * peak, confidence)


def _start(likelihood: Likelihood) -> tuple[Array, Array]:
    """A first guess, and as columns the steps that shift it and widen it, so that the search suits any unit."""
    family, ends = likelihood.family, likelihood.sample.ends
    values = np.log(ends[ends > 0]) if family.positive else ends
    centre, spread = values.mean(), (values.std() if len(likelihood.logged) == 2 else 0.0) or 1.0

    def guess(shift: float, widening: float) -> Array:
        return likelihood.free(family.rough(centre + shift * spread, widening * spread))

    # An outlier can be impossible, to rounding, under the narrowest guess.
    shift, widening = min(((0, 1), (1, 3), (3, 10), (10, 30)), key=lambda pair: likelihood.cost(guess(*pair)))
    start = guess(shift, widening)
    steps = [guess(shift + widening / 2, widening) - start, guess(shift, 1.5 * widening) - start]
    return start, np.array(steps[: len(start)]).T


def _maximise(likelihood: Likelihood) -> tuple[Array, Array]:
    """The best point and its covariance. Newton's steps finish the search, and show that it ended on a true peak."""
    start, axes = _start(likelihood)
    size, sample = len(start), likelihood.sample
    options = {"initial_simplex": np.eye(size + 1, size, -1), "xatol": 0.01, "fatol": 0.002, "maxfev": 1500}
    search = optimize.minimize(
        lambda step: likelihood.cost(start + axes @ step), np.zeros(size), method="Nelder-Mead", options=options
    )
    point, axes = start + axes @ search.x, axes / math.sqrt(sample.failures)
    spacing = min(1.0, max(1e-3, 1e-5 * math.sqrt(abs(search.fun))))
    for attempt in range(12):
        slope, curvature = _derivatives(likelihood.cost, point, spacing * axes)
        slope, curvature = slope / spacing, curvature / spacing**2
        strengths, directions = np.linalg.eigh(curvature)
        if not strengths.min() > 0:
            break
        # From here on one step along an axis is one standard error.
        rescaling = directions / np.sqrt(strengths)
        axes, step = axes @ rescaling, -rescaling.T @ slope
        point, covariance = point + axes @ step / max(1, 2 * np.abs(step).max()), axes @ axes.T
        settled = attempt and np.abs(step).max() < 1e-4 and 0.9 < strengths.min() <= strengths.max() < 1.1
        # A slope that only flattens out towards a limit also ends in small steps, but with no curvature to speak of.
        if settled and np.sqrt(covariance.diagonal()[likelihood.logged]).max() < _FARTHEST / 4:
            return point, covariance
    raise BowknotError(
        sample.place,
        f"these records do not single out one {likelihood.family.title} distribution: no best fit was found",
        "Try another distribution, or add records with failures at more ages.",
    )


def _derivatives(function: Callable[[Array], float], point: Array, axes: Array) -> tuple[Array, Array]:
    """The gradient and Hessian by central differences, in steps of the axes."""
    size = len(point)
    around = np.array([function(point + axes @ step) for step in product((-1, 0, 1), repeat=size)])
    lines = [around] if size == 1 else [around[1::3], around[3:6]]
    curvature = np.diag([before - 2 * at + after for before, at, after in lines])
    if size == 2:
        curvature[0, 1] = curvature[1, 0] = (around[0] - around[2] - around[6] + around[8]) / 4
    return np.array([(after - before) / 2 for before, _, after in lines]), curvature


def _profile_end(likelihood: Likelihood, best: Array, covariance: Array, which: int, side: int) -> float:
    """Where the best log-likelihood with this coordinate held fixed has fallen by z^2 / 2."""
    error, lowest, other = math.sqrt(covariance[which, which]), likelihood.cost(best), 1 - which
    ridge = {0.0: best}

    @cache
    def excess(distance: float) -> float:
        near = min(ridge, key=lambda known: abs(known - distance))
        point = ridge[near] + side * (distance - near) * covariance[which] / error
        if len(best) == 1:
            cost = likelihood.cost(point)
        else:
            level = np.where(np.arange(2) == which, point, ridge[near])
            point = min(point, level, key=likelihood.cost)
            across = np.eye(2)[other] / math.sqrt(np.linalg.inv(covariance)[other, other])
            # Brent's tolerance is relative, so the search is centred on 1 and not on 0.
            found = optimize.minimize_scalar(
                lambda step: likelihood.cost(point + (step - 1) * across), (0.9, 1.1), tol=1e-3
            )
            cost, point = float(found.fun), point + (found.x - 1) * across
        if cost < _IMPOSSIBLE:
            ridge[distance] = point
        return math.sqrt(2 * max(cost - lowest, 0)) - _Z

    inside, outside = 0.0, _Z
    while excess(outside) < 0:
        inside, outside = outside, 1.5 * outside
        if outside > 1e6 or (likelihood.logged[which] and outside * error > _FARTHEST):
            return side * math.inf
    distance = optimize.brentq(lambda d: excess(d) if d else -_Z, inside, outside, xtol=1e-5)
    # A search that was stopped by overflow, and not by the records, has found no bound.
    if abs(excess(distance)) > 0.01 or (likelihood.family.positive and np.abs(ridge[distance]).max() > 3 * _FARTHEST):
        return side * math.inf
    return float(ridge[distance][which])
