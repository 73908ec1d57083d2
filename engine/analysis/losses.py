"""The distributions of an equipment's losses.

They describe chance: which year we get. Ignorance of the parameters is kept apart, as a band around them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..models.compiled import CompiledStudy
from ..models.equipment import CompiledEquipment, Modes
from ..sampling.sampler import Sampler
from ..study.laws import HOURS_PER_YEAR, Array, Values
from .total_loss import TotalLoss

BAND_TRIALS, BAND_POINTS = 200, 1 << 12


@dataclass(frozen=True, eq=False)
class Curve:
    """A probability along some axis at the best estimates, and its 5 to 95 % band if any input is uncertain."""

    points: Array
    best: Array
    band: tuple[Array, Array] | None


@dataclass(frozen=True)
class ComponentResult:
    name: str
    rate: float
    cost: float
    expected_loss: float
    comes_first: float
    reliability: float
    required_reliability: float | None
    """1 - tolerable risk / cost, and 0 where even a certain failure is tolerable."""

    @property
    def misses(self) -> bool:
        return self.reliability < (self.required_reliability or 0)


class Losses:
    def __init__(self, compiled: CompiledStudy, model_id: str) -> None:
        model = compiled.models[model_id]
        assert isinstance(model, CompiledEquipment)
        self.model, self.compiled = model, compiled
        self._function = compiled.function(*(measure.id for measure in model.measures))
        results = self._function.evaluate()
        self.values = {measure.key: float(results[measure.id][0]) for measure in model.measures}
        self._best = compiled.best_values(model_id)
        self._modes = model.modes(self._best)
        self.horizon = float(self._best[model.model.horizon][0])
        self.total = TotalLoss.of(self._modes, self._best[model.model.horizon])

    def setting(self, field: str) -> float | None:
        parameter = getattr(self.model.model, field)
        return float(self._best[parameter][0]) if parameter else None

    @cached_property
    def _trials(self) -> tuple[Modes, Values] | None:
        sampler, compiled = Sampler(self._function), self._function.compiled
        if not sampler.marginals:
            return None
        draws = sampler.draw(0, 0, BAND_TRIALS, "latin_hypercube")
        values = compiled.resolve(compiled.parameters_of([self.model.model.id]), draws, BAND_TRIALS)
        return self.model.modes(values), values

    @property
    def warnings(self) -> list[str]:
        """Those on the inputs' distributions too, as the bands come from them."""
        if any(parameter.unfinished_uncertainty() for parameter in self._function.parameters):
            return list(self._function.warnings)
        return Sampler(self._function).warnings()

    def components(self) -> list[ComponentResult]:
        modes, years, tolerable = self._modes, self.model.mission_years, self.setting("tolerable")
        columns = (
            modes.between(0, self.horizon) / self.horizon,
            modes.cost,
            modes.first(years),
            np.exp(-modes.hazard(years)),
        )
        results = []
        for component, (rate, cost, first, survives) in zip(
            self.model.components, np.hstack(columns).tolist(), strict=True
        ):
            required = None if tolerable is None else 1 - tolerable / cost if cost > tolerable else 0.0
            results.append(ComponentResult(component.title, rate, cost, rate * cost, first, survives, required))
        return results

    def total_exceedance(self) -> Curve:
        worst = self.total.tail(1 - max(2e-3 * self.total.any_loss, 1e-9))[0] or float(self._modes.cost.max())
        top = 1.1 * max(worst, self.setting("total_limit") or 0)
        losses, trials = np.linspace(0, top, 400), None
        if self._trials:
            modes, values = self._trials
            totals = (TotalLoss.of(modes, values[self.model.model.horizon], trial) for trial in range(BAND_TRIALS))
            trials = np.array([total.lattice(top, BAND_POINTS).at(losses) for total in totals]).T
        return curve_of(losses, self.total.lattice(top).at(losses), trials)

    def first_exceedance(self, given_failure: bool) -> Curve:
        """Of the potential loss, which is zero if nothing fails; or of the conditional loss."""
        top = 1.15 * float((self._modes.cost * np.exp(2.5 * self._modes.sigma)).max())
        losses = np.linspace(0, max(top, 1.1 * (self.setting("limit") or 0)), 400)

        def curves(modes: Modes) -> Array:
            first = modes.first(self.model.mission_years)
            weights = first / first.sum(axis=0) if given_failure else first
            return np.array([(weights * modes.costs_more_than(loss)).sum(axis=0) for loss in losses])

        return curve_of(losses, curves(self._modes)[:, 0], curves(self._trials[0]) if self._trials else None)

    def reliability(self) -> Curve:
        """Against hours, up to where it has all but gone."""
        longest = max(self.model.mission_years, min(self.horizon, 4 * self.values["mtbf"] / HOURS_PER_YEAR))
        years = np.linspace(0, longest, 200)

        def curves(modes: Modes) -> Array:
            return np.array([np.exp(-modes.hazard(time).sum(axis=0)) for time in years])

        trials = curves(self._trials[0]) if self._trials else None
        return curve_of(years * HOURS_PER_YEAR, curves(self._modes)[:, 0], trials)


def curve_of(points: Array, best: Array, trials: Array | None) -> Curve:
    return Curve(points, best, None if trials is None else tuple(np.quantile(trials, [0.05, 0.95], axis=1)))
