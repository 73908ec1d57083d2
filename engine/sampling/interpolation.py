"""Smooth functions of a normal score as piecewise polynomials, each piece checked against the function itself."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numba import uint64
from numpy.polynomial import chebyshev, polynomial
from numpy.typing import NDArray

from ..logic.compiling import kernel
from ..study.laws import Array

REACH = 5.0
"""Tables cover the scores within this of zero: all but six in ten million."""
TOLERANCE = 1e-9
"""Of the function's change over a piece, or of 1 where it changes by more."""
_ROUNDING = 8 * np.finfo(float).eps
_TERMS = 10
_PIECES = (10, 40, 160)
# On a piece from -1 to 1. The error of a fit at Chebyshev's nodes peaks midway between them, and at the ends.
_NODES = chebyshev.chebpts1(_TERMS)
_CHECKS = chebyshev.chebpts2(_TERMS + 1)[::2]
_FIT = np.linalg.inv(polynomial.polyvander(_NODES, _TERMS - 1)).T
_AT_CHECKS = polynomial.polyvander(_CHECKS, _TERMS - 1).T


def tabulate(function: Callable[[Array], Array]) -> Array:
    """Coefficients [piece, power] of a monotonic function. A piece that fails its check at the finest is NaN."""
    table = np.full((1, _TERMS), np.nan)
    for pieces in _PIECES:
        failed = np.isnan(table[:, 0])
        if not failed.any():
            break
        parts = pieces // len(table)
        table, wanted = _split(table, parts), np.flatnonzero(np.repeat(failed, parts))
        table[wanted] = _fitted(function, wanted, 2 * REACH / pieces)
    return table


def _split(table: Array, parts: int) -> Array:
    """The same polynomials, on pieces that are each cut into so many."""
    if np.isnan(table).all():
        return np.repeat(table, parts, axis=0)
    nodes = (2 * np.arange(parts)[:, None] + 1 + _NODES) / parts - 1
    changes = table[:, 1:] @ polynomial.polyvander(nodes.ravel(), _TERMS - 1)[:, 1:].T
    finer = _through(changes.reshape(-1, _TERMS))
    finer[:, 0] += np.repeat(table[:, 0], parts)
    return finer


def _through(values: Array) -> Array:
    """The polynomials through values at the nodes. Fitting only their changes keeps rounding small."""
    middle = values[:, _TERMS // 2]
    coefficients = (values - middle[:, None]) @ _FIT
    coefficients[:, 0] += middle
    return coefficients


def _fitted(function: Callable[[Array], Array], pieces: NDArray[np.intp], width: float) -> Array:
    scores = width * (pieces[:, None] + (np.concatenate([_NODES, _CHECKS]) + 1) / 2) - REACH
    with np.errstate(all="ignore"):
        values = function(scores)
        coefficients, exact = _through(values[:, :_TERMS]), values[:, _TERMS:]
        change = np.abs(exact[:, -1:] - exact[:, :1])
        allowed = TOLERANCE * np.minimum(change, 1) + _ROUNDING * np.abs(exact)
        passed = np.isfinite(values).all(axis=1) & (np.abs(coefficients @ _AT_CHECKS - exact) <= allowed).all(axis=1)
    coefficients[~passed] = np.nan
    return coefficients


class Tables:
    """A table for each row of scores."""

    def __init__(self, tables: Sequence[Array]) -> None:
        distinct = {id(table): table for table in tables}
        starts = dict(zip(distinct, np.cumsum([0, *map(len, distinct.values())]), strict=False))
        self._coefficients = np.concatenate(list(distinct.values()))
        self._spans = np.array([(starts[id(table)], len(table)) for table in tables], np.int64)

    def __call__(self, scores: Array) -> Array:
        """NaN for a score that is beyond reach, or on a piece that failed."""
        return _interpolate(self._coefficients, self._spans, scores)


@kernel(fastmath={"contract"})
def _interpolate(coefficients: Array, spans: NDArray[np.int64], scores: Array) -> Array:
    values = np.empty(scores.shape)
    for row in range(len(scores)):
        start, pieces = spans[row, 0], spans[row, 1]
        pieces_per_unit = pieces / (2 * REACH)
        for trial in range(uint64(scores.shape[1])):
            position = (scores[row, trial] + REACH) * pieces_per_unit
            value = math.nan
            if 0 <= position < pieces:
                piece = int(position)
                within, own = 2 * (position - piece) - 1, uint64(start + piece)
                value = coefficients[own, _TERMS - 1]
                for power in range(_TERMS - 2, -1, -1):
                    value = value * within + coefficients[own, power]
            values[row, trial] = value
    return values
