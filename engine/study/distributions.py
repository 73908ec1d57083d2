"""Distributions as experts state them.

Where it can, a distribution takes its position from the parameter's best estimate and range, so that editing those
never leaves a stale distribution behind.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist
from typing import Annotated, ClassVar, Literal, Protocol, Self

from pydantic import Field

from ..digits import format_given
from .records import Fault, Record

Positive = Annotated[float, Field(gt=0)]
Level = Annotated[float, Field(gt=0, lt=1)]


class Estimate(Protocol):
    """What a distribution needs to know of its parameter."""

    value: float | None
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Family:
    """A member of one of `scipy.stats`' families."""

    name: str
    shapes: tuple[float, ...] = ()
    location: float = 0.0
    scale: float = 1.0


class _Distribution(Record):
    title: ClassVar[str]
    needs_range: ClassVar[bool] = False
    has_own_position: ClassVar[bool] = False
    """Whether neither the best estimate nor the range says where it lies."""
    ignores_best: ClassVar[bool] = False
    """Whether the range alone does."""

    def family(self, best: float, low: float, high: float) -> Family:
        raise NotImplementedError

    def faults(self, parameter: Estimate) -> Iterator[Fault]:
        return iter(())

    def scaled(self, factor: float) -> Self:
        """The distribution of the parameter times a positive factor."""
        return self

    def following(self, old: float | None, new: float) -> Self:
        """The distribution once the best estimate has moved."""
        return self


class _ThreePoint(_Distribution):
    needs_range = True
    mode_weight: ClassVar[int]

    best: Literal["mode", "mean"] = "mode"

    def peak(self, best: float, low: float, high: float) -> float:
        """Where the mode lies between low (0) and high (1), from mean = (low + weight x mode + high) / (weight + 2)."""
        position = (best - low) / (high - low)
        if self.best == "mean":
            return round(((self.mode_weight + 2) * position - 1) / self.mode_weight, 12)
        return position

    def faults(self, parameter: Estimate) -> Iterator[Fault]:
        best, low, high = parameter.value, parameter.low, parameter.high
        if best is None or low is None or high is None or low == high:
            return
        if not 0 <= self.peak(best, low, high) <= 1:
            margin = (high - low) / (self.mode_weight + 2)
            yield (
                f"no {self.title} distribution from {format_given(low)} to {format_given(high)} has the mean "
                f"{format_given(best)}",
                f"Keep the mean within {format_given(low + margin)} to {format_given(high - margin)}, "
                "or take the best estimate as the mode.",
            )


class Triangular(_ThreePoint):
    title = "triangular"
    mode_weight = 1
    kind: Literal["triangular"] = "triangular"

    def family(self, best: float, low: float, high: float) -> Family:
        return Family("triang", (self.peak(best, low, high),), low, high - low)


class Pert(_ThreePoint):
    title = "PERT"
    mode_weight = 4
    kind: Literal["pert"] = "pert"

    def family(self, best: float, low: float, high: float) -> Family:
        peak = self.peak(best, low, high)
        return Family("beta", (1 + 4 * peak, 5 - 4 * peak), low, high - low)


class Uniform(_Distribution):
    title = "uniform"
    ignores_best = True
    needs_range = True
    kind: Literal["uniform"] = "uniform"

    def family(self, best: float, low: float, high: float) -> Family:
        return Family("uniform", (), low, high - low)


class _OnLogRange(_Distribution):
    ignores_best = True
    needs_range = True

    def faults(self, parameter: Estimate) -> Iterator[Fault]:
        if parameter.low is not None and parameter.low <= 0:
            yield (
                f"a {self.title} distribution cannot reach {format_given(parameter.low)}",
                "Give a low value above zero.",
            )


class LogUniform(_OnLogRange):
    title = "log-uniform"
    kind: Literal["log_uniform"] = "log_uniform"

    def family(self, best: float, low: float, high: float) -> Family:
        return Family("loguniform", (low, high))


class LognormalPercentiles(_OnLogRange):
    """The parameter's low and high values are two percentiles."""

    title = "lognormal from two percentiles"
    kind: Literal["lognormal_percentiles"] = "lognormal_percentiles"
    low_level: Level = 0.05
    high_level: Level = 0.95

    def family(self, best: float, low: float, high: float) -> Family:
        z_low, z_high = NormalDist().inv_cdf(self.low_level), NormalDist().inv_cdf(self.high_level)
        sigma = math.log(high / low) / (z_high - z_low)
        return Family("lognorm", (sigma,), 0, low * math.exp(-sigma * z_low))

    def faults(self, parameter: Estimate) -> Iterator[Fault]:
        yield from super().faults(parameter)
        if self.low_level >= self.high_level:
            yield "the low percentile is not below the high one", "Use, for example, 5 % and 95 %."


class Lognormal(_Distribution):
    """The best estimate is the mean or the median; the error factor is the `level` quantile over the median."""

    title = "lognormal"
    kind: Literal["lognormal"] = "lognormal"
    best: Literal["mean", "median"]
    error_factor: Annotated[float, Field(gt=1, le=1e6)]
    level: Annotated[float, Field(ge=0.75, lt=1)] = 0.95

    def family(self, best: float, low: float, high: float) -> Family:
        sigma = math.log(self.error_factor) / NormalDist().inv_cdf(self.level)
        return Family("lognorm", (sigma,), 0, best * math.exp(-(sigma**2) / 2) if self.best == "mean" else best)

    def faults(self, parameter: Estimate) -> Iterator[Fault]:
        if parameter.value is not None and parameter.value <= 0:
            yield (
                f"a lognormal distribution cannot have the {self.best} {format_given(parameter.value)}",
                "Give a best estimate above zero, or choose another distribution.",
            )


class Normal(_Distribution):
    """The best estimate is the mean."""

    title = "normal"
    kind: Literal["normal"] = "normal"
    sd: Positive

    def family(self, best: float, low: float, high: float) -> Family:
        return Family("norm", (), best, self.sd)

    def scaled(self, factor: float) -> Self:
        return self.changed(sd=self.sd * factor)


class _Scalable(_Distribution):
    has_own_position = True
    scale: Positive

    @property
    def mean(self) -> float:
        raise NotImplementedError

    def following(self, old: float | None, new: float) -> Self:
        """By the same factor, unless the old best estimate had already left it behind."""
        was_near = old is not None and self.mean / 2 <= old <= 2 * self.mean
        return self.scaled(new / (old if old and was_near else self.mean))

    def scaled(self, factor: float) -> Self:
        return self.changed(scale=self.scale * factor)


class Beta(_Scalable):
    """From 0 to `scale`."""

    title = "beta"
    kind: Literal["beta"] = "beta"
    alpha: Positive
    beta: Positive
    scale: Positive = 1.0

    @property
    def mean(self) -> float:
        return self.scale * self.alpha / (self.alpha + self.beta)

    def following(self, old: float | None, new: float) -> Self:
        """It keeps its upper end where it can, so that a probability stays within 1 and can still be updated."""
        moved = super().following(old, new)
        if moved.mean >= self.scale:
            return moved
        return self.changed(beta=self.alpha * (self.scale / moved.mean - 1))

    def family(self, best: float, low: float, high: float) -> Family:
        return Family("beta", (self.alpha, self.beta), 0, self.scale)


class Gamma(_Scalable):
    title = "gamma"
    kind: Literal["gamma"] = "gamma"
    shape: Positive

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    def family(self, best: float, low: float, high: float) -> Family:
        return Family("gamma", (self.shape,), 0, self.scale)


class Weibull(_Scalable):
    title = "Weibull"
    kind: Literal["weibull"] = "weibull"
    shape: Positive

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(min(1 + 1 / self.shape, 170))

    def family(self, best: float, low: float, high: float) -> Family:
        return Family("weibull_min", (self.shape,), 0, self.scale)


AnyDistribution = (
    Triangular | Pert | Uniform | LogUniform | Normal | Lognormal | LognormalPercentiles | Beta | Gamma | Weibull
)
Distribution = Annotated[AnyDistribution, Field(discriminator="kind")]
