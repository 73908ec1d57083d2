"""A distribution of another kind that says about the same as a parameter's present one."""

import math
from statistics import NormalDist
from typing import Any

import numpy as np

from ..sampling.sampler import marginal
from ..study.distributions import AnyDistribution, Beta, Gamma, Lognormal, Normal, Weibull
from ..study.parameters import Parameter
from ..study.schema import Study

_Z95 = NormalDist().inv_cdf(0.95)
_STARTING_FACTOR = 3.0


def matching_distribution(
    study: Study, parameter: Parameter, kind: type[AnyDistribution]
) -> tuple[AnyDistribution, str]:
    """With the words for what had to be assumed, if anything."""
    if kind not in (Normal, Lognormal, Beta, Gamma, Weibull):
        return kind.made({}), ""
    best = parameter.value
    present = None if parameter.unfinished_uncertainty() else marginal(study, parameter)
    if best is None or (best <= 0 and not (kind is Normal and present)):
        raise parameter.error(
            f"a {kind.title} distribution starts from a best estimate above zero", "Enter that first."
        )
    low, high = (
        present.quantile(np.array([0.05, 0.95])).tolist()
        if present
        else (best / _STARTING_FACTOR, best * _STARTING_FACTOR)
    )
    sd = (high - low) / (2 * _Z95)
    shape = (best / sd) ** 2
    fields: dict[str, Any]
    if kind is Normal:
        fields = {"sd": _round(sd)}
    elif kind is Lognormal:
        fields = {"best": "mean", "error_factor": max(1.01, _round(math.sqrt(high / low) if low > 0 else high / best))}
    elif kind is Gamma:
        fields = {"shape": _round(shape), "scale": best / _round(shape)}
    elif kind is Weibull:
        # An approximation to the shape that gives this ratio of mean to standard deviation.
        fields = {"shape": _round(shape**0.543), "scale": best / math.gamma(1 + 1 / _round(shape**0.543))}
    else:
        top = 1.0 if best < 1 else _round(2 * high)
        alpha = _round(max(0.5, shape * (1 - best / top) - best / top))
        fields = {"alpha": alpha, "beta": alpha * (top / best - 1), "scale": top}
    spread = "about the spread that it had" if present else "a spread of about a third to three times"
    return kind.made(
        fields
    ), f'"{parameter.title}" starts with its best estimate as the mean, and {spread}. Check its numbers.'


def _round(value: float) -> float:
    return float(f"{value:.3g}")
