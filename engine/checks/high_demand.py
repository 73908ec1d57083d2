"""Is a safety function called on so often that its PFD is the wrong measure of it?"""

from collections.abc import Iterator

from ..formats.numbers import format_number
from ..models.as_designed import best_value
from ..study.lopa import Cause, Layer, Modifier, SafetyFunction, Scenario
from ..study.schema import Study
from .doubt import Doubt

_MOST_DEMANDS_A_YEAR = 1.0


def doubts(study: Study) -> Iterator[Doubt]:
    functions = {function.id for function in study.models_of(SafetyFunction)}
    for scenario in study.models_of(Scenario) if functions else ():
        demands: dict[str, float] = {}
        for cause in study.each(Cause, scenario.causes):
            for layer in study.each(Layer, cause.layers):
                if layer.credited and layer.pfd and study.parameter(layer.pfd).measure in functions:
                    demands[layer.id] = demands.get(layer.id, 0) + _enabled_frequency(study, cause)
        for layer_id, frequency in demands.items():
            if frequency > _MOST_DEMANDS_A_YEAR:
                yield Doubt(
                    "high demand",
                    f"{scenario.id}:{layer_id}:{frequency:.1g}",
                    f'The causes of "{scenario.title}" come {format_number(frequency)} times a year. Is '
                    f'"{study.find(Layer, layer_id).title}" called on at most once a year, as its PFD assumes?',
                    "Yes, or the result may be too high",
                    "If not, enter the function's own dangerous failures as the cause, and claim no credit for it",
                    (scenario.key,),
                    None,
                )


def _enabled_frequency(study: Study, cause: Cause) -> float:
    frequency = best_value(study, cause.frequency)
    for condition in study.each(Modifier, cause.conditions):
        frequency *= best_value(study, condition.probability)
    return frequency
