"""Moments at which to look at a periodically tested system, with weights that give its long-run mean.

Between two tests everything is smooth, so each such stretch gets Gauss points. Schedules whose intervals have no common
period drift evenly through all positions against each other, and so are averaged independently.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import numpy as np

from ...study.laws import Array

MOST_TESTS = 20_000
"""In one common period. The longer that is, the less it differs from drifting: by about 1/(3pq) for intervals p : q."""
_ROUNDING = 1e-12
_SAMPLED_MOMENTS = 1 << 12

Cycle = tuple[tuple[int, int], ...]
"""Schedules that repeat together: each one's position, and how many of its tests fall in their common period."""


@dataclass(frozen=True, eq=False)
class Moments:
    ages: dict[int, Array]
    """By the schedule: the hours since its last test, as [moment, sample]."""
    shares: Array
    """Each moment's share of the time, as [moment, sample]."""


def _ratio(first: float, second: float) -> Fraction | None:
    near = Fraction(first / second).limit_denominator(MOST_TESTS)
    return near if math.isclose(near, first / second, rel_tol=_ROUNDING) else None


@lru_cache(maxsize=256)
def cycles(first: tuple[float, ...], last: tuple[float, ...]) -> tuple[Cycle, ...]:
    """From the schedules' intervals in two samples. Those that repeat soonest are joined first."""
    in_step: dict[str, list[int]] = {}
    for position, (one, other) in enumerate(zip(first, last, strict=True)):
        in_step.setdefault(f"{one / other:.9e}", []).append(position)
    pairs = [
        (ratio, a, b)
        for positions in in_step.values()
        for a, b in combinations(positions, 2)
        if (ratio := _ratio(first[a], first[b]))
    ]
    tests = [{position: 1} for position in range(len(first))]
    for ratio, a, b in sorted(pairs, key=lambda pair: pair[0].numerator * pair[0].denominator):
        if tests[a] is not tests[b]:
            periods = ratio * tests[a][a] / tests[b][b]
            joined = {position: count * periods.denominator for position, count in tests[a].items()}
            joined |= {position: count * periods.numerator for position, count in tests[b].items()}
            if sum(set(joined.values())) <= MOST_TESTS:
                for position in joined:
                    tests[position] = joined
    return tuple(dict.fromkeys(tuple(sorted(cycle.items())) for cycle in tests))


def stretches(cycle: Cycle, intervals: Array, offsets: Array) -> tuple[Array, Array]:
    """The starts and lengths of the times between tests in one period, as [stretch, sample]."""
    period = cycle[0][1] * intervals[cycle[0][0]]
    times = [offsets[at] % intervals[at] + intervals[at] * np.arange(count)[:, None] for at, count in cycle]
    starts = np.sort(np.concatenate(times), axis=0)
    lengths = np.diff(starts, axis=0, append=starts[:1] + period)
    apart = (lengths > 100 * _ROUNDING * period).any(axis=1)
    return starts[apart], lengths[apart]


def ages_within(starts: Array, lengths: Array, fractions: Array, interval: Array, offset: Array) -> Array:
    """At these fractions of each stretch, as [stretch x fraction, sample]. Going by its middle keeps its ends in it."""
    middle = (starts + lengths / 2 - offset) % interval
    ages = middle[:, None] + (fractions[:, None] - 0.5) * lengths[:, None]
    return np.maximum(ages, 0).reshape(-1, starts.shape[1])


@lru_cache(maxsize=64)
def _gauss(order: int) -> tuple[Array, Array]:
    points, weights = np.polynomial.legendre.leggauss(order)
    return (points + 1) / 2, weights / 2


def _of_cycle(cycle: Cycle, intervals: Array, offsets: Array, order: int) -> Moments:
    starts, lengths = stretches(cycle, intervals, offsets)
    fractions, weights = _gauss(order)
    shares = (lengths[:, None] * weights[:, None] / lengths.sum(axis=0)).reshape(-1, starts.shape[1])
    return Moments({at: ages_within(starts, lengths, fractions, intervals[at], offsets[at]) for at, _ in cycle}, shares)


def moments(found: list[Cycle], intervals: Array, offsets: Array, order: int, most: int) -> Moments:
    """From [schedule, sample]. If drifting cycles need more than `most` combinations, those are sampled instead."""
    parts = [_of_cycle(cycle, intervals, offsets, order) for cycle in found]
    if len(parts) == 1:
        return parts[0]
    sizes = [len(part.shares) for part in parts]
    if math.prod(sizes) > most:
        return _sampled(found, intervals, offsets)
    chosen = np.indices(sizes).reshape(len(parts), -1)
    ages = {at: own[rows] for part, rows in zip(parts, chosen, strict=True) for at, own in part.ages.items()}
    return Moments(ages, np.prod([part.shares[rows] for part, rows in zip(parts, chosen, strict=True)], axis=0))


def _sampled(found: list[Cycle], intervals: Array, offsets: Array) -> Moments:
    from scipy.stats import qmc

    phases = qmc.Sobol(len(found), rng=0).random(_SAMPLED_MOMENTS).T
    ages = {
        at: (phase[:, None] * count * intervals[at] - offsets[at]) % intervals[at]
        for cycle, phase in zip(found, phases, strict=True)
        for at, count in cycle
    }
    return Moments(ages, np.full((_SAMPLED_MOMENTS, intervals.shape[1]), 1 / _SAMPLED_MOMENTS))
