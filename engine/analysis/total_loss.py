"""The distribution of a sum of losses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..models.equipment import Modes
from ..study.errors import BowknotError
from ..study.laws import Array

_POINTS = 1 << 16
_MOST_FAILURES, _MOST_RENEWALS, _MOST_SUMS = 1_000_000, 300, 2_000_000
_DAMPING = 18.0


@dataclass(frozen=True, eq=False)
class Lattice:
    """The probability that the total loss is above start, start + step, ... It is never below the start."""

    start: float
    step: float
    above: Array
    exact: bool
    """Whether every cost lies on the lattice. If not, each is shared between its neighbours, keeping its mean."""

    def at(self, losses: Array) -> Array:
        steps = (losses - self.start) / self.step
        if self.exact:
            return np.where(steps < 0, 1, self.above[np.floor(np.maximum(steps, 0) + 1e-9).astype(int)])
        # A point's probability stands for the half step on either side of it.
        return np.interp(steps - 0.5, np.arange(len(self.above)), self.above)


class TotalLoss:
    """The sum of all failures' costs, by Fourier transform.

    Each kind's number of failures is Poisson, unless `counts` gives the probability of each number.
    """

    def __init__(self, failures: Array, costs: Array, sigmas: Array, counts: Sequence[Array | None] = ()) -> None:
        kept = np.flatnonzero((failures > 0) & (costs > 0))
        self._failures, self._costs, self._sigmas = failures[kept], costs[kept], sigmas[kept]
        self._counts = [counts[at] if counts else None for at in kept.tolist()]
        self._poisson = np.array([one is None for one in self._counts], bool)
        spreads, lossless = self._failures.copy(), -self._failures
        for at, chances in enumerate(self._counts):
            if chances is not None:
                spreads[at] = chances @ (np.arange(len(chances)) - self._failures[at]) ** 2
                lossless[at] = math.log1p(-min(chances[1:].sum(), 1 - 1e-16))
        means = self._failures * self._costs
        variances = self._costs**2 * (self._failures * np.expm1(self._sigmas**2) + spreads)
        self.mean, self.sd = float(means.sum()), math.sqrt(variances.sum())
        self.any_loss = -math.expm1(lossless.sum())
        # A Poisson sum of positive costs falls 12 standard deviations short with a probability under 1e-31.
        self._least = float(np.maximum(means - 12 * np.sqrt(variances), 0)[self._poisson].sum())

    @classmethod
    def of(cls, modes: Modes, years: Array, sample: int = 0) -> TotalLoss:
        own, counts = modes.of_sample(sample), []
        failures = own.between(0, years[sample])[:, 0]
        for service, mean in zip(own.services, failures, strict=True):
            if service.renews and mean > _MOST_RENEWALS:
                cause = f"over {_MOST_RENEWALS} replacements of one part are too many to give its distribution"
                raise BowknotError("Total loss", cause, "Check that its life is in years, or shorten the period.")
            counts.append(service.counts(float(years[sample])))
        return cls(failures, own.cost[:, 0], own.sigma[:, 0], counts)

    def lattice(self, top: float, points: int = _POINTS) -> Lattice:
        """Right up to `top`, however much lies beyond it: larger costs are left out of the transform."""
        if self._failures.sum() > _MOST_FAILURES:
            cause = f"over {_MOST_FAILURES:,} failures are too many to give its distribution"
            raise BowknotError("Total loss", cause, "Check that the rates are per year, or shorten the period.")
        step, exact = max(top - self._least, 1e-6 * top) / (points // 2 - 3), False
        cents = np.round(self._costs * 100)
        if not self._sigmas.any() and np.allclose(cents, self._costs * 100, 1e-12, 0):
            common = math.gcd(*map(int, cents)) / 100
            step, exact = (common, True) if common >= step else (step, False)
        edges, counts = np.arange(points + 1.0) * step, np.zeros(points)
        # Damping keeps what lies past the end from wrapping round to the start.
        damping = np.exp(-_DAMPING * np.arange(points) / points)
        renewed = np.zeros(points // 2 + 1, complex)
        for failures, cost, sigma, chances in zip(self._failures, self._costs, self._sigmas, self._counts, strict=True):
            one_cost = -np.diff(np.diff(_limited_mean(edges, cost, sigma)) / step, prepend=1)
            if chances is None:
                counts += failures * one_cost
            else:
                # Transforms are kept less 1, so that a rare loss is not rounded away.
                own = np.polyval([*chances[:0:-1], -chances[1:].sum()], np.fft.rfft(one_cost * damping))
                renewed += own + renewed * own
        counts[0] -= self._failures[self._poisson].sum()
        skipped = math.floor(self._least / step)
        shift = skipped * (_DAMPING + 2j * np.pi * np.arange(points // 2 + 1)) / points
        poisson = np.expm1(np.fft.rfft(counts * damping) + shift)
        change = np.fft.irfft(poisson + renewed + poisson * renewed, points) / damping
        return Lattice(skipped * step, step, np.clip(-np.cumsum(change[: points // 2]), 0, 1), exact)

    def exceeds(self, limit: float) -> float:
        """Sums of fixed costs are listed exactly, as a round limit often lies right on one."""
        if limit <= 0 or not self.any_loss:
            return self.any_loss
        fixed, reach = self._sigmas == 0, limit * (1 + 1e-12)
        sums: Array = np.zeros(1)
        chances: Array = np.ones(1)
        beyond = 0.0
        for at in np.flatnonzero(fixed):
            failures, cost, given = self._failures[at], self._costs[at], self._counts[at]
            most = min(reach // cost, failures + 12 * failures**0.5 + 40)
            if len(sums) * most > _MOST_SUMS:
                return float(self.lattice(limit).at(np.array([limit]))[0])
            counts = np.arange(int(most) + 1.0)
            if given is None:
                beyond += float(chances @ special.pdtrc((reach - sums) // cost, failures))
                odds = np.exp(special.xlogy(counts, failures) - failures - special.gammaln(counts + 1))
            else:
                more_than = np.append(np.cumsum(given[:0:-1])[::-1], 0)
                beyond += float(chances @ more_than[np.minimum((reach - sums) // cost, len(given) - 1).astype(int)])
                counts, odds = counts[: len(given)], given[: len(counts)]
            sums, chances = np.add.outer(sums, counts * cost).ravel(), np.outer(chances, odds).ravel()
            kept = (sums <= reach) & (chances > 1e-40)
            sums, merged = np.unique(sums[kept], return_inverse=True)
            chances = np.bincount(merged, chances[kept], len(sums)).astype(float)
        others = [self._counts[at] for at in np.flatnonzero(~fixed)]
        rest = TotalLoss(self._failures[~fixed], self._costs[~fixed], self._sigmas[~fixed], others)
        if not rest.any_loss:
            return beyond
        room = limit - sums
        return beyond + float(chances @ np.where(room > 1e-12 * limit, rest.lattice(limit).at(room), rest.any_loss))

    def tail(self, level: float) -> tuple[float, float]:
        """Value at risk, the loss kept to with this probability; and expected shortfall, the mean of the worst rest."""
        if self.any_loss <= 1 - level:
            return 0.0, self.mean / (1 - level)
        # Cantelli's inequality bounds the quantile; then zoom in until it is well resolved.
        top = self.mean + self.sd * math.sqrt(level / (1 - level))
        while True:
            lattice = self.lattice(top)
            position = int(np.count_nonzero(lattice.above > 1 - level))
            if lattice.exact or position > _POINTS // 16 or top - self._least <= 1e-6 * top:
                break
            top = lattice.start + (2 * position + 8) * lattice.step
        at_risk = lattice.start + position * lattice.step
        up_to_it = lattice.start + lattice.step * float(lattice.above[:position].sum())
        return at_risk, at_risk + (self.mean - up_to_it) / (1 - level)


def _limited_mean(limits: Array, mean: float, sigma: float) -> Array:
    """E[min(cost, limit)] for a lognormal or fixed cost."""
    if not sigma:
        return np.minimum(limits, mean)
    with np.errstate(divide="ignore"):
        score = np.log(limits / mean) / sigma + sigma / 2
    return mean * special.ndtr(score - sigma) + limits * special.ndtr(-score)
