"""Tables from a normal score to a costly quantile, on a scale where their error is relative to the value.

The functions here take the shares both below and above a quantile, and work from whichever keeps the precision.
"""

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np
from scipy import special

from ..study.laws import Array
from .interpolation import tabulate


@cache
def table_of_levels() -> Array:
    return tabulate(special.ndtr)


@lru_cache(maxsize=2048)
def table_of_quantiles(family: str, shapes: tuple[float, ...], cut_below: float, cut_above: float) -> Array:
    """Of their logarithms, or of a beta's log odds, at location 0 and scale 1."""
    kept = 1 - (cut_below + cut_above)

    def at(scores: Array) -> Array:
        below, above = cut_below + kept * special.ndtr(scores), cut_above + kept * special.ndtr(-scores)
        return _ON_LOG_SCALE[family](*shapes, below, above)

    return tabulate(at)


def _log_of_lognormal(sigma: float, below: Array, above: Array) -> Array:
    return sigma * np.where(below < above, special.ndtri(below), -special.ndtri(above))


def _log_of_weibull(shape: float, below: Array, above: Array) -> Array:
    return np.log(np.where(below < above, -np.log1p(-below), -np.log(above))) / shape


def _log_of_gamma(shape: float, below: Array, above: Array) -> Array:
    values, lower = np.empty_like(below), below < above
    values[lower] = special.gammaincinv(shape, below[lower])
    values[~lower] = special.gammainccinv(shape, above[~lower])
    return np.log(values)


def _log_odds_of_beta(alpha: float, beta: float, below: Array, above: Array) -> Array:
    log_odds, under_half = np.empty_like(below), below < special.betainc(alpha, beta, 0.5)
    log_odds[under_half] = special.logit(_beta_quantile(alpha, beta, below[under_half], above[under_half]))
    log_odds[~under_half] = -special.logit(_beta_quantile(beta, alpha, above[~under_half], below[~under_half]))
    return log_odds


def _beta_quantile(alpha: float, beta: float, below: Array, above: Array) -> Array:
    values, lower = np.empty_like(below), below < above
    values[lower] = special.betaincinv(alpha, beta, below[lower])
    values[~lower] = special.betainccinv(alpha, beta, above[~lower])
    return values


_ON_LOG_SCALE: dict[str, Callable[..., Array]] = {
    "lognorm": _log_of_lognormal,
    "weibull_min": _log_of_weibull,
    "gamma": _log_of_gamma,
    "beta": _log_odds_of_beta,
}
