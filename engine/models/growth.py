"""Amounts that grow by a rate a year. Each has its stated size in the first year."""

import numpy as np

from ..study.criteria import Economics
from ..study.laws import Array, Values
from ..study.parameters import Parameter

_LEAST_NET_RATE = 0.005


def year_of(start: Array, end: Array) -> Array:
    """The year that stands for a span, counted from 0: its only one, or else the one in its middle."""
    return start + np.maximum(end - start - 1, 0) / 2


def growth_limit(economics: Economics) -> Array:
    """The most that anything grows by past the horizon. At the discount rate, the sum over time would have no limit."""
    return np.maximum(economics.discount_rate - _LEAST_NET_RATE, economics.discount_rate / 2)


def grown(parameter: Parameter, values: Values, years: Array, economics: Economics) -> Array:
    """Its value times (1 + growth)^years. Past the horizon, the growth is held to its limit."""
    if not parameter.growth:
        return values[parameter.id]
    growth, within = values[parameter.growth], np.minimum(years, economics.years)
    later_growth = np.minimum(growth, growth_limit(economics))
    return values[parameter.id] * (1 + growth) ** within * (1 + later_growth) ** (years - within)
