"""How far a measure moves when one parameter at a time goes to the ends of its range."""

from dataclasses import dataclass

import numpy as np

from ..models.base import Measure
from ..models.compiled import MeasureFunction
from ..sampling.sampler import marginal
from ..study.parameters import Parameter
from ..study.schema import Study

_PARAMETERS_AT_ONCE = 256


@dataclass(frozen=True)
class Swing:
    parameter: Parameter
    ends: tuple[float, float]
    low: float
    """The measure with the parameter at its low end. It may well be the larger of the two."""
    high: float

    @property
    def stops(self) -> tuple[float, ...]:
        """Round values from end to end, with the best estimate among them."""
        (low, high), best = self.ends, self.parameter.value or 0.0
        between = (float(f"{value:.3g}") for end in self.ends for value in np.linspace(end, best, 11)[:-1])
        apart = (value for value in between if low <= value <= high and f"{value:.3g}" != f"{best:.3g}")
        return tuple(sorted({f"{value:.4g}": value for value in (*apart, low, high, best)}.values()))


@dataclass(frozen=True)
class Tornado:
    measure: Measure
    best: float
    swings: tuple[Swing, ...]
    """The widest first."""
    warnings: tuple[str, ...]


def ends_of(study: Study, parameter: Parameter) -> tuple[float, float] | None:
    """Its low and high values, or else its distribution's 5th and 95th percentiles; None if it is certain."""
    if parameter.range:
        return parameter.range if parameter.low != parameter.high else None
    distribution = marginal(study, parameter)
    if distribution is None:
        return None
    low, high = distribution.quantile(np.array([0.05, 0.95])).tolist()
    return low, high


def tornado(function: MeasureFunction) -> Tornado:
    best = float(function()[0])
    varied = [
        (function.study.named_apart(p), ends) for p in function.parameters if (ends := ends_of(function.study, p))
    ]
    swings = []
    for start in range(0, len(varied), _PARAMETERS_AT_ONCE):
        batch = varied[start : start + _PARAMETERS_AT_ONCE]
        given = {parameter.id: np.full(2 * len(batch), parameter.value) for parameter, _ in batch}
        for position, (parameter, ends) in enumerate(batch):
            given[parameter.id][2 * position : 2 * position + 2] = ends
        results = function(given).reshape(-1, 2).tolist()
        swings += [Swing(parameter, ends, *result) for (parameter, ends), result in zip(batch, results, strict=True)]
    swings.sort(key=lambda swing: min(swing.low, swing.high, best) - max(swing.low, swing.high, best))
    by_percentiles = (marginal(function.study, parameter) for parameter, _ in varied if not parameter.range)
    warnings = [text for one in by_percentiles if one for text in one.warnings()]
    return Tornado(function.measure, best, tuple(swings), (*function.warnings, *warnings))
