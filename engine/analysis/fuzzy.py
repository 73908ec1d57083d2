"""Fuzzy inputs carried through to a measure, cut by cut."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..models.base import Measure
from ..models.compiled import MeasureFunction
from ..sampling.sampler import held_fixed
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.opinions import Corners
from ..study.parameters import Parameter
from ..study.schema import Study
from .ranges import INNER_BOUND, ranges

ALPHAS = np.arange(21) / 20
_LIKELIHOODS = ("probability", "frequency", "failure rate", "failures", "initiating frequency", "PFD")


@dataclass(frozen=True, eq=False)
class FuzzyNumber:
    """Its cuts at `ALPHAS`."""

    low: Array
    high: Array

    @classmethod
    def of(cls, corners: Corners) -> FuzzyNumber:
        lowest, left, right, highest = corners
        return cls(np.interp(ALPHAS, (0, 1), (lowest, left)), np.interp(ALPHAS, (0, 1), (highest, right)))

    def cut(self, alpha: float) -> tuple[float, float]:
        return float(np.interp(alpha, ALPHAS, self.low)), float(np.interp(alpha, ALPHAS, self.high))

    def midpoint(self, alpha: float) -> float:
        return sum(self.cut(alpha)) / 2

    @property
    def mean_of_maxima(self) -> float:
        return self.midpoint(1)

    @property
    def centroid(self) -> float:
        """The cuts' midpoints weighted by their widths, by Simpson's rule."""
        weights = np.array([1, *[4, 2] * 9, 4, 1]) * (self.high - self.low)
        return float(weights @ (self.low + self.high) / 2 / weights.sum()) if weights.any() else self.mean_of_maxima


@dataclass(frozen=True)
class FuzzyResult:
    measure: Measure
    number: FuzzyNumber
    exact: bool
    inputs: int
    warnings: tuple[str, ...]


def _inputs(function: MeasureFunction) -> dict[str, Corners]:
    if halves := [p.problem(*p.unfinished_uncertainty() or ("", "")) for p in function.parameters if p.half_ranged]:
        raise BowknotError.of(halves)
    return {p.id: corners for p in function.parameters if (corners := p.corners(function.study))}


def propagate(function: MeasureFunction) -> FuzzyResult:
    inputs = {name: FuzzyNumber.of(corners) for name, corners in _inputs(function).items()}
    found = ranges(function, {name: (number.low, number.high) for name, number in inputs.items()}, len(ALPHAS))
    # A cut holds all those above it, which tightens what a search has found.
    number = FuzzyNumber(np.minimum.accumulate(found.low[::-1])[::-1], np.maximum.accumulate(found.high[::-1])[::-1])
    left_out = [p for p in function.parameters if p.id not in inputs and (p.distribution or p.evidence)]
    warnings = held_fixed(left_out, "no fuzzy number and no range") + [INNER_BOUND] * (not found.exact)
    return FuzzyResult(function.measure, number, found.exact, len(inputs), (*function.warnings, *warnings))


def improvement_indices(function: MeasureFunction) -> tuple[list[tuple[Parameter, float]], bool]:
    """How far the two ends of the widest cut fall, together, without each event; and whether that is exact."""
    study, inputs = function.study, _inputs(function)
    events = [
        study.named_apart(parameter)
        for parameter in function.parameters
        if any(
            user.space in ("node", "layer", "cause", "component") and ref.label in _LIKELIHOODS
            for user, ref in study.index.users.get(parameter.key, ())
        )
    ]
    widest = {p.id: (p.value or 0, p.value or 0) for p in events} | {n: (c[0], c[3]) for n, c in inputs.items()}
    boxes = {
        name: (np.full(len(events) + 1, float(low)), np.full(len(events) + 1, float(high)))
        for name, (low, high) in widest.items()
    }
    for position, parameter in enumerate(events, start=1):
        for end in boxes[parameter.id]:
            end[position] = 0
    found = ranges(function, boxes, len(events) + 1)
    falls = (found.low[0] - found.low[1:]) + (found.high[0] - found.high[1:])
    return sorted(zip(events, falls.tolist(), strict=True), key=lambda entry: -entry[1]), found.exact


def system_reliability(
    study: Study, parameters: Sequence[Parameter], are_failures: bool
) -> tuple[FuzzyNumber, FuzzyNumber]:
    """Of independent parts in series, and in parallel, from their reliabilities or their failure probabilities."""
    parts = [FuzzyNumber.of(p.corners(study) or (p.value or 0,) * 4) for p in parameters]
    low, high = np.array([part.low for part in parts]), np.array([part.high for part in parts])
    if are_failures:
        low, high = 1 - high, 1 - low
    series = FuzzyNumber(low.prod(axis=0), high.prod(axis=0))
    return series, FuzzyNumber(1 - (1 - low).prod(axis=0), 1 - (1 - high).prod(axis=0))
