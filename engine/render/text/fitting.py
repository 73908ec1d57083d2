"""Fits and rates in words and rows, for the page and the command line alike."""

import math
from collections.abc import Sequence

import numpy as np

from ...fitting.families import EXPONENTIAL, WEIBULL
from ...fitting.fit import Fit
from ...fitting.goodness import TITLES, Check
from ...fitting.groups import Comparison
from ...fitting.lives import Lives
from ...fitting.ranking import Ranking
from ...fitting.rates import Rate
from ...fitting.records import Stage
from ...fitting.sample import Sample
from ...formats.numbers import format_number, format_quantity
from ...study.records import capital
from ...study.units import rate_unit

Rows = list[dict[str, str]]
_SIGNIFICANT = 0.05
_SUMMARY = {"mean": "Fitted mean", "p05": "5 % lie below", "p50": "Median", "p95": "95 % lie below"}


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _range(low: float, high: float) -> str:
    if math.isnan(low):
        return "not available"
    return f"{format_number(low)} or more" if high == math.inf else f"{format_number(low)} to {format_number(high)}"


def values_sentence(fit: Fit, unit: str) -> str:
    values = " and ".join(
        f"{c.name} {format_quantity(fit.values[c.name], c.unit_for(unit))}" for c in fit.family.coefficients
    )
    return f"The {fit.family.title} fit has {values}."


def fit_sentence(fit: Fit, unit: str) -> str:
    return f"{values_sentence(fit, unit)} Half of its values lie below {format_quantity(fit.summary['p50'], unit)}."


def ageing_words(fit: Fit) -> str:
    """Only what the whole confidence interval of the shape supports."""
    if fit.family is EXPONENTIAL:
        return "is taken to fail at random, at any age"
    if fit.family is not WEIBULL:
        return ""
    low, high = fit.confidence.intervals["shape"]
    if low > 1:
        return "wears out"
    if high < 1:
        return "fails early in life, and less often with age"
    if fit.values["shape"] > 1:
        return "may wear out, but the records do not rule out random failures"
    return "shows no sign of wearing out"


def meaning_sentence(fit: Fit, unit: str) -> str:
    """For a fit to lifetimes."""
    tenth, half = (format_quantity(float(age), unit, 3) for age in fit.law.ppf([0.1, 0.5]))
    ages = f"tenth have failed by {tenth}, and half by {half}."
    return f"This equipment {ageing}; a {ages}" if (ageing := ageing_words(fit)) else f"A {ages}"


def fates_counted(sample: Sample) -> dict[str, int]:
    before = sample.bracketed & (sample.lower <= 0)
    return {
        "failed": sample.items(sample.exact),
        "failed before a known age": sample.items(before),
        "failed between two ages": sample.items(sample.bracketed & ~before),
        "still running": sample.items(sample.survived),
    }


def reading_sentence(sample: Sample) -> str:
    counts = {fate: n for fate, n in fates_counted(sample).items() if n or fate == "still running"}
    late = f" {sample.items(sample.late):,} were in service before the records began." if sample.late.any() else ""
    return f"Read as {sample.items():,} items: {', '.join(f'{n:,} {fate}' for fate, n in counts.items())}.{late}"


def row_readings(lives: Lives, unit: str, rows: int) -> list[str]:
    """How each of a table's first rows was understood."""
    found: list[list[str]] = [[] for _ in range(rows)]
    for index in np.flatnonzero(lives.rows < rows):
        words = _life_in_words(lives.lower[index], lives.upper[index], unit)
        if lives.entry[index]:
            words += f", watched from {format_quantity(lives.entry[index], unit)}"
        found[lives.rows[index]].append(words if lives.count[index] == 1 else f"{lives.count[index]:,.0f} {words}")
    return [capital("; ".join(parts) or "left out") for parts in found]


def _life_in_words(lower: float, upper: float, unit: str) -> str:
    if upper == math.inf:
        return f"still running at {format_quantity(lower, unit)}"
    if lower == upper:
        return f"failed at {format_quantity(upper, unit)}"
    if lower <= 0:
        return f"failed before {format_quantity(upper, unit)}"
    return f"failed between {format_number(lower)} and {format_quantity(upper, unit)}"


def comparison_sentence(comparison: Comparison, unit: str) -> str:
    if comparison.p_value is None:
        return f'Fewer than two groups of "{comparison.heading}" can be fitted, so there is nothing to compare.'
    medians = sorted((fit.summary["p50"], name) for name, fit in comparison.fits.items())
    least, most = (f"{format_quantity(median, unit, 3)} for {name}" for median, name in (medians[0], medians[-1]))
    verdict = "differ" if comparison.p_value < _SIGNIFICANT else "differ no more than chance could explain"
    chance = "below 0.001" if comparison.p_value < 0.001 else format_number(comparison.p_value, 2)
    return f'The groups of "{comparison.heading}" {verdict} (p-value {chance}). Medians run from {least} to {most}.'


def comparison_warnings(comparison: Comparison) -> list[str]:
    return [
        *(f'"{name}" has no fit, and is not compared: {cause}.' for name, cause in comparison.refused.items()),
        *(f"{name}: {words}" for name, fit in comparison.fits.items() for words in fit.warnings),
    ]


def group_rows(comparison: Comparison, unit: str) -> Rows:
    rows = []
    for name, fit in comparison.fits.items():
        row = {"Group": name, "Items": f"{fit.sample.items():,}", "Failed": f"{fit.sample.failures:,}"}
        for c in fit.family.coefficients:
            interval = _range(*fit.confidence.intervals[c.name])
            row[_with_unit(capital(c.name), c.unit_for(unit))] = f"{format_number(fit.values[c.name])} ({interval})"
        rows.append(row | {_with_unit("Median", unit): format_number(fit.summary["p50"])})
    return rows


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
