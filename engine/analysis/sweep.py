"""A measure along one parameter, for the study or for each alternative."""

import math

import numpy as np

from ..digits import format_given
from ..models.compiled import MeasureFunction
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.schema import Study
from .tornado import ends_of


def suggested_span(study: Study, parameter: Parameter) -> tuple[float, float]:
    """The parameter's own range, or else half to double within what is valid."""
    domain, best = study.index.domain(parameter.id), parameter.value or 0.0
    if domain.ends_only:
        return domain.low, domain.high
    low, high = ends_of(study, parameter) or (sorted((best / 2, best * 2)) if best else (0.0, 1.0))
    return max(low, domain.low), min(high, domain.high)


def sweep_points(study: Study, parameter: Parameter, low: float, high: float, count: int = 41) -> Array:
    """Evenly spaced, on a log scale if they span more than a factor of 100."""
    domain = study.index.domain(parameter.id)
    for end in (low, high):
        if fault := domain.fault(end):
            raise parameter.error(f"the sweep's end {format_given(end)} {fault}", domain.cure)
    if not low < high:
        raise parameter.error(
            f"the sweep's start {format_given(low)} is not below its end {format_given(high)}", "Swap or correct them."
        )
    spacing = np.geomspace if low > 0 and high > 100 * low else np.linspace
    return spacing(low, high, 2 if domain.ends_only else count)


def sweep(function: MeasureFunction, parameter: Parameter, points: Array) -> Array:
    """NaN at the points that are not valid for the parameter."""
    domain = function.study.index.domain(parameter.id)
    valid = domain.holds(points)
    values = np.full(len(points), math.nan)
    if valid.any():
        values[valid] = function({parameter.id: points[valid]})
    return values
