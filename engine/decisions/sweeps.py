"""Every alternative along one parameter."""

from dataclasses import dataclass

import numpy as np

from ..analysis.sweep import sweep, sweep_points
from ..study.alternatives import Alternative
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.schema import Study
from .comparison import contenders


@dataclass(frozen=True, eq=False)
class Sweep:
    parameter: Parameter
    points: Array
    curves: tuple[tuple[Alternative, Array], ...]
    notes: tuple[str, ...]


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
