"""Amounts that grow by a rate a year. Each has its stated size in the first year."""

import numpy as np

from ..study.laws import Array, Values
from ..study.parameters import Parameter


def year_of(start: Array, end: Array) -> Array:
    """The year that stands for a span, counted from 0: its only one, or else the one in its middle."""
    return start + np.maximum(end - start - 1, 0) / 2


def grown(parameter: Parameter, values: Values, years: Array) -> Array:
    """Its value times (1 + growth)^years."""
    return values[parameter.id] * (1 + values[parameter.growth]) ** years if parameter.growth else values[parameter.id]
