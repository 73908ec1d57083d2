"""How fast the cost of wear grows past the horizon, which says for how long it has to be followed."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from ..models.growth import growth_limit
from ..study.equipment import Component
from ..study.parameters import Parameter
from ..study.records import Key
from ..study.schema import Study

_ROUNDING = 1e-9


@dataclass(frozen=True)
class LaterGrowth:
    """The inputs whose growths multiply in one model that wears, such as a frequency and a cost."""

    factors: tuple[tuple[Parameter, float], ...]
    """Each with its growth a year."""
    limit: float

    @classmethod
    def fastest(cls, study: Study) -> LaterGrowth:
        limit = float(growth_limit(study.economics))
        found = (cls(factors, limit) for factors in _factors_by_model(study))
        return max(found, key=lambda growth: growth.stated, default=cls((), limit))

    @property
    def stated(self) -> float:
        return math.prod(1 + rate for _, rate in self.factors) - 1

    @property
    def computed(self) -> float:
        """The growth of the amounts as the models give them, with each factor held to the limit on its own."""
        return math.prod(1 + min(rate, self.limit) for _, rate in self.factors) - 1

    @property
    def counted(self) -> float:
        return min(self.stated, self.limit)

    @property
    def is_slowed(self) -> bool:
        return self.stated > self.limit + _ROUNDING


def _factors_by_model(study: Study) -> Iterator[tuple[tuple[Parameter, float], ...]]:
    """For each model that wears: its fastest sum of money, its fastest frequency, and so on."""
    rates, index = _growth_rates(study), study.index
    if not rates:
        return
    level = {part.key for part in study.components if not (part.shape or part.has_plan)}
    prices: dict[str, list[Key]] = defaultdict(list)
    for valuation in study.economics.valuations:
        if isinstance(valuation.money, str):
            prices[index.measures[valuation.measure][0]].append(("parameter", valuation.money))
    for model in study.models:
        starts = [model.key, *prices[model.id]]
        behind = index.below(starts, needs=lambda key: [need for need in index.needs[key] if need not in level])
        if any(space == Component.space for space, _ in behind):
            growing = (study.parameter(name) for space, name in behind if space == "parameter" and name in rates)
            slowest_first = sorted(growing, key=lambda parameter: rates[parameter.id])
            fastest = {_dimension(study, parameter): parameter for parameter in slowest_first}
            yield tuple((parameter, rates[parameter.id]) for parameter in fastest.values())


def _growth_rates(study: Study) -> dict[str, float]:
    """By the id of each input that grows: its best estimate, or the most that an alternative makes of it."""
    rates = {one.growth: study.amount(one.growth) or 0.0 for one in study.parameters if one.growth}
    for override in (override for alternative in study.alternatives for override in alternative.overrides):
        if override.parameter in rates:
            scaled = (override.factor or 0) * (study.amount(override.parameter) or 0)
            rates[override.parameter] = max(rates[override.parameter], override.value or scaled)
    return {one.id: rates[one.growth] for one in study.parameters if one.growth and rates[one.growth] > 0}


def _dimension(study: Study, parameter: Parameter) -> str:
    """Inputs of one dimension are added, and those of different ones are multiplied."""
    unit = study.unit_for(parameter)
    if study.economics.currency in unit:
        return "money"
    return "frequency" if unit.startswith("per ") else "amount"
