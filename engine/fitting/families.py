"""The distributions that can be fitted."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, special, stats

from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.units import rate_unit

_GUMBEL_SD = math.pi / math.sqrt(6)


@dataclass(frozen=True)
class Coefficient:
    """One of a distribution's own parameters, as distinct from a study's."""

    name: str
    unit: str = ""
    """With {unit} for the unit of the values, and {per} for its inverse."""
    positive: bool = True

    def unit_for(self, unit: str) -> str:
        return self.unit.format(unit=unit, per=rate_unit(unit)) if unit else ""


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    coefficients: tuple[Coefficient, ...]
    law: Any
    """The family in `scipy.stats`."""
    arguments: Callable[..., tuple[Any, ...]]
    """From the coefficients to scipy's shapes, location and scale."""
    rough: Callable[[float, float], tuple[float, ...]]
    """Coefficients from the mean and standard deviation of the values, or of their logarithms if `positive`."""
    complete: Callable[[Array], tuple[Array, ...]]
    """The maximum-likelihood coefficients of many uncensored samples at once, one sample to a row."""
    positive: bool = True
    quick_logsf: Callable[..., Array] | None = None
    """In place of scipy's, where that is slow."""


def _weibull(samples: Array) -> tuple[Array, ...]:
    """The shape k solves sum(x^k ln x) / sum(x^k) - 1/k = mean(ln x)."""
    top = samples.max(1)
    logs = np.log(samples / top[:, None])

    def excess(log_shape: Array) -> Array:
        powers = np.exp(np.exp(log_shape)[:, None] * logs)
        return np.log((powers * logs).sum(1) / powers.sum(1) - logs.mean(1)) + log_shape

    shape = np.exp(optimize.newton(excess, np.log(_GUMBEL_SD / logs.std(1)), tol=1e-7))
    return shape, top * np.exp(shape[:, None] * logs).mean(1) ** (1 / shape)


def _gamma(samples: Array) -> tuple[Array, ...]:
    """The shape k solves ln k - digamma(k) = ln mean(x) - mean(ln x). Thom's approximation starts the search."""
    mean = samples.mean(1)
    gap = -np.log(samples / mean[:, None]).mean(1)
    start = np.log((1 + np.sqrt(1 + 4 * gap / 3)) / (4 * gap))
    shape = np.exp(optimize.newton(lambda u: np.log((u - special.digamma(np.exp(u))) / gap), start, tol=1e-5))
    return shape, mean / shape


def _gamma_logsf(ages: Array, shape: float, _: float, scale: float) -> Array:
    """The upper incomplete gamma function is several times slower than the lower, so it serves only the far tail."""
    reduced = np.maximum(ages, 0) / scale
    below = special.gammainc(shape, reduced)
    logs, tail = np.log1p(-below), below > 0.99
    logs[tail] = np.log(special.gammaincc(shape, reduced[tail]))
    return logs


def _moments(samples: Array) -> tuple[Array, ...]:
    return samples.mean(1), samples.std(1)


_SHAPE_AND_SCALE = Coefficient("shape"), Coefficient("scale", "{unit}")
WEIBULL = Family(
    "weibull",
    "Weibull",
    _SHAPE_AND_SCALE,
    stats.weibull_min,
    lambda shape, scale: (shape, 0, scale),
    lambda mean, sd: (_GUMBEL_SD / sd, np.exp(mean + np.euler_gamma * sd / _GUMBEL_SD)),
    _weibull,
)
LOGNORMAL = Family(
    "lognormal",
    "lognormal",
    (Coefficient("mu", "ln({unit})", positive=False), Coefficient("sigma")),
    stats.lognorm,
    lambda mu, sigma: (sigma, 0, np.exp(mu)),
    lambda mean, sd: (mean, sd),
    lambda samples: _moments(np.log(samples)),
)
EXPONENTIAL = Family(
    "exponential",
    "exponential",
    (Coefficient("rate", "{per}"),),
    stats.expon,
    lambda rate: (0, 1 / rate),
    lambda mean, sd: (np.exp(-mean),),
    lambda samples: (1 / samples.mean(1),),
)
GAMMA = Family(
    "gamma",
    "gamma",
    _SHAPE_AND_SCALE,
    stats.gamma,
    lambda shape, scale: (shape, 0, scale),
    lambda mean, sd: (sd**-2, np.exp(mean + sd) * sd**2),
    _gamma,
    quick_logsf=_gamma_logsf,
)
NORMAL = Family(
    "normal",
    "normal",
    (Coefficient("mean", "{unit}", positive=False), Coefficient("sd", "{unit}")),
    stats.norm,
    lambda mean, sd: (mean, sd),
    lambda mean, sd: (mean, sd),
    _moments,
    positive=False,
)
FAMILIES = {family.name: family for family in (WEIBULL, LOGNORMAL, EXPONENTIAL, GAMMA, NORMAL)}


def family_named(name: str) -> Family:
    if name.lower() not in FAMILIES:
        raise BowknotError("Distribution", f'"{name}" is not one that can be fitted', f"Use {', '.join(FAMILIES)}.")
    return FAMILIES[name.lower()]
