"""The lowest and highest value of a measure while each parameter stays within an interval.

Parameters with a known trend go straight to their ends. For those that act both ways the measure is evaluated on a
grid that determines it, and its Bernstein form proves the extremes. Where neither works, a search gives an inner bound.
"""

import heapq
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from ..models.compiled import MeasureFunction
from ..models.influence import Influence
from ..study.laws import Array

INNER_BOUND = (
    "The range is an inner bound: it was found by search, as proving it would cost too much. "
    "The true range is at least this wide."
)
_MOST_GRID_POINTS, _MOST_GRID_VALUES = 1 << 16, 1 << 22
_HIGHEST_DEGREE, _MOST_SPLITS, _TOLERANCE = 12, 3000, 1e-11
_SEARCH_ROUNDS = 40

Boxes = Mapping[str, tuple[Array, Array]]
"""Each varied parameter's low and high end, in each of several boxes."""
Objective = Callable[[Array], Array]
"""From [free parameter, point], each 0 to 1 across its interval, to what is to be minimised."""


@dataclass(frozen=True, eq=False)
class Ranges:
    low: Array
    high: Array
    exact: bool


def ranges(function: MeasureFunction, boxes: Boxes, how_many: int) -> Ranges:
    influences = function.influences({name: float(low.min()) for name, (low, _) in boxes.items()})
    boxes = {name: ends for name, ends in boxes.items() if name in influences}
    free = {n: influences[n] for n, (low, high) in boxes.items() if not influences[n].trend and (low < high).any()}
    pinned = [
        {name: ends[influences[name].trend == sign] for name, ends in boxes.items() if name not in free}
        for sign in (-1, 1)
    ]
    if not free:
        both = function({name: np.concatenate([pinned[0][name], pinned[1][name]]) for name in boxes})
        low, high = np.split(np.broadcast_to(both, 2 * how_many), 2)
        return Ranges(low, high, True)
    found, exact = np.empty((2, how_many)), True
    for side, sign in enumerate((1, -1)):
        for box in range(how_many):
            held = {name: values[box] for name, values in pinned[side].items()}
            spans = {name: (boxes[name][0][box], boxes[name][1][box]) for name in free}
            least, proven = _least(
                _objective(function, held, spans, sign), list(free.values()), len(function.parameters)
            )
            found[side, box], exact = sign * least, exact and proven
    return Ranges(found[0], found[1], exact)


def _objective(
    function: MeasureFunction, held: Mapping[str, float], spans: Mapping[str, tuple[float, float]], sign: int
) -> Objective:
    def objective(points: Array) -> Array:
        varied = {name: np.interp(row, (0, 1), span) for (name, span), row in zip(spans.items(), points, strict=True)}
        return sign * function({**held, **varied})

    return objective


def _least(objective: Objective, free: list[Influence], parameters: int) -> tuple[float, bool]:
    degrees = [1 if influence.at_ends else influence.degree or _HIGHEST_DEGREE + 1 for influence in free]
    size = math.prod(degree + 1 for degree in degrees)
    if max(degrees) > _HIGHEST_DEGREE or size > min(_MOST_GRID_POINTS, _MOST_GRID_VALUES // parameters):
        return _searched(objective, free), False
    axes = np.meshgrid(*(np.linspace(0, 1, degree + 1) for degree in degrees), indexing="ij")
    values = objective(np.reshape(axes, (len(free), -1))).reshape(axes[0].shape)
    if max(degrees) == 1 or not np.isfinite(values).all():
        return float(values.min()), max(degrees) == 1
    return _least_of_polynomial(values)


def _least_of_polynomial(values: Array) -> tuple[float, bool]:
    """A polynomial is above its least Bernstein coefficient, and equals those at the corners. Halve till they meet."""
    curved = [axis for axis, length in enumerate(values.shape) if length > 2]
    patch, least, slack = values, float(values.min()), _TOLERANCE * float(np.abs(values).max())
    for axis in curved:
        degree = values.shape[axis] - 1
        at, power = np.linspace(0, 1, degree + 1)[:, None], np.arange(degree + 1)
        basis = np.array([math.comb(degree, k) for k in power]) * at**power * (1 - at) ** (degree - power)
        patch = np.moveaxis(np.tensordot(np.linalg.inv(basis), patch, (1, axis)), 0, axis)
    corners = tuple(slice(None, None, length - 1) for length in values.shape)
    order = count()
    waiting = [(float(patch.min()), next(order), patch)]
    for _ in range(min(_MOST_SPLITS, (1 << 24) // values.size)):
        bound, _, patch = heapq.heappop(waiting)
        if bound >= least - slack:
            return least, True
        for half in _halves(patch, max(curved, key=lambda axis: np.abs(np.diff(patch, 2, axis)).max())):
            if (reached := float(half[corners].min())) < least - slack / 4:
                least = reached
            heapq.heappush(waiting, (float(half.min()), next(order), half))
    return least, False


def _halves(patch: Array, axis: int) -> tuple[Array, Array]:
    """De Casteljau's subdivision."""
    rows, left, right = np.moveaxis(patch, axis, 0), [], []
    while len(rows):
        left.append(rows[0])
        right.append(rows[-1])
        rows = (rows[:-1] + rows[1:]) / 2
    return np.stack(left, axis), np.stack(right[::-1], axis)


def _searched(objective: Objective, free: list[Influence]) -> float:
    """From the best of many starts, try each parameter alone, then take the best move or several together."""
    starts = np.random.default_rng(0).random((len(free), 128))
    starts = np.hstack([starts, starts.round(), np.tile([0, 0.5, 1], (len(free), 1))])
    values = objective(starts)
    point, least, step = starts[:, values.argmin()], float(values.min()), 0.25
    moves = 2 if all(influence.at_ends for influence in free) else 4
    for _ in range(_SEARCH_ROUNDS):
        options = np.clip([0 * point, 0 * point + 1, point - step, point + step], 0, 1)[:moves]
        tries = np.tile(point[:, None, None], (1, moves, len(free)))
        tries[np.arange(len(free)), :, np.arange(len(free))] = options.T
        results = objective(tries.reshape(len(free), -1)).reshape(moves, -1)
        gains, chosen = least - results.min(axis=0), options[results.argmin(axis=0), np.arange(len(free))]
        if gains.max() > 0:
            shares = np.array([1, 0.5, 0.1, 1e-9])
            together = np.where(gains[:, None] >= shares * gains.max(), chosen[:, None], point[:, None])
            together = np.hstack(
                [together, tries[:, results.argmin() // len(free), results.argmin() % len(free), None]]
            )
            values = objective(together)
            point, least = together[:, values.argmin()], float(values.min())
        elif moves == 2 or step < 1e-4:
            break
        else:
            step /= 3
    return least
