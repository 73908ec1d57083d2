"""How often to test: what each interval costs in all, the cheapest, and the longest that meets every target."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..models.lopa import meets_target
from ..study.errors import BowknotError
from ..study.laws import HOURS_PER_YEAR, Array
from ..study.lopa import Scenario
from ..study.parameters import Parameter
from .comparison import doing_nothing
from .options import Basis, Option
from .testing import ProofTest

SHORTEST, LONGEST = 24.0, 30 * HOURS_PER_YEAR
_POINTS, _REFINED_POINTS, _REFINEMENTS = 90, 13, 7


def _where_possible(evaluate: Callable[[Array], Array], hours: Array) -> Array:
    """Infinite from the first interval on at which the model gives no result."""
    try:
        return evaluate(hours)
    except BowknotError:
        if len(hours) == 1:
            return np.array([np.inf])
    shorter, longer = np.array_split(hours, 2)
    found = _where_possible(evaluate, shorter)
    rest = _where_possible(evaluate, longer) if np.isfinite(found[-1]) else np.full(len(longer), np.inf)
    return np.concatenate([found, rest])


@dataclass(frozen=True, eq=False)
class IntervalChoice:
    """For all the tests that share one interval, at the best estimates and with all else as it is. Times are hours."""

    basis: Basis
    interval: Parameter
    tests: tuple[ProofTest, ...]

    @cached_property
    def _option(self) -> Option:
        return Option(self.basis, [doing_nothing(self.basis.baseline.whole)])

    def cost_at(self, hours: Array) -> Array:
        """The level yearly amount that has the same present value as all that counts."""
        economics = self.basis.baseline.study.economics
        totals = _where_possible(lambda some: self._option.along([(self.interval, some)]), hours)
        return totals / economics.annuity(np.array(economics.years))

    @property
    def weighs_a_loss(self) -> bool:
        """Without a loss that the interval bears on, the longest would always be the cheapest."""
        return self.interval.key in self.basis.behind

    @cached_property
    def cheapest(self) -> float | None:
        """None if the cost is still falling at the longest that is tried."""
        hours = np.geomspace(SHORTEST, LONGEST, _POINTS)
        if not self.weighs_a_loss or (best := int(np.argmin(self.cost_at(hours)))) == _POINTS - 1:
            return None
        for _ in range(_REFINEMENTS):
            hours = np.geomspace(hours[max(best - 1, 0)], hours[min(best + 1, len(hours) - 1)], _REFINED_POINTS)
            best = int(np.argmin(self.cost_at(hours)))
        return float(hours[best])

    @cached_property
    def targets(self) -> list[Scenario]:
        compiled = self.basis.baseline
        scenarios = (model for model in compiled.study.models_of(Scenario) if not compiled.gaps(model.id))
        return [scenario for scenario in scenarios if self.interval.key in compiled.needs(scenario.id)]

    @cached_property
    def longest_within_targets(self) -> float | None:
        """None without a target. 0 if none meets them all, and infinite if all that are tried do."""
        if not self.targets:
            return None
        function = self.basis.baseline.function(*(scenario.measure_id("reduction") for scenario in self.targets))

        def worst_gap(hours: Array) -> Array:
            return np.stack(list(function.evaluate({self.interval.id: hours}).values())).max(axis=0)

        hours = np.geomspace(SHORTEST, LONGEST, _POINTS)
        for _ in range(_REFINEMENTS):
            met = meets_target(_where_possible(worst_gap, hours))
            if met.all() or not met[0]:
                return np.inf if met[0] else 0.0
            first_missed = int(np.argmin(met))
            hours = np.geomspace(hours[first_missed - 1], hours[first_missed], _REFINED_POINTS)
        return float(hours[0])


def interval_choices(basis: Basis) -> list[IntervalChoice]:
    by_interval: dict[str, list[ProofTest]] = {}
    for test in basis.tests_in(basis.baseline):
        by_interval.setdefault(test.interval, []).append(test)
    intervals = map(basis.baseline.study.parameter, by_interval)
    return [IntervalChoice(basis, one, tuple(by_interval[one.id])) for one in intervals if not one.derived]
