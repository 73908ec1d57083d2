"""Every alternative along one parameter."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..analysis.sweep import sweep, sweep_points
from ..digits import format_given, format_number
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


def under_overrides(alternatives: Sequence[Alternative], parameter: Parameter, points: Array) -> Array:
    """One that scales the parameter keeps its factor as the baseline moves; one that replaces it stays put."""
    overrides = [override for one in alternatives for override in one.overrides if override.parameter == parameter.id]
    for override in [one for one in overrides if one.value is not None][:1]:
        follows = override.uncertainty == "scale" or (override.has_own_range and override.value == parameter.value)
        ratio = points / parameter.value if follows and parameter.value else np.ones(len(points))
        points = ratio * (override.value or 0)
    return points * math.prod(override.factor for override in overrides if override.factor is not None)


def sweep_alternatives(
    study: Study,
    measure_id: str,
    parameter_id: str,
    low: float,
    high: float,
    among: Sequence[Alternative] | None = None,
) -> Sweep:
    parameter = study.parameter(parameter_id)
    points = sweep_points(study, parameter, low, high)
    curves, notes = [], []
    for alternative, function in contenders(study, measure_id, among):
        own = under_overrides(study.members(alternative), parameter, points)
        if own[0] == own[-1]:
            notes.append(f'"{alternative.title}" fixes it at {format_given(own[0])}.')
        elif not np.allclose(own, points, 1e-12, 0):
            notes.append(
                f'"{alternative.title}" keeps it at {format_number(own[-1] / points[-1], 3)} times the swept value.'
            )
        try:
            curves.append((alternative, sweep(function, parameter, own)))
        except BowknotError as error:
            raise error.within(alternative.place) from None
        if np.isnan(curves[-1][1]).any():
            notes.append(f'The line of "{alternative.title}" stops where its value would leave the valid range.')
    return Sweep(parameter, points, tuple(curves), tuple(notes))
