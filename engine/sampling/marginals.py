"""One parameter's distribution, kept inside its valid range."""

import math
from functools import cached_property
from importlib import import_module
from typing import Any

import numpy as np

from ..digits import format_given, format_number
from ..models.concerns import Concern
from ..study.distributions import Family
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.records import Domain
from .families import STANDARDS

NEGLIGIBLE = 1e-9
_OPEN_UNIT = np.finfo(float).tiny, np.nextafter(1, 0)


def short_of_the_ends(levels: Array) -> Array:
    """At the levels 0 and 1 a quantile can be infinite."""
    return np.clip(levels, *_OPEN_UNIT)


class Marginal:
    """One parameter's distribution, cut off at its valid range and scaled up to make good the loss."""

    def __init__(self, parameter: Parameter, family: Family, domain: Domain) -> None:
        self.parameter, self.family, self.domain = parameter, family, domain
        self._standard = STANDARDS[family.name]
        self.lowest = math.nextafter(domain.low, math.inf) if domain.excludes_low else domain.low
        self.cut_below, _ = self._shares(domain.low)
        _, self.cut_above = self._shares(domain.high)
        self.truncated = self.cut_below + self.cut_above
        """The share of the stated distribution that lies outside the valid range."""
        if not self.truncated < 1 - 1e-6:
            raise parameter.error(
                "its distribution lies outside its valid range, "
                f"{format_given(domain.low)} to {format_given(domain.high)}",
                "Check the distribution's values and units.",
            )

    def _shares(self, value: float) -> tuple[float, float]:
        family = self.family
        # A scale that has rounded to zero leaves no distribution to speak of.
        if family.scale == 0:
            return math.nan, math.nan
        return self._standard.shares((value - family.location) / family.scale, *family.shapes)

    @cached_property
    def _law(self) -> Any:
        # scipy.stats takes half a second to import, which most runs need not pay.
        family = self.family
        return getattr(import_module("scipy.stats"), family.name)(*family.shapes, family.location, family.scale)

    def quantile(self, levels: Array) -> Array:
        """Exact: nothing here is interpolated."""
        family, inside = self.family, short_of_the_ends(self.cut_below + levels * (1 - self.truncated))
        values = family.location + family.scale * self._standard.quantile(inside, *family.shapes)
        # Only rounding can stray here: the levels already exclude what is out of range.
        return np.clip(values, self.lowest, self.domain.high)

    def level(self, values: Array) -> Array:
        """The inverse of `quantile`."""
        return (self._law.cdf(values) - self.cut_below) / (1 - self.truncated)

    def density(self, values: Array) -> Array:
        return self._law.pdf(values) / (1 - self.truncated)

    @cached_property
    def mean(self) -> float:
        if self.truncated >= NEGLIGIBLE:
            return float(self.quantile((np.arange(20_000) + 0.5) / 20_000).mean())
        if self.family.name == "lognorm":
            return self.family.scale * math.exp(self.family.shapes[0] ** 2 / 2)
        return float(self._law.mean())

    @property
    def barely_truncated(self) -> bool:
        return 0 < self.truncated < NEGLIGIBLE

    def warnings(self) -> list[str]:
        return list(map(str, self.concerns()))

    def concerns(self) -> list[Concern]:
        """A truncation too slight to matter is left to the sampler, which reports all those together."""
        found, parameter = [], self.parameter
        if self.truncated >= NEGLIGIBLE:
            finding = (
                f"{parameter.place}: {format_number(100 * self.truncated, 2)} % of its distribution lies "
                "outside its valid "
                f"range ({format_given(self.domain.low)} to {format_given(self.domain.high)}) and is cut off."
            )
            found.append(Concern("cut off", (parameter.key,), finding, "Narrow it, or choose a bounded one."))
        best, follows_range = parameter.value or 0.0, parameter.shape and parameter.shape.needs_range
        if not follows_range and min(self._shares(best)) <= 1e-3:
            finding = (
                f"{parameter.place}: its best estimate {format_given(best)} is far out in its distribution's "
                "tail, whose mean is "
                f"{format_number(self.mean, 3)}. Chances and ranges follow the distribution."
            )
            found.append(Concern("far from best", (parameter.key,), finding, "Correct one of the two."))
        return found
