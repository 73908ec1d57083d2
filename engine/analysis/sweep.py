"""A measure along one parameter, for the study or for each alternative."""

import math
from dataclasses import dataclass

import numpy as np

from ..models.compiled import MeasureFunction
from ..study.alternatives import Alternative
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.schema import Study
from .comparison import contenders
from .tornado import ends_of


@dataclass(frozen=True, eq=False)
class Sweep:
    parameter: Parameter
    points: Array
    curves: tuple[tuple[Alternative, Array], ...]
    notes: tuple[str, ...]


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
            raise parameter.error(f"the sweep's end {end:g} {fault}", domain.cure)
    if not low < high:
        raise parameter.error(f"the sweep's start {low:g} is not below its end {high:g}", "Swap or correct them.")
    spacing = np.geomspace if low > 0 and high > 100 * low else np.linspace
    return spacing(low, high, 2 if domain.ends_only else count)


def sweep(function: MeasureFunction, parameter: Parameter, points: Array) -> Array:
    """NaN at the points that are not valid for the parameter."""
    domain = function.study.index.domain(parameter.id)
    valid = np.array([domain.fault(point) is None for point in points])
    values = np.full(len(points), math.nan)
    if valid.any():
        values[valid] = function({parameter.id: points[valid]})
    return values


def under_override(alternative: Alternative, parameter: Parameter, points: Array) -> tuple[Array, list[str]]:
    """An alternative that scales the parameter keeps its factor along a sweep; one that replaces it stays put."""
    override = next((o for o in alternative.overrides if o.parameter == parameter.id), None)
    if override is None:
        return points, []
    if override.uncertainty == "scale" and parameter.value:
        factor = override.value / parameter.value
        return points * factor, [f'"{alternative.title}" keeps it at {factor:.3g} times the swept value.']
    return np.full(len(points), override.value), [f'"{alternative.title}" fixes it at {override.value:g}.']


def sweep_alternatives(study: Study, measure_id: str, parameter_id: str, low: float, high: float) -> Sweep:
    parameter = study.parameter(parameter_id)
    points = sweep_points(study, parameter, low, high)
    curves, notes = [], []
    for alternative, function in contenders(study, measure_id):
        own, remarks = under_override(alternative, parameter, points)
        notes += remarks
        try:
            curves.append((alternative, sweep(function, parameter, own)))
        except BowknotError as error:
            raise error.within(alternative.place) from None
        if np.isnan(curves[-1][1]).any():
            notes.append(f'The line of "{alternative.title}" stops where its value would leave the valid range.')
    return Sweep(parameter, points, tuple(curves), tuple(notes))
