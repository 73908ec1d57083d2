"""A Weibull distribution as the straight line ln(-ln(1 - F)) = shape ln x - shape ln scale."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..digits import format_given
from ..formats.numbers import format_number
from ..study.errors import BowknotError
from ..study.laws import Array
from .families import WEIBULL
from .fit import LEVEL, SEED, Confidence, Fit, check_fittable
from .likelihood import Likelihood
from .sample import Sample

_MOST_RANKS, _MOST_BINS = 1_000_000, 10_000
_RESAMPLES, _FEWEST_RESAMPLES, _MOST_WORK = 1999, 199, 1e7
_LARGEST_LOG = 700
_USE_LIKELIHOOD = "Use maximum likelihood."
Points = Callable[[Array], tuple[Array, Array]]
"""From each record's count to the plotted values and their shares F."""


def least_squares(sample: Sample, bin_width: float | None = None) -> Fit:
    """Through median ranks or, given a width, the ends of equal bins. Grouped records are binned by their classes."""
    check_fittable(sample, WEIBULL)
    if sample.late.any():
        raise BowknotError(sample.place, "least squares cannot allow for ages at entry", _USE_LIKELIHOOD)
    confidence: Callable[[], Confidence]
    if bin_width is None and not sample.bracketed.any():
        values, shares, remaining = _ranks(sample)
        line, plotted = _line(values, shares), "median ranks"
        confidence = partial(_pivotal, shares, remaining, line)
    else:
        if bin_width is None:
            points, plotted = _classes(sample), "the records' own classes"
        else:
            points, plotted = _bins(sample, bin_width), f"bins of {format_number(bin_width)}"
        line, confidence = _line(*points(sample.count)), partial(_bootstrap, sample, points)
    if not abs(line[1]) < _LARGEST_LOG:
        raise BowknotError(
            sample.place,
            f"{plotted} give too few different points for a line",
            _USE_LIKELIHOOD if bin_width is None else "Use narrower bins.",
        )
    with np.errstate(all="ignore"):
        log_likelihood = Likelihood(sample, WEIBULL).log(line)
    fitted = dict(zip(("shape", "scale"), np.exp(line).tolist(), strict=True))
    return Fit(sample, WEIBULL, f"least squares on {plotted}", fitted, log_likelihood, None, confidence)


def suggested_width(sample: Sample) -> float:
    """A round width that gives 10 to 25 bins."""
    widest = sample.upper[~sample.survived].max() / 10
    decade = 10.0 ** math.floor(math.log10(widest))
    return max(step * decade for step in (0.5, 1, 2, 5) if step * decade <= widest)


def _line(values: Array, shares: Array) -> Array:
    """ln shape and ln scale, from the regression of the ordinate on ln x; NaN if the points give no rising line."""
    usable = (shares > 0) & (shares < 1)
    x, y = np.log(values[usable]), np.log(-np.log1p(-shares[usable]))
    if len(x) < 2 or x[0] == x[-1] or y[0] == y[-1]:
        return np.full(2, np.nan)
    centred = x - x.mean()
    shape = (centred * y).sum() / (centred * centred).sum()
    return np.array([math.log(shape), x.mean() - y.mean() / shape])


def _at_risk(count: Array) -> Array:
    return np.cumsum(count[::-1])[::-1]


def _ranks(sample: Sample) -> tuple[Array, Array, Array]:
    """Each failure's age, its share by Bernard's (rank - 0.3) / (n + 0.4), and the items that were left before it.

    The ranks have Johnson's adjustment for survivors.
    """
    if sample.failures > _MOST_RANKS:
        raise BowknotError(sample.place, f"more than {_MOST_RANKS:,} values are too many to rank", "Use bins.")
    failed, total = sample.count[sample.exact].astype(int), sample.items()
    earlier_ties = np.arange(failed.sum()) - np.repeat(np.cumsum(failed) - failed, failed)
    remaining = np.repeat(_at_risk(sample.count)[sample.exact], failed) - earlier_ties
    ranks = (total + 1) * (1 - np.cumprod(remaining / (remaining + 1)))
    return np.repeat(sample.lower[sample.exact], failed), (ranks - 0.3) / (total + 0.4), remaining


def _bins(sample: Sample, width: float) -> Points:
    if sample.bracketed.any():
        raise BowknotError("Bin width", "these records are already grouped", "Leave it out to use their own classes.")
    last = sample.upper[sample.exact].max()
    if not (width > 0 and last / width <= _MOST_BINS):
        raise BowknotError(
            "Bin width",
            f"{format_given(width)} is too small",
            f"Use at least {format_number(1.01 * last / _MOST_BINS, 3)}.",
        )
    # The margin keeps a value such as 0.9 in the bin that ends at 3 x 0.3, however that product rounds.
    margin = 1 + 1e-12
    edges = width * np.arange(1, math.ceil(last / width / margin) + 1)
    # Beyond the last record nothing was watched.
    return _shares_at(sample, edges[edges <= sample.ends[-1] * margin], margin)


def _classes(sample: Sample) -> Points:
    failed = ~sample.survived
    lower, upper, leaving = sample.lower[failed], sample.upper[failed], sample.lower[sample.survived]
    inside = np.searchsorted(leaving, upper, "left") > np.searchsorted(leaving, lower, "right")
    if (upper[:-1] > lower[1:]).any() or inside.any():
        raise BowknotError(sample.place, "least squares cannot use intervals that overlap", _USE_LIKELIHOOD)
    return _shares_at(sample, sample.ends[sample.ends > 0], 1.0)


def _shares_at(sample: Sample, edges: Array, margin: float) -> Points:
    """The product-limit estimate of F. A survivor leaves before the class that starts at its age."""
    order = np.lexsort((sample.survived, np.where(sample.survived, sample.lower, sample.upper)))
    failed = ~sample.survived[order]
    passed = np.searchsorted(sample.upper[order][failed], edges * margin, "right")

    def points(count: Array) -> tuple[Array, Array]:
        hazard = count[order] / np.maximum(_at_risk(count[order]), 1)
        return edges, 1 - np.r_[1, np.cumprod(1 - hazard[failed])][passed]

    return points


def _resamples(work: int) -> int:
    return int(np.clip(_MOST_WORK // work, _FEWEST_RESAMPLES, _RESAMPLES))


def _pivotal(shares: Array, remaining: Array, line: Array) -> Confidence:
    """shape*/shape and shape* ln(scale*/scale) are distributed alike for every Weibull, so one of shape 1 will do.

    Its wait for the next failure is exponential over the items left, which keeps the records' pattern of survivors.
    """
    generator, draws = np.random.default_rng(SEED), _resamples(len(shares))
    unit = np.array([_line(np.cumsum(generator.exponential(1 / remaining)), shares) for _ in range(draws)])
    log_shapes = line[0] - unit[:, 0]
    lines = np.c_[log_shapes, line[1] - unit[:, 1] / np.exp(log_shapes)]
    return _percentiles(f"pivotal, from {draws:,} simulated samples, seed {SEED}", lines)


def _bootstrap(sample: Sample, points: Points) -> Confidence:
    generator, total = np.random.default_rng(SEED), sample.items()
    draws = _resamples(len(sample.count) + len(points(sample.count)[0]))
    lines = np.array(
        [_line(*points(generator.multinomial(total, sample.count / total).astype(float))) for _ in range(draws)]
    )
    usable = lines[~np.isnan(lines[:, 0])]
    if len(usable) < 0.99 * draws:
        unknown = dict.fromkeys(("shape", "scale"), (math.nan, math.nan))
        return Confidence("none, as there are too few different failures to resample", unknown, 0.0)
    return _percentiles(f"percentile bootstrap, {len(usable):,} resamples, seed {SEED}", usable)


def _percentiles(method: str, lines: Array) -> Confidence:
    with np.errstate(all="ignore"):
        shape, scale = np.exp(np.quantile(lines, [(1 - LEVEL) / 2, (1 + LEVEL) / 2], axis=0, method="weibull")).T
        correlation = float(np.corrcoef(lines.T).flat[1])
    return Confidence(method, {"shape": tuple(shape.tolist()), "scale": tuple(scale.tolist())}, correlation)
