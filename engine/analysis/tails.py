"""The chance side of an expected consequence: how often each size comes, and what one year may bring.

Ignorance of the inputs is kept apart, as a band around each curve.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ..models.base import PER_YEAR, Measure
from ..models.compiled import CompiledStudy
from ..models.equipment import CompiledEquipment
from ..sampling.sampler import Sampler
from ..study.criteria import Criterion
from ..study.errors import BowknotError
from ..study.laws import Array
from .losses import BAND_POINTS, BAND_TRIALS, Curve, curve_of
from .total_loss import TotalLoss

_ROUNDING = 1e-9
_WIDEST_SPAN, _CURVE_POINTS = 100, 400


def has_tails(measure: Measure) -> bool:
    return any(part.frequency and part.frequency.unit == PER_YEAR for part in measure.parts)


def is_at_least(size: Any, other: Any) -> Any:
    return size >= other * (1 - _ROUNDING)


class Tails:
    """Arrays are [event, trial], and trial 0 is the best estimates."""

    def __init__(self, compiled: CompiledStudy, measure_id: str) -> None:
        self.measure, self._compiled = compiled.measure(measure_id), compiled
        pairs = [(part.id, part.frequency.id) for part in self.measure.parts if part.frequency]
        function = compiled.function(*(name for pair in pairs for name in pair))
        sampler = Sampler(function)
        draws = sampler.draw(0, 0, BAND_TRIALS, "latin_hypercube")
        self._given = {name: np.append(compiled.study.parameter(name).value or 0, row) for name, row in draws.items()}
        values, self.warnings = function.evaluate(self._given), tuple(sampler.warnings())
        losses, self._frequencies = (np.array([values[pair[at]] for pair in pairs]) for at in (0, 1))
        self._sizes = np.divide(losses, self._frequencies, out=np.zeros_like(losses), where=self._frequencies > 0)
        if (self._sizes < 0).any():
            raise BowknotError(
                self.measure.name, "some consequences are negative", "Keep gains in a category of their own."
            )

    @property
    def sizes(self) -> Array:
        """Those that occur at the best estimates, from the smallest up."""
        return np.unique([float(f"{size:.12g}") for size in self._sizes[:, 0] if size > 0])

    @property
    def largest(self) -> float:
        """In any trial."""
        return float(self._sizes.max(initial=0))

    def at_least(self, sizes: Array) -> Curve:
        """How often a year an event has at least each size."""
        reached = is_at_least(self._sizes, sizes[:, None, None])
        frequencies = (self._frequencies * reached).sum(axis=1)
        return curve_of(sizes, frequencies[:, 0], frequencies[:, 1:] if self._given else None)

    def against(self, criterion: Criterion) -> tuple[float, float | None]:
        """The largest ratio of the curve to the line; and the share of trials in which it crosses the line."""
        reached = is_at_least(self._sizes[None], self._sizes[:, None])
        frequencies = (self._frequencies[None] * reached).sum(axis=1)
        ratios = np.where(self._sizes > 0, frequencies * self._sizes**criterion.slope / criterion.constant, 0).max(
            axis=0
        )
        return float(ratios[0]), float(np.mean(ratios[1:] > 1 + _ROUNDING)) if self._given else None

    def _year(self, trial: int) -> TotalLoss:
        compiled, model = self._compiled, self._compiled.models[self.measure.model]
        if isinstance(model, CompiledEquipment):
            given = {name: row[trial : trial + 1] for name, row in self._given.items()}
            values = compiled.resolve(compiled.parameters_of([model.model.id]), given, 1)
            return TotalLoss.of(model.modes(values), np.ones(1))
        sizes = self._sizes[:, trial]
        return TotalLoss(self._frequencies[:, trial], sizes, np.zeros_like(sizes))

    @cached_property
    def year(self) -> TotalLoss:
        """One year's total, at the best estimates."""
        return self._year(0)

    def year_exceeds(self, limit: float) -> float:
        """The chance of that in one year, averaged over the uncertain inputs."""
        trials = range(1, BAND_TRIALS + 1) if self._given else (0,)
        return float(np.mean([self._year(trial).exceeds(limit) for trial in trials]))

    def year_exceedance(self) -> Curve:
        """Its points are evenly spaced from 0, or by ratio where small losses would vanish beside the largest."""
        top = 1.2 * max(self.year.tail(1 - max(2e-3 * self.year.any_loss, 1e-9))[0], self.largest)
        least = self.sizes.min(initial=top) / 2
        stretches = [np.linspace(0, top, _CURVE_POINTS)]
        if top > 2 * _WIDEST_SPAN * least:
            count = math.ceil(math.log(top / least, _WIDEST_SPAN))
            stretches = np.array_split(np.geomspace(least, top, _CURVE_POINTS), count)

        def chances(year: TotalLoss, *points: int) -> Array:
            return np.concatenate([year.lattice(losses[-1], *points).at(losses) for losses in stretches])

        curves = [chances(self._year(trial), BAND_POINTS) for trial in range(1, BAND_TRIALS + 1) if self._given]
        return curve_of(np.concatenate(stretches), chances(self.year), np.array(curves).T if curves else None)
