"""A Weibull distribution as the straight line ln(-ln(1 - F)) = shape ln x - shape ln scale."""

import math
from collections.abc import Callable

import numpy as np

from ..formats.numbers import format_number
from ..study.errors import BowknotError
from ..study.laws import Array
from .families import WEIBULL
from .fit import LEVEL, SEED, Confidence, Fit, check_fittable
from .likelihood import Likelihood
from .sample import Sample

_MOST_RANKS, _MOST_BINS = 1_000_000, 10_000
_RESAMPLES, _FEWEST_RESAMPLES, _MOST_WORK = 1999, 199, 1e7
_USE_LIKELIHOOD = "Use maximum likelihood."
Points = Callable[[Array], tuple[Array, Array]]
"""From each record's count to the plotted values and their shares F."""


def least_squares(sample: Sample, bin_width: float | None = None) -> Fit:
    """Through median ranks or, given a width, the ends of equal bins. Grouped records are binned by their classes."""
    check_fittable(sample, WEIBULL)
    if sample.late.any():
        raise BowknotError(sample.place, "least squares cannot allow for ages at entry", _USE_LIKELIHOOD)
    if sample.bracketed.any():
        points, plotted = _classes(sample, bin_width), "the records' own classes"
    elif bin_width is None:
        points, plotted = _ranks(sample), "median ranks"
    else:
        points, plotted = _bins(sample, bin_width), f"bins of {format_number(bin_width)}"
    line = _line(*points(sample.count))
    if np.isnan(line).any():
        raise BowknotError(
            sample.place,
            f"{plotted} give too few different points for a line",
            _USE_LIKELIHOOD if bin_width is None else "Use narrower bins.",
        )
    with np.errstate(all="ignore"):
        log_likelihood = Likelihood(sample, WEIBULL).log(line)
    shape, scale = np.exp(line).tolist()
    pivotal = bin_width is None and sample.exact.all()
    return Fit(
        sample,
        WEIBULL,
        f"least squares on {plotted}",
        {"shape": shape, "scale": scale},
        log_likelihood,
        None,
        lambda: _pivotal(sample, points, line) if pivotal else _bootstrap(sample, points),
    )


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
    line = np.array([math.log(shape), x.mean() - y.mean() / shape])
    return line if abs(line[1]) < 700 else np.full(2, np.nan)


def _at_risk(count: Array) -> Array:
    return np.cumsum(count[::-1])[::-1]


def _ranks(sample: Sample) -> Points:
    """Bernard's (rank - 0.3) / (n + 0.4), with Johnson's adjustment of the ranks for survivors."""
    if sample.failures > _MOST_RANKS:
        raise BowknotError(sample.place, f"more than {_MOST_RANKS:,} values are too many to rank", "Use bins.")

    def points(count: Array) -> tuple[Array, Array]:
        failed, total = count[sample.exact].astype(int), count.sum()
        earlier_ties = np.arange(failed.sum()) - np.repeat(np.cumsum(failed) - failed, failed)
        remaining = np.repeat(_at_risk(count)[sample.exact], failed) - earlier_ties
        ranks = (total + 1) * (1 - np.cumprod(remaining / (remaining + 1)))
        return np.repeat(sample.lower[sample.exact], failed), (ranks - 0.3) / (total + 0.4)

    return points


def _bins(sample: Sample, width: float) -> Points:
    last = sample.upper[sample.exact].max()
    if not (width > 0 and last / width <= _MOST_BINS):
        raise BowknotError(
            "Bin width", f"{width:g} is too small", f"Use at least {format_number(1.01 * last / _MOST_BINS, 3)}."
        )
    # The margin keeps a value such as 0.9 in the bin that ends at 3 x 0.3, however that product rounds.
    margin = 1 + 1e-12
    edges = width * np.arange(1, math.ceil(last / width / margin) + 1)
    # Beyond the last record nothing was watched.
    return _shares_at(sample, edges[edges <= sample.ends[-1] * margin], margin)


def _classes(sample: Sample, width: float | None) -> Points:
    failed = ~sample.survived
    lower, upper, leaving = sample.lower[failed], sample.upper[failed], sample.lower[sample.survived]
    inside = np.searchsorted(leaving, upper, "left") > np.searchsorted(leaving, lower, "right")
    if (upper[:-1] > lower[1:]).any() or inside.any():
        raise BowknotError(sample.place, "least squares cannot use intervals that overlap", _USE_LIKELIHOOD)
    if width is not None:
        raise BowknotError("Bin width", "these records are already grouped", "Leave it out to use their own classes.")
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


def _pivotal(sample: Sample, points: Points, line: Array) -> Confidence:
    """With no censoring, shape*/shape and shape* ln(scale*/scale) are distributed alike for every Weibull."""
    generator, shares = np.random.default_rng(SEED), points(sample.count)[1]
    draws = _resamples(len(shares))
    unit = np.array([_line(np.sort(generator.standard_exponential(len(shares))), shares) for _ in range(draws)])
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
