"""How much of a measure's variance each input explains: Sobol's indices."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..models.base import Measure
from ..models.compiled import MeasureFunction
from ..sampling.sampler import Sampler
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from .monte_carlo import Plan

REPLICATES = 16
MOST_INPUTS = 500
_STUDENT_95 = 2.131


@dataclass(frozen=True)
class Share:
    """An estimate, and the half-width of its 95 % interval."""

    value: float
    margin: float

    @property
    def detected(self) -> bool:
        return self.value - self.margin > 1e-12


@dataclass(frozen=True)
class SobolIndex:
    parameter: Parameter
    first_order: Share
    total: Share


@dataclass(frozen=True)
class Sobol:
    measure: Measure
    indices: tuple[SobolIndex, ...]
    """The largest total first."""
    base_samples: int
    warnings: tuple[str, ...]


def sobol(function: MeasureFunction, plan: Plan, progress: Callable[[float], None] | None = None) -> Sobol:
    """Saltelli's first-order and Jansen's total estimator. The intervals come from independent scramblings."""
    from scipy.stats import qmc

    sampler = Sampler(function)
    inputs, place = sampler.marginals, f'Sobol indices of "{function.measure.name}"'
    if sampler.correlations:
        raise BowknotError(
            place,
            "they need independent inputs, and some are correlated",
            "Use the tornado, or remove the correlations.",
        )
    if not 0 < len(inputs) <= MOST_INPUTS:
        raise BowknotError(place, f"there are {len(inputs)} uncertain inputs", f"They need 1 to {MOST_INPUTS}.")
    power = min(15, max(6, int(np.log2(plan.samples / REPLICATES))))
    terms, variances = np.empty((2, len(inputs), REPLICATES)), np.empty(REPLICATES)
    for replicate, generator in enumerate(np.random.default_rng(plan.seed).spawn(REPLICATES)):
        levels = qmc.Sobol(2 * len(inputs), rng=generator).random_base2(power).T
        a, b = (
            {one.parameter.id: one.quantile(row) for one, row in zip(inputs, half, strict=True)}
            for half in np.split(levels, 2)
        )
        at_a, at_b = function(a), function(b)
        both = np.concatenate([at_a, at_b])
        variances[replicate] = both.var(ddof=1) if np.ptp(both) else 0
        for position, name in enumerate(a):
            change = function(a | {name: b[name]}) - at_a
            terms[:, position, replicate] = np.mean((at_b - both.mean()) * change), np.mean(change**2) / 2
        if progress:
            progress((replicate + 1) / REPLICATES)
    if not 0 < variances.mean() < np.inf:
        raise BowknotError(place, "the result has no finite, non-zero variance to share out", "Choose another result.")
    indices = [
        SobolIndex(function.study.named_apart(one.parameter), _share(first, variances), _share(total, variances))
        for one, first, total in zip(inputs, *terms, strict=True)
    ]
    ranked = tuple(sorted(indices, key=lambda index: -index.total.value))
    return Sobol(function.measure, ranked, REPLICATES << power, tuple(sampler.warnings()))


def _share(terms: Array, variances: Array) -> Share:
    ratio = terms.mean() / variances.mean()
    error = np.std(terms - ratio * variances, ddof=1) / variances.mean() / REPLICATES**0.5
    return Share(float(ratio), float(_STUDENT_95 * error))
