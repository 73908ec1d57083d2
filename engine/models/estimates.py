"""Measures at the best estimates: exact where that is possible, and otherwise between bounds."""

from collections.abc import Iterable
from dataclasses import dataclass

from .base import Measure
from .compiled import CompiledStudy
from .trees.base import TreeModel


@dataclass(frozen=True)
class Estimate:
    measure: Measure
    low: float
    high: float
    solved: bool = True
    """Whether its model is solved, and so open to analyses."""

    @property
    def value(self) -> float | None:
        """None if there are only bounds."""
        return self.low if self.solved or self.low == self.high else None

    @property
    def warning(self) -> str:
        return (
            f'"{self.measure.name}" is too large to solve exactly. Its true value is certain to lie between the bounds '
            "given. Analyses that need the exact logic are not available for it."
        )


def estimates(compiled: CompiledStudy, measures: Iterable[Measure], to_analyse: bool = False) -> list[Estimate]:
    """Unless they are `to_analyse`, exact values may come without the logic being solved."""
    by_model: dict[str, list[Measure]] = {}
    for measure in (measures := list(measures)):
        by_model.setdefault(measure.model, []).append(measure)
    compiled.function(*(measure.id for measure in measures))
    found: dict[str, Estimate] = {}
    for model_id, own in by_model.items():
        model, best = compiled.models[model_id], compiled.best_values(model_id)
        if isinstance(model, TreeModel) and (
            (not to_analyse and model.settled_by_constants(best)) or not model.solvable
        ):
            found |= {measure.id: Estimate(measure, *model.bounds(measure.key, best), solved=False) for measure in own}
        else:
            values = compiled.values(*(measure.id for measure in own))
            found |= {measure.id: Estimate(measure, values[measure.id], values[measure.id]) for measure in own}
    return [found[measure.id] for measure in measures]
