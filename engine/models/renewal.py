"""How often a part with a Weibull life fails, given its age, what is done when it fails, and planned replacements.

Patched as old, its failures are a Poisson process. Replaced as new, their mean M solves the renewal equation
M(t) = F0(t) + integral of M(t - x) dF(x), where F0 is the law of the first failure and F that of each later one.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft, special

from ..study.laws import Array

_STEPS_IN_A_LIFE, _FEWEST_STEPS, _MOST_STEPS = 24, 128, 1 << 14
_MOST_POINTS_AT_ONCE = 1 << 19
_CELLS_SINCE_A_FAILURE, _HOPELESS_HAZARD = 48, 12.0
_DAMPING = 24.0
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Life:
    """Arrays that broadcast against each other and against the times asked for. All times are in years."""

    first_year: Array
    """From new, the cumulative hazard after t years is this times t^shape."""
    shape: Array
    age: Array
    limit: float | None = None
    """It is replaced whenever it reaches this age."""

    def __getitem__(self, at: Any) -> Life:
        return replace(self, first_year=self.first_year[at], shape=self.shape[at], age=self.age[at])

    @property
    def new(self) -> Life:
        return replace(self, age=np.zeros_like(self.age))

    @property
    def scale(self) -> Array:
        return self.first_year ** (-1 / self.shape)

    def _from_new(self, years: Array | float) -> Array:
        return self.first_year * years**self.shape

    @property
    def _first_due(self) -> Array:
        return np.maximum((self.limit or math.inf) - self.age, 0)

    def hazard(self, years: Array) -> Array:
        """Cumulative, for as long as no failure renews it."""
        found = self._from_new(self.age + np.minimum(years, self._first_due)) - self._from_new(self.age)
        if self.limit:
            cycles, rest = np.divmod(np.maximum(years - self._first_due, 0), self.limit)
            found = found + cycles * self._from_new(self.limit) + self._from_new(rest)
        return found

    def failed(self, years: Array) -> Array:
        return -np.expm1(-self.hazard(years))

    def time_in_service(self, years: Array | float) -> Array:
        """From new, the mean of the lesser of its life and these years."""
        hazard = self._from_new(years)
        exact = self.scale * special.gamma(1 + 1 / self.shape) * special.gammainc(1 / self.shape, hazard)
        return np.where(hazard > 1e-30, exact, years)

    @property
    def long_run_rate(self) -> Array:
        limit = self.limit or math.inf
        return -np.expm1(-self._from_new(limit)) / self.time_in_service(limit)

    def replacements_due(self, years: Array) -> Array:
        """How many fall due before this time, if no failure has renewed it."""
        return np.maximum(np.ceil((years - self._first_due) / (self.limit or math.inf) - _ROUNDING), 0)

    def replacements_reached(self, years: Array) -> Array:
        """The mean number of those that it reaches without a failure."""
        each, due = self._from_new(self.limit or 0), self.replacements_due(years)
        return np.exp(-self.hazard(self._first_due)) * due * special.exprel(-each * due) / special.exprel(-each)


def _resolution(life: Life) -> tuple[Array, Array]:
    """The step that resolves its life, and the time after which failures come at their long-run rate."""
    mean = life.scale * special.gamma(1 + 1 / life.shape)
    spread = np.sqrt(special.gamma(1 + 2 / life.shape) / special.gamma(1 + 1 / life.shape) ** 2 - 1)
    left = (life.age**life.shape + 1 / life.first_year) ** (1 / life.shape) - life.age
    step = np.fmin(mean * np.minimum(2 * spread, life.shape**3), np.fmax(4 * left, mean / 8))
    step = np.fmin(np.fmin(step, mean), 3 * (life.limit or math.inf)) / _STEPS_IN_A_LIFE
    settled = np.maximum(8, np.maximum(0.6 / spread**2, 12 * spread**2)) / life.long_run_rate
    return step, np.where(np.isnan(settled), math.inf, settled)


def _steps_for(span: Array, step: Array) -> int:
    return fft.next_fast_len(int(np.clip(np.nanmax(span / step, initial=0), _FEWEST_STEPS, _MOST_STEPS)), real=True)


def _transforms(life: Life, span: Array, steps: int) -> tuple[Array, Array, Array]:
    """Of F0 and of dF on a grid, damped so that nothing wraps round; and that damping. Arrays are [sample, ...].

    Each life is shared between the grid points on either side of it, which keeps its mean.
    """
    life, step = life[:, None], span[:, None] / steps
    halves = life.new.failed(step * np.arange(0, steps + 1.5, 0.5))
    mean_failed = (halves[:, :-1:2] + 4 * halves[:, 1::2] + halves[:, 2::2]) / 6
    # Simpson's rule cannot follow the steep start of a shape below 1.
    is_steep = (life.shape < 1) & (halves[:, 2:3] > 1e-6) & (step < (life.limit or math.inf))
    mean_failed[:, :1] = np.where(is_steep, 1 - life.time_in_service(step) / step, mean_failed[:, :1])
    damping = np.exp(-_DAMPING / 2 * np.arange(steps + 1) / steps)
    first, later = life.failed(step * np.arange(steps + 1)), np.diff(mean_failed, prepend=0)
    return fft.rfft(first * damping, 2 * steps), fft.rfft(later * damping, 2 * steps), damping


def _runs(life: Life) -> tuple[Life, NDArray[np.intp]]:
    """Neighbouring samples are often alike. The distinct ones, and which of them each sample is."""
    differs = np.any([np.diff(held, prepend=np.nan) != 0 for held in (life.first_year, life.shape, life.age)], axis=0)
    return life[differs], np.cumsum(differs) - 1


def renewed_failures(life: Life, years: Array) -> Array:
    """M at each of `years`, which is [time, sample]."""
    found, (distinct, which) = life.failed(years), _runs(life)
    if not years.max() > 0:
        return found
    step, settled = _resolution(distinct)
    span = np.minimum(years.max(), settled)
    steps = _steps_for(span, step)
    for start in range(0, len(span), batch := max(1, _MOST_POINTS_AT_ONCE // steps)):
        own = slice(start, start + batch)
        first, later, damping = _transforms(distinct[own], span[own], steps)
        repeats = fft.irfft(first * later / (1 - later))[:, : steps + 1] / damping
        columns = slice(*np.searchsorted(which, [start, start + batch]))
        rows, times = which[columns], years[:, columns]
        within = np.minimum(times, span[rows])
        place = within / span[rows] * steps
        below = np.minimum(np.nan_to_num(place).astype(int), steps - 1)
        low, high = repeats[rows - start, below], repeats[rows - start, below + 1]
        beyond = np.where(times > within, (times - within) * distinct.long_run_rate[rows], 0)
        between = np.where(times > 0, np.maximum(low + (place - below) * (high - low), 0), 0)
        found[:, columns] = life[columns].failed(within) + between + beyond
    return found


def renewed_replacements(life: Life, years: Array) -> Array:
    """Planned ones before each time: those before any failure, and those that follow each failure."""
    assert life.limit
    cycles = np.arange(1, math.ceil(years.max() / life.limit) + 1)
    survives = 1 - life.new.failed(np.array(life.limit))
    found = life.replacements_reached(years)
    for some in np.array_split(cycles, max(1, len(cycles) * years.size // (8 * _MOST_POINTS_AT_ONCE))):
        earlier = np.maximum(years - life.limit * some[:, None, None], 0)
        if earlier.size:
            failures = renewed_failures(life, earlier.reshape(-1, years.shape[1])).reshape(earlier.shape)
            found = found + (survives ** some[:, None, None] * failures).sum(axis=0)
    return found


def renewed_counts(life: Life, years: float) -> Array:
    """For one sample: the probability of 0, 1, 2, ... failures."""
    span = np.array([years])
    steps = 2 * _steps_for(span, _resolution(life)[0])
    first, later, damping = _transforms(life, span, steps)
    at_least = [1.0, float(life.failed(span)[0])]
    while at_least[-1] > 1e-10 * at_least[1]:
        first = first * later
        at_least.append(float(np.clip(fft.irfft(first)[0, steps] / damping[steps], 0, at_least[-1])))
    return -np.diff(at_least, append=0)


@dataclass(frozen=True, eq=False)
class Service:
    """One place in the equipment, and the parts that stand in it one after another. Arrays are by sample."""

    life: Life
    renews: bool = False
    installed_after: float = 0.0
    replaced_after: tuple[float, ...] = ()

    def _stretches(self, years: Array) -> Iterator[tuple[Life, Array]]:
        """Between planned replacements: the part that starts each, and how much of it lies before these times."""
        starts = [self.installed_after, *sorted({one for one in self.replaced_after if one >= self.installed_after})]
        for at, (start, end) in enumerate(zip(starts, [*starts[1:], math.inf], strict=True)):
            yield self.life.new if at else self.life, np.clip(years - start, 0, end - start)

    def hazard(self, years: Array) -> Array:
        return np.sum([life.hazard(own) for life, own in self._stretches(years)], axis=0)

    def new_after(self, years: float) -> Service:
        """With a new part put in then, and no plan. A patched one keeps its rule, or it would wear without end."""
        return Service(replace(self.life.new, limit=None) if self.renews else self.life.new, self.renews, years)

    def hazard_from(self, start: Array, years: float) -> Array:
        """Minus the logarithm of the chance that nothing fails in so many years from `start`, whatever failed before.

        Where a failure renews it, that chance is averaged over when the last one was.
        """
        before, after = self.hazard(start), self.hazard(start + years)
        if not self.renews:
            return after - before
        reach = np.minimum(start, self.life.scale * _HOPELESS_HAZARD ** (1 / self.life.shape))
        edges = start - reach * np.linspace(1, 0, _CELLS_SINCE_A_FAILURE + 1)[:, None]
        renewed, failures = (edges[:-1] + edges[1:]) / 2, np.diff(self.failures(edges), axis=0)
        so_far = np.vstack([before, self._hazard_since(renewed, start)])
        to_come = np.vstack([after, self._hazard_since(renewed, start + years)]) - so_far
        weights = np.vstack([np.ones(len(start)), failures]) * np.exp(-so_far)
        return -np.log1p((weights * np.expm1(-to_come)).sum(axis=0) / weights.sum(axis=0))

    def _hazard_since(self, renewed: Array, years: Array) -> Array:
        """Of a part that was new at `renewed`, with the planned replacements that follow."""
        dates = [0.0, *sorted(set(self.replaced_after)), math.inf]
        spans = (np.minimum(years, end) - np.maximum(renewed, start) for start, end in pairwise(dates))
        return sum((self.life.new.hazard(np.maximum(span, 0)) for span in spans), np.zeros(renewed.shape))

    def failures(self, years: Array) -> Array:
        """The mean number up to each of `years`, which is [time, sample]."""
        if not self.renews:
            return self.hazard(years)
        return np.sum([renewed_failures(life, own) for life, own in self._stretches(years)], axis=0)

    def replacements(self, years: Array) -> Array:
        """The mean number of planned ones before each of `years`."""
        found = np.searchsorted(sorted(set(self.replaced_after)), years - _ROUNDING).astype(float)
        for life, own in self._stretches(years) if self.life.limit else ():
            found += renewed_replacements(life, own) if self.renews else life.replacements_due(own)
        return found

    def counts(self, years: float) -> Array | None:
        """For one sample: the probability of each number of failures; None where that is Poisson."""
        if not self.renews:
            return None
        found: Array = np.ones(1)
        for life, own in self._stretches(np.array(years)):
            found = np.convolve(found, renewed_counts(life, float(own))) if own else found
        return found
