"""A fitted distribution, and what any method needs of the records."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..digits import format_given
from ..formats.numbers import format_number, format_percent
from ..study.errors import BowknotError
from .families import Family
from .sample import Sample

LEVEL = 0.95
SEED = 0
_FEW_FAILURES, _WIDEST_RATIO = 20, 10


@dataclass(frozen=True)
class Confidence:
    method: str
    intervals: dict[str, tuple[float, float]]
    """By coefficient. NaN where the method gives none."""
    correlation: float
    """Between the two estimates; 0 if there is only one."""


@dataclass(frozen=True, eq=False)
class Fit:
    sample: Sample
    family: Family
    method: str
    values: dict[str, float]
    log_likelihood: float
    aic: float | None
    """Only a maximum-likelihood fit has one."""
    find_confidence: Callable[[], Confidence]
    """Put off, as it costs more than the fit and ranking distributions does not need it."""

    @cached_property
    def confidence(self) -> Confidence:
        return self.find_confidence()

    @cached_property
    def law(self) -> Any:
        """As a frozen `scipy.stats` distribution."""
        return self.family.law(*self.family.arguments(*self.values.values()))

    @property
    def summary(self) -> dict[str, float]:
        with np.errstate(all="ignore"):
            low, median, high = map(float, self.law.ppf([0.05, 0.5, 0.95]))
            return {"mean": float(self.law.mean()), "p05": low, "p50": median, "p95": high}

    @property
    def warnings(self) -> list[str]:
        sample, found = self.sample, []
        if sample.failures < _FEW_FAILURES:
            found.append(
                f"With only {sample.failures} failures or values the estimates can be biased, and their intervals too "
                "narrow."
            )
        for coefficient in self.family.coefficients:
            low, high = self.confidence.intervals[coefficient.name]
            if high - low == np.inf or (coefficient.positive and high > _WIDEST_RATIO * low):
                found.append(
                    f"The records hardly determine the {coefficient.name}: its 95 % interval is {format_number(low)} "
                    f"to {format_number(high)}."
                )
        with np.errstate(all="ignore"):
            beyond, before, negative = self.law.sf(sample.ends[-1]), self.law.cdf(sample.entry.min()), self.law.cdf(0)
        if beyond > 0.5:
            found.append(
                f"The fit puts {format_percent(beyond)} of items beyond the last record, at "
                f"{format_number(sample.ends[-1])}. Its mean and median are extrapolations."
            )
        if before > 0.2:
            found.append(
                f"The fit puts {format_percent(before)} of failures before the earliest entry, at "
                f"{format_number(sample.entry.min())}, where there are no records. That part is an extrapolation."
            )
        if negative > 0.001 and not sample.not_positive:
            found.append(f"The fit puts {format_percent(negative)} of values below zero, where no record lies.")
        return found


def check_fittable(sample: Sample, family: Family) -> None:
    if family.positive and sample.not_positive:
        raise BowknotError.of(sample.not_positive)
    if not sample.failures:
        raise BowknotError(
            sample.place,
            "there are no failures, so no distribution can be fitted",
            "Check which status means failed. If none has failed, a rate from counts and exposure gives a limit.",
        )
    if len(family.coefficients) == 1:
        return
    if sample.failures < 2 or sample.items() < 3:
        raise BowknotError(
            sample.place,
            f"too few records for a {family.title} distribution, which needs at least 3, with 2 failures among them",
            "Add records, or fit an exponential distribution.",
        )
    if sample.lower.max() <= sample.upper.min():
        cause = "all values are identical" if sample.exact.all() else "all failures could be at one identical age"
        raise BowknotError(
            sample.place,
            f"{cause} ({format_given(sample.upper.min())}), so their spread cannot be estimated",
            "Check the column, or add records that differ.",
        )
