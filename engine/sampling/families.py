"""The families of distributions, at location 0 and scale 1.

They have the names and shapes of `scipy.stats`, whose every call costs more than drawing ten thousand values.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..study.laws import Array


@dataclass(frozen=True)
class Standard:
    """Each function takes a value or a level, and then the shapes. `below` and `above` hold inside the support."""

    support: Callable[..., tuple[float, float]]
    below: Callable[..., float]
    above: Callable[..., float]
    quantile: Callable[..., Array]

    def shares(self, value: float, *shapes: float) -> tuple[float, float]:
        """Below and above any value. Each keeps its precision when it is small."""
        first, last = self.support(*shapes)
        if value <= first:
            return 0.0, 1.0
        if value >= last:
            return 1.0, 0.0
        return float(self.below(value, *shapes)), float(self.above(value, *shapes))


def _unit(*shapes: float) -> tuple[float, float]:
    return 0, 1


def _positive(*shapes: float) -> tuple[float, float]:
    return 0, math.inf


def _triangle_below(value: float, peak: float) -> float:
    return value**2 / peak if value < peak else (value * (2 - value) - peak) / (1 - peak)


def _triangle_quantile(levels: Array, peak: float) -> Array:
    return np.where(levels < peak, np.sqrt(peak * levels), 1 - np.sqrt((1 - peak) * (1 - levels)))


def _log_uniform_below(value: float, low: float, high: float) -> float:
    return (math.log(value) - math.log(low)) / (math.log(high) - math.log(low))


def _weibull_hazard(value: float, shape: float) -> float:
    with np.errstate(over="ignore"):
        return np.power(value, shape)


STANDARDS = {
    "triang": Standard(
        support=_unit,
        below=_triangle_below,
        above=lambda value, peak: 1 - _triangle_below(value, peak),
        quantile=_triangle_quantile,
    ),
    "uniform": Standard(
        support=_unit,
        below=lambda value: value,
        above=lambda value: 1 - value,
        quantile=lambda levels: levels,
    ),
    "loguniform": Standard(
        support=lambda low, high: (low, high),
        below=_log_uniform_below,
        above=lambda value, low, high: 1 - _log_uniform_below(value, low, high),
        quantile=lambda levels, low, high: np.exp(np.log(low) + levels * (np.log(high) - np.log(low))),
    ),
    "norm": Standard(
        support=lambda: (-math.inf, math.inf),
        below=special.ndtr,
        above=lambda value: special.ndtr(-value),
        quantile=special.ndtri,
    ),
    "lognorm": Standard(
        support=_positive,
        below=lambda value, sigma: special.ndtr(math.log(value) / sigma),
        above=lambda value, sigma: special.ndtr(-math.log(value) / sigma),
        quantile=lambda levels, sigma: np.exp(sigma * special.ndtri(levels)),
    ),
    "beta": Standard(
        support=_unit,
        below=lambda value, alpha, beta: special.betainc(alpha, beta, value),
        above=lambda value, alpha, beta: special.betaincc(alpha, beta, value),
        quantile=lambda levels, alpha, beta: special.betaincinv(alpha, beta, levels),
    ),
    "gamma": Standard(
        support=_positive,
        below=lambda value, shape: special.gammainc(shape, value),
        above=lambda value, shape: special.gammaincc(shape, value),
        quantile=lambda levels, shape: special.gammaincinv(shape, levels),
    ),
    "weibull_min": Standard(
        support=_positive,
        below=lambda value, shape: -math.expm1(-_weibull_hazard(value, shape)),
        above=lambda value, shape: math.exp(-_weibull_hazard(value, shape)),
        quantile=lambda levels, shape: (-np.log1p(-levels)) ** (1 / shape),
    ),
}
