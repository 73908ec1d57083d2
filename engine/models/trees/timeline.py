"""A tree's variables through time. Tested events are averaged after the gates, not before."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...study.laws import Array, Values
from . import schedules
from .circuit import TreeLogic
from .schedules import Cycle, Moments

Measured = Callable[[Array, Array], Array]
"""From the variables' probabilities and frequencies, as [variable, column], to [result, column]."""
Samples = NDArray[np.intp]

_MOST_VALUES = 1 << 21
_MOST_MOMENTS, _MOST_MOMENTS_IN_TRIALS = 1 << 18, 1 << 12
_TOLERANCE = 1e-9
_POINTS_DRAWN, _MANY_SAMPLES = 1500, 1024
# Any interval that a person types is a whole number of these parts of an hour; one that is drawn at random never is.
_PARTS_OF_AN_HOUR = 720_720


@dataclass(frozen=True, eq=False)
class _Inputs:
    """For some samples. Rates and shares are by tested variable; intervals and offsets by schedule."""

    chances: Array
    frequencies: Array
    rates: Array
    shares: Array
    intervals: Array
    offsets: Array
    schedules: list[list[int]]
    """For each tested variable."""

    def of(self, samples: Samples) -> _Inputs:
        arrays = self.chances, self.frequencies, self.rates, self.shares, self.intervals, self.offsets
        chances, frequencies, rates, shares, intervals, offsets = (array[:, samples] for array in arrays)
        return _Inputs(chances, frequencies, rates, shares, intervals, offsets, self.schedules)

    @property
    def cycles(self) -> tuple[Cycle, ...]:
        return schedules.cycles(tuple(self.intervals[:, 0].tolist()), tuple(self.intervals[:, -1].tolist()))

    @property
    def exposures(self) -> Array:
        """By sample: the failures to expect within one interval."""
        return (self.rates * self.shares * self.intervals[[own[0] for own in self.schedules]]).sum(axis=0)


class Timeline:
    def __init__(self, tree: TreeLogic, samples_are_alike: bool = True) -> None:
        """Samples are not alike if they differ in which events there are."""
        self._tree, self._samples_are_alike = tree, samples_are_alike
        self.tested = {at: variable.sawtooth for at, variable in enumerate(tree.variables) if variable.sawtooth}

    @property
    def varies(self) -> bool:
        """One tested event alone enters every result linearly, so its mean will do."""
        return sum(len(test.offsets) for test in self.tested.values()) > 1

    @cached_property
    def _failing(self) -> list[int]:
        return [at for at in self._tree.counted if self._tree.variables[at].only_while_sound]

    def _occurring(self, chances: Array, frequencies: Array) -> tuple[Array, Array]:
        """What has failed cannot fail again."""
        if self._failing:
            frequencies[self._failing] *= 1 - chances[self._failing]
        return chances, frequencies

    def averaged_first(self, values: Values) -> tuple[Array, Array]:
        """Each variable's own mean probability and frequency, by sample."""
        return self._occurring(self._tree.chances(values), self._tree.frequencies(values))

    def mean(self, values: Values, measured: Measured) -> Array:
        """The long-run mean, as [result, sample]."""
        inputs = self._inputs(values) if self.varies else None
        if inputs is None:
            return measured(*self.averaged_first(values))
        if not np.ptp(inputs.intervals, axis=1).any():
            return self._mean(inputs, measured)
        found = [(samples, self._mean(inputs.of(samples), measured)) for samples in _alike(inputs.intervals)]
        result = np.empty((len(found[0][1]), len(values[None])))
        for samples, part in found:
            result[:, samples] = part
        return result

    def _inputs(self, values: Values) -> _Inputs | None:
        """None while a test schedule is unfinished."""
        count = len(values[None])
        rows: dict[tuple[bytes, bytes], tuple[int, Array, Array]] = {}

        def schedule(interval: Array, offset: Array) -> int:
            return rows.setdefault((interval.tobytes(), offset.tobytes()), (len(rows), interval, offset))[0]

        own = [
            [schedule(values[test.interval], values[name] if name else np.zeros(count)) for name in test.offsets]
            for test in self.tested.values()
        ]
        intervals, offsets = (np.array([row[part] for row in rows.values()]) for part in (1, 2))
        rates = np.array([values[test.rate] for test in self.tested.values()])
        shares = np.array([np.broadcast_to(test.share(values), count) for test in self.tested.values()])
        if np.isnan(intervals + offsets).any() or np.isnan(rates * shares).any():
            return None
        return _Inputs(
            self._tree.chances(values), self._tree.frequencies(values), rates, shares, intervals, offsets, own
        )

    def _mean(self, inputs: _Inputs, measured: Measured) -> Array:
        uses = Counter(at for own in inputs.schedules for at in own)
        cycles = [cycle for cycle in inputs.cycles if sum(uses[at] for at, _ in cycle) > 1]
        if not cycles:
            return measured(*self._occurring(inputs.chances, inputs.frequencies))
        # Enough Gauss points for the product of all sawteeth, and for how far each bends.
        exposures = inputs.exposures
        sawteeth = len({self._tree.variables[at].id for at in self.tested})
        order = min(sawteeth, 31) // 2 + 2 + math.ceil(3 * math.sqrt(min(exposures.max(), 1e4)))
        if len(exposures) <= 2:
            return self._integrated(inputs, cycles, order, _MOST_MOMENTS, measured)
        # Many samples get by with the fewest that serve a typical one and the hardest one.
        probes = inputs.of(np.array([0, exposures.argmax()]))
        wanted = self._integrated(probes, cycles, order, _MOST_MOMENTS, measured)
        for fewer in (2, 3, 4, 6, 9, 14) if self._samples_are_alike else ():
            if fewer < order and np.allclose(
                self._integrated(probes, cycles, fewer, _MOST_MOMENTS, measured), wanted, _TOLERANCE, 0
            ):
                order = fewer
                break
        return self._integrated(inputs, cycles, order, _MOST_MOMENTS_IN_TRIALS, measured)

    def _integrated(self, inputs: _Inputs, cycles: list[Cycle], order: int, most: int, measured: Measured) -> Array:
        fixed = not (np.ptp(inputs.intervals, axis=1).any() or np.ptp(inputs.offsets, axis=1).any())
        first = schedules.moments(cycles, inputs.intervals[:, :1], inputs.offsets[:, :1], order, most)
        columns, count = max(1, _MOST_VALUES // len(inputs.chances)), inputs.chances.shape[1]
        if fixed and count >= _MANY_SAMPLES:
            return self._moment_by_moment(inputs, first, measured)
        step, found = max(1, columns // len(first.shares)), []
        for start in range(0, count, step):
            some = inputs.of(np.arange(start, min(count, start + step)))
            moments = first if fixed else schedules.moments(cycles, some.intervals, some.offsets, order, most)
            spans = (slice(at, at + columns) for at in range(0, len(moments.shares), columns))
            found.append(
                sum(
                    (
                        self._at(some, {at: ages[span] for at, ages in moments.ages.items()}, measured)
                        * moments.shares[span]
                    ).sum(axis=1)
                    for span in spans
                )
            )
        return np.concatenate(found, axis=1)

    def _moment_by_moment(self, inputs: _Inputs, moments: Moments, measured: Measured) -> Array:
        """Only the tested variables change, and most of those alike for all samples."""
        chances, total = inputs.chances.copy(), np.zeros(1)
        tests = [
            (position, rate if np.ptp(rate) else rate[:1], share if np.ptp(share) else share[:1], own)
            for position, rate, share, own in zip(
                self.tested, inputs.rates, inputs.shares, inputs.schedules, strict=True
            )
            if own[0] in moments.ages
        ]
        for moment, weight in enumerate(moments.shares):
            for position, rate, share, own in tests:
                chances[position] = -share * np.expm1(-rate * min(moments.ages[at][moment, 0] for at in own))
            frequencies = inputs.frequencies.copy() if self._failing else inputs.frequencies
            total = total + weight * measured(*self._occurring(chances, frequencies))
        return total

    def _at(self, inputs: _Inputs, ages: dict[int, Array], measured: Measured) -> Array:
        """As [result, moment, sample]."""
        count, samples = len(next(iter(ages.values()))), inputs.chances.shape[1]
        chances = np.tile(inputs.chances, count)
        frequencies = np.tile(inputs.frequencies, count) if self._tree.counted else np.zeros(chances.shape)
        for position, rate, share, own in zip(self.tested, inputs.rates, inputs.shares, inputs.schedules, strict=True):
            if own[0] in ages:
                age = ages[own[0]] if len(own) == 1 else np.min([ages[at] for at in own], axis=0)
                chances[position] = (-share * np.expm1(-rate * age)).ravel()
        return measured(*self._occurring(chances, frequencies)).reshape(-1, count, samples)

    def course(self, values: Values, measured: Measured) -> tuple[Array, Array, bool]:
        """For one sample: hours, [result, hours], and whether it then repeats. Both sides of each test are included."""
        inputs = self._inputs(values)
        assert inputs
        intervals, offsets = inputs.intervals, inputs.offsets
        repeats = len(inputs.cycles) == 1
        span = max(cycle[0][1] * intervals[cycle[0][0], 0] for cycle in inputs.cycles) * (1 if repeats else 3)
        span = min(span, 5 * schedules.MOST_TESTS * intervals.min())
        tests = [
            np.arange(offset % interval, span, interval)
            for interval, offset in zip(intervals[:, 0], offsets[:, 0], strict=True)
        ]
        edges = np.unique(np.concatenate([[0, span], *tests]))
        apart = np.diff(edges) > 1e-10 * span
        starts, lengths = edges[:-1][apart, None], np.diff(edges)[apart, None]
        fractions = np.linspace(0, 1, max(2, min(40, _POINTS_DRAWN // len(starts))))
        ages = [
            schedules.ages_within(starts, lengths, fractions, *pair) for pair in zip(intervals, offsets, strict=True)
        ]
        step = max(1, _MOST_VALUES // len(inputs.chances))
        parts = [
            self._at(inputs, {at: own[start : start + step] for at, own in enumerate(ages)}, measured)[:, :, 0]
            for start in range(0, len(ages[0]), step)
        ]
        return (starts + lengths * fractions).ravel(), np.concatenate(parts, axis=1), repeats

    def drifting(self, values: Values) -> list[float]:
        """At the best estimates: one interval from each set of schedules, if those have no common period."""
        inputs = self._inputs(values) if self.varies else None
        found = inputs.cycles if inputs else ()
        return [float(inputs.intervals[cycle[0][0], 0]) for cycle in found] if inputs and len(found) > 1 else []

    def extremes(self, values: Values) -> tuple[Array, Array]:
        """The variables' probabilities just after all tests, and just before."""
        lowest, highest = self._tree.chances(values), self._tree.chances(values)
        for at, test in self.tested.items():
            lowest[at], highest[at] = 0, -test.share(values) * np.expm1(-values[test.rate] * values[test.interval])
        return lowest, highest


def _alike(intervals: Array) -> Iterator[Samples]:
    """Samples whose schedules repeat in the same way: those with the same typed intervals, whatever the drawn ones."""
    varied = intervals[np.ptp(intervals, axis=1) > 0]
    parts = varied * _PARTS_OF_AN_HOUR
    typed = np.isclose(parts, np.round(parts), 1e-15, 0) | (varied == np.median(varied, axis=1, keepdims=True))
    _, groups = np.unique(np.where(typed, varied, 0), axis=1, return_inverse=True)
    for group in range(groups.max() + 1):
        yield np.flatnonzero(groups == group)
