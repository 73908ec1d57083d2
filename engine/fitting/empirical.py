"""What the records say with no distribution assumed."""

from dataclasses import dataclass

import numpy as np

from ..study.laws import Array
from .fit import Fit
from .sample import Sample

_TOLERANCE, _MOST_ROUNDS, _MOST_WORK = 1e-6, 5000, 3e7
_MOST_POINTS, _MOST_BARS = 400, 40


@dataclass(frozen=True, eq=False)
class Curve:
    """The share of items at or below each value."""

    method: str
    values: Array
    shares: Array
    start: float
    """The share before the first value."""
    exact: bool
    """Whether the curve rises in steps. Within an interval its course is unknown."""

    def given_start(self, fit: Fit) -> Curve:
        """Records that all enter late say nothing of earlier failures, so a fit has to supply that share."""
        with np.errstate(all="ignore"):
            share = float(fit.law.cdf(fit.sample.entry.min()))
        return Curve(self.method, self.values, share + (1 - share) * self.shares, share, self.exact)

    def at(self, values: Array) -> Array:
        return np.r_[self.start, self.shares][np.searchsorted(self.values, values, "right")]

    def corners(self) -> tuple[Array, Array]:
        return _thinned(np.r_[self.values[0], self.values], np.r_[self.start, self.shares])

    def plotting_positions(self) -> tuple[Array, Array]:
        """The middle of each step, or the top of each interval."""
        before = np.r_[self.start, self.shares[:-1]]
        shares = (before + self.shares) / 2 if self.exact else self.shares
        shown = (self.shares - before > _TOLERANCE * self.shares) & (shares > 1e-9) & (shares < 1 - 1e-9)
        return _thinned(self.values[shown], shares[shown])

    def histogram(self, sample: Sample) -> tuple[Array, Array]:
        """The bars' edges and densities. Grouped records keep their classes."""
        edges = sample.ends
        if sample.exact.any() or len(edges) > _MOST_BARS:
            bars = int(np.clip(np.sqrt(sample.failures), 5, _MOST_BARS))
            # Whole multiples of the records' resolution, or rounded values would fill the bars unevenly.
            grain = np.diff(edges).min() if len(edges) > 1 else edges[0]
            width = grain * np.ceil((edges[-1] - edges[0] + grain) / bars / grain)
            first = edges[0] - min(grain / 2, abs(edges[0]) or np.inf)
            edges = first + width * np.arange(np.ceil((edges[-1] - first) / width) + 1)
        return edges, np.diff(self.at(edges)) / np.diff(edges)


def _thinned(values: Array, shares: Array) -> tuple[Array, Array]:
    """Few enough points for a browser, with both tails kept whole."""
    if len(values) <= _MOST_POINTS:
        return values, shares
    tail = np.geomspace(1, len(values) / 2, _MOST_POINTS // 4).astype(int) - 1
    kept = np.unique(np.r_[tail, len(values) - 1 - tail, np.linspace(0, len(values) - 1, _MOST_POINTS // 2, dtype=int)])
    return values[kept], shares[kept]


def empirical_curve(sample: Sample) -> Curve:
    """Turnbull's estimate, iterated on the hazard. Without intervals its first round is Kaplan and Meier's.

    Cell j ends at values[j]. A round shares each interval's items among its cells, then divides each cell's failures by
    the items at risk in it.
    """
    values = np.unique(np.r_[sample.ends, sample.entry[sample.late]])
    size, count, bracketed = len(values), sample.count, sample.bracketed

    def tally(cells: np.ndarray, weights: Array) -> Array:
        return np.bincount(cells, weights, size + 1)[:size].astype(float)

    first = np.searchsorted(values, sample.lower, "right") - sample.exact
    entered = tally(np.minimum(np.searchsorted(values, sample.entry, "right"), first), count)
    watched = np.cumsum(entered - tally(first[sample.survived], count[sample.survived]))
    known = tally(first[sample.exact], count[sample.exact])
    first, beyond = first[bracketed], np.searchsorted(values, sample.upper[bracketed], "right")
    surviving = np.linspace(1, 1 / (size + 1), size + 1)
    method = "Turnbull, stopped before it had fully settled"
    for _ in range(int(min(_MOST_ROUNDS, max(50, _MOST_WORK / (size + len(first)))))):
        weights = count[bracketed] / np.maximum(surviving[first] - surviving[beyond], 1e-290)
        failed = known - np.diff(surviving) * np.maximum(np.cumsum(tally(first, weights) - tally(beyond, weights)), 0)
        at_risk = watched - np.cumsum(failed) + failed
        hazard = np.divide(failed, at_risk, out=np.zeros(size), where=at_risk > 1e-9)
        # A hazard of exactly 1 would leave nothing to share among the intervals of items that enter later.
        previous, surviving = surviving, np.r_[1, np.cumprod(np.maximum(1 - hazard, 1e-12))]
        if not len(first) or np.abs(surviving - previous).max() < _TOLERANCE:
            method = "Turnbull" if len(first) else "Kaplan-Meier"
            break
    return Curve(method, values, np.where(surviving[1:] < 1e-11, 1, 1 - surviving[1:]), 0.0, not len(first))
