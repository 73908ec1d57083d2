"""The distributions of an equipment's losses.

They describe chance: which year we get. Ignorance of the parameters is kept apart, as a band around them.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..models.compiled import CompiledStudy
from ..models.equipment import CompiledEquipment, Modes
from ..study.errors import BowknotError
from ..study.laws import HOURS_PER_YEAR, Array, Values
from .sampling import Sampler

_POINTS, _BAND_POINTS = 1 << 16, 1 << 12
_MOST_FAILURES, _MOST_SUMS = 1_000_000, 2_000_000
_DAMPING = 18.0
BAND_TRIALS = 200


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
    """The sum of all failures' costs over the horizon: a compound Poisson distribution, by Fourier transform."""

    def __init__(self, failures: Array, costs: Array, sigmas: Array) -> None:
        counted = (failures > 0) & (costs > 0)
        self._failures, self._costs, self._sigmas = failures[counted], costs[counted], sigmas[counted]
        means, variances = self._failures * self._costs, self._failures * self._costs**2 * np.exp(self._sigmas**2)
        self.mean, self.sd = float(means.sum()), math.sqrt(variances.sum())
        self.any_loss = -math.expm1(-self._failures.sum())
        # A sum of positive costs falls 12 standard deviations short with a probability under 1e-31.
        self._least = float(np.maximum(means - 12 * np.sqrt(variances), 0).sum())

    @classmethod
    def of(cls, modes: Modes, years: Array, sample: int = 0) -> "TotalLoss":
        return cls(modes.hazard(years)[:, sample], modes.cost[:, sample], modes.sigma[:, sample])

    def lattice(self, top: float, points: int = _POINTS) -> Lattice:
        """Right up to `top`, however much lies beyond it: larger costs are left out of the transform."""
        if self._failures.sum() > _MOST_FAILURES:
            cause = f"over {_MOST_FAILURES:,} failures are too many to give its distribution"
            raise BowknotError("Total loss", cause, "Check that the rates are per year, or shorten the horizon.")
        step, exact = max(top - self._least, 1e-6 * top) / (points // 2 - 3), False
        cents = np.round(self._costs * 100)
        if not self._sigmas.any() and np.allclose(cents, self._costs * 100, 1e-12, 0):
            common = math.gcd(*map(int, cents)) / 100
            step, exact = (common, True) if common >= step else (step, False)
        edges, counts = np.arange(points + 1.0) * step, np.zeros(points)
        for failures, cost, sigma in zip(self._failures, self._costs, self._sigmas, strict=True):
            beyond = np.diff(_limited_mean(edges, cost, sigma)) / step
            counts += failures * -np.diff(beyond, prepend=1)
        # Damping keeps what lies past the end from wrapping round to the start.
        damping = np.exp(-_DAMPING * np.arange(points) / points)
        counts[0] -= self._failures.sum()
        skipped = math.floor(self._least / step)
        shift = skipped * (_DAMPING + 2j * np.pi * np.arange(points // 2 + 1)) / points
        change = np.fft.irfft(np.expm1(np.fft.rfft(counts * damping) + shift), points) / damping
        return Lattice(skipped * step, step, np.clip(-np.cumsum(change[: points // 2]), 0, 1), exact)

    def exceeds(self, limit: float) -> float:
        """Sums of fixed costs are listed exactly, as a round limit often lies right on one."""
        if limit <= 0 or not self.any_loss:
            return self.any_loss
        fixed, reach = self._sigmas == 0, limit * (1 + 1e-12)
        sums: Array = np.zeros(1)
        chances: Array = np.ones(1)
        beyond = 0.0
        for failures, cost in zip(self._failures[fixed], self._costs[fixed], strict=True):
            most = min(reach // cost, failures + 12 * failures**0.5 + 40)
            if len(sums) * most > _MOST_SUMS:
                return float(self.lattice(limit).at(np.array([limit]))[0])
            counts = np.arange(int(most) + 1.0)
            beyond += float(chances @ special.pdtrc((reach - sums) // cost, failures))
            odds = np.exp(special.xlogy(counts, failures) - failures - special.gammaln(counts + 1))
            sums, chances = np.add.outer(sums, counts * cost).ravel(), np.outer(chances, odds).ravel()
            kept = (sums <= reach) & (chances > 1e-40)
            sums, merged = np.unique(sums[kept], return_inverse=True)
            chances = np.bincount(merged, chances[kept], len(sums)).astype(float)
        rest = TotalLoss(self._failures[~fixed], self._costs[~fixed], self._sigmas[~fixed])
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


@dataclass(frozen=True, eq=False)
class Curve:
    """A probability along some axis at the best estimates, and its 5 to 95 % band if any input is uncertain."""

    points: Array
    best: Array
    band: tuple[Array, Array] | None


@dataclass(frozen=True)
class ComponentResult:
    name: str
    rate: float
    cost: float
    expected_loss: float
    comes_first: float
    reliability: float
    required_reliability: float | None
    """1 - tolerable risk / cost, and 0 where even a certain failure is tolerable."""

    @property
    def misses(self) -> bool:
        return self.reliability < (self.required_reliability or 0)


class Losses:
    def __init__(self, compiled: CompiledStudy, model_id: str) -> None:
        model = compiled.models[model_id]
        assert isinstance(model, CompiledEquipment)
        self.model = model
        self._function = compiled.function(*(measure.id for measure in model.measures))
        results = self._function.evaluate()
        self.values = {measure.key: float(results[measure.id][0]) for measure in model.measures}
        self._best = compiled.best_values(model_id)
        self._modes = model.modes(self._best)
        self.horizon = float(self._best[model.model.horizon][0])
        self.total = TotalLoss.of(self._modes, self._best[model.model.horizon])

    def setting(self, field: str) -> float | None:
        parameter = getattr(self.model.model, field)
        return float(self._best[parameter][0]) if parameter else None

    @cached_property
    def _trials(self) -> tuple[Modes, Values] | None:
        sampler, compiled = Sampler(self._function), self._function.compiled
        if not sampler.marginals:
            return None
        draws = sampler.draw(0, 0, BAND_TRIALS, "latin_hypercube")
        values = compiled.resolve(compiled.parameters_of([self.model.model.id]), draws, BAND_TRIALS)
        return self.model.modes(values), values

    @property
    def warnings(self) -> list[str]:
        """Those on the inputs' distributions too, as the bands come from them."""
        if any(parameter.unfinished_uncertainty() for parameter in self._function.parameters):
            return list(self._function.warnings)
        return Sampler(self._function).warnings()

    def components(self) -> list[ComponentResult]:
        modes, years, tolerable = self._modes, self.model.mission_years, self.setting("tolerable")
        columns = (
            modes.hazard(self.horizon) / self.horizon,
            modes.cost,
            modes.first(years),
            np.exp(-modes.hazard(years)),
        )
        results = []
        for component, (rate, cost, first, survives) in zip(
            self.model.components, np.hstack(columns).tolist(), strict=True
        ):
            required = None if tolerable is None else 1 - tolerable / cost if cost > tolerable else 0.0
            results.append(ComponentResult(component.title, rate, cost, rate * cost, first, survives, required))
        return results

    def total_exceedance(self) -> Curve:
        worst = self.total.tail(1 - max(2e-3 * self.total.any_loss, 1e-9))[0] or float(self._modes.cost.max())
        top = 1.1 * max(worst, self.setting("total_limit") or 0)
        losses, trials = np.linspace(0, top, 400), None
        if self._trials:
            modes, values = self._trials
            totals = (TotalLoss.of(modes, values[self.model.model.horizon], trial) for trial in range(BAND_TRIALS))
            trials = np.array([total.lattice(top, _BAND_POINTS).at(losses) for total in totals]).T
        return _curve(losses, self.total.lattice(top).at(losses), trials)

    def first_exceedance(self, given_failure: bool) -> Curve:
        """Of the potential loss, which is zero if nothing fails; or of the conditional loss."""
        top = 1.15 * float((self._modes.cost * np.exp(2.5 * self._modes.sigma)).max())
        losses = np.linspace(0, max(top, 1.1 * (self.setting("limit") or 0)), 400)

        def curves(modes: Modes) -> Array:
            first = modes.first(self.model.mission_years)
            weights = first / first.sum(axis=0) if given_failure else first
            return np.array([(weights * modes.costs_more_than(loss)).sum(axis=0) for loss in losses])

        return _curve(losses, curves(self._modes)[:, 0], curves(self._trials[0]) if self._trials else None)

    def reliability(self) -> Curve:
        """Against hours, up to where it has all but gone."""
        longest = max(self.model.mission_years, min(self.horizon, 4 * self.values["mtbf"] / HOURS_PER_YEAR))
        years = np.linspace(0, longest, 200)

        def curves(modes: Modes) -> Array:
            return np.array([np.exp(-modes.hazard(time).sum(axis=0)) for time in years])

        trials = curves(self._trials[0]) if self._trials else None
        return _curve(years * HOURS_PER_YEAR, curves(self._modes)[:, 0], trials)


def _curve(points: Array, best: Array, trials: Array | None) -> Curve:
    return Curve(points, best, None if trials is None else tuple(np.quantile(trials, [0.05, 0.95], axis=1)))
