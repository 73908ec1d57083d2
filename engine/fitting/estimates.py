"""Fits and rates as parameters that are ready for a study, each with its unit and source."""

import math
from dataclasses import dataclass

from scipy import special

from ..formats.numbers import format_number
from ..study import distributions
from ..study.errors import BowknotError
from ..study.parameters import Parameter
from ..study.units import rate_unit
from .families import EXPONENTIAL, WEIBULL
from .fit import LEVEL, Fit
from .rates import Rate

LAW_FAMILIES = (WEIBULL, EXPONENTIAL)
"""Those that an event's failure law can follow."""
_STRONG_CORRELATION = 0.8
_TAIL = round((1 - LEVEL) / 2, 12)


@dataclass(frozen=True)
class Estimates:
    parameters: dict[str, Parameter]
    is_law: bool = False
    """Whether they are a Weibull shape and scale, or a constant rate."""
    rank_correlation: float = 0.0
    warnings: tuple[str, ...] = ()


def _source(fit: Fit, records: str) -> str:
    values = ", ".join(f"{name} {format_number(value, 6)}" for name, value in fit.values.items())
    return f"Fitted {fit.family.title} ({values}), by {fit.method} on {fit.sample.describe()} from {records}."


def whole_distribution(fit: Fit, unit: str, records: str) -> Estimates:
    """A quantity that varies as the records do. Its best estimate is the fit's mean."""
    summary = fit.summary
    distribution: distributions.AnyDistribution
    match fit.family.name:
        case "weibull":
            distribution = distributions.Weibull.made(fit.values)
        case "gamma":
            distribution = distributions.Gamma.made(fit.values)
        case "exponential":
            distribution = distributions.Gamma.made({"shape": 1, "scale": summary["mean"]})
        case "normal":
            distribution = distributions.Normal.made({"sd": fit.values["sd"]})
        case _:
            factor = summary["p95"] / summary["p50"]
            distribution = distributions.Lognormal.made({"best": "mean", "error_factor": factor}, "The fit")
    fields = {"id": "distribution", "value": summary["mean"], "unit": unit, "distribution": distribution}
    return Estimates({"distribution": Parameter.made(fields | {"source": _source(fit, records)}, "The fit")})


def coefficients(fit: Fit, unit: str, records: str, uncertain: bool) -> Estimates:
    """The fit's own numbers. If `uncertain`, each has a distribution that matches its confidence interval."""
    found, source = {}, _source(fit, records)
    for coefficient in fit.family.coefficients:
        name = coefficient.name
        found[name] = Parameter(id=name, value=fit.values[name], unit=coefficient.unit_for(unit), source=source)
        if uncertain:
            found[name] = _with_interval(found[name], fit, coefficient.positive)
    pearson = fit.confidence.correlation if uncertain else 0.0
    warning = (
        f"The {' and '.join(found)} are strongly tied to each other (correlation {pearson:.2f}). The study's rank "
        "correlation follows that only roughly, so its Monte Carlo range will be rough too."
    )
    return Estimates(
        found,
        fit.family in LAW_FAMILIES,
        round(6 / math.pi * math.asin(pearson / 2), 4),
        (warning,) if abs(pearson) > _STRONG_CORRELATION else (),
    )


def _with_interval(estimate: Parameter, fit: Fit, positive: bool) -> Parameter:
    low, high = fit.confidence.intervals[estimate.id]
    if not (math.isfinite(high - low) and low <= fit.values[estimate.id] <= high and (low > 0 or not positive)):
        raise BowknotError(
            f"The fit's {estimate.id}",
            "it has no usable confidence interval",
            "Add records, or leave the uncertainty out.",
        )
    source = f"{estimate.source} Uncertainty: its 95 % interval ({fit.confidence.method})."
    if positive:
        percentiles = distributions.LognormalPercentiles(low_level=_TAIL, high_level=1 - _TAIL)
        return estimate.changed(low=low, high=high, distribution=percentiles, source=source)
    normal = distributions.Normal(sd=(low - high) / 2 / special.ndtri(_TAIL))
    return estimate.changed(distribution=normal, source=source)


def rate_estimate(rate: Rate, exposure_unit: str, records: str) -> Estimates:
    """The uncertainty is Jeffreys' gamma(events + 1/2, exposure). With no events its mean stands in for a rate of 0."""
    notes = () if rate.events else ("With no events, the best estimate counts half an event rather than none.",)
    source = (
        f"{rate.events:,.0f} events, exposure {format_number(rate.exposure, 9)} ({exposure_unit or 'no unit'}), "
        f'from {records}, "{rate.name}". Uncertainty: gamma, from Jeffreys\' prior.'
    )
    parameter = Parameter(
        id="rate",
        value=(rate.events or 0.5) / rate.exposure,
        unit=rate_unit(exposure_unit),
        source=" ".join((source, *notes)),
        distribution=distributions.Gamma(shape=rate.events + 0.5, scale=1 / rate.exposure),
    )
    return Estimates({"rate": parameter}, True, warnings=notes)
