"""Turning a parameter's distribution into samples that stay inside its valid range."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from importlib import import_module
from typing import Any, Literal

import numpy as np
from scipy import special

from ..models.compiled import MeasureFunction
from ..study.distributions import Family
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.records import Domain
from ..study.schema import Study
from .correlation import mixing

Method = Literal["plain", "latin_hypercube"]
METHOD_TITLES: dict[Method, str] = {"plain": "Plain random", "latin_hypercube": "Latin hypercube"}
_NEGLIGIBLE = 1e-9
_TINY = np.finfo(float).tiny


class _Lognormal:
    """In place of scipy's, whose every call costs more than drawing ten thousand values. Large trees have hundreds."""

    @staticmethod
    def _score(value: float, sigma: float, scale: float) -> float:
        return (math.log(value) - math.log(scale)) / sigma if value > 0 else -math.inf

    def cdf(self, value: float, sigma: float, _: float, scale: float) -> float:
        return special.ndtr(self._score(value, sigma, scale))

    def sf(self, value: float, sigma: float, _: float, scale: float) -> float:
        return special.ndtr(-self._score(value, sigma, scale))

    def ppf(self, levels: Array, sigma: float, _: float, scale: float) -> Array:
        return scale * np.exp(sigma * special.ndtri(levels))

    def pdf(self, values: Array, sigma: float, _: float, scale: float) -> Array:
        return np.exp(-((np.log(values / scale) / sigma) ** 2) / 2) / (values * sigma * math.sqrt(2 * math.pi))

    def mean(self, sigma: float, _: float, scale: float) -> float:
        return scale * math.exp(sigma**2 / 2)


class Marginal:
    """One parameter's distribution, cut off at its valid range and scaled up to make good the loss."""

    def __init__(self, parameter: Parameter, family: Family, domain: Domain) -> None:
        self.parameter, self.family, self.domain = parameter, family, domain
        # scipy.stats takes half a second to import, which most runs need not pay.
        self._law: Any = (
            _Lognormal() if family.name == "lognorm" else getattr(import_module("scipy.stats"), family.name)
        )
        self._arguments = (*family.shapes, family.location, family.scale)
        self._below = float(self._law.cdf(domain.low, *self._arguments))
        self.truncated = self._below + float(self._law.sf(domain.high, *self._arguments))
        """The share of the stated distribution that lies outside the valid range."""
        if not self.truncated < 1 - 1e-6:
            raise parameter.error(
                f"its distribution lies outside its valid range, {domain.low:g} to {domain.high:g}",
                "Check the distribution's values and units.",
            )

    def quantile(self, levels: Array) -> Array:
        inside = np.clip(self._below + levels * (1 - self.truncated), _TINY, np.nextafter(1, 0))
        lowest = np.nextafter(self.domain.low, math.inf) if self.domain.excludes_low else self.domain.low
        # Only rounding can stray here: the levels already exclude what is out of range.
        return np.clip(self._law.ppf(inside, *self._arguments), lowest, self.domain.high)

    def from_scores(self, scores: Array) -> Array:
        """The values whose quantile levels are those of these standard normal scores."""
        family = self.family
        if family.name == "lognorm" and self.truncated < _NEGLIGIBLE:
            values = family.shapes[0] * scores
            np.exp(values, out=values)
            values *= family.scale
            if self.domain.low < values.min() and values.max() <= self.domain.high:
                return values
        return self.quantile(special.ndtr(scores))

    def density(self, values: Array) -> Array:
        return self._law.pdf(values, *self._arguments) / (1 - self.truncated)

    @cached_property
    def mean(self) -> float:
        if self.truncated < _NEGLIGIBLE:
            return float(self._law.mean(*self._arguments))
        return float(self.quantile((np.arange(20_000) + 0.5) / 20_000).mean())

    @property
    def barely_truncated(self) -> bool:
        return 0 < self.truncated < _NEGLIGIBLE

    def warnings(self) -> list[str]:
        """A truncation too slight to matter is left to the sampler, which reports all those together."""
        found, parameter = [], self.parameter
        if self.truncated >= _NEGLIGIBLE:
            found.append(
                f"{parameter.place}: {100 * self.truncated:.2g} % of its distribution lies outside its valid "
                f"range ({self.domain.low:g} to {self.domain.high:g}) and is cut off."
            )
        best, follows_range = parameter.value or 0.0, parameter.shape and parameter.shape.needs_range
        if not follows_range and not 1e-3 < self._law.cdf(best, *self._arguments) < 1 - 1e-3:
            found.append(
                f"{parameter.place}: its best estimate {best:g} is far out in its distribution's tail, whose mean is "
                f"{self.mean:.3g}. Chances and ranges follow the distribution. Correct one of the two."
            )
        return found


def marginal(study: Study, parameter: Parameter) -> Marginal | None:
    """None for a parameter that is certain."""
    if unfinished := parameter.unfinished_uncertainty():
        raise parameter.error(*unfinished)
    family = parameter.family()
    return None if family is None else Marginal(parameter, family, study.index.domain(parameter.id))


class Sampler:
    """Draws of a function's uncertain parameters. One error lists all that cannot be sampled."""

    def __init__(self, function: MeasureFunction) -> None:
        self._study, parameters = function.study, function.parameters
        if unfinished := [p.problem(*fault) for p in parameters if (fault := p.unfinished_uncertainty())]:
            raise BowknotError.of(unfinished)
        self.marginals = [found for parameter in parameters if (found := marginal(self._study, parameter))]
        self._opinions = [p for p in parameters if (p.fuzzy or p.evidence) and not p.shape]
        self._function = function
        self.inputs = tuple(one.parameter for one in self.marginals)
        self._streams = [parameter.stream for parameter in self.inputs]
        self.correlations = [
            c for c in self._study.correlations if c.rank and {c.first, c.second} <= set(self._streams)
        ]

    def draw(self, seed: int, chunk: int, size: int, method: Method) -> dict[str, Array]:
        scores = correlated_scores(self._study, self._streams, seed, chunk, size, method)
        return {one.parameter.id: one.from_scores(row) for one, row in zip(self.marginals, scores, strict=True)}

    def warnings(self) -> list[str]:
        """The models' own, then those about their inputs."""
        slight = [one for one in self.marginals if one.barely_truncated]
        found = [*self._function.warnings, *(text for one in self.marginals for text in one.warnings())]
        if slight:
            others = f" and {len(slight) - 1} more" if len(slight) > 1 else ""
            found.append(
                f"{slight[0].parameter.place}{others}: under a billionth of the distribution lies outside the valid "
                "range and is cut off."
            )
        return found + held_fixed(self._opinions, "experts' opinions but no range or distribution")


def held_fixed(parameters: Sequence[Parameter], reason: str) -> list[str]:
    """The warning for uncertainty that an analysis cannot use."""
    if not parameters:
        return []
    others = f" and {len(parameters) - 1} more" if parameters[1:] else ""
    return [f'"{parameters[0].title}"{others}: with {reason}, held at the best estimate here.']


def correlated_scores(
    study: Study, names: Sequence[str], seed: int, chunk: int, size: int, method: Method
) -> Iterator[Array]:
    """Each named parameter's standard normal scores. They do not depend on which others are asked for."""
    group, matrix = mixing(study)
    mixed: dict[str, Array] = {}
    if not set(group).isdisjoint(names):
        independent = [_normal_scores(seed, name, chunk, size, method) for name in group]
        mixed = dict(zip(group, matrix @ independent, strict=True))
    return (mixed[name] if name in mixed else _normal_scores(seed, name, chunk, size, method) for name in names)


def _normal_scores(seed: int, parameter_id: str, chunk: int, size: int, method: Method) -> Array:
    """Each parameter has a stream of its own, so alternatives and models that share it see the same draws."""
    name = int.from_bytes(hashlib.sha256(parameter_id.encode()).digest()[:16], "little")
    generator = np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(name, chunk))))
    if method == "plain":
        return generator.standard_normal(size)
    levels = (generator.permutation(size) + generator.random(size)) / size
    return special.ndtri(np.clip(levels, _TINY, np.nextafter(1, 0)))
