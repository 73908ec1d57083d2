"""From normal scores to values, for many parameters of one family at a time."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..logic.compiling import kernel
from ..study.laws import Array
from .families import STANDARDS
from .interpolation import Tables
from .marginals import NEGLIGIBLE, Marginal
from .quantile_tables import table_of_levels, table_of_quantiles


def _column(numbers: Iterable[float]) -> Array:
    return np.array(list(numbers), float)[:, None]


class Batch:
    """Marginals of one `route`, a row for each."""

    def __init__(self, marginals: Sequence[Marginal]) -> None:
        self._marginals = marginals
        self._shapes = [_column(shape) for shape in zip(*(one.family.shapes for one in marginals), strict=True)]
        self._location = _column(one.family.location for one in marginals)
        self._scale = _column(one.family.scale for one in marginals)
        self._lowest = np.array([one.lowest for one in marginals])
        self._highest = np.array([one.domain.high for one in marginals])

    def _standard(self, scores: Array) -> Array:
        """New values, at location 0 and scale 1. NaN leaves one to the exact quantile function."""
        raise NotImplementedError

    def _to_redo(self, values: Array, marginal: Marginal) -> NDArray[np.bool_]:
        """A mask of the trials that need the exact quantile function, in a row with some that are not valid."""
        return ~((marginal.lowest <= values) & (values <= marginal.domain.high))

    def fill(self, scores: Array, values: Array) -> None:
        """Write the values whose quantile levels are the levels of the scores."""
        np.multiply(self._standard(scores), self._scale, out=values)
        if self._location.any():
            values += self._location
        valid = (self._lowest <= values.min(axis=1)) & (values.max(axis=1) <= self._highest)
        for row in np.flatnonzero(~valid).tolist():
            marginal = self._marginals[row]
            trials = self._to_redo(values[row], marginal)
            values[row, trials] = marginal.quantile(special.ndtr(scores[row, trials]))


class _WholeLognormals(Batch):
    """With next to nothing cut off, the logarithm is a multiple of the score."""

    def _standard(self, scores: Array) -> Array:
        logarithms = self._shapes[0] * scores
        return np.exp(logarithms, out=logarithms)

    def _to_redo(self, values: Array, marginal: Marginal) -> NDArray[np.bool_]:
        """The whole row, as that is what a seed has always given."""
        return np.full(len(values), True)


class _ClosedForms(Batch):
    """Their quantile functions are cheap, so only the scores' levels come from a table."""

    def __init__(self, marginals: Sequence[Marginal]) -> None:
        super().__init__(marginals)
        self._levels = Tables([table_of_levels()] * len(marginals))
        self._cut_below = _column(one.cut_below for one in marginals)
        self._truncated = _column(one.truncated for one in marginals)

    def _levels_of(self, scores: Array) -> Array:
        levels = self._levels(scores)
        if self._truncated.any():
            levels *= 1 - self._truncated
            levels += self._cut_below
        return levels

    def _standard(self, scores: Array) -> Array:
        return STANDARDS[self._marginals[0].family.name].quantile(self._levels_of(scores), *self._shapes)


class _Triangles(_ClosedForms):
    """The commonest distribution has a compiled loop, which is several times as fast."""

    def _standard(self, scores: Array) -> Array:
        return _triangle_quantiles(self._levels_of(scores), self._shapes[0])


@kernel()
def _triangle_quantiles(levels: Array, peaks: Array) -> Array:
    """They take the levels' place."""
    for row in range(len(levels)):
        peak, own = peaks[row, 0], levels[row]
        for trial in range(len(own)):
            level = own[trial]
            rising = level < peak
            from_its_end = np.sqrt(peak * level if rising else (1 - peak) * (1 - level))
            own[trial] = from_its_end if rising else 1 - from_its_end
    return levels


class _Tabulated(Batch):
    """The tables hold logarithms, or a beta's log odds, so that their error is relative to the value."""

    def __init__(self, marginals: Sequence[Marginal]) -> None:
        super().__init__(marginals)
        self._tables = Tables(
            [table_of_quantiles(one.family.name, one.family.shapes, one.cut_below, one.cut_above) for one in marginals]
        )

    def _standard(self, scores: Array) -> Array:
        found = self._tables(scores)
        if self._marginals[0].family.name == "beta":
            return special.expit(found, out=found)
        return np.exp(found, out=found)


def route(marginal: Marginal) -> tuple[str, bool]:
    """Marginals with the same route can share a batch: their family, and whether they are whole lognormals."""
    name = marginal.family.name
    return name, name == "lognorm" and marginal.truncated < NEGLIGIBLE


def batch_of(marginals: Sequence[Marginal]) -> Batch:
    name, whole_lognormals = route(marginals[0])
    if whole_lognormals:
        return _WholeLognormals(marginals)
    if name == "triang":
        return _Triangles(marginals)
    if name in ("uniform", "loguniform", "norm"):
        return _ClosedForms(marginals)
    return _Tabulated(marginals)
