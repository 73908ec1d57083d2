"""Fits and rates in words and rows, for the page and the command line alike."""

import math
from collections.abc import Sequence

from ...fitting.fit import Fit
from ...fitting.goodness import TITLES, Check
from ...fitting.ranking import Ranking
from ...fitting.rates import Rate
from ...fitting.records import Stage
from ...formats.numbers import format_number, format_quantity
from ...study.records import capital
from ...study.units import rate_unit

Rows = list[dict[str, str]]
_SUMMARY = {"mean": "Fitted mean", "p05": "5 % lie below", "p50": "Median", "p95": "95 % lie below"}


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _range(low: float, high: float) -> str:
    if math.isnan(low):
        return "not available"
    return f"{format_number(low)} or more" if high == math.inf else f"{format_number(low)} to {format_number(high)}"


def fit_sentence(fit: Fit, unit: str) -> str:
    values = " and ".join(
        f"{c.name} {format_quantity(fit.values[c.name], c.unit_for(unit))}" for c in fit.family.coefficients
    )
    median = format_quantity(fit.summary["p50"], unit)
    return f"The {fit.family.title} fit has {values}. Half of its values lie below {median}."


def estimate_rows(fits: Sequence[Fit], unit: str, digits: int = 4) -> Rows:
    """Fits of one family side by side, a column each."""
    cells: dict[str, list[str]] = {}
    for c in fits[0].family.coefficients:
        cells[_with_unit(capital(c.name), c.unit_for(unit))] = [format_number(f.values[c.name], digits) for f in fits]
        cells[f"{capital(c.name)}, 95 % interval"] = [_range(*f.confidence.intervals[c.name]) for f in fits]
    for key, name in _SUMMARY.items():
        cells[_with_unit(name, unit)] = [format_number(fit.summary[key], digits) for fit in fits]
    cells["Log-likelihood"] = [f"{fit.log_likelihood:.2f}" for fit in fits]
    cells["AIC"] = ["not defined" if fit.aic is None else f"{fit.aic:.2f}" for fit in fits]
    return [
        {"Quantity": name} | {capital(fit.method): cell for fit, cell in zip(fits, row, strict=True)}
        for name, row in cells.items()
    ]


def check_rows(checks: dict[str, Check]) -> Rows:
    return [
        {
            "Test": TITLES[name],
            "Statistic": "" if check.statistic is None else format_number(check.statistic),
            "p-value": check.p_text,
            "Method or reason": check.method,
        }
        for name, check in checks.items()
    ]


def ranking_rows(ranking: Ranking, unit: str) -> Rows:
    return [
        {
            "Distribution": capital(fit.family.title),
            "AIC": f"{fit.aic:.2f}",
            "Above the best": f"{ranking.behind(name):.2f}",
            **{_with_unit(_SUMMARY[key], unit): format_number(fit.summary[key]) for key in ("p05", "p50", "p95")},
        }
        for name, fit in ranking.fits.items()
    ]


def funnel_rows(funnel: Sequence[Stage]) -> Rows:
    return [
        {"Step": stage.name, "Rows left out": f"{stage.removed:,}", "Rows kept": f"{stage.left:,}"} for stage in funnel
    ]


def rate_sentence(rate: Rate, exposure_unit: str) -> str:
    unit, (low, high) = rate_unit(exposure_unit), rate.interval
    if not rate.events:
        return f"{rate.name}: no events. With 95 % confidence the rate is below {format_quantity(high, unit)}."
    return f"{rate.name}: the rate is {format_quantity(rate.value, unit)}, with a 95 % interval of {_range(low, high)}."


def rate_rows(rates: Sequence[Rate], exposure_unit: str) -> Rows:
    return [
        {
            "Source": rate.name,
            "Events": f"{rate.events:,.0f}",
            _with_unit("Exposure", exposure_unit): format_number(rate.exposure, 9),
            _with_unit("Rate", rate_unit(exposure_unit)): format_number(rate.value),
            "95 % interval": _range(*rate.interval) + ("" if rate.events else " (one-sided)"),
        }
        for rate in rates
    ]
